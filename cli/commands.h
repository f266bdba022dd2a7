/* The commands of `ordeal`. Help, the man page and completion are made from this table. */
#ifndef ORDEAL_CLI_COMMANDS_H
#define ORDEAL_CLI_COMMANDS_H

#include "cli/cli.h"

/* A NULL name ends it. */
extern const struct command commands[];

/* Or NULL. */
const struct command *command_find(const char *name);

#endif
