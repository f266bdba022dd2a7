/* Shares a test's limits among its placements, runs each, and adds up what they saw. */
#include "harness/runner.h"

#include "harness/demands.h"
#include "harness/placement.h"
#include "harness/timer.h"

static void add_part(struct arena *arena, struct observed *sum, const struct observed *part)
{
    for (size_t i = 0; i < part->states.count; i++)
        outcomes_add(&sum->states, outcomes_state(&part->states, i), part->states.counts[i]);
    census_add(&sum->census, &part->census, sum->seconds);
    sensitivity_add(&sum->sensitivity, &part->sensitivity);
    if (part->iterations > 0)
        counters_add(arena, &sum->counters, &part->counters);
    sum->iterations += part->iterations;
    sum->gave_up += part->gave_up;
    sum->seconds += part->seconds;
    sum->loop_limit = part->loop_limit > sum->loop_limit ? part->loop_limit : sum->loop_limit;
    sum->start = part->start == START_ON_TIMEBASE ? sum->start : part->start;
    sum->has_borrowed |= part->has_borrowed;
    sum->ended_early |= part->ended_early;
    sum->interrupted |= part->interrupted;
    sum->fault = part->fault;
    sum->crash_signal = part->crash_signal;
}

/* Whether the `index`th of `count` placements gets anything to do. */
static bool share_limits(struct job *job, size_t index, size_t count)
{
    uint64_t all = job->settings.iterations;
    job->settings.iterations = all / count + (index < all % count);
    job->settings.seconds /= (double)count;
    job->enough_seconds /= (double)count;
    return all == 0 || job->settings.iterations > 0;
}

/* One placement, after `earlier` iterations of others. */
struct part_run {
    const struct job *job;
    const struct advice *advice;
    uint64_t earlier;
    struct observed *observed;
};

static void observe(void *context, struct vital_signs *signs, struct wire *report)
{
    const struct part_run *run = context;
    runner_run(run->job, run->advice, signs, run->observed);
    wire_observed(report, run->observed);
}

static bool read_observed(void *context, struct wire *report)
{
    const struct part_run *run = context;
    struct observed sent = *run->observed;
    wire_observed(report, &sent);
    if (wire_is_whole(report))
        *run->observed = sent;
    return wire_is_whole(report);
}

static void pass_on_progress(void *context, uint64_t iterations)
{
    const struct part_run *run = context;
    if (run->job->on_progress)
        run->job->on_progress(run->job->context, run->earlier + iterations);
}

static void run_part(struct arena *arena, const struct job *job, uint64_t done,
                     struct observed *part)
{
    struct advice advice = profile_advise(arena, job->profile, job->test, job->control,
                                          &part->placement, job->settings.search);
    part->states = outcomes_new(arena, job->test->slot_count);
    part->has_borrowed = job->settings.search == SEARCH_REPLAY && !advice.own.count;
    struct part_run run = {job, &advice, done, part};
    struct errand errand = {observe,
                            read_observed,
                            pass_on_progress,
                            &run,
                            job->patience,
                            job->interrupted,
                            .counters = job->counters,
                            .crash_signal = &part->crash_signal};
    if (part->has_borrowed && !advice.others.count)
        diag_set(&part->fault, DIAG_UNDECIDED,
                 "there is nothing to replay: the profile has no plan for %zu threads on %zu CPUs",
                 job->test->thread_count, part->placement.worker_count);
    else
        part->interrupted = child_run(arena, &errand, &part->fault);
}

struct observed *harness_run(struct arena *arena, const struct job *job)
{
    const struct run_settings *settings = &job->settings;
    struct observed blank = {.machine = &job->topology->machine};
    blank.start = timer_start(blank.machine, settings->start);
    bool can_run = demands_meet(arena, job->test, settings->is_exact, &blank);
    struct observed *sum = arena_copy(arena, &blank, 1, sizeof blank);
    sum->states = outcomes_new(arena, job->test->slot_count);
    sum->census = census_new(arena);
    if (!can_run)
        return sum;

    struct placements all =
        placement_list(arena, blank.machine, &settings->placement, job->test->thread_count,
                       settings->stress >> STRESS_THREADS & 1 ? MAX_STRESSORS : 0);
    sum->placement = all.items[0];
    sum->parts = arena_alloc(arena, all.count, sizeof *sum->parts);
    for (size_t i = 0; i < all.count && sum->fault.kind == DIAG_NONE && !sum->interrupted; i++) {
        struct job share = *job;
        if (!share_limits(&share, i, all.count))
            break;
        struct observed *part = &sum->parts[sum->part_count++];
        *part = blank;
        part->placement = all.items[i];
        run_part(arena, &share, sum->iterations, part);
        add_part(arena, sum, part);
    }
    if (sum->fault.kind != DIAG_NONE)
        snprintf(sum->fault.file, sizeof sum->fault.file, "%s", job->test->source->path);
    return sum;
}
