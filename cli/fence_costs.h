/* The remedies and costs that --using and --costs ask for, for each ISA when its first test comes.
 */
#ifndef ORDEAL_CLI_FENCE_COSTS_H
#define ORDEAL_CLI_FENCE_COSTS_H

#include "cli/cli.h"
#include "generator/menu.h"

struct price_list {
    struct price_list *next;
    const struct arch *arch;
    struct menu menu;
    const char *origin; /* of the costs, in words */
    struct diag fault;
};

struct price_lists {
    const struct options *options;
    const struct source *file;     /* of costs; or NULL */
    const struct archive *results; /* instead, of `bench`; or NULL */
    struct price_list *first;
};

/* Fails on a fault in either option that no test is needed to see. */
bool price_lists_open(struct price_lists *lists, const struct options *options, struct diag *diag);

/* NULL on a fault. */
const struct price_list *price_list_for(struct price_lists *lists, const struct arch *arch,
                                        struct diag *diag);

#endif
