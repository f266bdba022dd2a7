/* From the bytes of a text file, in whichever encoding an editor saved them, to UTF-8. */
#ifndef ORDEAL_CORE_ENCODING_H
#define ORDEAL_CORE_ENCODING_H

#include "core/diag.h"
#include "core/text.h"

/* "UTF-16LE" or the like; NULL if ASCII has one byte in this text. */
const char *encoding_if_wide(const char *bytes, size_t size);

/* Bytes that are not UTF-8 are read as Windows-1252; the syntax of every format is ASCII. */
struct text encoding_repair(struct arena *arena, const char *bytes, size_t size);

/* Fails for what is not text. `path` is for the message. */
bool encoding_decode(struct text *out, struct arena *arena, const char *path, const char *bytes,
                     size_t size, struct diag *diag);

/* The character at `*at`, in valid UTF-8, which is moved past it. */
uint32_t utf8_next(const char **at);

#endif
