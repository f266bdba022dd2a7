/* Reads result files. Lines of other types, and fields that are not needed here, are passed over.
 */
#include "results/json.h"
#include "results/json_members.h"
#include "results/logbook_reader.h"

#include <math.h>
#include <string.h>

static const char *kept(struct log_reader *reader, const char *string)
{
    return arena_string(reader->arena, string, strlen(string));
}

static void read_outcomes(struct log_reader *reader, struct entry *entry, json_t *outcomes,
                          const char *at)
{
    for (size_t i = 0; i < json_array_size(outcomes); i++) {
        const char *state, *wrong = "an outcome needs a 'state' and a number as its 'count'";
        json_t *outcome = json_array_get(outcomes, i);
        double count;
        if (json_unpack(outcome, "{s:s, s:F}", "state", &state, "count", &count) == 0)
            wrong = count >= 0 && count <= 0x1p63 && count == floor(count)
                        ? log_add_sighting(reader, entry, kept(reader, state),
                                           member_count(outcome, "count"))
                        : "its 'count' must be a whole number, from 0 to 2^63";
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
    if (!json_is_array(outcomes)) {
        log_fault(reader, at, "the 'outcomes' of this test are no list");
        return;
    }
    struct entry *entry = log_add_entry(reader, kept(reader, name));
    struct source source = {kept(reader, path), kept(reader, text), strlen(text)};
    entry->hash = kept(reader, hash);
    entry->source = arena_copy(reader->arena, &source, 1, sizeof source);
    entry->is_emulated = is_emulated;
    read_outcomes(reader, entry, outcomes, at);
}

/* What jq and editors make of a result file. */
static const char *other_layout(struct span line)
{
    if (span_is(line, "{"))
        return "this JSON is spread over several lines; `jq -c .` gives each record one line";
    if (span_is(line, "[") || strncmp(line.start, "[{", 2) == 0)
        return "this is a JSON array; `jq -c '.[]'` gives each record one line";
    return NULL;
}

/* Text above the first record, such as a console's messages, is passed over. */
static bool may_be_record(struct log_reader *reader, struct span line)
{
    const char *record = memmem(line.start, (size_t)line.length, "{\"", 2);
    const char *layout = reader->has_begun || reader->is_rearranged ? NULL : other_layout(line);
    if (layout)
        log_fault(reader, line.start, "%s", layout);
    reader->is_rearranged |= layout != NULL;
    if (reader->is_rearranged && record != line.start)
        return false;
    reader->has_begun |= record || memmem(line.start, (size_t)line.length, "\":", 2);
    if (reader->has_begun && *line.start != '{')
        log_fault(reader, line.start,
                  record ? "this line is damaged, or has other text than a time stamp in front"
                         : "this line is damaged, or no part of a result file: expected '{'");
    return reader->has_begun && *line.start == '{';
}

static json_t *parse_record(struct log_reader *reader, struct span line)
{
    json_error_t error;
    json_t *object = json_loadb(line.start, (size_t)line.length, 0, &error);
    if (!object) {
        bool is_placed = error.position > 0 && error.position <= line.length;
        const char *at = line.start + (is_placed ? error.position - 1 : 0);
        while (at > line.start && ((unsigned char)*at & 0xc0) == 0x80)
            at--;
        log_fault(reader, at, "this line is damaged or cut short: %s", error.text);
    } else if (!json_is_string(json_object_get(object, "type"))) {
        log_fault(reader, line.start, "this record has no 'type'");
    }
    return object;
}

/*
 * A run may start in the middle of a line: after a prompt, or after a file that was cut short.
 * Of several, only the last can be whole.
 */
json_t *log_parse_line(struct log_reader *reader, struct span line)
{
    json_t *object = may_be_record(reader, line) ? parse_record(reader, line) : NULL;
    const char *run = line.start, *end = line.start + line.length;
    while (!object && !reader->is_rearranged &&
           (run = memmem(run + 1, (size_t)(end - run - 1), RUN_OPENING, strlen(RUN_OPENING))))
        reader->next = run;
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
