/* An ISA's tools, and bundles made with them. */
#ifndef ORDEAL_CLI_TARGET_H
#define ORDEAL_CLI_TARGET_H

#include "cli/cli.h"
#include "cli/trial.h"
#include "core/cost.h"
#include "generator/build.h"
#include "harness/profile.h"

struct target {
    const struct options *options;
    struct toolchain toolchain;
    int runtime;       /* or -1 */
    struct diag fault; /* why it cannot be used */
    struct compiler compiler;
    struct diag compiler_fault;
};

/* What running this ISA's code takes: the linker if it is loaded here, or else a bundle's tools. */
enum tool_kind target_last_tool(const struct options *options, const struct arch *arch);

/* Finds the tools up to `last`; with a compiler, also the runner. Close it even after a fault. */
bool target_open(struct target *target, struct arena *arena, const struct options *options,
                 const struct arch *arch, enum tool_kind last);
void target_close(struct target *target);

/* Whether it can build tests of this ISA or language. The first of a language opens the compiler.
 */
bool target_takes(struct target *target, const struct arch *arch, struct diag *diag);

/* For a command in which no test needed --compiler. */
void target_warn_of_idle_compiler(const struct options *options);

/* A cargo starts with the manifest. The sheet may be NULL. */
struct text target_start_cargo(const struct target *target, struct arena *arena,
                               const struct profile *profile, const struct cost_sheet *sheet);
void target_add_trial(struct text *cargo, struct trial trial);

/* The executable, as a file that the caller closes; or -1. */
int target_link(const struct target *target, const struct build *build, struct text *cargo,
                struct diag *diag);

/* An executable may be replaced, as by a compiler. A test or a result file may not. */
bool target_may_save(const char *path, struct diag *diag);

/* Takes what target_link gave, even -1, and closes it. */
bool target_save(struct arena *arena, int executable, const char *path, struct diag *diag);

#endif
