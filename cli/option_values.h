/* The kinds of value that options take. */
#ifndef ORDEAL_CLI_OPTION_VALUES_H
#define ORDEAL_CLI_OPTION_VALUES_H

#include "core/arena.h"

#include <stdbool.h>
#include <stdint.h>

bool parse_duration(const char *text, double *seconds);
bool parse_count(const char *text, uint64_t *count); /* above 0, and perhaps with k, M or G */
bool parse_whole(const char *text, uint64_t most, uint64_t *number);
bool parse_positive(const char *text, unsigned most, unsigned *number);
bool parse_kinds(const char *text, const char *const *names, size_t count, unsigned *mask);

/* Appends each name of the list that is new. That of a file that exists may hold commas. */
bool parse_names(struct arena *arena, const char *list, const char ***names, size_t *count);

/* The count, if it is none of them. */
size_t index_of(const char *word, const char *const *names, size_t count);

#endif
