#include "core/list.h"

#include "core/signs.h"

#include <ctype.h>
#include <string.h>

static char *trimmed(struct arena *arena, const char *text, size_t length)
{
    for (; length > 0 && isspace((unsigned char)*text); length--)
        text++;
    while (length > 0 && isspace((unsigned char)text[length - 1]))
        length--;
    return arena_string(arena, text, length);
}

/* name = [ "@" ] ( QUOTE any text QUOTE | any text ) [ BLANK "#" any text ] */
static char *bare_name(struct arena *arena, const char *line)
{
    const char *open = line + (*line == '@');
    const char *close = *open == '"' || *open == '\'' ? strchr(open + 1, *open) : NULL;
    if (close && strchr("#", close[1 + strspn(close + 1, " \t")]))
        return arena_printf(arena, "%.*s%.*s", (int)(open - line), line, (int)(close - open - 1),
                            open + 1);
    size_t length = 1;
    while (line[length] && !(line[length] == '#' && isblank((unsigned char)line[length - 1])))
        length++;
    return trimmed(arena, line, length);
}

/* Before a blank, a backslash is a shell's; elsewhere it separates folders, as on Windows. */
static char *without_backslashes(struct arena *arena, const char *name)
{
    char *copy = arena_string(arena, name, strlen(name)), *out = copy;
    for (; *name; name++)
        if (*name != '\\' || name[1] != ' ')
            *out++ = (char)(*name == '\\' ? '/' : *name);
    *out = '\0';
    return copy;
}

struct names list_readings(struct arena *arena, const char **next)
{
    struct names readings = {0};
    const char *line = *next;
    size_t length = strcspn(line, "\r\n");
    *next += length + (line[length] == '\r');
    *next += **next == '\n';
    const char *typed = trimmed(arena, line, length), *plain = signs_replace_all(arena, typed);
    plain = trimmed(arena, plain, strlen(plain));
    if (!*plain || *plain == '#')
        return readings;
    const char *bare = bare_name(arena, plain);
    const char *const all[] = {typed, plain, bare_name(arena, typed), bare,
                               without_backslashes(arena, bare)};
    for (size_t i = 0; *bare && i < COUNT_OF(all); i++)
        if (i == 0 || strcmp(all[i], all[i - 1]) != 0)
            *ARENA_APPEND(arena, readings.items, readings.count) = all[i];
    return readings;
}
