/* A bundle that runs under an emulator or a user's runner, and relays what it sees. */
#ifndef ORDEAL_CLI_REMOTE_H
#define ORDEAL_CLI_REMOTE_H

#include "cli/suite.h"
#include "core/cost.h"

#include <sys/types.h>

/* Zero it, and set the first four fields. */
struct remote {
    struct suite *suite;
    const char *emulator; /* a program; unless the options name a runner */
    int executable;
    size_t count; /* of its tests */

    size_t next;
    pid_t child; /* leads a process group; 0 if there is none */
    int output;
    bool was_interrupted;
    struct arena arena;
    struct text pending; /* read, but not yet a whole line */
};

/* Starts it at its next test, and learns what it runs on. That lives in the arena. */
bool remote_start(struct remote *remote, struct arena *arena, struct machine *machine,
                  struct diag *diag);

/* Of its next test. If it dies or stalls, that costs this test, and it is started again. */
const struct observed *remote_observe(struct remote *remote, struct arena *arena,
                                      const struct test *test, const struct machine *machine);

/* Instead, of a bundle of `bench`, which has one item. The sheet must be zeroed. */
bool remote_measure(struct remote *remote, struct arena *arena, struct cost_sheet *sheet,
                    struct diag *diag);

void remote_close(struct remote *remote);

#endif
