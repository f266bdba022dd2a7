/* Options are matched whole: an abbreviation that works today would break when one is added. */
#include "arch/arch.h"
#include "cli/cli.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    DEFAULT_TIMEOUT = 10,
    DEFAULT_UNROLL = 8,
    MAX_UNROLL = 100,
    MAX_JOBS = 1024
};

struct unit {
    const char *suffix;
    double factor;
};

/* quantity = DIGITS [ "." DIGITS ] UNIT */
static bool parse_quantity(const char *text, const struct unit *units, double *quantity)
{
    size_t digits = strspn(text, "0123456789.");
    char *end;
    double number = strtod(text, &end);
    while (units->suffix && strcmp(units->suffix, end) != 0)
        units++;
    *quantity = number * units->factor;
    return end == text + digits && *quantity > 0 && *quantity < 1e15;
}

static bool parse_duration(const char *text, double *seconds)
{
    static const struct unit units[] = {{"ms", 1e-3}, {"s", 1}, {"m", 60},
                                        {"h", 3600},  {"", 1},  {NULL, 0}};
    return parse_quantity(text, units, seconds);
}

static bool parse_whole(const char *text, uint64_t most, uint64_t *number)
{
    char *end;
    *number = strtoull(text, &end, 10);
    return isdigit((unsigned char)text[0]) && !*end && *number <= most;
}

/* kinds = "all" | "none" | KIND { "," KIND } */
static bool parse_kinds(const char *text, const char *const *names, size_t count, unsigned *mask)
{
    bool all = strcmp(text, "all") == 0 || strcmp(text, "on") == 0;
    *mask = all ? (1U << count) - 1 : 0;
    if (all || strcmp(text, "none") == 0 || strcmp(text, "off") == 0)
        return true;
    do {
        struct span word = {text, (int)strcspn(text, ",")};
        size_t kind = 0;
        while (kind < count && !span_is(word, names[kind]))
            kind++;
        if (kind == count)
            return false;
        *mask |= 1U << kind;
        text += word.length;
    } while (*text++);
    return true;
}

static bool set_iterations(struct options *options, const char *value)
{
    static const struct unit units[] = {{"", 1},    {"k", 1e3}, {"K", 1e3},
                                        {"M", 1e6}, {"G", 1e9}, {NULL, 0}};
    double count;
    if (!parse_quantity(value, units, &count) || count < 1 || fabs(count - round(count)) > 1e-3)
        return false;
    options->settings.iterations = (uint64_t)llround(count);
    return true;
}

static bool set_time(struct options *options, const char *value)
{
    return parse_duration(value, &options->settings.seconds);
}

static bool set_budget(struct options *options, const char *value)
{
    return parse_duration(value, &options->budget);
}

static bool set_timeout(struct options *options, const char *value)
{
    return parse_duration(value, &options->timeout);
}

static bool set_unroll(struct options *options, const char *value)
{
    uint64_t bound;
    bool valid = parse_whole(value, MAX_UNROLL, &bound);
    options->unroll = (unsigned)bound;
    return valid;
}

static bool set_jobs(struct options *options, const char *value)
{
    uint64_t jobs;
    bool valid = parse_whole(value, MAX_JOBS, &jobs) && jobs > 0;
    options->jobs = (unsigned)jobs;
    return valid;
}

static bool add_variants(struct options *options, const char *value)
{
    do {
        size_t length = strcspn(value, ",");
        if (length == 0)
            return false;
        *ARENA_APPEND(options->arena, options->variants, options->variant_count) =
            arena_string(options->arena, value, length);
        value += length;
    } while (*value++);
    return true;
}

static bool add_tests(struct options *options, const char *value)
{
    return *(*ARENA_APPEND(options->arena, options->tests, options->test_count) = value);
}

static bool set_outcome(struct options *options, const char *value)
{
    return *(options->outcome = value);
}

static bool set_seed(struct options *options, const char *value)
{
    options->has_seed = true;
    return parse_whole(value, INT64_MAX, &options->settings.seed);
}

static bool set_model(struct options *options, const char *value)
{
    return *(options->model = value);
}

static bool set_cpus(struct options *options, const char *value)
{
    return *(options->cpus = value);
}

static bool set_output(struct options *options, const char *value)
{
    return *(options->output = value);
}

static bool set_target(struct options *options, const char *value)
{
    return (options->target = arch_find(value));
}

static bool set_runner(struct options *options, const char *value)
{
    options->runner = value;
    return value[strspn(value, " \t")];
}

static bool set_toolchain(struct options *options, const char *value)
{
    options->toolchain = value;
    return true;
}

static bool set_list(struct options *options, const char *value)
{
    options->wants_list = true;
    return !value;
}

static bool set_emulated(struct options *options, const char *value)
{
    options->is_emulated = true;
    return !value;
}

static bool set_exact(struct options *options, const char *value)
{
    options->settings.is_exact = true;
    return !value;
}

static bool set_start(struct options *options, const char *value)
{
    static const char *const names[] = {"auto", "timebase", "barrier"};
    enum start_choice *start = &options->settings.start;
    for (*start = CHOOSE_START; *start < COUNT_OF(names); ++*start)
        if (strcmp(value, names[*start]) == 0)
            return true;
    return false;
}

static bool set_stress(struct options *options, const char *value)
{
    return parse_kinds(value, stress_names, STRESS_COUNT, &options->settings.stress);
}

static bool set_noise(struct options *options, const char *value)
{
    return parse_kinds(value, noise_names, NOISE_COUNT, &options->settings.noise);
}

/* `others` holds a bit for each format that the command has, besides text and JSON. */
static bool set_format(struct options *options, const char *value, unsigned others)
{
    static const char *const names[] = {"text", "json", "litmus7", "herd", "dot", "svg"};
    options->has_format = true;
    for (options->format = FORMAT_TEXT; options->format < COUNT_OF(names); options->format++)
        if (strcmp(value, names[options->format]) == 0)
            return options->format <= FORMAT_JSON || (others >> options->format & 1);
    return false;
}

static bool set_run_format(struct options *options, const char *value)
{
    return set_format(options, value, 1 << FORMAT_LITMUS7);
}

static bool set_check_format(struct options *options, const char *value)
{
    return set_format(options, value, 1 << FORMAT_HERD);
}

static bool set_explain_format(struct options *options, const char *value)
{
    return set_format(options, value, 1 << FORMAT_DOT | 1 << FORMAT_SVG);
}

static bool set_compare_format(struct options *options, const char *value)
{
    return set_format(options, value, 0);
}

#define DURATION "a duration such as 50ms, 10s, 2m or 1h"

static const struct option_row {
    const char *name, *placeholder;
    unsigned commands;
    bool (*set)(struct options *options, const char *value);
    const char *takes, *help;
} rows[] = {
    {"--iterations", "N", FOR_HARNESS, set_iterations, "a count such as 100000, 100k or 10M",
     "iterations of each test (default: 1M, or 2s if that comes first)"},
    {"--time", "T", FOR_HARNESS, set_time, DURATION, "time for each test"},
    {"--budget", "T", FOR_HARNESS, set_budget, DURATION, "time for the whole run, shared evenly"},
    {"--tests", "TESTS", FOR_COMPARE, add_tests, "files, folders or lists of tests",
     "the sources of the tests in litmus7 logs"},
    {"--outcome", "S", FOR_EXPLAIN, set_outcome, "a state such as '0:rax=0; 1:rax=0;'",
     "explain this state, such as '0:rax=0; 1:rax=0;', not the condition"},
    {"--model", "M", FOR_MODELS, set_model, "a model's name or a .cat file",
     "a shipped model or a .cat file (default: tso, armv8, rvwmo or power, by ISA)"},
    {"--variant", "V", FOR_MODELS, add_variants, "names separated by commas",
     "turn on variants of the model, such as zalasr,lrscdiffok"},
    {"--jobs", "N", FOR_CHECK | FOR_COMPARE, set_jobs, "a whole number from 1 to 1024",
     "tests to check at once (default: one for each CPU)"},
    {"--seed", "S", FOR_HARNESS, set_seed, "a whole number below 2^63",
     "seed of stress and noise (default: random, and recorded)"},
    {"--cpus", "LIST", FOR_RUN | IN_BUNDLE, set_cpus, "a list such as 0,2-3",
     "CPUs to use, such as 0,2-3 (default: all that are allowed)"},
    {"--stress", "KINDS", FOR_HARNESS, set_stress,
     "all, none, or some of layout,cache,misses,threads",
     "all (default), none, or some of layout,cache,misses,threads"},
    {"--noise", "KINDS", FOR_HARNESS, set_noise, "all, none, or some of offset,pace,gaps",
     "all (default), none, or some of offset,pace,gaps"},
    {"--start", "HOW", FOR_HARNESS, set_start, "auto, timebase or barrier",
     "auto (default: the time base if it is fine enough), timebase or barrier"},
    {"--exact", "", FOR_HARNESS, set_exact, "no value",
     "never run a stronger form in the place of an instruction"},
    {"--target", "ISA", FOR_RUN | FOR_BUNDLE | FOR_EMIT, set_target,
     "x86_64, aarch64, riscv64 or ppc64le",
     "x86_64, aarch64, riscv64 or ppc64le (default: each test's own)"},
    {"--runner", "CMD", FOR_RUN, set_runner, "a command",
     "run through this simulator, which is given an executable and its arguments"},
    {"--toolchain", "PRE", FOR_RUN | FOR_BUNDLE, set_toolchain, "a prefix",
     "what comes before as, ld and gcc (default: Debian's, as aarch64-linux-gnu-)"},
    {"--emulated", "", FOR_RUN | IN_BUNDLE, set_emulated, "no value",
     "mark the results as emulated, in a simulator that does not show itself"},
    {"--list", "", IN_BUNDLE, set_list, "no value", "list the tests, and run none"},
    {"-o", "FILE", FOR_BUNDLE, set_output, "a file's name", "the executable to write"},
    {"--format", "F", IN_BUNDLE, set_run_format, "text, litmus7 or json",
     "json (default), text or litmus7"},
    {"-o", "FILE", FOR_RUN | IN_BUNDLE, set_output, "a file's name",
     "append the results to this file"},
    {"--format", "F", FOR_RUN, set_run_format, "text, litmus7 or json",
     "text (default), litmus7 or json"},
    {"--format", "F", FOR_CHECK, set_check_format, "text, herd or json",
     "text (default), herd or json"},
    {"-o", "FILE", FOR_EXPLAIN, set_output, "a file's name",
     "write to this file; .dot, .svg or .json also sets the format"},
    {"--format", "F", FOR_EXPLAIN, set_explain_format, "text, dot, svg or json",
     "text (default), dot, svg or json"},
    {"--format", "F", FOR_COMPARE, set_compare_format, "text or json", "text (default) or json"},
    {"--timeout", "T", FOR_MODELS | IN_BUNDLE, set_timeout, DURATION,
     "give up on a test that takes the model, or stalls, this long (default: 10s)"},
    {"--unroll", "N", FOR_MODELS, set_unroll, "a whole number up to 100",
     "the model's bound on turns of loops that depend on loads (default: 8)"},
};

static const char *invocation(struct arena *arena, const struct command *command)
{
    return command->bit == IN_BUNDLE ? command->name
                                     : arena_printf(arena, "ordeal %s", command->name);
}

/* Takes the option at `*next`, with its value after '=' or in the argument that follows. */
static bool parse_option(const struct command *command, char *const **next, struct options *options,
                         struct diag *diag)
{
    const char *argument = **next;
    struct span name = {argument, (int)strcspn(argument, "=")};
    for (const struct option_row *row = rows; row < rows + COUNT_OF(rows); row++) {
        if (!(row->commands & command->bit) || !span_is(name, row->name))
            continue;
        bool takes_value = row->placeholder[0];
        const char *value = argument[name.length] ? argument + name.length + 1
                            : takes_value         ? *++*next
                                                  : NULL;
        if (!value && takes_value)
            return diag_set(diag, DIAG_INPUT, "%s needs %s", row->name, row->takes);
        return row->set(options, value) ||
               diag_set(diag, DIAG_INPUT, "%s takes %s, not '%s'", row->name, row->takes, value);
    }
    return diag_set(diag, DIAG_INPUT, "unknown option '%.*s'; try `%s --help`", name.length,
                    name.start, invocation(options->arena, command));
}

/* After `--tests`, a name that can only be of tests is one more of them, as a wildcard gives. */
static void add_name(const struct command *command, struct options *options, const char *name)
{
    if (!command->names_tests || (options->test_count && command->names_tests(name)))
        *ARENA_APPEND(options->arena, options->tests, options->test_count) = name;
    else
        *ARENA_APPEND(options->arena, options->logs, options->log_count) = name;
}

struct options options_default(struct arena *arena)
{
    return (struct options){
        .arena = arena,
        .settings = {.stress = (1U << STRESS_COUNT) - 1, .noise = (1U << NOISE_COUNT) - 1},
        .timeout = DEFAULT_TIMEOUT,
        .unroll = DEFAULT_UNROLL,
    };
}

bool options_parse(const struct command *command, char *const *arguments, struct options *options,
                   struct diag *diag)
{
    bool only_tests = false;
    for (char *const *next = arguments; *next; next++) {
        if (only_tests || (*next)[0] != '-')
            add_name(command, options, *next);
        else if (strcmp(*next, "--") == 0)
            only_tests = true;
        else if (strcmp(*next, "--help") == 0 || strcmp(*next, "-h") == 0)
            options->wants_help = true;
        else if (!parse_option(command, &next, options, diag))
            return false;
    }
    bool compares = command->bit == FOR_COMPARE;
    if (!(compares ? options->log_count : options->test_count) &&
        !(command->bit & (FOR_RUN | IN_BUNDLE)) && !options->wants_help)
        return diag_set(diag, DIAG_INPUT, "`ordeal %s` needs a %s; try `ordeal %s --help`",
                        command->name, compares ? "log or a result file" : "test", command->name);
    return true;
}

void options_print_help(const struct command *command)
{
    bool is_bundle = command->bit == IN_BUNDLE;
    printf("Usage: %s%s %s [OPTIONS]\n%c%s.\n\n", is_bundle ? "" : "ordeal ", command->name,
           command->usage, toupper(command->purpose[0]), command->purpose + 1);
    puts(
        is_bundle
            ? "NAMES pick some of its tests, by name or by path."
            : "TESTS are .litmus files, folders, @list files, and shipped suites such as `basic`.");
    const char *heading = "\nOptions:\n";
    for (const struct option_row *row = rows; row < rows + COUNT_OF(rows); row++) {
        if (!(row->commands & command->bit))
            continue;
        printf("%s  %s %-*s %s\n", heading, row->name, 15 - (int)strlen(row->name),
               row->placeholder, row->help);
        heading = "";
    }
    printf("\nExamples:\n%s", command->examples);
}
