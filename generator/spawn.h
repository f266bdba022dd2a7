/*
 * The one way to start another program. Neither it nor what it starts outlives this process,
 * however that ends; only a daemon, which leaves its process group on purpose, is spared.
 */
#ifndef ORDEAL_GENERATOR_SPAWN_H
#define ORDEAL_GENERATOR_SPAWN_H

#include <stdbool.h>
#include <sys/types.h>

enum {
    NO_STREAM = -1 /* /dev/null */
};

struct spawn {
    const char *const *arguments;   /* ending with NULL; the first is looked up on PATH */
    int streams[3];                 /* its standard input, output and error */
    const char *const *environment; /* or NULL for ours */
    /* It stays in our group: it may ask for a password, gets Ctrl-C, and is killed alone. */
    bool shares_terminal;
};

/* The child, or -1 and errno: ENOENT for no such program. It dies with the calling thread. */
pid_t spawn_start(const struct spawn *spawn);

/* To it and its group. */
void spawn_signal(pid_t child, int signal_number);

/* Whether it ends within about that time. It must still be finished. */
bool spawn_ends_within(pid_t child, int milliseconds);

/* Kills whatever is left of it and its group, and returns its status as waitpid gives it. */
int spawn_finish(pid_t child);

#endif
