/* Runs a tool from PATH on files that exist only in memory, so that none can be left behind. */
#ifndef ORDEAL_GENERATOR_PROCESS_H
#define ORDEAL_GENERATOR_PROCESS_H

#include "core/diag.h"
#include "core/text.h"

enum tool_status {
    TOOL_SUCCEEDED,
    TOOL_REFUSED, /* it ran, and exited with a failure */
    TOOL_BROKEN,  /* it could not be run, or was killed; the diagnostic says which */
};

struct tool {
    const char *role;             /* "assembler" */
    const char *package;          /* or NULL */
    const char *const *arguments; /* ending with NULL */
};

/* Whether this path, or this name on PATH, is a program. */
bool tool_is_there(struct arena *arena, const char *name);

/* Sets `output` to what the tool printed on either stream, in English. */
enum tool_status tool_run(struct arena *arena, struct tool tool, const char **output,
                          struct diag *diag);

/* Replaces the text with what the tool prints when it reads it. */
bool tool_filter(struct tool tool, struct text *text, struct diag *diag);

/* A file that child processes inherit, empty or with this text; or -1. The caller closes it. */
int memory_file(struct diag *diag);
int memory_file_of(const struct text *text, struct diag *diag);
const char *memory_file_path(struct arena *arena, int file);

/* Into an empty text. */
void memory_file_read(int file, struct text *text);

#endif
