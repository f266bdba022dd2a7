/* The files and folders that -o names. */
#ifndef ORDEAL_CLI_FILES_H
#define ORDEAL_CLI_FILES_H

#include "cli/cli.h"

/* With any that lead to it. It may be there already. */
bool make_folder(struct arena *arena, const char *path, struct diag *diag);

bool save_text(const char *path, const char *text, struct diag *diag);

/* Its first bytes; none unless it is an ordinary file. */
const char *file_opening(struct arena *arena, const char *path);

/* Whether it looks like a result file, or is one of those that the command reads. */
bool file_holds_results(const struct options *options, const char *path);

#endif
