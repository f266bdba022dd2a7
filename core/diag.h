/* Why something could not be done. Library code fills a diagnostic; only cli/ prints it. */
#ifndef ORDEAL_CORE_DIAG_H
#define ORDEAL_CORE_DIAG_H

#include "core/arena.h"

#include <stdarg.h>
#include <stdbool.h>

struct source;

enum diag_kind {
    DIAG_NONE,
    DIAG_INPUT,     /* the user's file or option is wrong */
    DIAG_UNDECIDED, /* the input may be right, but it cannot be run or judged here */
};

/* Self-contained, so that it outlives the arena of what it describes. Zeroed means no fault. */
struct diag {
    enum diag_kind kind;
    unsigned line, column; /* from 1; 0 when there is no position */
    unsigned caret;        /* characters of `excerpt` before the fault */
    char file[1024];
    char message[512];
    char excerpt[160];
};

/* The first fault is kept and later ones are ignored. All return false, to be returned in turn. */
bool diag_set(struct diag *diag, enum diag_kind kind, const char *format, ...) PRINTF_LIKE(3, 4);
bool diag_in_file(struct diag *diag, enum diag_kind kind, const char *path, const char *format, ...)
    PRINTF_LIKE(4, 5);
bool diag_at(struct diag *diag, enum diag_kind kind, const struct source *source, const char *at,
             const char *format, ...) PRINTF_LIKE(5, 6);
bool diag_vat(struct diag *diag, enum diag_kind kind, const struct source *source, const char *at,
              const char *format, va_list arguments) PRINTF_LIKE(5, 0);

/* "file:line:column: message", less the parts that it lacks. */
char *diag_string(struct arena *arena, const struct diag *diag);

#endif
