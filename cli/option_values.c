#include "cli/option_values.h"

#include "core/scan.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct unit {
    const char *suffix;
    double factor;
};

/* quantity = DIGITS [ "." DIGITS ] UNIT */
static bool parse_quantity(const char *text, const struct unit *units, double *quantity)
{
    size_t digits = strspn(text, "0123456789.");
    char *end;
    double number = strtod(text, &end);
    while (units->suffix && strcmp(units->suffix, end) != 0)
        units++;
    *quantity = number * units->factor;
    return end == text + digits && *quantity > 0 && *quantity < 1e15;
}

bool parse_duration(const char *text, double *seconds)
{
    static const struct unit units[] = {{"ms", 1e-3}, {"s", 1}, {"m", 60},
                                        {"h", 3600},  {"", 1},  {NULL, 0}};
    return parse_quantity(text, units, seconds);
}

bool parse_whole(const char *text, uint64_t most, uint64_t *number)
{
    char *end;
    *number = strtoull(text, &end, 10);
    return isdigit((unsigned char)text[0]) && !*end && *number <= most;
}

size_t index_of(const char *word, const char *const *names, size_t count)
{
    size_t index = 0;
    while (index < count && !(names[index] && strcmp(word, names[index]) == 0))
        index++;
    return index;
}

/* kinds = "all" | "none" | KIND { "," KIND } */
bool parse_positive(const char *text, unsigned most, unsigned *number)
{
    uint64_t whole;
    bool valid = parse_whole(text, most, &whole) && whole > 0;
    *number = (unsigned)whole;
    return valid;
}

bool parse_kinds(const char *text, const char *const *names, size_t count, unsigned *mask)
{
    bool all = strcmp(text, "all") == 0 || strcmp(text, "on") == 0;
    *mask = all ? (1U << count) - 1 : 0;
    if (all || strcmp(text, "none") == 0 || strcmp(text, "off") == 0)
        return true;
    do {
        struct span word = {text, (int)strcspn(text, ",")};
        size_t kind = 0;
        while (kind < count && !span_is(word, names[kind]))
            kind++;
        if (kind == count)
            return false;
        *mask |= 1U << kind;
        text += word.length;
    } while (*text++);
    return true;
}

bool parse_count(const char *text, uint64_t *count)
{
    static const struct unit units[] = {{"", 1},    {"k", 1e3}, {"K", 1e3},
                                        {"M", 1e6}, {"G", 1e9}, {NULL, 0}};
    double number;
    if (!parse_quantity(text, units, &number) || number < 1 || fabs(number - round(number)) > 1e-3)
        return false;
    *count = (uint64_t)llround(number);
    return true;
}

/* Takes a name from a list, up to its comma or end. */
static const char *parse_listed_name(struct arena *arena, const char **list)
{
    const char *start = *list, *first = start + strcspn(start, ",");
    for (*list = start + strlen(start); *list > first;
         *list = memrchr(start, ',', (size_t)(*list - start))) {
        const char *path = arena_string(arena, start, (size_t)(*list - start));
        if (access(path, F_OK) == 0)
            return path;
    }
    start += strspn(start, " ");
    return arena_string(arena, start, (size_t)(first - start));
}

bool parse_names(struct arena *arena, const char *list, const char ***names, size_t *count)
{
    do {
        const char *name = parse_listed_name(arena, &list);
        if (!name[0])
            return false;
        if (index_of(name, *names, *count) == *count)
            *ARENA_APPEND(arena, *names, *count) = name;
    } while (*list++);
    return true;
}
