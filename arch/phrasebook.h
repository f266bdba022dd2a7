/*
 * How an ISA, or C, says the things that generated tests are made of. Edge names are diy7's, and a
 * tag is what stands for the thing in a test's name. Each table ends with a row of zeros.
 */
#ifndef ORDEAL_ARCH_PHRASEBOOK_H
#define ORDEAL_ARCH_PHRASEBOOK_H

#include "arch/script.h"

/* Pairs of accesses, as bits. */
enum {
    ORDERS_RR = 1,
    ORDERS_RW = 2,
    ORDERS_WR = 4,
    ORDERS_WW = 8,
    ORDERS_ALL = 15,
    ORDERS_MORE = 16 /* it also waits for something else, such as devices */
};

struct fence_phrase {
    const char *edge; /* "DMB.SY", as in DMB.SYdWR */
    const char *tag;  /* "dmb.sy" */
    const char *text; /* "DMB SY" */
    unsigned orders; /* only to tell which of two fences is the weaker; verdicts come from models */
    bool is_common;  /* families have it unless they are told otherwise */
};

enum dependency_kind {
    DEPENDS_BY_ADDRESS,
    DEPENDS_BY_DATA,
    DEPENDS_BY_BRANCH
};

struct dependency_phrase {
    const char *edge; /* "Addr", as in DpAddrdR */
    const char *tag;
    enum dependency_kind kind;
    const char *after_branch; /* an instruction barrier, or NULL */
    bool is_through_select;   /* the value is only the condition of a conditional move */
};

enum {
    ON_READS = 1,
    ON_WRITES = 2,
    ON_BOTH = 3,
    ON_UPDATES = 4,   /* on the read or the write of one, too */
    ON_WORDS_ONLY = 8 /* of four bytes or more */
};

/* An annotation of one access. */
struct mark_phrase {
    const char *edge; /* "A", as in PodRRAP */
    const char *tag;
    unsigned on;   /* where it may stand */
    unsigned code; /* the ISA's own */
    bool is_common;
    bool is_atomic; /* a read also stores its value back, and a write also reads */
};

enum update_effect {
    UPDATE_STORES,
    UPDATE_ADDS,
    UPDATE_SETS_BITS,
    UPDATE_CLEARS_BITS,
    UPDATE_FLIPS_BITS
};

/* A read-modify-write that is an edge of its own. */
struct update_phrase {
    const char *edge; /* "Rmw" */
    const char *tag;  /* rows with one tag are one update */
    const char *text; /* the stem of its mnemonic, or NULL for a reservation and a store */
    enum update_effect effect;
    bool is_blind; /* it does not yield what it read */
};

struct phrasebook {
    const char *name;                             /* as --arch has it */
    const char *dialect;                          /* the first word of a test */
    const struct fence_phrase *fences;            /* the usual full fence first */
    const struct dependency_phrase *dependencies; /* an address dependency first */
    const struct mark_phrase *marks;              /* that of a plain access first */
    const struct update_phrase *updates;
    bool has_common_dependencies; /* families have them unless they are told otherwise */
    unsigned sizes, atomic_sizes; /* of accesses, in bytes, each as its own bit */
    unsigned register_count;
    const char *(*register_name)(struct arena *arena, unsigned reg, unsigned size);
    /* Writes an access, after the instructions of its dependency. */
    void (*write_access)(struct script *script, struct access *access);
    /* One thread, for a dialect that has no table of columns; else NULL. */
    void (*write_function)(struct text *out, const struct script *script, size_t thread);
};

/* By an ISA's name or alias, or "c"; else NULL. */
const struct phrasebook *phrasebook_find(const char *name);

#endif
