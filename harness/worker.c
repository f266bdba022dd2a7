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
 * Between 2 and 3 nothing orders one worker's part of an instance against another's. Barriers order
 * ordinary accesses; the fence before 3 extends that to a test's non-temporal stores.
 *
 * tests/protocol/ traces this file, and proves each of these claims under each ISA's model.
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
    if (runner->has_label_values)
        memcpy(block->code, layout->code, sizeof block->code);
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
}

/*
 * Threads that share a CPU run one after another, with a full fence between them. Without it the
 * second could read the first's store from the CPU's buffer before other CPUs can, which no two
 * real threads could: IRIW would show on x86. The next chunk needs none, having other locations.
 */
static void run_chunk(const struct worker *worker, const struct plan *plan,
                      const struct layout *layout, size_t first, size_t end)
{
    const struct runner *runner = worker->runner;
    for (size_t i = plan->share[worker->index]; i < plan->share[worker->index + 1]; i++) {
        size_t thread = plan->order[i];
        struct thread_block *block = runner->blocks[thread];
        if (i > plan->share[worker->index])
            host_fence();
        block->first = first;
        block->end = end;
        layout->code[thread]->run(block);
    }
}

static void run(struct worker *worker, const struct plan *plan, const struct layout *layout)
{
    uint64_t beat = 0;
    for (size_t first = 0; first < plan->count; first += plan->chunk, beat += plan->period) {
        size_t end = first + plan->chunk < plan->count ? first + plan->chunk : plan->count;
        if (plan->prefetches)
            memory_prefetch(&worker->runner->memory, layout, first, end);
        if (first == 0 || plan->period)
            start_wait(&worker->starter, beat,
                       plan->offsets[worker->index] + random_below(&worker->random, plan->jitter));
        run_chunk(worker, plan, layout, first, end);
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
    start_calibrate(&worker->starter);
    if (worker->index == 0)
        pacer_start(runner, worker->starter.latency);

    for (size_t batch = 0;; batch++) {
        struct order *order = &runner->orders[batch % 2];
        if (worker->index == 0)
            pacer_order(runner, batch);
        barrier_wait(barrier, worker->index); /* 1 */
        if (order->plan.count == 0)
            break;
        memory_lay_out(&runner->memory, &order->plan, &layout);
        for (size_t t = 0; t < runner->job->test->thread_count; t++)
            layout.code[t] = runner->code[t][order->plan.threads[t].has_gaps];
        reset(worker, order, &layout);
        start_together(&worker->starter); /* 2 */
        run(worker, &order->plan, &layout);
        barrier_wait(barrier, worker->index); /* 3 */
        tally(worker, order, &layout);
    }
    tally_flush(&worker->tally);
}
