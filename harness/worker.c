/*
 * A worker's loop over batches. Three barriers make each batch a closed world, on any ISA:
 *
 *   order | reset | run | tally, order the next | reset ...
 *         1       2     3                       1
 *
 *   1. The order is published, and every tally of the last batch has read its values before any
 *      of them is reset.
 *   2. Every reset happens before any instance reads or overwrites it.
 *   3. Every store of every instance happens before any tally reads it.
 *
 * Between 2 and 3 nothing orders one worker against another. Barriers order ordinary accesses;
 * the fences before 2 and 3 extend that to flushes and to a test's non-temporal stores.
 */
#include "harness/runner.h"

#include "arch/host.h"

#include <string.h>

static void prepare_block(const struct runner *runner, const struct order *order,
                          const struct layout *layout, size_t thread)
{
    const struct thread_plan *plan = &order->plan.threads[thread];
    struct thread_block *block = runner->blocks[thread];
    block->pause = plan->pause;
    block->decoy = layout->decoys[thread];
    block->loop_limit = order->loop_limit;
    if (plan->has_gaps)
        memcpy(block->gaps, plan->gaps, sizeof block->gaps);
    memcpy(block->locations, layout->locations,
           runner->job->test->location_count * sizeof *block->locations);
    if (order->loop_limit)
        memset(block->gave_up, 0, order->plan.count);
}

static void reset(struct worker *worker, const struct order *order, const struct layout *layout)
{
    struct runner *runner = worker->runner;
    const struct plan *plan = &order->plan;
    for (size_t i = plan->share[worker->index]; i < plan->share[worker->index + 1]; i++)
        prepare_block(runner, order, layout, plan->order[i]);
    memory_reset(&runner->memory, plan, layout, worker->index);
    if (memory_needs_warming(&runner->memory, plan)) {
        barrier_wait(&runner->barrier, worker->index); /* only so that the reads come second */
        memory_warm(&runner->memory, plan, layout);
    }
    host_fence();
}

static void wait_until(uint64_t tick)
{
    while (host_ticks() < tick)
        continue;
}

/*
 * Threads that share a CPU run one after another, with a full fence between them. Without it the
 * second could read the first's store from the CPU's buffer before other CPUs can, which no two
 * real threads could: IRIW would show on x86. The next chunk needs none, having other locations.
 */
static void run_chunk(const struct worker *worker, const struct plan *plan, size_t first,
                      size_t end)
{
    const struct runner *runner = worker->runner;
    for (size_t i = plan->share[worker->index]; i < plan->share[worker->index + 1]; i++) {
        size_t thread = plan->order[i];
        struct thread_block *block = runner->blocks[thread];
        if (i > plan->share[worker->index])
            host_fence();
        block->first = first;
        block->end = end;
        runner->code[thread][plan->threads[thread].has_gaps](block);
    }
}

static void run(struct worker *worker, const struct plan *plan, const struct layout *layout,
                uint64_t start)
{
    start += plan->offsets[worker->index];
    for (size_t first = 0; first < plan->count; first += plan->chunk, start += plan->period) {
        size_t end = first + plan->chunk < plan->count ? first + plan->chunk : plan->count;
        if (plan->prefetches)
            memory_prefetch(&worker->runner->memory, layout, first, end);
        if (first == 0 || plan->period)
            wait_until(start + random_below(&worker->random, plan->jitter));
        run_chunk(worker, plan, first, end);
    }
    host_fence();
}

/* The first worker's share is never empty: the pacer goes by what it saw. */
static void tally(struct worker *worker, struct order *order, const struct layout *layout)
{
    const struct plan *plan = &order->plan;
    size_t workers = worker->runner->worker_count;
    size_t first = (plan->count * worker->index + workers - 1) / workers;
    size_t end = (plan->count * (worker->index + 1) + workers - 1) / workers;
    order->hits[worker->index].count = tally_batch(&worker->tally, layout, first, end);
    if (worker->tally.states.count > MAX_DISTINCT_STATES)
        atomic_store_explicit(&worker->runner->overflowed, true, memory_order_relaxed);
}

void worker_run(struct worker *worker)
{
    struct runner *runner = worker->runner;
    struct barrier *barrier = &runner->barrier;
    struct layout layout;
    worker->timing = barrier_calibrate(barrier, worker->index);
    if (worker->index == 0)
        pacer_start(runner, worker->timing);

    for (size_t batch = 0;; batch++) {
        struct order *order = &runner->orders[batch % 2];
        if (worker->index == 0)
            pacer_order(runner, batch);
        barrier_wait(barrier, worker->index); /* 1 */
        if (order->plan.count == 0)
            break;
        memory_lay_out(&runner->memory, &order->plan, &layout);
        reset(worker, order, &layout);
        uint64_t start = barrier_start(barrier, worker->index, worker->timing); /* 2 */
        run(worker, &order->plan, &layout, start);
        barrier_wait(barrier, worker->index); /* 3 */
        tally(worker, order, &layout);
    }
    tally_flush(&worker->tally);
}
