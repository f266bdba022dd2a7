/* A checksum of a static executable's code and constants, the same in its file and in memory. */
#ifndef ORDEAL_CORE_IMAGE_H
#define ORDEAL_CORE_IMAGE_H

#include <stdbool.h>
#include <stdint.h>

/* `start` is its ELF header, which is aligned. */
uint64_t image_hash(const void *start, bool is_loaded);

#endif
