#include "plots/lettering.h"

#include <stdlib.h>
#include <string.h>

#define ELLIPSIS "…"

enum {
    CRAMPED = 70 /* a label with less room spends it all on what differs */
};

/* Type of 7 points, and what hinting may add. */
#define POINTS_PER_UNIT (7 * 1.02 / 100)

/* Of ASCII from the space on, in hundredths of an em of DejaVu Sans. Few faces are wider. */
static const unsigned char advances[] = {
    32, 40, 46, 84, 64, 95, 78, 28, 39,  39, 50, 84, 32, 36, 32, 34, 64, 64, 64, 64, 64, 64, 64, 64,
    64, 64, 34, 34, 84, 84, 84, 53, 100, 69, 69, 70, 77, 63, 58, 78, 75, 30, 30, 66, 56, 87, 75, 79,
    61, 79, 70, 64, 61, 73, 69, 99, 69,  61, 69, 39, 34, 39, 84, 50, 50, 62, 64, 55, 64, 62, 36, 64,
    64, 28, 28, 58, 28, 98, 64, 61, 64,  64, 41, 52, 40, 64, 59, 82, 59, 59, 53, 64, 34, 64, 84};

/* For a glyph that no font has, gnuplot's cairo terminals draw a box larger than the figure. */
static bool is_drawable(uint32_t code)
{
    static const uint32_t ranges[][2] = {{0x20, 0x7e},     {0xa1, 0xac},     {0xae, 0x2e9},
                                         {0x38e, 0x3a1},   {0x3a3, 0x482},   {0x48a, 0x4ff},
                                         {0x1e00, 0x1efb}, {0x2010, 0x2027}, {0x2074, 0x208e},
                                         {0x2190, 0x22ff}, {0x25a0, 0x25ff}, {0x2713, 0x2718}};
    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        if (code >= ranges[i][0] && code <= ranges[i][1])
            return true;
    return false;
}

uint32_t lettering_next(const char **at)
{
    uint32_t code = (unsigned char)*(*at)++;
    unsigned more = code >= 0xf0 ? 3 : code >= 0xe0 ? 2 : code >= 0xc0;
    code &= more ? 0x3fU >> more : 0xff;
    for (; more > 0 && (**at & 0xc0) == 0x80; more--)
        code = code << 6 | (*(*at)++ & 0x3f);
    return code;
}

const char *lettering_visible(struct arena *arena, const char *string)
{
    struct text out = text_new(arena);
    for (const char *at = source_utf8(arena, string); *at;) {
        const char *start = at;
        uint32_t code = lettering_next(&at);
        if (is_drawable(code))
            text_append(&out, start, (size_t)(at - start));
        else if (code == '\n' || code == '\t')
            text_puts(&out, code == '\n' ? "\\n" : "\\t");
        else
            text_printf(&out, code > 0xffff ? "\\U%08X" : "\\u%04X", (unsigned)code);
    }
    return out.chars;
}

static double advance_of(uint32_t code)
{
    return POINTS_PER_UNIT * (code >= ' ' && code <= '~' ? advances[code - ' '] : 100);
}

static double width_of_visible(const char *start, const char *end)
{
    double width = 0;
    while (start < end)
        width += advance_of(lettering_next(&start));
    return width;
}

double lettering_width(const char *string)
{
    struct arena scratch = {0};
    const char *visible = lettering_visible(&scratch, string);
    double width = width_of_visible(visible, strchr(visible, '\0'));
    arena_release(&scratch);
    return width;
}

/* The end of the longest start that fits. */
static const char *fitting_end(const char *at, double room)
{
    for (const char *next = at; *at && (room -= advance_of(lettering_next(&next))) > -1e-6;)
        at = next;
    return at;
}

static const char *step_back(const char *start, const char *at)
{
    while (at > start && (*--at & 0xc0) == 0x80)
        continue;
    return at;
}

/* The start of the longest end that fits. */
static const char *fitting_start(const char *string, double room)
{
    const char *end = strchr(string, '\0'), *at = end;
    while (at > string && width_of_visible(step_back(string, at), end) <= room)
        at = step_back(string, at);
    return at;
}

const char *lettering_shorten(struct arena *arena, const char *string, double room)
{
    string = lettering_visible(arena, string);
    if (!*fitting_end(string, room))
        return string;
    room -= lettering_width(ELLIPSIS);
    const char *head = fitting_end(string, room / 2);
    return arena_printf(arena, "%.*s" ELLIPSIS "%s", (int)(head - string), string,
                        fitting_start(head, room - width_of_visible(string, head)));
}

/* Its start, and what is around the byte at `place`. */
static const char *shorten_around(struct arena *arena, const char *string, size_t place,
                                  double room)
{
    const char *head = fitting_end(string, room < CRAMPED ? 0 : room / 4), *from = string + place;
    for (int i = 0; i < 3 && room >= CRAMPED; i++)
        from = step_back(string, from);
    if (from <= head)
        from = head;
    const char *start =
        arena_printf(arena, "%.*s%s", (int)(head - string), string, from > head ? ELLIPSIS : "");
    room -= lettering_width(start);
    const char *to = fitting_end(from, room);
    if (*to)
        to = fitting_end(from, room - lettering_width(ELLIPSIS));
    return arena_printf(arena, "%s%.*s%s", start, (int)(to - from), from, *to ? ELLIPSIS : "");
}

struct shortening {
    const char *given, *visible, *shown;
    size_t index;
};

static int compare_labels(const void *a, const void *b)
{
    const struct shortening *left = a, *right = b;
    int order = strcmp(left->shown, right->shown);
    return order ? order : strcmp(left->given, right->given);
}

/* Of sorted labels, how many from the first on look alike. */
static size_t count_alike(const struct shortening *labels, size_t count)
{
    size_t alike = 1;
    while (alike < count && strcmp(labels[0].shown, labels[alike].shown) == 0)
        alike++;
    return alike;
}

static void show_difference(struct arena *arena, struct shortening *labels, size_t count,
                            double room)
{
    const char *first = labels[0].visible, *last = labels[count - 1].visible;
    size_t place = 0;
    while (first[place] && first[place] == last[place])
        place++;
    for (size_t i = 0; first[place] != last[place] && i < count; i++)
        labels[i].shown =
            shorten_around(arena, labels[i].visible, strnlen(labels[i].visible, place), room);
}

/* Each gets its place in the list, so no two are left alike. */
static void number_apart(struct arena *arena, struct shortening *labels, size_t count, double room)
{
    if (strcmp(labels[0].given, labels[count - 1].given) == 0)
        return;
    for (struct shortening *it = labels; it < labels + count; it++) {
        const char *shown = arena_printf(arena, "#%zu", it->index + 1);
        it->shown =
            arena_printf(arena, "%s%s",
                         shorten_around(arena, it->shown, 0, room - lettering_width(shown)), shown);
    }
}

void lettering_shorten_all(struct arena *arena, const char **strings, size_t count, double room)
{
    struct shortening *labels = arena_alloc(arena, count, sizeof *labels);
    for (size_t i = 0; i < count; i++)
        labels[i] = (struct shortening){strings[i], lettering_visible(arena, strings[i]),
                                        lettering_shorten(arena, strings[i], room), i};
    for (int pass = 0; pass < 2; pass++) {
        qsort(labels, count, sizeof *labels, compare_labels);
        for (size_t i = 0, alike; i < count; i += alike) {
            alike = count_alike(labels + i, count - i);
            (pass == 0 ? show_difference : number_apart)(arena, labels + i, alike, room);
        }
    }
    for (size_t i = 0; i < count; i++)
        strings[labels[i].index] = labels[i].shown;
}

struct names lettering_wrap(struct arena *arena, const char *string, double room)
{
    struct names lines = {0};
    for (const char *at = lettering_visible(arena, string); *at; at += *at == ' ') {
        const char *end = fitting_end(at, room);
        const char *space = *end ? memrchr(at, ' ', (size_t)(end - at) + 1) : NULL;
        if (space && space > at)
            end = space;
        if (end == at)
            lettering_next(&end);
        *ARENA_APPEND(arena, lines.items, lines.count) =
            arena_string(arena, at, (size_t)(end - at));
        at = end;
    }
    return lines;
}
