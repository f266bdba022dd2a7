/* A litmus test that is built step by step, and then written to a file. It lives in an arena. */
#ifndef ORDEAL_TESTS_PROTOCOL_DRAFT_H
#define ORDEAL_TESTS_PROTOCOL_DRAFT_H

#include "core/text.h"
#include "tests/protocol/spelling.h"

enum {
    DRAFT_THREADS = 4
};

/* Where one ISA's tests go: in folder/model/ISA/, with "default" for the ISA's own model. */
struct output {
    struct arena *arena;
    const struct spelling *spelling;
    const char *folder;
};

struct draft {
    const struct output *output;
    const char *locations[LOCATION_COUNT]; /* NULL if unused */
    uint64_t initial[LOCATION_COUNT];
    struct column {
        const char **cells;
        size_t count, loads;
    } threads[DRAFT_THREADS];
    size_t thread_count;
    struct text filter, condition;
};

struct draft draft_new(const struct output *output, const char *const locations[LOCATION_COUNT]);

/* Steps go to the end of the newest thread. */
void draft_next_thread(struct draft *draft);
void draft_step(struct draft *draft, enum step step);
void draft_store(struct draft *draft, enum step step, size_t location, uint64_t value);

/* Returns the register that it loads, as a condition names it. */
const char *draft_load(struct draft *draft, enum step step, size_t location);

/* Adds a term to the conjunction that is the bad outcome. */
void draft_fear(struct draft *draft, const char *place, uint64_t value);

/* Says why on standard error if it fails. */
bool draft_write(const struct draft *draft, const char *model, const char *name, const char *claim);

#endif
