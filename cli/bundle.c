/* `ordeal bundle`: builds tests, asks the model about each, and links them with the runner. */
#include "cli/inputs.h"
#include "cli/prepare.h"
#include "cli/running.h"
#include "cli/target.h"
#include "cli/terminal.h"

#include <string.h>

enum {
    GROUP_SIZE = 512 /* each group is two open files until the link */
};

struct bundler {
    struct inputs inputs;
    struct models *models;
    struct target target;
    struct build build;
    struct profile profile;
    struct text cargo;
    size_t count; /* of tests in the cargo */
    struct progress progress;
    struct diag last_fault;
    enum exit_code code;
};

/* A faulty model or compiler is the same fault for each of its tests. */
static void note_fault(struct bundler *bundler, const struct diag *fault)
{
    if (strcmp(fault->file, bundler->last_fault.file) == 0 &&
        strcmp(fault->message, bundler->last_fault.message) == 0)
        return;
    bundler->last_fault = *fault;
    progress_clear(&bundler->progress);
    bundler->code = worse_exit_code(bundler->code, print_diag(fault));
}

static void read_item(struct bundler *bundler, struct arena *arena, const struct input *input,
                      struct build_item *item)
{
    item->test = input_read_for(arena, input, bundler->target.toolchain.arch, &item->fault);
    if (item->test && models_for(bundler->models, item->test->dialect->arch, &item->fault))
        target_takes(&bundler->target, item->test->dialect->arch, &item->fault);
}

/* A test that the model cannot decide goes in too: it runs, and is undecided there. */
static void add_group(struct bundler *bundler, size_t first, size_t count)
{
    struct arena arena = {0};
    struct build_item *items = arena_alloc(&arena, count, sizeof *items);
    for (size_t i = 0; i < count; i++)
        read_item(bundler, &arena, &bundler->inputs.items[first + i], &items[i]);
    struct trial *trials = arena_alloc(&arena, count, sizeof *trials);
    prepare_trials(&arena, bundler->target.options, bundler->models, &bundler->build, items, count,
                   trials);
    for (size_t i = 0; i < count && !interrupted; i++) {
        if (!build_item_is_sound(&items[i])) {
            note_fault(bundler, &items[i].fault);
            continue;
        }
        if (!permitted_is_exact(trials[i].own.permitted))
            note_fault(bundler, &trials[i].own.permitted->incomplete);
        target_add_trial(&bundler->cargo, trials[i]);
        bundler->count++;
        progress_show(&bundler->progress, (double)(first + i + 1));
    }
    arena_release(&arena);
}

/* The ISA or language of the first test that can be read, and that suits the target if any. */
static const struct arch *first_arch(struct arena *arena, struct inputs *inputs,
                                     const struct arch *target)
{
    for (struct input *input = inputs->items; input < inputs->items + inputs->count; input++) {
        struct diag ignored = {0};
        input->source = input_source(arena, input, &ignored);
        const struct test *test =
            input->source ? input_read_for(arena, input, target, &ignored) : NULL;
        if (test)
            return test->dialect->arch;
    }
    return arch_to_run(NULL, target);
}

static void write_bundle(struct bundler *bundler, const char *path, struct diag *diag)
{
    size_t count = bundler->count;
    progress_clear(&bundler->progress);
    if (interrupted || count == 0) {
        diag_set(diag, DIAG_UNDECIDED, "%s, so no bundle was written",
                 interrupted ? "interrupted" : "there is no test that can run");
        return;
    }
    int executable = target_link(&bundler->target, &bundler->build, &bundler->cargo, diag);
    if (target_save(bundler->cargo.arena, executable, path, diag))
        printf("%s holds %zu of %zu tests for %s, and what %s permits\n", path, count,
               bundler->inputs.count, bundler->target.toolchain.arch->name,
               models_names(bundler->models, ""));
}

static void make_bundle(struct bundler *bundler, struct arena *arena, const char *path,
                        struct diag *diag)
{
    size_t count = bundler->inputs.count;
    catch_interrupts();
    bundler->progress = progress_start(count);
    bundler->build.toolchain = &bundler->target.toolchain;
    bundler->build.compiler = &bundler->target.compiler;
    bundler->cargo = target_start_cargo(&bundler->target, arena, &bundler->profile, NULL);
    for (size_t first = 0; first < count && !interrupted; first += GROUP_SIZE)
        add_group(bundler, first, count - first < GROUP_SIZE ? count - first : GROUP_SIZE);
    write_bundle(bundler, path, diag);
    build_release(&bundler->build);
    if (!bundler->target.compiler.printer)
        target_warn_of_idle_compiler(bundler->target.options);
}

enum exit_code command_bundle(struct arena *arena, const struct options *options)
{
    struct diag fault = {0};
    struct bundler bundler = {inputs_expand(arena, options), .target.runtime = -1};
    if (!options->output)
        diag_set(&fault, DIAG_INPUT, "`ordeal bundle` needs -o FILE");
    if (!options->output || !target_may_save(options->output, &fault) ||
        !running_read_profile(&bundler.profile, arena, options, NULL, &fault) ||
        !(bundler.models = models_open(arena, options, &fault)))
        return print_diag(&fault);
    const struct arch *arch = first_arch(arena, &bundler.inputs, options->target);
    if (models_for(bundler.models, arch, &fault)) {
        target_open(&bundler.target, arena, options, arch_to_run(arch, options->target),
                    TOOL_COMPILER);
        if (target_takes(&bundler.target, arch, &fault))
            make_bundle(&bundler, arena, options->output, &fault);
    }
    if (fault.kind != DIAG_NONE)
        note_fault(&bundler, &fault);
    target_close(&bundler.target);
    models_close(bundler.models);
    return bundler.code;
}
