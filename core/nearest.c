#include "core/nearest.h"

#include <ctype.h>
#include <limits.h>
#include <stdbool.h>
#include <string.h>
#include <strings.h>

enum {
    MAX_LENGTH = 128,
    MAX_EDITS = 3,
    MIN_ABBREVIATION = 3,
    /* A swap keeps every letter, so it is the likeliest slip. */
    SWAP_COST = 9,
    EDIT_COST = 10,
    ABBREVIATION_COST = 15
};

static bool is_same(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

static unsigned least(unsigned a, unsigned b)
{
    return a < b ? a : b;
}

/* The cheapest edits from one to the other. A row needs only the two before it. */
static unsigned edit_cost(const char *a, size_t a_length, const char *b, size_t b_length)
{
    unsigned rows[3][MAX_LENGTH + 1] = {0};
    for (size_t i = 0; i <= a_length; i++) {
        unsigned *row = rows[i % 3];
        const unsigned *above = rows[(i + 2) % 3], *two_above = rows[(i + 1) % 3];
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                row[j] = (unsigned)(i + j) * EDIT_COST;
                continue;
            }
            row[j] = least(least(above[j], row[j - 1]) + EDIT_COST,
                           above[j - 1] + (is_same(a[i - 1], b[j - 1]) ? 0 : EDIT_COST));
            if (i > 1 && j > 1 && is_same(a[i - 1], b[j - 2]) && is_same(a[i - 2], b[j - 1]))
                row[j] = least(row[j], two_above[j - 2] + SWAP_COST);
        }
    }
    return rows[a_length % 3][b_length];
}

/* UINT_MAX if the name is not near. */
static unsigned cost_of(const char *word, const char *name)
{
    size_t word_length = strlen(word), name_length = strlen(name);
    if (word_length == 0 || word_length > MAX_LENGTH || name_length > MAX_LENGTH)
        return UINT_MAX;
    unsigned cost = edit_cost(word, word_length, name, name_length);
    if (word_length >= MIN_ABBREVIATION && strncasecmp(word, name, word_length) == 0)
        return least(cost, ABBREVIATION_COST);
    unsigned edits = least((unsigned)(word_length + 1) / 3, MAX_EDITS);
    return cost <= edits * EDIT_COST ? cost : UINT_MAX;
}

void nearest_offer(struct nearest *nearest, const char *name)
{
    unsigned cost = cost_of(nearest->word + strspn(nearest->word, "-"), name + strspn(name, "-"));
    if (cost < (nearest->name ? nearest->cost : UINT_MAX)) {
        nearest->name = name;
        nearest->cost = cost;
    }
}

const char *nearest_of(const char *word, const char *const *names)
{
    struct nearest nearest = {.word = word};
    for (; *names; names++)
        nearest_offer(&nearest, *names);
    return nearest.name;
}

const char *nearest_hint(struct arena *arena, const char *name)
{
    return name ? arena_printf(arena, "; did you mean '%s'?", name) : "";
}
