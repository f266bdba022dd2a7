/* A string that grows in an arena. */
#ifndef ORDEAL_CORE_TEXT_H
#define ORDEAL_CORE_TEXT_H

#include "core/arena.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>

struct text {
    struct arena *arena;
    char *chars; /* always terminated */
    size_t length, capacity;
};

struct text text_new(struct arena *arena);
void text_append(struct text *text, const char *chars, size_t length);
void text_puts(struct text *text, const char *string);
void text_number(struct text *text, uint64_t number);
void text_printf(struct text *text, const char *format, ...) PRINTF_LIKE(2, 3);
void text_vprintf(struct text *text, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

struct names {
    const char **items;
    size_t count;
};

bool names_have(struct names names, const char *name);
void names_add(struct arena *arena, struct names *names, const char *name); /* unless it is there */
const char *names_join(struct arena *arena, struct names names, const char *between);

static inline const char *or_empty(const char *string)
{
    return string ? string : "";
}

/* For qsort and bsearch on an array of strings. */
int compare_strings(const void *a, const void *b);

#endif
