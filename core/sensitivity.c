#include "core/sensitivity.h"

const int sensitivity_offsets[OFFSET_COUNT] = {-2048, -1536, -1024, -768, -512, -384, -256, -192,
                                               -128,  -64,   -32,   0,    32,   64,   128,  192,
                                               256,   384,   512,   768,  1024, 1536, 2048};

size_t sensitivity_offset_index(int offset)
{
    size_t index = 0;
    while (index + 1 < OFFSET_COUNT &&
           2 * offset > sensitivity_offsets[index] + sensitivity_offsets[index + 1])
        index++;
    return index;
}

static void stratum_add(struct stratum *sum, const struct stratum *more)
{
    sum->count += more->count;
    sum->trials += more->trials;
    spread_add(&sum->spread, &more->spread);
    sum->squares += more->squares;
}

void stratum_count(struct stratum *stratum, uint64_t count, uint64_t size)
{
    double c = (double)count, n = (double)size;
    stratum_add(stratum, &(struct stratum){count, size, {count > 0, c * c, c * n, 0}, n * n});
}

void sensitivity_add(struct sensitivity *sum, const struct sensitivity *more)
{
    for (size_t i = 0; i < OFFSET_COUNT; i++)
        stratum_add(&sum->offsets[i], &more->offsets[i]);
    for (size_t kind = 0; kind < MAX_STRESS_KINDS; kind++)
        for (size_t is_on = 0; is_on < 2; is_on++)
            stratum_add(&sum->stress[kind][is_on], &more->stress[kind][is_on]);
}
