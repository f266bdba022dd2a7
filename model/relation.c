#include "model/relation.h"

#include <string.h>

static void clear(struct shape shape, uint64_t *relation)
{
    memset(relation, 0, shape.events * shape.words * sizeof *relation);
}

static size_t first_event(size_t word, uint64_t bits)
{
    return 64 * word + (size_t)__builtin_ctzll(bits);
}

bool bits_empty(const uint64_t *bits, size_t words)
{
    uint64_t any = 0;
    for (size_t i = 0; i < words; i++)
        any |= bits[i];
    return !any;
}

void relation_sequence(struct shape shape, uint64_t *result, const uint64_t *a, const uint64_t *b)
{
    size_t words = shape.words;
    for (size_t row = 0; row < shape.events * words; row += words) {
        for (size_t out = 0; out < words; out++) {
            uint64_t reached = 0;
            for (size_t w = 0; w < words; w++)
                for (uint64_t via = a[row + w]; via; via &= via - 1)
                    reached |= b[first_event(w, via) * words + out];
            result[row + out] = reached;
        }
    }
}

void relation_inverse(struct shape shape, uint64_t *result, const uint64_t *a)
{
    clear(shape, result);
    for (size_t event = 0; event < shape.events; event++)
        for (size_t w = 0; w < shape.words; w++)
            for (uint64_t next = a[event * shape.words + w]; next; next &= next - 1)
                relation_add(shape, result, first_event(w, next), event);
}

/* Warshall's algorithm. */
void relation_closure(struct shape shape, uint64_t *result, const uint64_t *a)
{
    size_t words = shape.words;
    memcpy(result, a, shape.events * words * sizeof *result);
    for (size_t via = 0; via < shape.events; via++)
        for (uint64_t *row = result; row < result + shape.events * words; row += words)
            if (set_has(row, via))
                for (size_t w = 0; w < words; w++)
                    row[w] |= result[via * words + w];
}

void relation_product(struct shape shape, uint64_t *result, const uint64_t *from,
                      const uint64_t *to)
{
    for (size_t event = 0; event < shape.events; event++)
        for (size_t w = 0; w < shape.words; w++)
            result[event * shape.words + w] = set_has(from, event) ? to[w] : 0;
}

void relation_identity(struct shape shape, uint64_t *result, const uint64_t *set)
{
    clear(shape, result);
    for (size_t event = 0; event < shape.events; event++)
        if (set_has(set, event))
            relation_add(shape, result, event, event);
}

void relation_domain(struct shape shape, uint64_t *set, const uint64_t *a)
{
    memset(set, 0, shape.words * sizeof *set);
    for (size_t event = 0; event < shape.events; event++)
        if (!bits_empty(a + event * shape.words, shape.words))
            set_add(set, event);
}

bool relation_irreflexive(struct shape shape, const uint64_t *a)
{
    for (size_t event = 0; event < shape.events; event++)
        if (set_has(a + event * shape.words, event))
            return false;
    return true;
}

/* Peels off events that lead to none that is left. Going backwards clears a thread in one pass. */
bool relation_acyclic(struct shape shape, const uint64_t *a)
{
    uint64_t peeled[MAX_EVENTS / 64] = {0};
    size_t left = shape.events;
    for (size_t before = SIZE_MAX; left > 0 && left < before;) {
        before = left;
        for (size_t event = shape.events; event-- > 0;) {
            if (set_has(peeled, event))
                continue;
            uint64_t onward = 0;
            for (size_t w = 0; w < shape.words; w++)
                onward |= a[event * shape.words + w] & ~peeled[w];
            if (!onward) {
                set_add(peeled, event);
                left--;
            }
        }
    }
    return left == 0;
}
