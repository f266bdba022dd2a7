#include "core/diag.h"

#include "core/source.h"

#include <stdio.h>
#include <string.h>

enum {
    CONTEXT_BYTES = 100
};

static bool is_continuation(char byte)
{
    return ((unsigned char)byte & 0xc0) == 0x80;
}

static unsigned count_characters(const char *from, const char *to)
{
    unsigned count = 0;
    for (; from < to; from++)
        count += !is_continuation(*from);
    return count;
}

static void locate(struct diag *diag, const struct source *source, const char *at)
{
    const char *start = at;
    while (start > source->text && start[-1] != '\n')
        start--;
    diag->line = source_line(source, at);
    diag->column = count_characters(start, at) + 1;

    if (at - start > CONTEXT_BYTES)
        start = at - CONTEXT_BYTES;
    while (is_continuation(*start))
        start++;
    size_t length = strcspn(start, "\n");
    if (length >= sizeof diag->excerpt)
        length = sizeof diag->excerpt - 1;
    while (is_continuation(start[length]))
        length--;
    for (size_t i = 0; i < length; i++)
        diag->excerpt[i] = (char)((unsigned char)start[i] < ' ' ? ' ' : start[i]);
    diag->caret = count_characters(start, at);
}

bool diag_vat(struct diag *diag, enum diag_kind kind, const struct source *source, const char *at,
              const char *format, va_list arguments)
{
    if (diag->kind != DIAG_NONE)
        return false;
    *diag = (struct diag){.kind = kind};
    vsnprintf(diag->message, sizeof diag->message, format, arguments);
    if (source)
        snprintf(diag->file, sizeof diag->file, "%s", source->path);
    if (source && at)
        locate(diag, source, at);
    return false;
}

bool diag_at(struct diag *diag, enum diag_kind kind, const struct source *source, const char *at,
             const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    diag_vat(diag, kind, source, at, format, arguments);
    va_end(arguments);
    return false;
}

bool diag_in_file(struct diag *diag, enum diag_kind kind, const char *path, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    diag_vat(diag, kind, &(struct source){.path = path}, NULL, format, arguments);
    va_end(arguments);
    return false;
}

bool diag_set(struct diag *diag, enum diag_kind kind, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    diag_vat(diag, kind, NULL, NULL, format, arguments);
    va_end(arguments);
    return false;
}

char *diag_string(struct arena *arena, const struct diag *diag)
{
    if (diag->line)
        return arena_printf(arena, "%s:%u:%u: %s", diag->file, diag->line, diag->column,
                            diag->message);
    return arena_printf(arena, "%s%s%s", diag->file, diag->file[0] ? ": " : "", diag->message);
}
