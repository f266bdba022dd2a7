/* The parts of `ordeal plot`. */
#ifndef ORDEAL_CLI_PLOT_H
#define ORDEAL_CLI_PLOT_H

#include "cli/cli.h"
#include "plots/figure.h"

/* plot_models.c. The model sc and those of --model, for figures to ask about stored tests. */
struct jury;

/* NULL if a model cannot be found. */
struct jury *jury_open(struct arena *arena, const struct options *options, struct diag *fault);

/* As figure_request's `ask`, with a jury for its context. */
struct opinion jury_ask(void *context, int model, const struct stored_test *test);

/* It sets the fault if a model that was asked has one. */
void jury_close(struct jury *jury, struct diag *fault);

/* plot_output.c. Where a figure or its table goes, and in which form. */
struct destination {
    const char *path;                                                 /* NULL for standard output */
    void (*write_table)(struct text *out, const struct sheet *sheet); /* NULL for a picture */
    enum picture_format picture_format;
    const char *script, *data; /* the paths that --keep writes, or NULL */
};

/* It also refuses to write over results. */
bool destination_of(const struct options *options, struct destination *to, struct diag *fault);

enum exit_code destination_deliver(const struct destination *to, const struct figure *figure);

#endif
