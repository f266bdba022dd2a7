/* Loads a test, starts and pins its threads, and gathers what they counted. */
#include "harness/runner.h"

#include "core/clock.h"

#include <dlfcn.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/mman.h>

/* Zeroed and aligned to a page, so that nothing shares a line by accident. */
static void *map_pages(size_t bytes, struct diag *diag)
{
    void *pages = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages != MAP_FAILED)
        return pages;
    diag_set(diag, DIAG_UNDECIDED, "cannot map memory for the run: %s", strerror(errno));
    return NULL;
}

static bool load_threads(struct runner *runner, struct diag *diag)
{
    const struct job *job = runner->job;
    void *library = dlopen(job->library, RTLD_NOW);
    for (size_t t = 0; t < job->test->thread_count; t++) {
        for (int gaps = 0; gaps <= 1; gaps++) {
            char symbol[SYMBOL_BYTES];
            thread_symbol(symbol, job->number, t, gaps);
            runner->code[t][gaps] = library ? (thread_function *)dlsym(library, symbol) : NULL;
            if (!runner->code[t][gaps])
                return diag_set(diag, DIAG_UNDECIDED, "cannot load the test's code: %s", dlerror());
        }
        runner->blocks[t] = map_pages(sizeof(struct thread_block) +
                                          job->test->slot_count * sizeof(uint64_t[COLUMN_WORDS]),
                                      diag);
    }
    return diag->kind == DIAG_NONE;
}

/* Nobody starts until all are pinned, since the others would wait for ever on one that is not. */
static void *thread_main(void *argument)
{
    struct worker *worker = argument;
    struct runner *runner = worker->runner;
    const struct topology *topology = runner->job->topology;
    if (!topology_pin(topology, topology->cpus[worker->index].number, &worker->fault))
        atomic_store_explicit(&runner->failed, true, memory_order_relaxed);
    pthread_barrier_wait(&runner->pinned); /* orders the store above before the load below */
    if (atomic_load_explicit(&runner->failed, memory_order_relaxed))
        return NULL;
    if (worker->index < runner->worker_count)
        worker_run(worker);
    else
        stressor_run(worker);
    return NULL;
}

static bool run_threads(struct runner *runner, struct diag *diag)
{
    const struct job *job = runner->job;
    size_t count = runner->worker_count + runner->stressor_count;
    struct random seeds = {job->settings.seed};
    pthread_barrier_init(&runner->pinned, NULL, (unsigned)count);
    runner->barrier.count = runner->worker_count;
    for (size_t i = 0; i < count; i++) {
        struct worker *worker = &runner->workers[i];
        worker->runner = runner;
        worker->index = i;
        worker->random.state = random_next(&seeds);
        tally_init(&worker->tally, &worker->arena, job->test, runner->blocks);
        int error = i ? pthread_create(&worker->thread, NULL, thread_main, worker) : 0;
        if (error)
            return diag_set(diag, DIAG_UNDECIDED, "cannot start a thread: %s", strerror(error));
    }
    thread_main(&runner->workers[0]);
    atomic_store_explicit(&runner->finished, true, memory_order_relaxed);
    for (size_t i = 0; i < count; i++) {
        if (i > 0)
            pthread_join(runner->workers[i].thread, NULL);
        if (runner->workers[i].fault.kind != DIAG_NONE)
            diag_set(diag, DIAG_UNDECIDED, "%s", runner->workers[i].fault.message);
    }
    return diag->kind == DIAG_NONE;
}

static void gather(const struct runner *runner, struct observed *observed)
{
    observed->seconds = clock_seconds() - runner->pacer.start;
    observed->loop_limit = runner->pacer.loop_limit;
    observed->clocks_disagree = runner->workers[0].timing.clocks_disagree;
    for (size_t w = 0; w < runner->worker_count; w++) {
        const struct tally *tally = &runner->workers[w].tally;
        observed->iterations += tally->completed + tally->gave_up;
        observed->gave_up += tally->gave_up;
        for (size_t i = 0; i < tally->states.count; i++)
            outcomes_add(&observed->states, outcomes_state(&tally->states, i),
                         tally->states.counts[i]);
    }
    if (atomic_load_explicit(&runner->overflowed, memory_order_relaxed))
        diag_set(&observed->fault, DIAG_UNDECIDED, "stopped after more than %d distinct states",
                 MAX_DISTINCT_STATES);
    else if (observed->gave_up > 0 && observed->gave_up == observed->iterations)
        diag_set(&observed->fault, DIAG_UNDECIDED,
                 "the test never ends: no iteration left its loop within %" PRIu64 " turns%s",
                 observed->loop_limit,
                 runner->worker_count < runner->job->test->thread_count
                     ? "; its threads may each need a CPU of their own"
                     : "");
}

void runner_run(const struct job *job, struct vital_signs *signs, struct observed *observed)
{
    struct runner *runner = map_pages(sizeof *runner, &observed->fault);
    if (!runner)
        return;
    runner->job = job;
    runner->signs = signs;
    runner->worker_count = observed->worker_count;
    runner->stressor_count = observed->stressor_count;
    if (load_threads(runner, &observed->fault) &&
        memory_map(&runner->memory, job->test, &observed->fault) &&
        run_threads(runner, &observed->fault))
        gather(runner, observed);
}
