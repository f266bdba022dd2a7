/*
 * Structs as bytes, for another process or a bundle. Both ends are built from the same source, and
 * every ISA that we run on is little-endian with 64-bit pointers, so this is no stored format.
 *
 * Each function serves both directions: it writes what it is given, or reads into it.
 */
#ifndef ORDEAL_CORE_WIRE_H
#define ORDEAL_CORE_WIRE_H

#include "core/observed.h"
#include "core/permitted.h"

struct wire {
    struct text *out; /* NULL when reading */
    struct arena *arena;
    const char *at, *end;
    bool failed; /* the bytes ran out; from there on it reads zeros */
};

struct wire wire_writer(struct text *out);

/* What is read lives in the arena. */
struct wire wire_reader(struct arena *arena, const char *bytes, size_t size);

/* Sealing appends a hash. A reader of sealed bytes has failed from the start if that is wrong. */
void wire_seal(struct text *bytes);
struct wire wire_unseal(struct arena *arena, const char *bytes, size_t size);

/* Whether all of a reader's bytes were read, and no more. */
bool wire_is_whole(const struct wire *wire);

#define WIRE(wire, field) wire_bytes(wire, &(field), sizeof(field))

void wire_bytes(struct wire *wire, void *bytes, size_t size);

/* The string may be NULL. */
void wire_string(struct wire *wire, const char **string);

/* Sends a list's length. Returns the list to go through: the one given, or room for one to come. */
void *wire_list(struct wire *wire, const void *items, size_t *count, size_t size);
const char **wire_strings(struct wire *wire, const char *const *strings, size_t *count);

void wire_outcomes(struct wire *wire, struct outcomes *set);
void wire_diag(struct wire *wire, struct diag *diag);

/* wire_results.c */
void wire_settings(struct wire *wire, struct run_settings *settings);
void wire_permitted(struct wire *wire, struct permitted *permitted);

/* All but its `machine`. */
void wire_observed(struct wire *wire, struct observed *observed);

#endif
