/*
 * What a bundle holds besides code: a manifest, then each test, then a hash of it all. `ordeal`
 * writes these and the bundle reads them, both through core/wire.h.
 */
#ifndef ORDEAL_CLI_CARGO_H
#define ORDEAL_CLI_CARGO_H

#include "cli/trial.h"
#include "core/cost.h"
#include "core/wire.h"

struct manifest {
    struct tool_versions tools;
    /* The bundle's defaults. */
    struct run_settings settings;
    bool has_seed;
    double budget, timeout;
    const char *counters;    /* or NULL */
    const char *profile;     /* its text */
    struct cost_sheet sheet; /* if it has groups, the bundle is of `bench`, and has no tests */
};

void wire_manifest(struct wire *wire, struct manifest *manifest);

/* A reader gets no code, and of each test only its `source` and its `name`. */
void wire_trial(struct wire *wire, struct trial *trial);

#endif
