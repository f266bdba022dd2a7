/* One worker's histogram, filled from its share of each batch. */
#ifndef ORDEAL_HARNESS_TALLY_H
#define ORDEAL_HARNESS_TALLY_H

#include "harness/memory.h"

enum {
    TALLY_CACHE_BITS = 9
};

struct tally {
    const struct test *test;
    struct thread_block *const *blocks;
    bool has_loops, has_pointers, has_label_values;
    struct outcomes states; /* complete only after tally_flush */
    uint64_t completed, gave_up;
    /* States whose values are all small are counted here first, each packed into one word. */
    unsigned slot_bits;
    struct {
        uint64_t key, count;
        bool is_hit;
    } cache[1 << TALLY_CACHE_BITS];
};

void tally_init(struct tally *tally, struct arena *arena, const struct test *test,
                struct thread_block *const *blocks);

/* Returns the hits: how many of these instances are what the test looks for. */
uint64_t tally_batch(struct tally *tally, const struct layout *layout, size_t first, size_t end);

void tally_flush(struct tally *tally);

#endif
