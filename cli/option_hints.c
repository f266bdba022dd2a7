#include "cli/option_hints.h"

#include "core/nearest.h"

#include <string.h>

/* Spellings that no count of letters would lead to ours. A NULL tool is common usage. */
static const struct habit {
    const char *theirs, *ours, *tool;
} habits[] = {
    {"s", "--iterations", "litmus7"},
    {"r", "--iterations", "litmus7"},
    {"size_of_test", "--iterations", "litmus7"},
    {"number_of_run", "--iterations", "litmus7"},
    {"a", "--cpus", "litmus7"},
    {"avail", "--cpus", "litmus7"},
    {"p", "--cpus", "litmus7"},
    {"procs", "--cpus", "litmus7"},
    {"affinity", "--placement", "litmus7"},
    {"barrier", "--start", "litmus7"},
    {"mode", "--stress", "litmus7"},
    {"preload", "--stress", "litmus7"},
    {"st", "--stress", "litmus7"},
    {"stride", "--stress", "litmus7"},
    {"delay", "--noise", "litmus7"},
    {"carch", "--target", "litmus7"},
    {"gcc", "--compiler", "litmus7"},
    {"ccopts", "--compiler", "litmus7"},
    {"cat", "--model", "herd7"},
    {"nprocs", "--threads", "diy7"},
    {"safe", "--edges", "diy7"},
    {"relax", "--edges", "diy7"},
    {"arch", "--target", NULL},
    {"target", "--arch", NULL},
    {"j", "--jobs", NULL},
    {"m", "--model", NULL},
    {"n", "--iterations", NULL},
    {"out", "-o", NULL},
    {"output", "-o", NULL},
    {"json", "--format", NULL},
};

static const char *without_dashes(const char *name)
{
    return name + strspn(name, "-");
}

/* A bit for each command that has the option, however many dashes it was given. */
static unsigned commands_with(const char *name)
{
    unsigned bits = 0;
    for (const struct option_row *row = option_rows; row < option_rows + option_row_count; row++)
        if (strcmp(without_dashes(name), without_dashes(row->name)) == 0)
            bits |= row->commands;
    return bits;
}

/* Digits may follow, as in -j4. herdtools7 has no option with two dashes. */
static const struct habit *habit_of(const struct command *command, const char *name)
{
    const char *word = without_dashes(name);
    for (const struct habit *it = habits; it < habits + COUNT_OF(habits); it++) {
        size_t length = strlen(it->theirs);
        if (strncmp(word, it->theirs, length) == 0 &&
            !word[length + strspn(word + length, "0123456789")] &&
            (!it->tool || word == name + 1) && (commands_with(it->ours) & command->bit))
            return it;
    }
    return NULL;
}

static const char *nearest_option(const struct command *command, const char *name)
{
    struct nearest nearest = {.word = name};
    for (const struct option_row *row = option_rows; row < option_rows + option_row_count; row++)
        if (row->commands & command->bit)
            nearest_offer(&nearest, row->name);
    nearest_offer(&nearest, "--help");
    return nearest.name;
}

/* ", which is for `ordeal a`, `b` and `c`"; or "". */
static const char *owners(struct arena *arena, const struct command *all, unsigned bits)
{
    struct names names = {0};
    for (const struct command *it = all; it->name; it++)
        if (bits & it->bit)
            names_add(arena, &names, it->name);
    struct text text = text_new(arena);
    for (size_t i = 0; i < names.count; i++)
        text_printf(&text, "%s%s`",
                    i == 0                ? ", which is for `ordeal "
                    : i + 1 < names.count ? ", `"
                                          : " and `",
                    names.items[i]);
    return text.chars;
}

const char *option_name_hint(struct arena *arena, const struct command *all,
                             const struct command *command, const char *name)
{
    unsigned bits = commands_with(name);
    if (bits & command->bit)
        return nearest_hint(arena, nearest_option(command, name));
    const struct habit *habit = habit_of(command, name);
    if (habit && habit->tool)
        return arena_printf(arena, ", which is %s's%s", habit->tool,
                            nearest_hint(arena, habit->ours));
    if (all->name && strcmp(without_dashes(name), "version") == 0)
        return nearest_hint(arena, "ordeal --version");
    const char *meant = habit ? habit->ours : nearest_option(command, name);
    return arena_printf(arena, "%s%s", owners(arena, all, bits),
                        meant ? nearest_hint(arena, meant)
                              : arena_printf(arena, "; try `%s%s --help`",
                                             command->bit & IN_BUNDLES ? "" : "ordeal ",
                                             command->name));
}

static const char *skip(const char *text, const char *words)
{
    return strncmp(text, words, strlen(words)) == 0 ? text + strlen(words) : text;
}

/* takes = [ "no value, " ] { [ "some of " ] WORD ( "," | ", " | ", or " | " or " ) } [ PROSE ] */
struct names option_choices(struct arena *arena, const struct option_row *row)
{
    struct names choices = {0};
    for (const char *at = skip(row->takes, "no value, "); *at;) {
        at = skip(skip(at, "some of "), "=");
        size_t length = strcspn(at, ", "), before_colon = strcspn(at, ":");
        const char *end = at + length, *next = skip(skip(skip(end, ","), " or"), " ");
        if (length == 0 || (*end == ' ' && next == end + 1))
            break;
        names_add(arena, &choices,
                  arena_string(arena, at, before_colon < length ? before_colon + 1 : length));
        at = next;
    }
    return choices;
}

/* Of a list, the first word that is no choice is the one at fault. */
const char *option_value_hint(struct arena *arena, const struct option_row *row, const char *value)
{
    struct names choices = option_choices(arena, row);
    do {
        size_t length = strcspn(value, ",:");
        struct nearest nearest = {arena_string(arena, value, length + (value[length] == ':')),
                                  .name = NULL};
        if (!names_have(choices, nearest.word)) {
            for (size_t i = 0; i < choices.count; i++)
                nearest_offer(&nearest, choices.items[i]);
            return nearest_hint(arena, nearest.name);
        }
        value += length;
    } while (*value++ == ',');
    return "";
}
