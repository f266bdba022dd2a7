/*
 * The ways through one thread, found by running its uops on symbolic values. A path fixes every
 * branch and every address; its guards say what the loads must return for it to be taken.
 */
#ifndef ORDEAL_MODEL_PATHS_H
#define ORDEAL_MODEL_PATHS_H

#include "core/test.h"

enum {
    MAX_ACCESSES = 128, /* on one path */
    MAX_PATHS = 2048,   /* of one thread */
    MAX_STEPS = 100000, /* instructions run over all the paths of one thread */
};

/* A set of a path's accesses. */
typedef unsigned __int128 access_set;

/* A constant, or an expression over what the path's loads return. */
struct term {
    struct expression *expression; /* NULL for a constant */
    struct value constant;
};

struct expression {
    enum uop_kind kind; /* UOP_ALU, UOP_SELECT or UOP_LOAD */
    enum alu op;
    struct term a, b, c;
    size_t access; /* of a load */
    /* values.c keeps its latest answer here. */
    uint64_t stamp;
    bool settled;
    struct value value;
};

struct access {
    enum uop_kind kind; /* UOP_LOAD, UOP_STORE or UOP_FENCE */
    unsigned location, offset, size;
    uint32_t tags;
    bool atomic; /* a store that is one read-modify-write with the access before it */
    struct term value;
    access_set addr, data, ctrl; /* the loads that it depends on */
};

enum guard_kind {
    GUARD_ZERO,
    GUARD_NONZERO,
    GUARD_AT,        /* the term is `address` */
    GUARD_ELSEWHERE, /* the term is no address that a path was made for */
};

struct guard {
    enum guard_kind kind;
    struct term term;
    struct value address;
    const struct value *others; /* for GUARD_ELSEWHERE */
    size_t other_count;
    const struct guard *earlier;
};

/* A turn of a loop that may turn out to have changed nothing. */
struct turn {
    size_t first_access, end_access;
    const struct term *before, *after; /* the registers that are live at the loop's head */
    size_t register_count;
    const struct turn *earlier;
};

enum path_end {
    PATH_COMPLETE,
    PATH_ENDLESS,   /* in a loop that nothing can end */
    PATH_CUT,       /* at the loop bound */
    PATH_STRAY,     /* at an access that is misaligned, or outside every location */
    PATH_UNDEFINED, /* at a branch on an unknown value */
};

struct path {
    enum path_end end;
    const struct instruction *last; /* where it ends, unless it is complete */
    const struct access *accesses;
    size_t access_count;
    const struct guard *guards;
    const struct turn *turns;
    const struct term *results; /* by slot, for the thread's own registers */
};

struct paths {
    struct path *items;
    size_t count;
    const struct instruction *overflow; /* where a limit above left some paths out, or NULL */
};

/* Follows up to `bound` backward jumps that depend on loads; others are followed for free. */
struct paths find_paths(struct arena *arena, const struct test *test, size_t thread,
                        unsigned bound);

#endif
