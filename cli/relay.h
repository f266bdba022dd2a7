/*
 * How `ordeal run` talks to a bundle that runs elsewhere. It passes an order as an
 * argument, and the bundle answers in lines: its machine, then what it observed of each test, with
 * signs of life between. All is hexadecimal and sealed, so it survives a simulator's console.
 *
 * On a board nothing here can kill it, so there it is tethered: it takes cues on its standard
 * input, and ends when they do.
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
    unsigned tether;  /* seconds that it outlives its last cue; 0 if it takes none */
};

enum relay_cue {
    CUE_ALIVE = '.',
    CUE_NEXT =
        'n', /* a test waits for this, so that one that hangs the board takes no other along */
    CUE_INTERRUPT = 'i',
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

/* The bundle's end. If the order tethers it, this removes its file; if not, these do nothing. */
void relay_tether(const struct relay_order *order);

/* Takes the cues that have come. */
void relay_heed(void);

/* Before each test. False if the run is interrupted instead. */
bool relay_await_turn(void);

#endif
