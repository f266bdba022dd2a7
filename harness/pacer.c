/* Decides, between batches, whether the run goes on and what the next batch is to be. */
#include "harness/runner.h"

#include "core/clock.h"

enum {
    LEAST_LOOP_LIMIT = 1 << 10,
    LOOP_HEADROOM = 2
};

/* Keeps time limits, Ctrl-C and the watchdog prompt when an instance takes long. */
static const double BATCH_SECONDS = 0.002;

static const double PROBING_SECONDS = 1;

void pacer_start(struct runner *runner, unsigned latency)
{
    const struct job *job = runner->job;
    bool has_loops = runner->workers[0].tally.has_loops;
    bool may_be_slow = has_loops || test_unmodelled(job->test);
    uint64_t seed = job->settings.seed ^ source_hash(job->test->source);
    struct planner planner = {
        .random = {seed},
        .stress = job->settings.stress,
        .noise = job->settings.noise,
        .thread_count = job->test->thread_count,
        .location_count = job->test->location_count,
        .worker_count = runner->worker_count,
        .latency = latency,
        /* A reservation covers a line, but the models take it to cover one location. */
        .keeps_apart = test_has_reservations(job->test),
    };
    runner->pacer = (struct pacer){
        .tuner = {planner, {~seed}, .by_count = job->settings.iterations > 0},
        .probing = has_loops,
        .batch_limit = may_be_slow ? 1 : BATCH_MAX,
        .may_be_slow = may_be_slow,
        .start = clock_seconds(),
    };
}

/*
 * Finds a loop limit by running single instances until one ends; those that give up are not
 * counted. A counted loop needs a high limit. A thread that spins on one folded behind it needs a
 * low one, since it must give up quickly until the order is right. So the limit follows the ruler
 * sequence 1, 2, 1, 4, 1, 2, 1, 8..., which gives each height the same time.
 *
 * Returns false if no instance ends in time. A single instance is always in the first worker's
 * tally, which is this thread's own.
 */
static bool probe(struct pacer *pacer, struct tally *tally, size_t batch, double now)
{
    if (tally->completed > 0) {
        pacer->probing = false;
        pacer->loop_limit *= LOOP_HEADROOM;
        return true;
    }
    if (now - pacer->start > PROBING_SECONDS) {
        pacer->loop_limit = (uint64_t)LEAST_LOOP_LIMIT << (63 - __builtin_clzll(batch | 1));
        return false;
    }
    pacer->ordered = tally->gave_up = 0;
    pacer->loop_limit = (uint64_t)LEAST_LOOP_LIMIT << __builtin_ctzll(batch + 1);
    return true;
}

static void adapt_batch_limit(struct pacer *pacer, double last_batch_seconds)
{
    if (last_batch_seconds > BATCH_SECONDS)
        pacer->batch_limit = (pacer->batch_limit + 3) / 4;
    else if (pacer->batch_limit < BATCH_MAX)
        pacer->batch_limit *= 2;
}

/* Only now, two batches later, have barriers ordered every worker's hits before this read. */
static void learn_from(struct runner *runner, const struct order *order, double ended)
{
    struct effort effort = {ended - order->started, (double)order->plan.count, 0};
    for (size_t w = 0; w < runner->worker_count; w++)
        effort.hits += (double)order->hits[w].count;
    tuner_learn(&runner->pacer.tuner, &order->plan, order->choice, effort);
}

static bool must_stop(struct runner *runner, size_t batch, double now)
{
    struct pacer *pacer = &runner->pacer;
    double seconds = runner->job->settings.seconds;
    if (pacer->probing && !probe(pacer, &runner->workers[0].tally, batch, now))
        return true;
    return (seconds > 0 && pacer->ordered > 0 && now - pacer->start >= seconds) ||
           atomic_load_explicit(&runner->signs->stop, memory_order_relaxed) ||
           atomic_load_explicit(&runner->overflowed, memory_order_relaxed);
}

static uint64_t smaller(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

void pacer_order(struct runner *runner, size_t batch)
{
    struct order *order = &runner->orders[batch % 2], *last = &runner->orders[(batch + 1) % 2];
    struct pacer *pacer = &runner->pacer;
    double now = clock_seconds();
    if (batch >= 2)
        learn_from(runner, order, last->started);
    if (batch >= 1 && pacer->may_be_slow && !pacer->probing)
        adapt_batch_limit(pacer, now - last->started);
    if (must_stop(runner, batch, now)) {
        order->plan.count = 0;
        return;
    }
    atomic_store_explicit(&runner->signs->iterations, pacer->ordered, memory_order_relaxed);
    atomic_store_explicit(&runner->signs->batches, batch, memory_order_relaxed);

    uint64_t wanted = runner->job->settings.iterations;
    order->started = now;
    order->loop_limit = pacer->loop_limit;
    order->choice = tuner_choose(&pacer->tuner, &order->plan);
    order->plan.count =
        smaller(smaller(order->plan.count, wanted ? wanted - pacer->ordered : BATCH_MAX),
                smaller(pacer->batch_limit, runner->memory.capacity));
    pacer->ordered += order->plan.count;
}
