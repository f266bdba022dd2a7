/*
 * Reads, checks and assembles tests a group at a time, then runs and judges each in turn.
 * A group is of one ISA, or of a language, which is compiled for the target. Code for this
 * machine is loaded and run here; any other, and all for a board, becomes a bundle.
 */
#include "cli/run.h"

#include "cli/prepare.h"
#include "cli/remote.h"
#include "cli/running.h"
#include "cli/target.h"
#include "cli/terminal.h"
#include "core/clock.h"

#include <unistd.h>

enum {
    GROUP_SIZE = 64
};

/* Where an ISA's tests run. */
struct venue {
    struct venue *next;
    const struct arch *arch;
    bool is_native;
    struct target target;
    const struct machine *machine; /* NULL until its first bundle has said */
    bool shuns_master;             /* a board's, from one bundle to the next; see host.h */
};

struct run {
    struct suite suite;
    struct inputs inputs;
    struct models *models;
    struct rig rig;
    struct venue *venues;
    const struct machine *announced;
    const struct campaign *campaign; /* or NULL */
};

struct group {
    const struct arch *arch; /* NULL if none of its tests could be read */
    struct venue *venue;
    struct arena arenas[GROUP_SIZE], arena; /* for each test, and for the trials */
    struct build_item items[GROUP_SIZE];
    struct trial trials[GROUP_SIZE];
    size_t count;
    struct build build;
    struct remote remote;
    struct diag fault; /* why none of its tests can run */
};

/* For tests of this ISA or language; with NULL, the target's. */
static struct venue *venue_for(struct run *run, const struct arch *written_in)
{
    const struct options *options = run->suite.options;
    const struct arch *arch = arch_to_run(written_in, options->target);
    for (struct venue *venue = run->venues; venue; venue = venue->next)
        if (venue->arch == arch)
            return venue;
    struct venue *venue = arena_alloc(run->suite.arena, 1, sizeof *venue);
    enum tool_kind last = target_last_tool(options, arch);
    *venue = (struct venue){run->venues, arch, .is_native = last == TOOL_LINKER};
    venue->machine = venue->is_native ? &run->rig.topology.machine : NULL;
    progress_clear(&run->suite.progress);
    double before = clock_seconds();
    target_open(&venue->target, run->suite.arena, options, arch, last);
    /* Compiling the runner, on first use, must not eat a short budget. */
    run->suite.progress.start += clock_seconds() - before;
    return run->venues = venue;
}

/* A test of another ISA starts the next group. */
static void read_group(const struct run *run, struct group *group)
{
    const struct suite *suite = &run->suite;
    const struct arch *arch = NULL;
    *group = (struct group){.remote.executable = -1};
    for (; group->count < GROUP_SIZE && suite->done + group->count < suite->count; group->count++) {
        struct build_item *item = &group->items[group->count];
        struct arena *arena = &group->arenas[group->count];
        struct input *input = &run->inputs.items[suite->done + group->count];
        item->test = input_read_for(arena, input, suite->options->target, &item->fault);
        if (item->test && arch && item->test->dialect->arch != arch) {
            input_keep(suite->arena, input, item->test->source);
            arena_release(arena);
            break;
        }
        arch = item->test ? item->test->dialect->arch : arch;
        if (item->test && !models_for(run->models, arch, &item->fault))
            item->test = NULL;
    }
    group->arch = arch;
}

static void release_group(struct group *group)
{
    for (size_t i = 0; i < group->count; i++)
        arena_release(&group->arenas[i]);
    arena_release(&group->arena);
    remote_close(&group->remote);
    if (group->remote.executable >= 0)
        close(group->remote.executable);
    build_release(&group->build);
}

/* Tests that the board never ran get no record, so that --resume finds them undone. */
static void cut_off(struct suite *suite, const struct diag *farewell)
{
    const struct options *options = suite->options;
    progress_clear(&suite->progress);
    suite->code = worse_exit_code(suite->code, print_diag(farewell));
    suite->stopped = true;
    if (farewell->kind == DIAG_UNDECIDED && options->command == FOR_RUN)
        fprintf(stderr, "ordeal: stopped, with %zu of %zu tests not run; %s\n",
                suite->count - suite->done, suite->count,
                options->output ? "the same command with --resume continues"
                                : "a run with -o can be continued with --resume");
}

static void start_remote(struct run *run, struct group *group)
{
    struct venue *venue = group->venue;
    struct arena arena = {0};
    struct text cargo = target_start_cargo(&venue->target, &arena, &run->rig.profile, NULL);
    size_t count = 0;
    for (size_t i = 0; i < group->count; i++) {
        if (!build_item_is_sound(&group->items[i]))
            continue;
        target_add_trial(&cargo, group->trials[i]);
        count++;
    }
    group->remote =
        (struct remote){&run->suite,
                        venue->target.toolchain.tools[TOOL_EMULATOR].name,
                        target_link(&venue->target, &group->build, &cargo, &group->fault),
                        count,
                        .machine = venue->machine,
                        .visit.shuns_master = venue->shuns_master};
    if (group->remote.executable >= 0 && remote_start(&group->remote, &group->fault))
        venue->machine = group->remote.machine;
    else if (group->remote.farewell.kind != DIAG_NONE)
        cut_off(&run->suite, &group->remote.farewell);
    arena_release(&arena);
}

/* Faults too must come under some heading: the last one, or else this machine's. */
static void announce(struct run *run, const struct venue *venue)
{
    const struct machine *machine = venue->machine   ? venue->machine
                                    : run->announced ? run->announced
                                                     : &run->rig.topology.machine;
    if (machine != run->announced)
        running_announce(&run->suite, machine,
                         venue->machine ? venue->target.toolchain.versions
                                        : (struct tool_versions){0});
    run->announced = machine;
}

/* NULL if a board's test did not get its chance. A board may come back as another machine. */
static const struct observed *observe(struct run *run, struct group *group, struct arena *arena,
                                      const struct trial *trial)
{
    struct venue *venue = group->venue;
    if (venue->is_native)
        return running_observe(&run->suite, arena, &run->rig, trial, suite_show);
    const struct observed *observed = remote_observe(&group->remote, arena, trial->own.test);
    if (group->remote.farewell.kind != DIAG_NONE)
        cut_off(&run->suite, &group->remote.farewell);
    if (!observed)
        return NULL;
    venue->machine = observed->machine;
    announce(run, venue);
    if (observed->control)
        profile_add(&run->rig.profile, trial->control.test, observed->control);
    profile_add(&run->rig.profile, trial->own.test, observed);
    return observed;
}

static void run_item(struct run *run, struct group *group, size_t index)
{
    struct suite *suite = &run->suite;
    struct arena *arena = &group->arenas[index];
    struct build_item *item = &group->items[index];
    bool is_faulty = !item->test || item->fault.kind == DIAG_INPUT;
    if (is_faulty || group->fault.kind != DIAG_NONE) {
        suite_report_fault(suite, arena, run->inputs.items[suite->done].path,
                           is_faulty ? &item->fault : &group->fault);
        return;
    }
    const struct model *model = models_for(run->models, group->arch, &item->fault);
    struct trial *trial = &group->trials[index];
    struct observed unbuilt = {.machine = group->venue->machine, .fault = item->fault};
    bool is_built = build_item_is_sound(item);
    if (!is_built)
        trial->own = (struct subject){
            item->test, .permitted = models_check(run->models, arena, model, item->test)};
    if (interrupted)
        return;
    const struct observed *observed = is_built ? observe(run, group, arena, trial) : &unbuilt;
    if (!observed)
        return;
    struct record *record = running_judge(suite, arena, trial, observed);
    models_explain_violations(run->models, arena, model, record);
    struct rendering rendering = suite_render(suite, arena, record);
    suite_report(suite, arena, &rendering);
}

static void run_group(struct run *run, struct group *group)
{
    struct venue *venue = group->venue = venue_for(run, group->arch);
    group->build = (struct build){&venue->target.toolchain, venue->is_native,
                                  .compiler = &venue->target.compiler};
    if (target_takes(&venue->target, group->arch, &group->fault))
        prepare_trials(&group->arena, run->suite.options, run->models, &group->build, group->items,
                       group->count, group->trials);
    if (group->fault.kind == DIAG_NONE && !interrupted && !venue->is_native)
        start_remote(run, group);
    if ((group->arch || !run->announced) && !run->suite.stopped)
        announce(run, venue);
    for (size_t i = 0; i < group->count && suite_goes_on(&run->suite); i++) {
        run_item(run, group, i);
        arena_release(&group->arenas[i]);
    }
    venue->shuns_master |= group->remote.visit.shuns_master;
}

/* What dooms every test is said once, before anything is written. A board has its own CPUs. */
static bool set_up(struct run *run, const struct group *first, struct diag *fault)
{
    struct suite *suite = &run->suite;
    struct options here = *suite->options;
    if (here.runner || here.host) {
        here.cpus = here.counters = NULL;
        here.settings.placement = (struct placement_request){0};
        here.settings.memory = (struct memory_request){0};
    }
    if (!running_read_profile(&run->rig.profile, suite->arena, &here, NULL, fault) ||
        !running_open(&run->rig, suite->arena, &here, fault))
        return false;
    const struct arch *arch = first->arch;
    bool is_all = arch && (first->count == suite->count || arch == here.target);
    if (is_all && !models_for(run->models, arch, fault))
        return false;
    if ((is_all || here.target || (here.compiler && arch && arch->printer)) &&
        !target_takes(&venue_for(run, arch)->target, arch, fault))
        return false;
    return running_open_files(suite, fault);
}

/* When the tests in hand are done, a campaign may have more. */
static bool goes_on(struct run *run)
{
    struct suite *suite = &run->suite;
    if (run->campaign && suite->done == suite->count && !suite->stopped && !interrupted) {
        suite->reserve = 0;
        double left = running_seconds_left(suite);
        struct round round = run->campaign->next_round(run->campaign->listener.context, left);
        run->inputs = round.inputs;
        suite->count = round.inputs.count;
        suite->reserve = left - round.seconds;
        run->rig.budget = (struct budget){0};
    }
    return suite_goes_on(suite);
}

static void conclude(struct run *run)
{
    struct text json = text_new(run->suite.arena), nothing = text_new(run->suite.arena);
    run->campaign->conclude(run->campaign->listener.context, &json);
    if (!run->suite.stopped)
        suite_write(&run->suite, &json, &nothing);
}

static bool run_groups(struct run *run, struct diag *fault)
{
    bool is_set_up = true;
    for (bool is_first = true; is_set_up && (goes_on(run) || is_first); is_first = false) {
        struct group group;
        read_group(run, &group);
        if (is_first)
            is_set_up = set_up(run, &group, fault);
        if (is_set_up && suite_goes_on(&run->suite))
            run_group(run, &group);
        else if (is_set_up && run->suite.count == 0 && !run->campaign &&
                 !suite_was_finished(&run->suite))
            announce(run, &(struct venue){0}); /* so that `merge` knows of an empty shard */
        release_group(&group);
    }
    return is_set_up;
}

static enum exit_code run_all(struct arena *arena, const struct options *options, struct run run,
                              const struct listener *listener)
{
    struct diag fault = {0};
    run.models = models_open(arena, options, &fault);
    if (!run.models)
        return print_diag(&fault);
    suite_start(&run.suite, arena, options, run.inputs.count);
    run.suite.listener = listener;
    bool is_set_up = run_groups(&run, &fault);
    if (is_set_up && run.campaign)
        conclude(&run);
    const char *usual = (options->target ? options->target : arch_host())->default_model;
    enum exit_code code = is_set_up
                              ? suite_finish(&run.suite, models_names(run.models, usual), true)
                              : print_diag(&fault);
    bool has_compiled = false;
    for (struct venue *venue = run.venues; venue; venue = venue->next) {
        has_compiled |= venue->target.compiler.printer != NULL;
        target_close(&venue->target);
    }
    if (is_set_up && !has_compiled)
        target_warn_of_idle_compiler(options);
    topology_close(&run.rig.topology);
    models_close(run.models);
    return code;
}

enum exit_code run_for(struct arena *arena, const struct options *options, struct inputs inputs,
                       const struct listener *listener)
{
    return run_all(arena, options, (struct run){.inputs = inputs}, listener);
}

enum exit_code run_campaign(struct arena *arena, const struct options *options,
                            const struct campaign *campaign)
{
    return run_all(arena, options, (struct run){.campaign = campaign}, &campaign->listener);
}
