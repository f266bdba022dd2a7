/* The table of options, which parsing, help and completion read. */
#ifndef ORDEAL_CLI_OPTION_ROWS_H
#define ORDEAL_CLI_OPTION_ROWS_H

#include "cli/cli.h"

struct option_row {
    const char *name;
    const char
        *placeholder; /* "" if it takes no argument; `set` then gets what follows '=', or NULL */
    unsigned commands;
    bool (*set)(struct options *options, const char *value);
    const char *takes, *help;
};

extern const struct option_row option_rows[];
extern const size_t option_row_count;

#endif
