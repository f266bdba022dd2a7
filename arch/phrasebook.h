/*
 * How an ISA, or C, says the things that generated tests are made of. Edge names are diy7's, and a
 * tag is what stands for the thing in a test's name. Each table ends with a row of zeros.
 */
#ifndef ORDEAL_ARCH_PHRASEBOOK_H
#define ORDEAL_ARCH_PHRASEBOOK_H

#include "arch/script.h"

struct fence_phrase {
    const char *edge; /* "DMB.SY", as in DMB.SYdWR */
    const char *tag;  /* "dmb.sy" */
    const char *text; /* "DMB SY" */
    bool is_common;   /* families have it unless they are told otherwise */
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
    ON_WRITES = 2
};

/* An annotation of one access. */
struct mark_phrase {
    const char *edge; /* "A", as in PodRRAP */
    const char *tag;
    unsigned on; /* where it may stand */
    bool is_common;
    bool writes_too; /* on a read, it makes one that stores the value back */
    bool reads_too;  /* on a write, it makes one that also yields the old value */
    unsigned code;   /* the ISA's own */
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
    const char *tag;
    enum update_effect effect;
    bool is_blind; /* it does not yield what it read */
    unsigned code; /* the ISA's own */
};

struct phrasebook {
    const char *name;                             /* as --arch has it */
    const char *dialect;                          /* the first word of a test */
    const struct fence_phrase *fences;            /* the strongest first */
    const struct dependency_phrase *dependencies; /* an address dependency first, if there is one */
    const struct mark_phrase *marks;              /* that of a plain access first */
    const struct update_phrase *updates;
    bool mixes_sizes;
    /* Writes an access, and the dependency that it has. False, with a reason, if there is no way.
     */
    bool (*write_access)(struct script *script, struct access *access, struct diag *diag);
    /* The test's initial state and program, for a dialect that has no table of columns; or NULL. */
    void (*write_program)(struct text *out, const struct script *scripts, size_t count);
};

/* By an ISA's name or alias, or "c"; else NULL. */
const struct phrasebook *phrasebook_find(const char *name);

#endif
