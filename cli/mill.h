/* For `ordeal gen`: turns cycles into tests, a batch at a time, and writes those that are kept. */
#ifndef ORDEAL_CLI_MILL_H
#define ORDEAL_CLI_MILL_H

#include "cli/progress.h"
#include "cli/sieve.h"

struct order {
    struct cycle cycle;
    const char *name;            /* or NULL for its conventional one */
    const struct source *source; /* where the user wrote it; NULL in a family */
};

struct mill {
    const struct options *options;
    const struct sieve *sieve;
    struct arena arena; /* of the batch */
    struct order *orders;
    size_t order_count;
    bool is_alone; /* the one test of this command, whose name needs no number */
    uint64_t tried, kept, undecided, unwritable;
    uint64_t allowed;    /* by --model */
    struct diag refusal; /* why the first of a family's unwritable cycles has no test */
    struct progress progress;
    enum exit_code code;
    bool has_stopped;
};

/* Makes the folder of -o. */
bool mill_open(struct mill *mill, const struct options *options, const struct sieve *sieve,
               struct diag *diag);

/* Copies the cycle, and returns whether more are wanted. */
bool mill_add(struct mill *mill, struct order order);

void mill_flush(struct mill *mill);

/* Prints it, and keeps its exit code. */
void mill_fault(struct mill *mill, const struct diag *diag);

#endif
