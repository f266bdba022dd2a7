/* What --help prints. tools/man-page.sh makes the man page from it, and so knows its layout. */
#ifndef ORDEAL_CLI_HELP_H
#define ORDEAL_CLI_HELP_H

#include "cli/cli.h"
#include "core/text.h"

/* `all` ends with a NULL name. */
struct text help_overview(struct arena *arena, const struct command *all);

struct text help_of(struct arena *arena, const struct command *command);

#endif
