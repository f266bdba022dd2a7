/* A file that names other files, one on each line, as people type or paste them. */
#ifndef ORDEAL_CORE_LIST_H
#define ORDEAL_CORE_LIST_H

#include "core/text.h"

/*
 * Moves past a line, and returns what it may name: itself, since a file's name can hold anything,
 * then ever more of what is left without typographic signs, a comment, quotes and backslashes.
 * Empty if it names nothing.
 */
struct names list_readings(struct arena *arena, const char **next);

#endif
