/* Progress of a long command on standard error: a bar on a terminal, else a line now and then. */
#ifndef ORDEAL_CLI_PROGRESS_H
#define ORDEAL_CLI_PROGRESS_H

#include <stdbool.h>
#include <stddef.h>

struct progress {
    size_t total;
    const char *unit; /* "tests", unless the caller changes it; NULL for a percentage */
    double start, last_shown;
    double end; /* when the work will stop, if that is fixed; else 0, and the pace so far tells */
    bool interactive, on_screen;
};

struct progress progress_start(size_t total);

/* `done` counts tests, with a fraction for the one under way. */
void progress_show(struct progress *progress, double done);

/* Instead, for cycles, of which nobody knows how many there will be. */
void progress_count(struct progress *progress, size_t done);

/* Call before printing anything else. */
void progress_clear(struct progress *progress);

#endif
