/*
 * Times each remedy in each of its places in the ISA's probe, on one pinned CPU with the lines in
 * its cache. Noise only ever adds time, so the least of many short rounds is taken; and the rounds
 * of all the probes alternate, so that a change of clock speed meets them all.
 */
#include "cli/fence_costs.h"

#include "cli/target.h"
#include "core/clock.h"
#include "core/litmus.h"
#include "generator/changes.h"
#include "harness/topology.h"

#include <errno.h>
#include <math.h>
#include <pthread.h>
#include <string.h>

enum {
    ROUNDS = 200,
    LINE_BYTES = 256,
    PROBE_LOCATIONS = 8
};

/* An instruction that hides behind others still takes up room. */
static const double LEAST_NANOSECONDS = 0.1;

struct bench {
    struct topology topology;
    struct changes changes;
    struct build_item *items; /* one for each change, and last the probe as it is */
    double *seconds;          /* of each item's fastest round */
    struct diag *diag;
};

/* The probes show no registers, so the block needs no room for results. */
static void *time_probes(void *context)
{
    struct bench *bench = context;
    _Alignas(LINE_BYTES) char memory[PROBE_LOCATIONS][LINE_BYTES] = {0};
    struct thread_block block = {0};
    for (size_t i = 0; i < PROBE_LOCATIONS; i++)
        block.locations[i].base = (uintptr_t)memory[i];
    if (!topology_pin(&bench->topology, bench->topology.machine.cpus[0].number, bench->diag))
        return NULL;
    for (unsigned round = 0; round < ROUNDS; round++) {
        for (size_t i = 0; i <= bench->changes.count; i++) {
            if (!bench->items[i].test)
                continue;
            block.first = 0;
            block.end = BATCH_MAX;
            double start = clock_seconds();
            bench->items[i].code->variants[0]->run(&block);
            double taken = clock_seconds() - start;
            bench->seconds[i] = round ? fmin(bench->seconds[i], taken) : taken;
        }
    }
    return NULL;
}

static bool runs_here(struct arena *arena, const struct test *test, const struct machine *machine)
{
    for (size_t i = 0; i < test->threads->instruction_count; i++)
        if (arch_demand(arena, test, 0, i).extensions & ~machine->extensions)
            return false;
    return true;
}

static bool write_probes(struct bench *bench, struct arena *arena, const struct menu *menu)
{
    const char *text = menu->strengthener->probe;
    const struct source *source =
        source_decode(arena, "the probe", text, strlen(text), bench->diag);
    const struct test *probe = litmus_read(arena, source, arch_dialects, bench->diag);
    if (!probe || !changes_find(&bench->changes, arena, probe, menu, bench->diag))
        return false;
    size_t count = bench->changes.count;
    bool *chosen = arena_alloc(arena, count + 1, sizeof *chosen);
    bench->items = arena_alloc(arena, count + 1, sizeof *bench->items);
    bench->seconds = arena_alloc(arena, count + 1, sizeof *bench->seconds);
    for (size_t i = 0; i <= count; chosen[i++] = false) {
        chosen[i] = true;
        const struct test *test = changes_apply(arena, &bench->changes, chosen, NULL, bench->diag);
        if (!test)
            return false;
        bench->items[i].test = runs_here(arena, test, &bench->topology.machine) ? test : NULL;
    }
    return true;
}

/* In a thread of its own, so that the command is not left pinned. */
static bool run_probes(struct bench *bench, const struct target *target)
{
    struct build build = {&target->toolchain, .loads = true};
    build_tests(&build, bench->items, bench->changes.count + 1);
    for (size_t i = 0; i <= bench->changes.count; i++)
        if (bench->items[i].fault.kind != DIAG_NONE)
            diag_set(bench->diag, DIAG_UNDECIDED, "cannot measure costs: %s",
                     bench->items[i].fault.message);
    pthread_t thread;
    if (bench->diag->kind == DIAG_NONE) {
        if ((errno = pthread_create(&thread, NULL, time_probes, bench)))
            diag_set(bench->diag, DIAG_UNDECIDED, "cannot start a thread: %s", strerror(errno));
        else
            pthread_join(thread, NULL);
    }
    build_release(&build);
    return bench->diag->kind == DIAG_NONE;
}

/* A remedy costs what it adds in its dearest place, where it has an access to wait for. */
static void set_costs(struct menu *menu, const struct bench *bench)
{
    const struct changes *changes = &bench->changes;
    memset(menu->costs, 0, sizeof menu->costs);
    memset(menu->is_estimated, 0, sizeof menu->is_estimated);
    for (size_t i = 0; i < changes->count; i++) {
        double added = (bench->seconds[i] - bench->seconds[changes->count]) / BATCH_MAX * 1e9;
        double *cost = &menu->costs[menu_index(menu, changes->items[i].remedy)];
        if (bench->items[i].test)
            *cost = fmax(*cost, fmax(round(10 * added) / 10, LEAST_NANOSECONDS));
    }
    for (size_t i = 0; i < MAX_REMEDIES; i++)
        menu->is_offered[i] &= menu->costs[i] > 0;
}

static bool is_hardware(const struct machine *machine, const struct options *options,
                        struct diag *diag)
{
    return (!machine->emulator && !options->is_emulated) ||
           diag_set(diag, DIAG_UNDECIDED,
                    "--costs measured: this machine is emulated, so its times are no CPU's; use "
                    "the table or a file");
}

bool measure_costs(struct menu *menu, const struct options *options, struct diag *diag)
{
    struct arena arena = {0};
    struct bench bench = {.diag = diag};
    struct target target;
    struct menu all = *menu;
    menu_restrict(&all, "all", diag);
    if (!target_open(&target, &arena, options, arch_host(), TOOL_LINKER))
        *diag = target.fault;
    else if (topology_open(&bench.topology, &arena, options->cpus, diag) &&
             is_hardware(&bench.topology.machine, options, diag) &&
             write_probes(&bench, &arena, &all) && run_probes(&bench, &target))
        set_costs(menu, &bench);
    topology_close(&bench.topology);
    target_close(&target);
    arena_release(&arena);
    return diag->kind == DIAG_NONE;
}
