#include "harness/lap.h"

#include "core/clock.h"
#include "harness/child.h"

#include <pthread.h>
#include <string.h>

enum {
    STEPS = 32,       /* about so many readings of the clock in a lap, or more */
    WARM_UP_PARTS = 4 /* the warm-up takes one in so many of the lap's time, on top of it */
};

struct track {
    const struct timing *timing;
    const struct gauge *gauge;
    const struct exercise *exercise;
    double seconds;
    struct lap lap;
    struct vital_signs *signs;
    pthread_barrier_t pinned; /* it publishes `faults` */
    struct diag faults[2];
    struct thread_counters counters;
    uint64_t led; /* operations of the first thread, with the warm-up */
    unsigned turns;
    struct course course;
};

static bool get_ready(struct track *track, size_t thread)
{
    if (topology_pin(track->timing->topology, track->gauge->placement.cpus[thread].number,
                     &track->faults[thread]) &&
        thread == 0)
        counters_open(&track->counters, track->timing->counters);
    child_confine(&track->pinned, thread == 0 ? &track->faults[0] : NULL);
    return track->faults[0].kind == DIAG_NONE && track->faults[1].kind == DIAG_NONE;
}

/* Returns the time taken. While it warms up, it also finds how many turns make a step. */
static double lead_for(struct track *track, double seconds, bool warms_up)
{
    double start = clock_seconds(), now = start;
    do {
        double before = now;
        track->led += track->exercise->lead(&track->course, track->turns);
        now = clock_seconds();
        if (warms_up && now - before < track->seconds / STEPS && track->turns < BATCH_MAX)
            track->turns *= 2;
        atomic_store_explicit(&track->signs->batches, track->led, memory_order_relaxed);
    } while (now - start < seconds &&
             !atomic_load_explicit(&track->signs->stop, memory_order_relaxed));
    return now - start;
}

static uint64_t all_operations(struct track *track)
{
    return track->led + (track->exercise->shares_work
                             ? atomic_load_explicit(&track->course.helped, memory_order_relaxed)
                             : 0);
}

static void *lead(void *context)
{
    struct track *track = context;
    struct course *course = &track->course;
    unsigned threads = course->workload->threads;
    if (!get_ready(track, 0))
        return NULL;
    /* A thread takes longer to wake than a short warm-up lasts. */
    while (threads > 1 && !atomic_load_explicit(&course->is_followed, memory_order_relaxed))
        continue;
    lead_for(track, track->seconds / WARM_UP_PARTS, true);
    counters_start(&track->counters);
    uint64_t before = all_operations(track);
    track->lap.seconds = lead_for(track, track->seconds, false);
    uint64_t done = all_operations(track) - before;
    counters_stop(&track->counters);
    track->lap.operations = track->exercise->shares_work ? done / threads : done;
    atomic_store_explicit(&course->is_over, true, memory_order_relaxed);
    return NULL;
}

static void *follow(void *context)
{
    struct track *track = context;
    if (!get_ready(track, 1))
        return NULL;
    atomic_store_explicit(&track->course.is_followed, true, memory_order_relaxed);
    track->exercise->follow(&track->course);
    return NULL;
}

/* The main thread does no work, since the C library takes no lock in a process that has only it. */
static bool run_threads(struct track *track, struct diag *diag)
{
    unsigned count = track->course.workload->threads;
    pthread_t threads[2];
    pthread_barrier_init(&track->pinned, NULL, count);
    for (unsigned i = 0; i < count; i++) {
        int error = pthread_create(&threads[i], NULL, i ? follow : lead, track);
        if (error)
            return diag_set(diag, DIAG_UNDECIDED, "cannot start a thread: %s", strerror(error));
    }
    for (unsigned i = 0; i < count; i++)
        pthread_join(threads[i], NULL);
    for (unsigned i = 0; i < count; i++)
        if (track->faults[i].kind != DIAG_NONE)
            diag_set(diag, DIAG_UNDECIDED, "%s", track->faults[i].message);
    return diag->kind == DIAG_NONE;
}

static void wire_lap(struct wire *wire, struct lap *lap)
{
    WIRE(wire, lap->operations);
    WIRE(wire, lap->seconds);
    wire_counters(wire, &lap->counters);
    wire_diag(wire, &lap->fault);
}

static void work(void *context, struct vital_signs *signs, struct wire *report)
{
    struct track *track = context;
    struct lap *lap = &track->lap;
    track->signs = signs;
    if (track->exercise->set_up(&track->course, &lap->fault) && run_threads(track, &lap->fault)) {
        counters_gather(report->out->arena, &lap->counters, &track->counters);
        if (track->exercise->check)
            track->exercise->check(&track->course, all_operations(track), &lap->fault);
    }
    wire_lap(report, lap);
}

static bool read_lap(void *context, struct wire *report)
{
    struct track *track = context;
    wire_lap(report, &track->lap);
    return wire_is_whole(report);
}

struct lap lap_run(struct arena *arena, const struct timing *timing, const struct gauge *gauge,
                   double seconds)
{
    static const struct exercise *const exercises[] = {[WORK_KERNEL] = &kernel_exercise,
                                                       [WORK_COPY] = &copy_exercise,
                                                       [WORK_PING_PONG] = &ping_pong_exercise};
    struct track track = {timing,  gauge,      exercises[gauge->workload.kind],
                          seconds, .turns = 1, .course = {&gauge->workload, .code = timing->code}};
    struct errand errand = {work,
                            read_lap,
                            NULL,
                            &track,
                            timing->patience,
                            timing->interrupted,
                            .counters = timing->counters};
    track.lap.was_stopped = child_run(arena, &errand, &track.lap.fault);
    return track.lap;
}
