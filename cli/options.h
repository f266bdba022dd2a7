/* Reads a command line by the table of options. */
#ifndef ORDEAL_CLI_OPTIONS_H
#define ORDEAL_CLI_OPTIONS_H

#include "cli/option_rows.h"
#include "core/scan.h"

/* NULL if the command has no such option. */
const struct option_row *option_find(const struct command *command, struct span name);

/* As options_parse; but an error says which of `all`, up to a NULL name, take a stray option. */
bool options_parse_among(const struct command *all, const struct command *command,
                         char *const *arguments, struct options *options, struct diag *diag);

#endif
