/* The one writer of whole files. */
#ifndef ORDEAL_GENERATOR_SAVE_H
#define ORDEAL_GENERATOR_SAVE_H

#include "core/diag.h"
#include "core/text.h"

/*
 * An ordinary file appears whole or not at all, and a failure leaves an earlier one as it was. A
 * symbolic link is followed, and stays. A device, a FIFO and /dev/stdout are simply written to.
 * The mode is subject to the umask; a file that is replaced hands on its own.
 */
bool file_save(const char *path, const char *bytes, size_t size, unsigned mode, struct diag *diag);
bool text_save(const struct text *bytes, const char *path, unsigned mode, struct diag *diag);

/* Whether the path stands for a descriptor that we were given, as /dev/stdout does. */
bool path_is_stream(const char *path);

#endif
