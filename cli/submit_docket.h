/* What a campaign's folder remembers from one `ordeal submit` to the next. */
#ifndef ORDEAL_CLI_SUBMIT_DOCKET_H
#define ORDEAL_CLI_SUBMIT_DOCKET_H

#include "cli/cli.h"

struct docket {
    unsigned shards; /* 0 if no job has been submitted */
    uint64_t seed;
    char job[128]; /* the last one */
};

/* Makes the folder, and keeps any other `ordeal submit` out until the result is closed; or -1. */
int docket_lock(struct arena *arena, const char *folder, struct diag *diag);

/* The folder need not exist. One that holds results of no campaign is a fault. */
bool docket_read(struct docket *docket, struct arena *arena, const char *folder, struct diag *diag);

bool docket_write(const struct docket *docket, struct arena *arena, const char *folder,
                  struct diag *diag);

#endif
