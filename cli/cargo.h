/*
 * What a bundle holds besides code: a manifest, then each test, then a hash of it all. `ordeal`
 * writes these and the bundle reads them, both through core/wire.h.
 */
#ifndef ORDEAL_CLI_CARGO_H
#define ORDEAL_CLI_CARGO_H

#include "core/wire.h"

struct manifest {
    struct tool_versions tools;
    /* The bundle's defaults. */
    struct run_settings settings;
    bool has_seed;
    double budget, timeout;
};

struct cargo_test {
    struct source source;
    const char *name;
    bool is_judged; /* else `ordeal run` is at the other end, and asks the model itself */
    struct permitted permitted;
};

void wire_manifest(struct wire *wire, struct manifest *manifest);
void wire_cargo_test(struct wire *wire, struct cargo_test *test);

#endif
