#include "cli/complete.h"

#include "arch/arch.h"
#include "cli/commands.h"
#include "cli/option_hints.h"
#include "cli/options.h"
#include "generator/mapping.h"
#include "model/model.h"

#include <ctype.h>
#include <string.h>

#define SHIPPED_SUITES SHIPPED_PREFIX "litmus/"

struct completion {
    struct arena *arena;
    const char *word;
    const char *part; /* the end of the word that is being typed, as after '=' or ',' */
    const char *paths;
    struct names offers;
    /* What the earlier words said. */
    const struct arch *target;
    const char *first_operand; /* or NULL */
    size_t operand_count;
    bool has_compiler, is_past_options;
};

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static void offer(struct completion *it, const char *name)
{
    if (starts_with(name, it->part))
        names_add(it->arena, &it->offers,
                  arena_printf(it->arena, "%.*s%s", (int)(it->part - it->word), it->word, name));
}

static void offer_all(struct completion *it, const char *const *names)
{
    for (; *names; names++)
        offer(it, *names);
}

/* As a shell does with a path: up to the end of the name that is being typed. */
static void offer_shipped_test(struct completion *it, const char *path)
{
    if (!starts_with(path, it->part))
        return;
    const char *slash = strchr(path + strlen(it->part), '/');
    offer(it, arena_string(it->arena, path,
                           slash ? (size_t)(slash + 1 - path) : strlen(path) - strlen(".litmus")));
}

static void offer_tests(struct completion *it)
{
    const char *own = arena_printf(it->arena, "%s/", it->target->name);
    it->paths = it->part[0] == '@' ? "files" : "files .litmus";
    for (const struct shipped_file *file = shipped_files; file->path; file++) {
        if (!starts_with(file->path, SHIPPED_SUITES))
            continue;
        const char *path = file->path + strlen(SHIPPED_SUITES);
        offer_shipped_test(it, path);
        if (starts_with(path, own))
            offer_shipped_test(it, path + strlen(own));
    }
}

static void offer_mappings(struct completion *it)
{
    it->paths = "files .map";
    offer_all(it, mapping_shipped_names(it->arena));
}

/* A row says what it takes for its error message, and that serves here too. */
static void offer_values(struct completion *it, const struct option_row *row)
{
    const char *comma = strrchr(it->part, ',');
    if (comma && (strstr(row->takes, "some of") || strstr(row->takes, "separated by commas")))
        it->part = comma + 1;
    struct names choices = option_choices(it->arena, row);
    const char *combinable = comma ? strstr(row->takes, "some of") : NULL;
    for (size_t i = 0; i < choices.count; i++)
        if (!combinable || strstr(combinable, choices.items[i]))
            offer(it, choices.items[i]);
    if (strcmp(row->placeholder, "TESTS") == 0) {
        offer_tests(it);
    } else if (strstr(row->takes, ".cat file")) {
        it->paths = "files .cat";
        offer_all(it, model_shipped_names(it->arena));
    } else if (strstr(row->takes, "mapping's name") || strstr(row->takes, "mappings' names")) {
        offer_mappings(it);
    } else if (strcmp(row->placeholder, "DIR") == 0) {
        it->paths = "folders";
    } else if (strcmp(row->placeholder, "FILE") == 0 || strstr(row->takes, "a file")) {
        it->paths = "files";
    }
}

static void offer_options(struct completion *it, const struct command *command)
{
    for (const struct option_row *row = option_rows; row < option_rows + option_row_count; row++)
        if (row->commands & command->bit)
            offer(it, row->name);
    offer(it, "--help");
}

/* usage = WORD [ "M" ] [ TESTS ] { " | " usage }, where M is a mapping */
static void offer_in_forms(struct completion *it, const char *usage)
{
    for (const char *at = usage; *at; at += strspn(at, "| ")) {
        const char *form = arena_string(it->arena, at, strcspn(at, "|"));
        const char *word = arena_string(it->arena, at, strcspn(at, " "));
        at += strlen(form);
        if (!it->first_operand)
            offer(it, word);
        else if (strcmp(it->first_operand, word) != 0)
            continue;
        else if (it->operand_count == 1 && strstr(form, " M") && !it->has_compiler)
            offer_mappings(it);
        else if (strstr(form, "TESTS"))
            offer_tests(it);
    }
}

static void offer_operands(struct completion *it, const struct command *command)
{
    if (islower((unsigned char)command->usage[0]))
        offer_in_forms(it, command->usage);
    else if (command->bit & FOR_LOGS)
        it->paths = "files";
    else if (command->bit & FOR_NO_TESTS)
        offer_options(it, command);
    else
        offer_tests(it);
}

static void note_option(struct completion *it, const struct option_row *row, const char *value)
{
    if (strcmp(row->name, "--target") == 0 && arch_find(value))
        it->target = arch_find(value);
    it->has_compiler |= strcmp(row->name, "--compiler") == 0;
}

static const struct option_row *row_of(const struct completion *it, const struct command *command,
                                       const char *word)
{
    return it->is_past_options ? NULL
                               : option_find(command, (struct span){word, (int)strcspn(word, "=")});
}

static void offer_in_command(struct completion *it, const struct command *command,
                             char *const *words)
{
    for (; words[1]; words++) {
        const struct option_row *row = row_of(it, command, *words);
        const char *equals = strchr(*words, '=');
        if (row && equals) {
            note_option(it, row, equals + 1);
        } else if (row && row->placeholder[0] && !words[2]) {
            offer_values(it, row);
            return;
        } else if (row && row->placeholder[0]) {
            note_option(it, row, *++words);
        } else if (it->is_past_options || (*words)[0] != '-') {
            it->first_operand = it->operand_count++ ? it->first_operand : *words;
        } else {
            it->is_past_options = strcmp(*words, "--") == 0;
        }
    }
    const struct option_row *row = row_of(it, command, it->word);
    const char *equals = strchr(it->word, '=');
    if (row && equals) {
        it->part = equals + 1;
        offer_values(it, row);
    } else if (it->word[0] == '-' && !it->is_past_options) {
        offer_options(it, command);
    } else {
        offer_operands(it, command);
    }
}

struct text complete(struct arena *arena, char *const *words)
{
    size_t count = 0;
    while (words[count])
        count++;
    const char *word = count ? words[count - 1] : "";
    struct completion it = {arena, word, word, "none", .target = arch_host()};
    const struct command *command = count > 1 ? command_find(words[0]) : NULL;
    if (command)
        offer_in_command(&it, command, words + 1);
    else if (count <= 1 || (count == 2 && strcmp(words[0], "help") == 0))
        for (command = commands; command->name; command++)
            offer(&it, command->name);
    if (count <= 1)
        offer_all(&it, word[0] == '-' ? (const char *[]){"--help", "--version", NULL}
                                      : (const char *[]){"help", NULL});
    struct text out = text_new(arena);
    text_printf(&out, "%s\n", it.paths);
    for (size_t i = 0; i < it.offers.count; i++)
        text_printf(&out, "%s\n", it.offers.items[i]);
    return out;
}
