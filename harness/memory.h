/* The memory that instances run on: where a plan puts each location, and how it is reset. */
#ifndef ORDEAL_HARNESS_MEMORY_H
#define ORDEAL_HARNESS_MEMORY_H

#include "harness/plan.h"

/* It is at a fixed address, so a process can have only one at a time. */
struct memory {
    const struct test *test;
    unsigned char *start;
    size_t size;
    const volatile unsigned char *displacer; /* read in place of flushing; or NULL */
    size_t capacity;                         /* the most instances that a batch may have */
    size_t footprints[MAX_LOCATIONS];        /* the bytes that one copy needs */
};

/* Each instance has its own copy of every location. */
struct layout {
    struct series locations[MAX_LOCATIONS];
    struct series decoys[MAX_THREADS];
    size_t extent;                               /* bytes in use, from the start */
    const struct thread_code *code[MAX_THREADS]; /* the caller's to set; it has the labels */
};

bool memory_map(struct memory *memory, const struct test *test, bool can_flush, struct diag *diag);
void memory_unmap(const struct memory *memory);
void memory_lay_out(const struct memory *memory, const struct plan *plan, struct layout *layout);

/* Writes the initial values of what this worker owns, and flushes them if the plan says so. */
void memory_reset(const struct memory *memory, const struct plan *plan, const struct layout *layout,
                  size_t worker);

/* Whether some line is to be in every cache; if so, each worker warms them once all are reset. */
bool memory_needs_warming(const struct memory *memory, const struct plan *plan);
void memory_warm(const struct memory *memory, const struct plan *plan, const struct layout *layout);

void memory_prefetch(const struct memory *memory, const struct layout *layout, size_t first,
                     size_t end);

static inline unsigned char *series_at(struct series series, size_t instance)
{
    return (unsigned char *)(uintptr_t)(series.base + instance * series.stride);
}

#endif
