/* A result file: JSON Lines, only ever appended to, a whole record at a time. */
#ifndef ORDEAL_RESULTS_FILE_H
#define ORDEAL_RESULTS_FILE_H

#include "core/diag.h"
#include "core/text.h"

struct result_file {
    const char *path;
    int descriptor;
};

/* Creates the file or appends to it, but refuses one that holds something other than results. */
bool result_file_open(struct result_file *file, const char *path, struct diag *diag);

/* The same for another `kind` of file, such as "a profile", which always starts with `opening`. */
bool result_file_open_as(struct result_file *file, const char *path, const char *opening,
                         const char *kind, struct diag *diag);

/*
 * As result_file_open, for one who goes by what the file holds: it must be a regular file, and no
 * other run may write to it meanwhile. `warning` says if that cannot be enforced.
 */
bool result_file_take(struct result_file *file, const char *path, struct diag *warning,
                      struct diag *diag);

/*
 * Call it after result_file_take. A last line that is cut becomes the text of a whole `cut` line,
 * so that nothing is lost and any JSON tool reads the file; `warning` says so.
 */
bool result_file_mend(struct result_file *file, struct diag *warning, struct diag *diag);

bool result_file_is_at(const struct result_file *file, const char *path);

/* After a failure the file ends with its last whole line. */
bool result_file_append(struct result_file *file, const struct text *lines, struct diag *diag);
bool result_file_close(struct result_file *file, struct diag *diag);

#endif
