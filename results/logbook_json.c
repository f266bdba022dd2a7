/* Reads result files. Lines of other types, and fields that are not needed here, are passed over.
 */
#include "results/json.h"
#include "results/json_members.h"
#include "results/logbook_reader.h"

#include <string.h>

static const char *kept(struct log_reader *reader, const char *string)
{
    return arena_string(reader->arena, string, strlen(string));
}

static void read_outcomes(struct log_reader *reader, struct entry *entry, json_t *outcomes,
                          const char *at)
{
    for (size_t i = 0; i < json_array_size(outcomes); i++) {
        const char *state, *wrong = "an outcome needs a 'state' and a 'count'";
        json_int_t count;
        if (json_unpack(json_array_get(outcomes, i), "{s:s, s:I}", "state", &state, "count",
                        &count) == 0 &&
            count >= 0)
            wrong = log_add_sighting(reader, entry, kept(reader, state), (uint64_t)count);
        if (wrong)
            log_fault(reader, at, "outcome %zu of this test: %s", i + 1, wrong);
    }
}

static void read_test(struct log_reader *reader, json_t *object, const char *at, bool is_emulated)
{
    const char *name, *path, *hash, *text;
    json_t *outcomes;
    json_error_t error;
    if (json_unpack_ex(object, &error, 0, "{s:s, s:s, s:s, s:s, s:o}", "name", &name, "path", &path,
                       "hash", &hash, "source", &text, "outcomes", &outcomes) != 0) {
        log_fault(reader, at, "this is no whole record of a test: %s", error.text);
        return;
    }
    struct entry *entry = log_add_entry(reader, kept(reader, name));
    struct source source = {kept(reader, path), kept(reader, text), strlen(text)};
    entry->hash = kept(reader, hash);
    entry->source = arena_copy(reader->arena, &source, 1, sizeof source);
    entry->is_emulated = is_emulated;
    read_outcomes(reader, entry, outcomes, at);
}

json_t *log_parse_line(struct log_reader *reader, struct span line)
{
    json_error_t error;
    json_t *object = json_loadb(line.start, (size_t)line.length, 0, &error);
    if (!object)
        log_fault(reader,
                  line.start + (error.position > 0 && error.position <= line.length
                                    ? error.position - 1
                                    : 0),
                  "this line is damaged or cut short: %s", error.text);
    return object;
}

bool log_can_read(struct log_reader *reader, const json_t *run, struct span line)
{
    bool is_known = member_count(run, "format") <= RESULT_FORMAT;
    if (!is_known)
        log_fault(reader, line.start,
                  "this run is in a later format than %d: it needs a newer Ordeal", RESULT_FORMAT);
    return is_known;
}

void log_read_results(struct log_reader *reader)
{
    static const char emulated[] = "\"emulated\":true"; /* which even a damaged line can say */
    bool is_emulated = false, is_readable = true;
    for (struct span line; log_next_line(reader, &line);) {
        json_t *object = log_parse_line(reader, line);
        if (!object) {
            is_emulated |=
                memmem(line.start, (size_t)line.length, emulated, strlen(emulated)) != NULL;
        } else if (member_is(object, "type", "run")) {
            is_emulated = member_flag(json_object_get(object, "machine"), "emulated");
            is_readable = log_can_read(reader, object, line);
        } else if (member_is(object, "type", "test") && is_readable) {
            read_test(reader, object, line.start, is_emulated);
        }
        json_decref(object);
    }
}
