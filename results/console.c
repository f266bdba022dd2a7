#include "results/console.h"

#include <ctype.h>
#include <string.h>

#define BLANKS " \t"
#define DIGITS "0123456789"
#define BYTE_ORDER_MARK "\ufeff" /* files that were joined have one each */

enum {
    ESCAPE = 0x1b,
    MAX_STAMP_LENGTH = 64,
    MAX_DATE_WORDS = 3
};

static const char *past_range(const char *at, char low, char high)
{
    while (*at >= low && *at <= high)
        at++;
    return at;
}

/* ECMA-48's sequences: colours and the like after '[', a window's title after ']', or one code. */
static const char *past_escape(const char *at)
{
    if (*++at == ']') {
        at += strcspn(at, "\a\x1b\n");
        return at + (*at == '\a');
    }
    bool has_parameters = *at == '[';
    at = past_range(has_parameters ? past_range(at + 1, '0', '?') : at, ' ', '/');
    return at + (*at >= '0' && *at <= '~');
}

const struct source *console_without_escapes(struct arena *arena, const struct source *source)
{
    if (!strchr(source->text, ESCAPE))
        return source;
    char *text = arena_alloc(arena, source->length + 1, 1), *out = text;
    for (const char *at = source->text; *at;)
        if (*at == ESCAPE)
            at = past_escape(at);
        else
            *out++ = *at++;
    struct source plain = {.path = source->path, .text = text, .length = (size_t)(out - text)};
    return arena_copy(arena, &plain, 1, sizeof plain);
}

/* A '9' in the shape stands for any digit. */
static bool has_shape(const char *at, const char *end, const char *shape)
{
    for (; at + strlen(shape) <= end; at++) {
        size_t i = 0;
        while (shape[i] && (shape[i] == '9' ? isdigit((unsigned char)at[i]) : at[i] == shape[i]))
            i++;
        if (!shape[i])
            return true;
    }
    return false;
}

static const char *word_end(const char *at)
{
    return at + strcspn(at, BLANKS "\n");
}

static const char *next_word(const char *at)
{
    at = word_end(at);
    return at + strspn(at, BLANKS);
}

/* The kernel's "[   12.345678]", or a terminal program's "[2025-01-31 10:11:12.345]". */
static const char *past_bracketed_stamp(const char *at)
{
    const char *end = at + 1;
    while (end < at + MAX_STAMP_LENGTH && *end && !strchr("[]{=;\n", *end))
        end++;
    bool is_stamp = *end == ']' && end[1] != '=' &&
                    (has_shape(at, end, "9:99") ||
                     (has_shape(at, end, "9.9") && at + 1 + strspn(at + 1, DIGITS " .+") == end));
    return is_stamp ? end + 1 : NULL;
}

static bool is_date_word(const char *at)
{
    static const char names[] = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec "
                                "Mon Tue Wed Thu Fri Sat Sun ";
    size_t length = (size_t)(word_end(at) - at);
    return (length == 3 && isupper((unsigned char)*at) && memmem(names, strlen(names), at, 3)) ||
           (length > 0 && strspn(at, DIGITS "-/.") == length);
}

/* The system log has "HOST PROGRAM[PID]:" after its stamp. */
static const char *past_sender(const char *at)
{
    const char *program = next_word(at + strspn(at, BLANKS)), *end = word_end(program);
    return end - program > 3 && has_shape(end - 3, end, "9]:") ? end : at;
}

/* "1738318272.123456", "10:11:12", "2025-01-31T10:11:12.345Z" or "Jan 31 10:11:12". */
static const char *past_bare_stamp(const char *at)
{
    const char *point = at + strspn(at, DIGITS);
    if (point > at && *point == '.' && strspn(point + 1, DIGITS) > 3 &&
        point + 1 + strspn(point + 1, DIGITS) == word_end(at))
        return word_end(at);
    for (unsigned words = 0; words < MAX_DATE_WORDS && is_date_word(at); words++)
        at = next_word(at);
    const char *end = at + strspn(at, DIGITS "-+:.,/_TZ");
    return has_shape(at, end, "9:99:99") && end == word_end(at) ? past_sender(end) : NULL;
}

/* Or NULL. */
static const char *past_stamp(const char *at)
{
    if (strncmp(at, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0)
        return at + strlen(BYTE_ORDER_MARK);
    return *at == '[' ? past_bracketed_stamp(at) : *at == '{' ? NULL : past_bare_stamp(at);
}

const char *console_line_start(const char *at)
{
    const char *start;
    do
        start = at + strspn(at, BLANKS "\r\n\v\f");
    while ((at = past_stamp(start)));
    return start;
}
