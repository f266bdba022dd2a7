/* What a terminal or a logger adds to a log or a result file that it captures. */
#ifndef ORDEAL_RESULTS_CONSOLE_H
#define ORDEAL_RESULTS_CONSOLE_H

#include "core/source.h"

/* Less a terminal's escape sequences: the source itself, or a copy in the arena. */
const struct source *console_without_escapes(struct arena *arena, const struct source *source);

/* From the start of a line, past blanks, blank lines and time stamps. */
const char *console_line_start(const char *at);

#endif
