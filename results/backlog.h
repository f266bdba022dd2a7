/* For --resume: which of a run's tests a result file already holds. */
#ifndef ORDEAL_RESULTS_BACKLOG_H
#define ORDEAL_RESULTS_BACKLOG_H

#include "core/outcome.h"
#include "results/reel.h"

/* The record of a test that ran to its end, or showed a violation. */
struct kept {
    struct span line, run;
    bool is_violation, is_taken;
};

/* A test that a run is asked for. A record stands for it only if it agrees in all but the path. */
struct due {
    const char *path;
    const char *arch; /* that it would run on; NULL if it cannot be read, and then none does */
    uint64_t hash, model_hash;
    const char *compiler;     /* for a test in C, if one is named; else NULL */
    const struct kept *found; /* set by backlog_match; or NULL */
};

/* Where all of them would run. */
struct whereabouts {
    const char *host, *runner; /* or NULL */
    const char *hardware;      /* the ISA that would run on a CPU, not on an emulator; or NULL */
};

struct backlog {
    struct arena *arena;
    struct kept *records;
    size_t count;
    struct outcomes errors; /* hashes of `error` lines */
    struct span last_run;   /* or empty */
    size_t unlike;          /* dues whose text has a spare record, which does not stand for them */
};

/* Its records point into the reel's source. Its errors need only their own arena. */
struct backlog backlog_new(struct arena *arena, struct arena *for_errors);
void backlog_take(struct backlog *backlog, const struct reel *reel);

/* Each record stands for one due at most. Returns how many are done. */
size_t backlog_match(struct backlog *backlog, const struct whereabouts *where, struct due *dues,
                     size_t count);

bool backlog_has_error(const struct backlog *backlog, struct span line);

#endif
