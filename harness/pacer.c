/* Decides, between batches, whether the run goes on and how large the next batch may be. */
#include "harness/runner.h"

#include "core/clock.h"

enum {
    FIRST_LOOP_LIMIT = 1 << 10,
    LAST_LOOP_LIMIT = 1 << 26,
    BATCHES_PER_LIMIT = 4,
    FIRST_SLOW_BATCH = 4,
};

/* Keeps time limits, Ctrl-C and the watchdog prompt when an instance takes long. */
static const double BATCH_SECONDS = 0.002;

void pacer_start(struct runner *runner, struct timing timing)
{
    const struct job *job = runner->job;
    bool has_loops = runner->workers[0].tally.has_loops;
    bool may_be_slow = has_loops || test_unmodelled(job->test);
    uint64_t seed = job->settings.seed ^ source_hash(job->test->source);
    runner->pacer = (struct pacer){
        .tuner.planner = {.random = {seed},
                          .stress = job->settings.stress,
                          .noise = job->settings.noise,
                          .thread_count = job->test->thread_count,
                          .location_count = job->test->location_count,
                          .worker_count = runner->worker_count,
                          .latency = timing.latency},
        .tuner.random = {~seed},
        .tuner.by_count = job->settings.iterations > 0,
        .loop_limit = has_loops ? FIRST_LOOP_LIMIT : 0,
        .batch_limit = may_be_slow ? FIRST_SLOW_BATCH : BATCH_MAX,
        .may_be_slow = may_be_slow,
        .start = clock_seconds(),
    };
}

/*
 * A thread that spins on one folded behind it never gets its answer, so the limit starts low. It
 * rises for as long as no instance at all has ended. Returns false when it can rise no more.
 */
static bool adapt_loop_limit(struct pacer *pacer, const struct tally *tally)
{
    if (tally->completed > 0 || tally->gave_up == 0)
        return true;
    pacer->batch_limit = 1;
    if (++pacer->fruitless_batches % BATCHES_PER_LIMIT != 0)
        return true;
    if (pacer->loop_limit == LAST_LOOP_LIMIT)
        return false;
    pacer->loop_limit *= 4;
    return true;
}

static void adapt_batch_limit(struct pacer *pacer, double last_batch_seconds)
{
    if (last_batch_seconds > BATCH_SECONDS)
        pacer->batch_limit = (pacer->batch_limit + 3) / 4;
    else if (pacer->batch_limit < BATCH_MAX)
        pacer->batch_limit *= 2;
}

static uint64_t smaller(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

/* Only now, two batches later, have barriers ordered every worker's hits before this read. */
static void learn_from(struct runner *runner, const struct order *order, double ended)
{
    struct effort effort = {ended - order->started, (double)order->plan.count, 0};
    for (size_t w = 0; w < runner->worker_count; w++)
        effort.hits += (double)order->hits[w].count;
    tuner_learn(&runner->pacer.tuner, &order->plan, order->choice, effort);
}

void pacer_order(struct runner *runner, size_t batch)
{
    struct order *order = &runner->orders[batch % 2], *last = &runner->orders[(batch + 1) % 2];
    struct pacer *pacer = &runner->pacer;
    const struct run_settings *settings = &runner->job->settings;
    double now = clock_seconds();
    atomic_store_explicit(&runner->signs->iterations, pacer->ordered, memory_order_relaxed);
    if (batch >= 2)
        learn_from(runner, order, last->started);
    if (pacer->may_be_slow && batch > 0)
        adapt_batch_limit(pacer, now - last->started);
    bool late = settings->seconds > 0 && batch > 0 && now - pacer->start >= settings->seconds;
    if (late || !adapt_loop_limit(pacer, &runner->workers[0].tally) ||
        atomic_load_explicit(&runner->signs->stop, memory_order_relaxed) ||
        atomic_load_explicit(&runner->overflowed, memory_order_relaxed)) {
        order->plan.count = 0;
        return;
    }

    order->started = now;
    order->choice = tuner_choose(&pacer->tuner, &order->plan);
    uint64_t left = settings->iterations ? settings->iterations - pacer->ordered : UINT64_MAX;
    order->plan.count = smaller(smaller(order->plan.count, left),
                                smaller(pacer->batch_limit, runner->memory.capacity));
    order->loop_limit = pacer->loop_limit;
    pacer->ordered += order->plan.count;
}
