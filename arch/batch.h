/*
 * The contract between emitted code and the precompiled runner. Each thread of a test becomes a
 * function that runs a range of instances. All that varies from batch to batch reaches it through
 * a thread_block, so a test is assembled once, whatever the stress and noise.
 */
#ifndef ORDEAL_ARCH_BATCH_H
#define ORDEAL_ARCH_BATCH_H

#include "core/test.h"

#include <stdio.h>

enum {
    BATCH_MAX = 1024,
    COLUMN_WORDS = BATCH_MAX + 8, /* the extra line keeps columns out of each other's cache sets */
    GAP_COUNT = 8,                /* the gap before instruction n is gaps[n % GAP_COUNT] */
    SYMBOL_BYTES = 64,
};

/* Instance n has its copy at base + n * stride. */
struct series {
    uint64_t base, stride;
};

struct thread_block {
    uint64_t first, end;      /* the instances to run; never none */
    uint64_t pause;           /* turns of a delay loop before each instance */
    struct series decoy;      /* stored to before each instance, unless its base is 0 */
    uint64_t loop_limit;      /* backward jumps after which an instance gives up */
    uint64_t loops_left;      /* the emitted code's own */
    uint32_t gaps[GAP_COUNT]; /* turns of a delay loop; at least 1 */
    struct series locations[MAX_LOCATIONS];
    uint64_t addresses[MAX_LOCATIONS]; /* the emitted code's own, when it is short of registers */
    _Alignas(128) uint8_t gave_up[BATCH_MAX]; /* set for an instance that reached loop_limit */
    uint64_t results[][COLUMN_WORDS];         /* a column for each of the thread's slots */
};

typedef void thread_function(struct thread_block *block);

/* The column of thread_block.results that holds a register's slot. */
static inline size_t result_column(const struct test *test, size_t slot)
{
    size_t column = 0;
    for (size_t i = 0; i < slot; i++)
        column += test->slots[i].kind == SLOT_REGISTER &&
                  test->slots[i].thread == test->slots[slot].thread;
    return column;
}

/* Tests go by number in symbols, since a test's name may hold anything. */
static inline void thread_symbol(char symbol[SYMBOL_BYTES], size_t test, size_t thread, bool gaps)
{
    snprintf(symbol, SYMBOL_BYTES, "test%zu_P%zu%s", test, thread, gaps ? "_gaps" : "");
}

#endif
