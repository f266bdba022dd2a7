/* Memory stress from a spare CPU. It may read the test's memory, but writes only its own. */
#include "harness/runner.h"

#include "arch/host.h"

enum {
    STREAM_BYTES = 8 << 20,
    BURST_LINES = 512,
    SNOOPED_BYTES = 64 << 10, /* where most batches keep their locations */
};

/* Shared by the stressors, which take it from one another. */
static _Alignas(128) _Atomic uint64_t contended;

void stressor_run(struct worker *stressor)
{
    const struct runner *runner = stressor->runner;
    volatile unsigned char *stream = arena_alloc(&stressor->arena, STREAM_BYTES, 1);
    const volatile unsigned char *tested = runner->memory.start;
    size_t position = 0;
    while (!atomic_load_explicit(&runner->finished, memory_order_relaxed)) {
        enum {
            REST,
            STREAM,
            CONTEND,
            SNOOP,
            KINDS
        } kind = random_below(&stressor->random, KINDS);
        for (unsigned i = 0; i < BURST_LINES; i++, position += HOST_LINE_BYTES) {
            if (kind == STREAM)
                stream[position % STREAM_BYTES] = 1;
            else if (kind == CONTEND)
                atomic_fetch_add_explicit(&contended, 1, memory_order_relaxed);
            else if (kind == SNOOP)
                (void)tested[random_below(&stressor->random, SNOOPED_BYTES)];
            else
                host_relax();
        }
    }
}
