/* `ordeal run`: settles which tests are to run, and with which options. */
#include "arch/arch.h"
#include "cli/models.h"
#include "cli/resume.h"
#include "cli/run.h"
#include "cli/running.h"
#include "cli/terminal.h"

#include <string.h>

static const double BASIC_SUITE_SECONDS = 10;

static bool is_option(const char *argument, const char *name)
{
    return span_is((struct span){argument, (int)strcspn(argument, "=")}, name);
}

/* Whether the command says nothing but where the results are and how to print them. */
static bool is_bare(char *const *arguments)
{
    for (char *const *next = arguments; *next; next++) {
        if (is_option(*next, "-o") || is_option(*next, "--format"))
            next += !strchr(*next, '=');
        else if (!is_option(*next, "--resume"))
            return false;
    }
    return true;
}

/* A result file may come from anywhere, so it never names a program to run or a file to write. */
static const char *unsafe_option(char *const *arguments)
{
    static const char *const unsafe[] = {"--runner", "--compiler", "--toolchain",
                                         "--host",   "--ssh",      "--save-profile"};
    for (char *const *next = arguments; *next; next++)
        for (size_t i = 0; i < COUNT_OF(unsafe); i++)
            if (is_option(*next, unsafe[i]))
                return unsafe[i];
    return NULL;
}

/* A bare --resume repeats the command that the file's last run recorded. */
static bool recall_command(struct options *options, struct span run, struct diag *diag)
{
    struct arena *arena = options->arena;
    struct span stored = skim_member(run, "arguments");
    if (!stored.length || !is_bare(options->arguments))
        return true;
    char **arguments = NULL;
    size_t count = 0;
    for (struct skimmer it = skim_into(stored); skim_next(&it);)
        *ARENA_APPEND(arena, arguments, count) =
            arena_printf(arena, "%s", or_empty(skim_unquote(arena, it.value)));
    *ARENA_APPEND(arena, arguments, count) = NULL;
    const char *unsafe = unsafe_option(arguments);
    if (unsafe)
        return diag_in_file(diag, DIAG_INPUT, options->output,
                            "its run had %s, which is never taken from a file: give the whole "
                            "command again, with --resume",
                            unsafe);
    struct options given = *options;
    *options = options_default(arena);
    options_parse(&(struct command){"run", .bit = FOR_RUN}, arguments, options, diag);
    options->output = given.output;
    options->format = given.format;
    options->wants_resume = true;
    return diag->kind == DIAG_NONE;
}

/* What cannot be read or judged now is left to the run, which reports it. */
static struct due due_of(const struct options *options, struct models *models, struct input *input)
{
    struct arena scratch = {0};
    struct due due = {.path = input->path};
    const struct test *test = input_peek(&scratch, options->arena, input);
    const struct model *model =
        test ? models_for(models, test->dialect->arch, &(struct diag){0}) : NULL;
    if (model)
        due = (struct due){input->path, arch_to_run(test->dialect->arch, options->target)->name,
                           source_hash(test->source), model->hash,
                           .compiler = test->dialect->arch->printer ? options->compiler : NULL};
    arena_release(&scratch);
    return due;
}

static bool drop_what_is_done(struct resumed *resumed, struct options *options,
                              struct inputs *inputs, struct diag *diag)
{
    struct models *models = models_open(options->arena, options, diag);
    if (!models)
        return false;
    struct due *dues = arena_alloc(options->arena, inputs->count, sizeof *dues);
    for (size_t i = 0; i < inputs->count; i++)
        dues[i] = due_of(options, models, &inputs->items[i]);
    models_close(models);
    resume_settle(resumed, options, dues, inputs->count);
    inputs->count = 0;
    for (size_t i = 0; i < resumed->total; i++)
        if (!dues[i].found)
            inputs->items[inputs->count++] = inputs->items[i];
    return true;
}

static void choose_basic_suite(struct options *options)
{
    static const char *basic[] = {SHIPPED_PREFIX "basic"};
    options->tests = basic;
    options->test_count = 1;
    if (!options_have_limit(options))
        options->budget = BASIC_SUITE_SECONDS;
}

/* The basic suite must not pass for the end of some other campaign. */
static bool check_default_suits(const struct resumed *resumed, struct diag *diag)
{
    return resumed->done > 0 || resumed->backlog.count == 0 || resumed->backlog.unlike > 0 ||
           diag_in_file(diag, DIAG_INPUT, resumed->file.path,
                        "its tests are not the basic suite: name them again, with --resume");
}

/* `resumed` may be NULL. */
static bool choose_tests(struct options *options, struct resumed *resumed, struct inputs *inputs,
                         struct diag *diag)
{
    if (resumed && !recall_command(options, resumed->backlog.last_run, diag))
        return false;
    bool names_tests = options->test_count > 0;
    if (!names_tests)
        choose_basic_suite(options);
    *inputs = inputs_expand(options->arena, options);
    if (!resumed)
        running_complete(options);
    return !resumed || (drop_what_is_done(resumed, options, inputs, diag) &&
                        (names_tests || check_default_suits(resumed, diag)));
}

enum exit_code command_run(struct arena *arena, const struct options *given)
{
    struct options options = *given;
    struct diag fault = {0};
    struct inputs inputs;
    struct resumed *resumed = options.wants_resume ? resume_open(&options, &fault) : NULL;
    enum exit_code code =
        fault.kind == DIAG_NONE && choose_tests(&options, resumed, &inputs, &fault)
            ? run_for(arena, &options, inputs, NULL)
            : print_diag(&fault);
    if (resumed)
        arena_release(&resumed->reading);
    return code;
}
