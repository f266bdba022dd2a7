/* Tests of one thread that repeat an operation, to be timed. */
#ifndef ORDEAL_GENERATOR_KERNELS_H
#define ORDEAL_GENERATOR_KERNELS_H

#include "arch/strengthen.h"
#include "core/cost.h"
#include "generator/mapping.h"

/* One at a plain load or store is the baseline of the others. */
struct kernel_order {
    const struct mapping *mapping;
    enum operation operation;
    enum ordering ordering;
    bool has_pending_store;     /* a plain store to another line comes before each operation */
    const struct remedy *fence; /* or NULL: it comes before each operation, which is a plain load */
};

struct kernel {
    const struct test *test;  /* NULL on a fault */
    struct workload workload; /* all but its `code` and `threads` */
    uint64_t hash;            /* equal for those with the same instructions */
};

/* A fence is followed by a plain load, and a lock or a trylock by an unlock. */
struct kernel kernel_write(struct arena *arena, struct kernel_order order, struct diag *diag);

/* For a test that has its operation once, and shares nothing. */
struct kernel kernel_of(struct arena *arena, const struct test *test, struct diag *diag);

#endif
