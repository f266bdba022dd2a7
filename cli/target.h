/* An ISA's tools, and bundles made with them. */
#ifndef ORDEAL_CLI_TARGET_H
#define ORDEAL_CLI_TARGET_H

#include "cli/cli.h"
#include "core/permitted.h"
#include "generator/build.h"

struct target {
    const struct options *options;
    struct toolchain toolchain;
    int runtime;       /* or -1 */
    struct diag fault; /* why it cannot be used */
};

/* Finds the tools up to `last`; with a compiler, also the runner. Close it even after a fault. */
bool target_open(struct target *target, struct arena *arena, const struct options *options,
                 const struct arch *arch, enum tool_kind last);
void target_close(struct target *target);

/* A cargo starts with the manifest. Tests are added in the order in which they were built. */
struct text target_start_cargo(const struct target *target, struct arena *arena);

/* `permitted` is NULL for a bundle that `ordeal run` drives. */
void target_add_test(struct text *cargo, const struct test *test,
                     const struct permitted *permitted);

/* The executable, as a file that the caller closes; or -1. */
int target_link(const struct target *target, const struct build *build, struct text *cargo,
                struct diag *diag);

#endif
