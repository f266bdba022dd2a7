/* One thread of a test that is being written, as text. Its registers are numbered from 0. */
#ifndef ORDEAL_ARCH_SCRIPT_H
#define ORDEAL_ARCH_SCRIPT_H

#include "core/diag.h"
#include "core/text.h"

#include <limits.h>

#define NO_SCRIPT_REGISTER UINT_MAX

/* A load, a store, or both in one. */
struct access {
    bool reads, writes;
    const char *location;
    unsigned size, offset;                            /* in bytes */
    const struct mark_phrase *read_mark, *write_mark; /* a plain one's for a part that it lacks */
    const struct update_phrase *update;               /* if it does both */
    unsigned shared_code;                       /* what the marks of all accesses there have */
    uint64_t before;                            /* what memory should hold just before it */
    uint64_t operand;                           /* what it stores, or combines with that */
    const struct dependency_phrase *dependency; /* or NULL */
    const struct access *source;                /* of the dependency */
    /* Left by the phrasebook, or NO_SCRIPT_REGISTER. */
    unsigned result; /* gets `before` */
    unsigned status; /* gets 0 if a conditional store succeeds */
};

/* Registers that one access after another uses for itself. */
enum scratch {
    SCRATCH_VALUE,
    SCRATCH_ZERO,
    SCRATCH_ADDRESS,
    SCRATCH_COUNT
};

/* What a register holds at the start: a location's address, or else a number. */
struct preset {
    unsigned reg;
    const char *location;
    uint64_t number;
};

struct script {
    struct arena *arena;
    const struct phrasebook *book;
    unsigned *label_count; /* of the whole test, since herd7 lets no two threads share a label */
    const char **lines;
    size_t line_count;
    struct access **accesses;
    size_t access_count;
    struct preset *presets;
    size_t preset_count;
    unsigned register_count;         /* the caller compares it with the phrasebook's */
    unsigned scratch[SCRATCH_COUNT]; /* a register plus one, or 0 */
};

void script_say(struct script *script, const char *format, ...) PRINTF_LIKE(2, 3);

/* The name of a register's low bytes. */
const char *script_name(const struct script *script, unsigned reg, unsigned size);

/* Each returns a register. */
unsigned script_fresh(struct script *script);
unsigned script_scratch(struct script *script, enum scratch use);
unsigned script_address(struct script *script, const char *location);
unsigned script_number(struct script *script, uint64_t number);

const char *script_label(struct script *script, const char *stem);

/* Whether the access has a dependency of this enum dependency_kind. */
bool access_depends(const struct access *access, unsigned kind);

/* Whether a mark or an update makes it both read and write. */
bool access_is_atomic(const struct access *access);

/* Of its marks together. */
unsigned access_code(const struct access *access);

#endif
