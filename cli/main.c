/* Hands the command line to the command that its first word names. */
#include "cli/commands.h"
#include "cli/complete.h"
#include "cli/help.h"
#include "cli/host.h"
#include "cli/inputs.h"
#include "cli/options.h"
#include "cli/terminal.h"
#include "core/nearest.h"

#include <malloc.h>
#include <string.h>

enum {
    KEPT_HEAP_BYTES = 32 << 20
};

/* Words that are no commands, though a user may well try them. */
static const struct {
    const char *word, *meant;
} synonyms[] = {
    {"litmus7", "run"},           {"herd7", "check"},         {"diy7", "gen"},
    {"diyone7", "gen"},           {"diycross7", "gen"},       {"generate", "gen"},
    {"mcompare7", "compare"},     {"msum7", "merge"},         {"benchmark", "bench"},
    {"verify", "mapping verify"}, {"apply", "mapping apply"}, {"help", "--help"},
    {"version", "--version"},     {"v", "--version"},
};

/* Or NULL. */
static const char *nearest_command(const char *word)
{
    struct nearest nearest = {.word = word};
    for (const struct command *it = commands; it->name; it++)
        nearest_offer(&nearest, it->name);
    for (size_t i = 0; i < COUNT_OF(synonyms); i++)
        nearest_offer(&nearest, synonyms[i].word);
    for (size_t i = 0; nearest.name && i < COUNT_OF(synonyms); i++)
        if (strcmp(nearest.name, synonyms[i].word) == 0)
            return synonyms[i].meant;
    return nearest.name;
}

static bool is_some_option(const char *word)
{
    const struct command *it = commands;
    while (it->name && !option_find(it, (struct span){word, (int)strcspn(word, "=")}))
        it++;
    return it->name;
}

static enum exit_code refuse_command(struct arena *arena, const char *word)
{
    struct diag diag = {0};
    const char *meant = nearest_command(word);
    if (!meant && word[0] && inputs_names_tests(word))
        meant = arena_printf(arena, "run %s", word);
    if (is_some_option(word))
        diag_set(&diag, DIAG_INPUT, "a command must come before '%.200s'; try `ordeal --help`",
                 word);
    else
        diag_set(&diag, DIAG_INPUT, "unknown command '%.200s'%s", word,
                 meant ? nearest_hint(arena, meant) : "; try `ordeal --help`");
    return print_diag(&diag);
}

static enum exit_code print(struct text text)
{
    return print_results(&text) ? EXIT_DONE : EXIT_BAD_INPUT;
}

static bool asks_for_help(const char *word)
{
    return strcmp(word, "help") == 0 || strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static enum exit_code help(struct arena *arena, const char *topic)
{
    if (!topic || asks_for_help(topic))
        return print(help_overview(arena, commands));
    const struct command *command = command_find(topic);
    return command ? print(help_of(arena, command)) : refuse_command(arena, topic);
}

static enum exit_code version(struct arena *arena)
{
    struct text line = text_new(arena);
    text_puts(&line, "ordeal " ORDEAL_VERSION "\n");
    return print(line);
}

static enum exit_code dispatch(struct arena *arena, const char *word, char *const *arguments)
{
    if (asks_for_help(word))
        return help(arena, arguments[0]);
    if (strcmp(word, "--version") == 0)
        return version(arena);
    if (strcmp(word, "--complete") == 0)
        return print(complete(arena, arguments));
    const struct command *command = command_find(word);
    if (!command)
        return refuse_command(arena, word);
    struct options options = options_default(arena);
    struct diag diag = {0};
    if (!options_parse_among(commands, command, arguments, &options, &diag))
        return print_diag(&diag);
    if (options.wants_help)
        return print(help_of(arena, command));
    return host_settle(&options, &diag) ? command->run(arena, &options) : print_diag(&diag);
}

int main(int count, char **arguments)
{
    reset_inheritance();
    /* Arenas come and go by the thousand; handing each back to the kernel would double the time. */
    mallopt(M_TRIM_THRESHOLD, KEPT_HEAP_BYTES);
    struct arena arena = {0};
    enum exit_code code = EXIT_BAD_INPUT;
    if (count < 2)
        fputs(help_overview(&arena, commands).chars, stderr);
    else
        code = dispatch(&arena, arguments[1], arguments + 2);
    arena_release(&arena);
    return (int)code;
}
