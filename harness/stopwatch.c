/*
 * Each repeat goes through all the gauges, each in a new process with new pages. So a change of
 * clock speed meets them all, and the spread of the samples includes that of memory's layout.
 */
#include "harness/lap.h"

#include "core/clock.h"
#include "harness/placement.h"

#include <math.h>

static const double LEAST_LAP_SECONDS = 100e-6;

/* Contended locks change hands in long bursts, so a copy needs longer than a kernel. */
static const double COPY_WEIGHT = 5;

static void add_latencies(struct arena *arena, const struct machine *machine,
                          struct cost_sheet *sheet)
{
    struct placements pairs =
        placement_list(arena, machine, &(struct placement_request){.is_pairs = true}, 2, 0);
    for (size_t i = 0; i < pairs.count; i++) {
        struct gauge gauge = {{WORK_PING_PONG, .threads = 2}, .placement = pairs.items[i]};
        *ARENA_APPEND(arena, sheet->costs, sheet->cost_count) =
            (struct cost){COST_LATENCY, "latency",
                          .gauge = cost_sheet_add_gauge(sheet, arena, gauge), .gauge_count = 1};
    }
}

/* One thread runs where the first of two does, so that their times compare. */
static void place(struct arena *arena, const struct machine *machine, struct placement pair,
                  struct gauge *gauge)
{
    uint32_t missing = gauge->workload.extensions & ~machine->extensions;
    if (gauge->workload.kind != WORK_PING_PONG)
        gauge->placement =
            gauge->workload.threads > 1
                ? pair
                : (struct placement){PLACE_SINGLE, .cpus = pair.cpus, .worker_count = 1};
    if (gauge->unmeasured)
        return;
    gauge->has_failed = !missing && gauge->placement.worker_count < gauge->workload.threads;
    if (missing)
        gauge->unmeasured = arena_printf(arena, "this CPU lacks %s",
                                         machine->extension_names[__builtin_ctz(missing)]);
    else if (gauge->has_failed)
        gauge->unmeasured = "that takes two CPUs, and one is usable";
}

static double weight_of(const struct gauge *gauge)
{
    return gauge->unmeasured ? 0 : gauge->workload.kind == WORK_COPY ? COPY_WEIGHT : 1;
}

static void add_lap(struct arena *arena, struct gauge *gauge, const struct lap *lap)
{
    if (lap->was_stopped)
        return;
    if (lap->fault.kind != DIAG_NONE) {
        gauge->unmeasured = arena_printf(arena, "%s", lap->fault.message);
        gauge->has_failed = true;
        return;
    }
    gauge->samples[gauge->sample_count++] = 1e9 * lap->seconds / (double)lap->operations;
    gauge->operations += lap->operations;
    gauge->seconds += lap->seconds;
    counters_add(arena, &gauge->counters, &lap->counters);
}

static void take_sample(struct arena *arena, const struct timing *timing, struct gauge *gauge,
                        double seconds)
{
    struct arena scratch = {0};
    struct lap lap = lap_run(&scratch, timing, gauge, seconds);
    add_lap(arena, gauge, &lap);
    arena_release(&scratch);
}

struct schedule {
    double start, done, total; /* the last two are of weights */
    double timed;              /* seconds that were granted to laps */
};

/* Under a budget, what starting the laps so far has taken is set aside for those to come. */
static double grant(const struct timing *timing, const struct schedule *it, unsigned repeats)
{
    double seconds = timing->seconds > 0 ? timing->seconds / repeats : INFINITY;
    double spent = clock_seconds() - it->start;
    if (timing->budget > 0)
        seconds = fmin(seconds, (timing->budget - spent) / (it->total - it->done) -
                                    (it->done > 0 ? (spent - it->timed) / it->done : 0));
    return fmax(seconds, LEAST_LAP_SECONDS);
}

static bool is_interrupted(const struct timing *timing)
{
    return timing->interrupted && *timing->interrupted;
}

void stopwatch_run(struct arena *arena, const struct timing *timing, struct cost_sheet *sheet)
{
    const struct machine *machine = &timing->topology->machine;
    if (sheet->groups >> COST_LATENCY & 1)
        add_latencies(arena, machine, sheet);
    struct placement pair = placement_list(arena, machine, &timing->placement, 2, 0).items[0];
    struct gauge *end = sheet->gauges + sheet->gauge_count;
    struct schedule schedule = {.start = clock_seconds()};
    for (struct gauge *it = sheet->gauges; it < end; it++) {
        place(arena, machine, pair, it);
        it->samples = arena_alloc(arena, sheet->repeats, sizeof *it->samples);
        schedule.total += sheet->repeats * weight_of(it);
    }
    for (unsigned repeat = 0; repeat < sheet->repeats; repeat++) {
        for (struct gauge *it = sheet->gauges; it < end && !is_interrupted(timing); it++) {
            double weight = weight_of(it);
            if (weight == 0)
                continue;
            double seconds = weight * grant(timing, &schedule, sheet->repeats);
            take_sample(arena, timing, it, seconds);
            schedule.timed += seconds;
            schedule.done += weight;
            if (timing->on_progress)
                timing->on_progress(timing->context, schedule.done / schedule.total);
        }
    }
    sheet->was_interrupted = is_interrupted(timing);
    for (struct gauge *it = sheet->gauges; it < end; it++)
        if (!it->unmeasured && (it->has_failed = it->sample_count == 0))
            it->unmeasured = "interrupted before its first sample";
}
