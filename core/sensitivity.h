/* How often a test found what it seeks, by the start offset and the stress of the batch. */
#ifndef ORDEAL_CORE_SENSITIVITY_H
#define ORDEAL_CORE_SENSITIVITY_H

#include "core/census.h"

enum {
    OFFSET_COUNT = 23,
    MAX_STRESS_KINDS = 8
};

/* By how many ticks the second thread starts after the first, in rising order. */
extern const int sensitivity_offsets[OFFSET_COUNT];

/* Some of a run's batches. */
struct stratum {
    uint64_t count, trials;
    struct spread spread; /* of the count; without `first_seen` */
    double squares;       /* as in a census */
};

/* It holds no pointers, so WIRE sends it whole. */
struct sensitivity {
    struct stratum offsets[OFFSET_COUNT];
    struct stratum stress[MAX_STRESS_KINDS][2]; /* without the kind, and with it */
};

/* The index of the nearest of the offsets. */
size_t sensitivity_offset_index(int offset);

void stratum_count(struct stratum *stratum, uint64_t count, uint64_t size);
void sensitivity_add(struct sensitivity *sum, const struct sensitivity *more);

#endif
