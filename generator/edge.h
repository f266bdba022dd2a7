/* An edge of a cycle: how one access is related to the next. docs/gen.md has the names. */
#ifndef ORDEAL_GENERATOR_EDGE_H
#define ORDEAL_GENERATOR_EDGE_H

#include "arch/phrasebook.h"

enum edge_kind {
    EDGE_FENCE,
    EDGE_DEPENDENCY,
    EDGE_PO,
    EDGE_UPDATE, /* from the read of a read-modify-write to its write */
    EDGE_RF,
    EDGE_FR,
    EDGE_CO,
    EDGE_HAT, /* between two threads' reads of one value */
    EDGE_MARK /* no edge, but a word that annotates an access; only while reading */
};

enum reach {
    REACH_INTERNAL,
    REACH_EXTERNAL,
    REACH_LEAVE, /* to another thread, from which a later edge comes... */
    REACH_BACK   /* ...back to this one */
};

enum direction {
    READ,
    WRITE
};

/* How an access differs from a plain one. Zeroed, it says nothing. */
struct mark {
    const struct mark_phrase *phrase; /* or NULL */
    unsigned char size, offset;       /* in bytes */
};

struct edge {
    enum edge_kind kind;
    enum reach reach;
    enum direction from, to;
    bool moves;       /* to another location */
    bool is_spelt_ws; /* coherence has two names */
    /* At most one, by its kind. */
    const struct fence_phrase *fence;
    const struct dependency_phrase *dependency;
    const struct update_phrase *update;
    struct mark from_mark, to_mark;
    const char *at; /* in the text that named it, or NULL */
};

enum {
    USUAL_ACCESS_SIZE = 4,
    WIDEST_ACCESS_SIZE = 8
};

static inline bool mark_is_plain(struct mark mark)
{
    return !mark.phrase && !mark.size;
}

static inline bool marks_are_equal(struct mark a, struct mark b)
{
    return a.phrase == b.phrase && a.size == b.size && a.offset == b.offset;
}

static inline unsigned mark_size(struct mark mark)
{
    return mark.size ? mark.size : USUAL_ACCESS_SIZE;
}

/* Adds what `other` says. False if the two disagree. */
bool mark_merge(struct mark *mark, struct mark other);

/* Whether the ISA has such an access. */
bool mark_suits(const struct phrasebook *book, struct mark mark, enum direction direction,
                const struct update_phrase *update);

/* Program order, with or without something in between. */
static inline bool edge_is_program_order(const struct edge *edge)
{
    return edge->kind <= EDGE_PO;
}

static inline bool edge_is_communication(const struct edge *edge)
{
    return edge->kind >= EDGE_RF && edge->kind <= EDGE_HAT;
}

/* Whether its two ends can be in the other order in memory, and still have their values. */
static inline bool edge_may_be_reversed(const struct edge *edge)
{
    return edge_is_program_order(edge) || (edge->update && edge->update->effect == UPDATE_STORES);
}

static inline bool mark_covers(struct mark mark, unsigned byte)
{
    return byte >= mark.offset && byte < mark.offset + mark_size(mark);
}

/* Whether the accesses at both its ends have this byte. */
static inline bool edge_carries(const struct edge *edge, unsigned byte)
{
    return mark_covers(edge->from_mark, byte) && mark_covers(edge->to_mark, byte);
}

/* Whether they are one edge, their marks aside. */
bool edges_match(const struct edge *a, const struct edge *b);

/* As a cycle spells it: "DMB.SYdWRLP". */
void edge_write(struct text *out, const struct phrasebook *book, const struct edge *edge);
void mark_write(struct text *out, const struct phrasebook *book, struct mark mark);

/* As a test's name has it: "dmb.sylp". */
void edge_write_tag(struct text *out, const struct phrasebook *book, const struct edge *edge);

#endif
