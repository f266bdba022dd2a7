/* The programs that build tests for one ISA, and the packages that hold them. */
#ifndef ORDEAL_GENERATOR_TOOLCHAIN_H
#define ORDEAL_GENERATOR_TOOLCHAIN_H

#include "arch/arch.h"
#include "core/observed.h"
#include "generator/process.h"

enum tool_kind {
    TOOL_ASSEMBLER,
    TOOL_LINKER,
    TOOL_COMPILER,
    TOOL_EMULATOR,
    TOOL_KINDS
};

struct toolchain {
    const struct arch *arch;
    struct {
        const char *name, *package; /* the package is NULL for a user's own */
    } tools[TOOL_KINDS];
    const char *library_package; /* holds the static C library */
    struct tool_versions versions;
};

/*
 * The prefix goes in front of "as", "ld" and "gcc". NULL stands for none on this machine's ISA, and
 * for Debian's on the others.
 */
struct toolchain toolchain_for(struct arena *arena, const struct arch *arch, const char *prefix);

/* Sets the versions of the tools up to `last`. Fails if any is missing, and names all that are. */
bool toolchain_check(struct arena *arena, struct toolchain *toolchain, enum tool_kind last,
                     struct diag *diag);

/* The arguments end with NULL. */
struct tool toolchain_tool(struct arena *arena, const struct toolchain *toolchain,
                           enum tool_kind kind, const char *const *arguments);

#define ARGUMENTS(...) ((const char *const[]){__VA_ARGS__, NULL})

#endif
