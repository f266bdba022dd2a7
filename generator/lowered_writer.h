/* Private to lowered.c, which reads back what lowered_write.c writes. */
#ifndef ORDEAL_GENERATOR_LOWERED_WRITER_H
#define ORDEAL_GENERATOR_LOWERED_WRITER_H

#include "generator/lowered.h"

#include <string.h>

struct lowered_writer {
    struct text out;
    const struct test *source;
    const struct dialect *dialect;
    const struct code *threads;
    const char *names[MAX_LOCATIONS];
};

/* Fills `names`, and writes the whole test. */
void lowered_write(struct lowered_writer *writer, struct provenance provenance);

/* Whether it added this location, as a thread's stack. */
bool lowered_is_stack(const struct lowered_writer *writer, const char *name);

/* The elements that hold a slot in memory. */
struct extent {
    unsigned first, count;
};

struct extent lowered_extent(const struct test *source, const struct slot *slot);

#endif
