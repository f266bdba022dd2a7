#include "core/text.h"

#include <stdio.h>
#include <string.h>

enum {
    FIRST_CAPACITY = 64
};

struct text text_new(struct arena *arena)
{
    return (struct text){arena, arena_alloc(arena, FIRST_CAPACITY, 1), 0, FIRST_CAPACITY};
}

static void reserve(struct text *text, size_t more)
{
    if (text->length + more < text->capacity)
        return;
    text->capacity = 2 * (text->length + more + 1);
    text->chars = memcpy(arena_alloc(text->arena, text->capacity, 1), text->chars, text->length);
}

void text_append(struct text *text, const char *chars, size_t length)
{
    reserve(text, length);
    memcpy(text->chars + text->length, chars, length);
    text->length += length;
    text->chars[text->length] = '\0';
}

void text_puts(struct text *text, const char *string)
{
    text_append(text, string, strlen(string));
}

void text_vprintf(struct text *text, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    size_t room = text->capacity - text->length;
    size_t length = (size_t)vsnprintf(text->chars + text->length, room, format, arguments);
    if (length >= room) {
        reserve(text, length);
        vsnprintf(text->chars + text->length, length + 1, format, again);
    }
    va_end(again);
    text->length += length;
}

void text_printf(struct text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(text, format, arguments);
    va_end(arguments);
}

/* Far quicker than text_printf, which matters for the states of a large suite. */
void text_number(struct text *text, uint64_t number)
{
    char digits[20], *start = digits + sizeof digits;
    do
        *--start = (char)('0' + number % 10);
    while (number /= 10);
    text_append(text, start, (size_t)(digits + sizeof digits - start));
}

int compare_strings(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

bool names_have(struct names names, const char *name)
{
    for (size_t i = 0; i < names.count; i++)
        if (strcmp(names.items[i], name) == 0)
            return true;
    return false;
}

void names_add(struct arena *arena, struct names *names, const char *name)
{
    if (!names_have(*names, name))
        *ARENA_APPEND(arena, names->items, names->count) = name;
}

const char *names_join(struct arena *arena, struct names names, const char *between)
{
    struct text list = text_new(arena);
    for (size_t i = 0; i < names.count; i++)
        text_printf(&list, "%s%s", i ? between : "", names.items[i]);
    return list.chars;
}
