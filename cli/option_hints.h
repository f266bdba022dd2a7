/* What a user may have meant by an option or a value that was refused. */
#ifndef ORDEAL_CLI_OPTION_HINTS_H
#define ORDEAL_CLI_OPTION_HINTS_H

#include "cli/option_rows.h"
#include "core/text.h"

/*
 * The fixed words that an option takes, read from the start of its `takes`: "a, b or c", "all, or
 * some of a,b,c", "a, b or a file's name". Of "=a" it gives "a", and of "a:REST", "a:".
 */
struct names option_choices(struct arena *arena, const struct option_row *row);

/* Each is the end of a message. `all` is the program's commands, up to a NULL name. */
const char *option_name_hint(struct arena *arena, const struct command *all,
                             const struct command *command, const char *name);
const char *option_value_hint(struct arena *arena, const struct option_row *row, const char *value);

#endif
