/*
 * A test that asks one question of a machine. generator/probes.h makes them, and results/portrait.h
 * draws its conclusions from what they are said here to ask, never from their names.
 */
#ifndef ORDEAL_CORE_PROBE_H
#define ORDEAL_CORE_PROBE_H

#include "core/source.h"

enum reordering {
    REORDER_WRITE_READ,
    REORDER_WRITE_WRITE,
    REORDER_READ_READ,
    REORDER_READ_WRITE,
    REORDER_SAME_ADDRESS,
    REORDER_FORWARDING,
    REORDER_NON_ATOMIC, /* a write reaches threads at different times */
    REORDER_COUNT
};

enum remedy_kind {
    REMEDY_FENCE,
    REMEDY_DEPENDENCY,
    REMEDY_ANNOTATION
};

enum alignment {
    ALIGN_NATURAL,
    ALIGN_WITHIN_16, /* misaligned, inside an aligned block of so many bytes */
    ALIGN_WITHIN_64,
    ALIGN_ACROSS_LINES,
    ALIGN_ACROSS_PAGES,
    ALIGN_COUNT
};

/* What it means when the probe's condition holds. */
enum probe_kind {
    PROBE_MODELS,     /* one of several reorderings took place */
    PROBE_REORDERING, /* this one did */
    PROBE_REMEDY,     /* this one did, in spite of the remedy */
    /*
     * The access tore. The last shown slot is a second load from the same place: if it alone is
     * not zero, the store came between the two.
     */
    PROBE_TEARING
};

struct probe {
    enum probe_kind kind;
    const struct source *source; /* or NULL */
    const char *why_no_source;
    const char *shape; /* the generator's own */

    enum reordering reordering;
    unsigned rivals;   /* a bit for each reordering that a dependency is to rule out */
    bool stands_alone; /* what stops its reordering elsewhere may not stop it here */

    const struct probe *base; /* of a remedy: the same without it */
    const char *remedy;
    enum remedy_kind remedy_kind;
    bool is_relied_on; /* it is that dependency */

    const char *access;
    unsigned bytes;
    enum alignment alignment;
    const char *extension; /* that the access needs, or NULL */
    bool is_promised;      /* the architecture says that it is whole, so models may judge it */
};

struct probes {
    struct probe *items;
    size_t count;
};

#endif
