/* What the C library leaves to its caller about file descriptors. */
#ifndef ORDEAL_CORE_DESCRIPTORS_H
#define ORDEAL_CORE_DESCRIPTORS_H

#include <stdbool.h>
#include <stddef.h>

/* Goes on after a short write or a signal. On failure errno says why. */
bool descriptor_write(int file, const void *bytes, size_t size);

/* For a new child: closes all others, the standard streams too. `is_spared` may be NULL. */
void descriptors_keep_only(int kept, bool (*is_spared)(int file));

#endif
