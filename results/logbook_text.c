/*
 * Reads the logs of litmus7, old and new, and of herd7. Whatever else a log holds (sources,
 * assembly, times, a console's noise) is passed over, but never a line that looks like a state.
 */
#include "results/logbook_reader.h"
#include "results/logs.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* If the line starts with this word, moves past it and the blanks that follow. */
static bool take_word(struct span *line, const char *word)
{
    int length = (int)strlen(word);
    if (line->length < length || strncasecmp(line->start, word, (size_t)length) != 0 ||
        (line->length > length && isalpha((unsigned char)word[length - 1]) &&
         !isspace((unsigned char)line->start[length])))
        return false;
    while (length < line->length && isspace((unsigned char)line->start[length]))
        length++;
    *line = (struct span){line->start + length, line->length - length};
    return true;
}

static bool starts_with_word(struct span line, const char *word)
{
    return take_word(&line, word);
}

/* count = NUMBER ( ":>" | "*>" ). Returns where the state starts, or NULL. */
static const char *read_count(struct span line, uint64_t *count)
{
    char *end;
    *count = strtoull(line.start, &end, 10);
    end += strspn(end, " \t");
    return isdigit((unsigned char)*line.start) && (end[0] == ':' || end[0] == '*') && end[1] == '>'
               ? end + 2 + strspn(end + 2, " \t")
               : NULL;
}

/* Also with something in front, such as a console's time stamp. */
static bool holds_state(struct span line)
{
    uint64_t count;
    for (int at = 0; at < line.length; at++) {
        struct span rest = {line.start + at, line.length - at};
        bool starts_number = isdigit((unsigned char)*rest.start) &&
                             (at == 0 || !isdigit((unsigned char)rest.start[-1]));
        if (starts_number && read_count(rest, &count))
            return at == 0 || memchr(rest.start, '=', (size_t)rest.length);
    }
    return false;
}

static bool ends_states(struct span line)
{
    static const char *const words[] = {"Ok",        "No",        "Undef",      "Loop",
                                        "Witnesses", "Condition", "Observation"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (starts_with_word(line, words[i]))
            return true;
    return false;
}

/* states = { [ count ] state } VERDICT. People add states to logs, so the heading's count is no
 * limit. */
static void read_states(struct log_reader *reader, struct entry *entry, const char *title,
                        struct span heading)
{
    bool is_counted = starts_with_word(heading, "Histogram");
    const char *number = heading.start + strcspn(heading.start, "0123456789\n");
    uint64_t promised = isdigit((unsigned char)*number) ? strtoull(number, NULL, 10) : 0,
             listed = 0;
    struct span line;
    while (log_next_line(reader, &line) && !ends_states(line) && !starts_with_word(line, "Test")) {
        uint64_t count = 1;
        listed++;
        const char *state = is_counted ? read_count(line, &count) : line.start;
        const char *end = line.start + line.length;
        const char *wrong =
            !state ? "expected a count and a state, such as '12 :>x=1;'"
                   : log_add_sighting(reader, entry,
                                      arena_string(reader->arena, state,
                                                   state < end ? (size_t)(end - state) : 0),
                                      count);
        if (wrong)
            log_fault(reader, state ? state : line.start, "%s", wrong);
    }
    if (!ends_states(line))
        log_fault(reader, title, "the results of this test are cut short");
    else if (listed < promised &&
             (is_counted || promised > 1)) /* herd7's empty state is a blank line */
        log_fault(reader, number, "only %" PRIu64 " of these %" PRIu64 " states follow", listed,
                  promised);
    reader->next = line.start;
}

/* test = "Test" NAME [ KIND ] ( "Histogram" | "States" ) ... states */
static struct entry *read_test(struct log_reader *reader, const char *title, struct span rest)
{
    struct span name = {rest.start, (int)strcspn(rest.start, " \t\n")}, heading;
    const char *after = reader->next;
    log_next_line(reader, &heading);
    if (starts_with_word(heading, "Histogram") || starts_with_word(heading, "States")) {
        struct entry *entry = log_add_entry(reader, span_copy(reader->arena, name));
        read_states(reader, entry, title, heading);
        return entry;
    }
    take_word(&rest, span_copy(reader->arena, name));
    if (strncasecmp(rest.start, "Allow", 5) == 0 || strncasecmp(rest.start, "Forbid", 6) == 0 ||
        strncasecmp(rest.start, "Require", 7) == 0)
        log_fault(reader, title, "this test has no 'Histogram' or 'States'");
    reader->next = after;
    return NULL;
}

void log_read_text(struct log_reader *reader)
{
    struct entry *entry = NULL;
    bool is_astray = false;
    for (struct span line; log_next_line(reader, &line);) {
        const char *start = line.start;
        bool is_state = holds_state(line), is_json = starts_with_word(line, "{\"type\"");
        if ((is_state || is_json) && !is_astray)
            log_fault(reader, start,
                      is_json ? "this line of a result file is in a text log"
                              : "this state is outside any test's histogram");
        is_astray = is_state || is_json;
        if (take_word(&line, "Test") && line.length)
            entry = read_test(reader, start, line);
        else if (entry && take_word(&line, "Hash="))
            entry->hash = span_copy(reader->arena, line);
        else if (entry && take_word(&line, LOG_EMULATED))
            entry->is_emulated = true;
    }
}
