/* The single changes that could order a test's accesses, and the test with some of them made. */
#ifndef ORDEAL_GENERATOR_CHANGES_H
#define ORDEAL_GENERATOR_CHANGES_H

#include "core/advice.h"
#include "generator/menu.h"

enum {
    MAX_CHANGES = 2048
};

enum placing {
    PLACED_BEFORE, /* a fence, between an instruction and its labels */
    PLACED_ABOVE,  /* a fence, before the labels too, and so outside the loop that they start */
    PLACED_OVER,   /* a fence, in the place of a weaker one */
    PLACED_ON,     /* an annotation */
    PLACED_AFTER,  /* a control dependency */
    PLACED_INTO,   /* an address or data dependency */
};

struct change {
    const struct remedy *remedy;
    size_t thread, index;
    enum placing placing;
    size_t source;   /* of a dependency: the instruction that it starts at, */
    unsigned loaded; /* the register that this writes, */
    unsigned used;   /* and the one that the instruction at `index` reads */
    bool is_in_loop, is_in_reservation;
};

struct changes {
    const struct test *test;
    const struct menu *menu;
    struct span table;    /* in the source */
    struct change *items; /* by thread */
    size_t count;
};

/* changes_find.c. Each leaves what the test computes as it is. False if there are too many. */
bool changes_find(struct changes *changes, struct arena *arena, const struct test *test,
                  const struct menu *menu, struct diag *diag);

/* The lowest that the thread does not use and `taken` does not hold; or MAX_REGISTERS. */
unsigned changes_spare(const struct test *test, size_t thread, register_set taken);

/* Whether `a` would add nothing beside `b`, being a weaker remedy in the same place. */
bool change_is_weaker(const struct change *a, const struct change *b);

/*
 * changes_apply.c. `chosen` has a flag for each change. With a name, the header is brought up to
 * date as well. NULL if the text cannot be read, or would not show the test's state as the test
 * does.
 */
const struct test *changes_apply(struct arena *arena, const struct changes *changes,
                                 const bool *chosen, const char *name, struct diag *diag);

/* changes_describe.c. The test is named for its changes, as "MP+dmb.st+addr", if it was bare. */
bool changes_describe(struct repair *repair, struct arena *arena, const struct changes *changes,
                      const bool *chosen, struct diag *diag);

#endif
