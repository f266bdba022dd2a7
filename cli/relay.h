/*
 * How `ordeal run` talks to a bundle under an emulator or a runner. It passes an order as an
 * argument, and the bundle answers in lines: its machine, then what it observed of each test, with
 * signs of life between. All is hexadecimal and sealed, so it survives a simulator's console.
 */
#ifndef ORDEAL_CLI_RELAY_H
#define ORDEAL_CLI_RELAY_H

#include "core/wire.h"

#define RELAY_OPTION "--relay"

struct relay_order {
    size_t first; /* of the bundle's tests; it runs all from there on */
    struct run_settings settings;
    double budget, timeout;
    const char *cpus; /* or NULL */
};

enum relay_kind {
    RELAY_NONE = 0, /* the line is not ours */
    RELAY_DAMAGED = '?',
    RELAY_ORDER = 'R',
    RELAY_MACHINE = 'M',
    RELAY_FAULT = 'F',    /* a struct diag, in place of the machine */
    RELAY_PROGRESS = 'P', /* a double */
    RELAY_OBSERVED = 'O', /* the test's index, and a struct observed */
    RELAY_COSTS = 'C',    /* instead, from a bundle of `bench`: a struct cost_sheet */
};

void wire_relay_order(struct wire *wire, struct relay_order *order);

/* One word, in the arena of the bytes, which it seals. */
const char *relay_encode(enum relay_kind kind, struct text *bytes);

/* Finds such a word anywhere in the line, and sets `wire` to read it. */
enum relay_kind relay_decode(struct arena *arena, const char *line, struct wire *wire);

#endif
