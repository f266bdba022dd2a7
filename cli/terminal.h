/* Standard output, standard error and Ctrl-C. */
#ifndef ORDEAL_CLI_TERMINAL_H
#define ORDEAL_CLI_TERMINAL_H

#include "cli/cli.h"
#include "core/interrupt.h"

#include <stdio.h>

/* From now on SIGINT, SIGTERM and SIGHUP only set `interrupted`. */
void catch_interrupts(void);

/*
 * Undoes what a careless parent may have left us, so that files and children are our own. From now
 * on a closed pipe and a limit on file size are errors like a full disk, and a command that has
 * lost some of its standard output cannot exit with 0.
 */
void reset_inheritance(void);

bool is_interactive(FILE *stream);
bool wants_colour(FILE *stream);

/* Prints to standard error, with the line and a caret, and returns the exit code that it earns. */
enum exit_code print_diag(const struct diag *diag);

/* For what does not bear on the exit code. It prints nothing for no fault. */
void print_warning(const struct diag *diag);

/* Prints and flushes. A failure, such as a full disk, is reported here. */
bool print_results(const struct text *text);

enum exit_code worse_exit_code(enum exit_code a, enum exit_code b);

#endif
