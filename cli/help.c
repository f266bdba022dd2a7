#include "cli/help.h"

#include "cli/option_rows.h"

#include <ctype.h>
#include <string.h>

enum {
    WIDTH = 100,
    COMMAND_COLUMN = 16,
    OPTION_COLUMN = 23
};

/* Ends a line that has been filled up to `column`, and goes on in that column. */
static void put_wrapped(struct text *out, const char *words, size_t column)
{
    for (size_t used = column; *words; words += strspn(words, " ")) {
        size_t length = strcspn(words, " ");
        if (used > column && used + 1 + length > WIDTH) {
            text_printf(out, "\n%*s", (int)column, "");
            used = column;
        }
        text_printf(out, "%s%.*s", used > column ? " " : "", (int)length, words);
        used += length + (used > column);
        words += length;
    }
    text_puts(out, "\n");
}

static void put_entry(struct text *out, const char *term, const char *meaning, size_t column)
{
    if (strlen(term) + 4 > column)
        text_printf(out, "  %s\n%*s", term, (int)column, "");
    else
        text_printf(out, "  %-*s", (int)column - 2, term);
    put_wrapped(out, meaning, column);
}

struct text help_overview(struct arena *arena, const struct command *all)
{
    struct text out = text_new(arena);
    text_puts(&out, "Ordeal runs litmus tests on hardware and compares them with memory models.\n\n"
                    "Usage: ordeal COMMAND [TESTS] [OPTIONS]\n\nCommands:\n");
    for (const struct command *it = all; it->name; it++)
        put_entry(&out, it->name, it->purpose, COMMAND_COLUMN);
    text_puts(
        &out,
        "\nExamples:\n"
        "  ordeal run                              the basic suite, in about ten seconds\n"
        "  ordeal check basic/SB --model sc        what a model permits\n"
        "  ordeal help run                         a command's options, as `run --help`\n"
        "  ordeal --version\n\n"
        "Exit codes: 0 done, 1 a forbidden outcome was seen, a transformation is unsafe or a\n"
        "mapping is insufficient, 2 bad input, 3 undecided.\n");
    return out;
}

/* What the capitals in its usage stand for; or NULL. */
static const char *operands_of(const struct command *command)
{
    if (command->bit == FOR_REFINES)
        return "Each is a .litmus file, or a shipped test such as `basic/SB`.";
    if (command->bit == FOR_MAPPING)
        return "M is a shipped mapping or a file; --compiler takes its place. TESTS are in C. With "
               "none, `verify` generates them.";
    if (command->bit == FOR_COMPARE)
        return "LOGS are result files or litmus7 logs. TESTS are .litmus files, folders, @list "
               "files, and shipped suites such as `basic`.";
    if (command->bit & FOR_LOGS)
        return "RESULTS are files that -o of run, characterize or bench wrote.";
    if (command->bit & FOR_NO_TESTS)
        return NULL;
    if (command->bit & IN_BUNDLES)
        return "NAMES pick some of its tests, by name or by path.";
    return "TESTS are .litmus files, folders, @list files, and shipped suites such as `basic`.";
}

/* A line for each of the forms that " | " separates. */
static void put_usage(struct text *out, const struct command *command)
{
    const char *heading = "Usage:", *form = command->usage;
    for (const char *end; form; form = *end ? end + strlen(" | ") : NULL, heading = "") {
        end = strstr(form, " | ");
        end = end ? end : form + strlen(form);
        text_printf(out, "%-6s %s%s %.*s%s[OPTIONS]\n", heading,
                    command->bit & IN_BUNDLES ? "" : "ordeal ", command->name, (int)(end - form),
                    form, end > form ? " " : "");
    }
}

struct text help_of(struct arena *arena, const struct command *command)
{
    struct text out = text_new(arena);
    put_usage(&out, command);
    put_wrapped(
        &out, arena_printf(arena, "%c%s.", toupper(command->purpose[0]), command->purpose + 1), 0);
    const char *operands = operands_of(command);
    if (operands) {
        text_puts(&out, "\n");
        put_wrapped(&out, operands, 0);
    }
    text_puts(&out, "\nOptions:\n");
    for (const struct option_row *row = option_rows; row < option_rows + option_row_count; row++)
        if (row->commands & command->bit)
            put_entry(&out,
                      arena_printf(arena, "%s%s%s", row->name, row->placeholder[0] ? " " : "",
                                   row->placeholder),
                      row->help, OPTION_COLUMN);
    text_printf(&out, "\nExamples:\n%s", command->examples);
    return out;
}
