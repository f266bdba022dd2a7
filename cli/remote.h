/* A bundle that runs under an emulator, a user's runner or on a board, and relays what it sees. */
#ifndef ORDEAL_CLI_REMOTE_H
#define ORDEAL_CLI_REMOTE_H

#include "cli/host.h"
#include "cli/suite.h"
#include "core/cost.h"

/* Zero it, and set the first five fields. */
struct remote {
    struct suite *suite;
    const char *emulator; /* a program; unless the options name a runner or a host */
    int executable;
    size_t count; /* of its tests */
    /* What it runs on, or NULL. If a start finds another, that takes its place, in the suite's
     * arena. */
    const struct machine *machine;

    size_t next;
    struct channel channel;
    struct visit visit;
    struct diag farewell; /* why the board was given up, if it was */
    struct arena arena;
};

/* Starts it at its next test. A board that cannot be reached is tried again, for --reconnect. */
bool remote_start(struct remote *remote, struct diag *diag);

/*
 * Of its next test. If an emulator or a runner dies or stalls, that costs this test, and it is
 * started again. On a board the test gets a second try; NULL if the board was given up, or the run
 * interrupted, before the test had its chance.
 */
const struct observed *remote_observe(struct remote *remote, struct arena *arena,
                                      const struct test *test);

/* Instead, of a bundle of `bench`, which has one item. The sheet must be zeroed. */
bool remote_measure(struct remote *remote, struct arena *arena, struct cost_sheet *sheet,
                    struct diag *diag);

void remote_close(struct remote *remote);

#endif
