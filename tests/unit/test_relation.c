/* Bit matrices against their definitions, on both sides of a word's width. */
#include "tests/unit/unit.h"

#include "core/random.h"
#include "model/relation.h"

static uint64_t *blank(struct shape shape)
{
    return arena_alloc(&scratch, shape.events * shape.words, sizeof(uint64_t));
}

static bool has(struct shape shape, const uint64_t *relation, size_t from, size_t to)
{
    return set_has(relation + from * shape.words, to);
}

/* Sparse enough that some are acyclic. */
static uint64_t *random_relation(struct random *random, struct shape shape)
{
    uint64_t *relation = blank(shape);
    for (size_t i = 0; i < shape.events * 3 / 4; i++)
        relation_add(shape, relation, random_below(random, (unsigned)shape.events),
                     random_below(random, (unsigned)shape.events));
    return relation;
}

static bool reaches(struct shape shape, const uint64_t *relation, size_t from, size_t to,
                    bool *seen)
{
    for (size_t via = 0; via < shape.events; via++) {
        if (seen[via] || !has(shape, relation, from, via))
            continue;
        seen[via] = true;
        if (via == to || reaches(shape, relation, via, to, seen))
            return true;
    }
    return false;
}

/* Returns whether `a` has a cycle. */
static bool compare_with_definitions(struct shape shape, const uint64_t *a, const uint64_t *b)
{
    uint64_t *sequence = blank(shape), *inverse = blank(shape), *closure = blank(shape);
    relation_sequence(shape, sequence, a, b);
    relation_inverse(shape, inverse, a);
    relation_closure(shape, closure, a);
    bool cyclic = false;
    for (size_t from = 0; from < shape.events; from++) {
        for (size_t to = 0; to < shape.events; to++) {
            bool joined = false, seen[MAX_EVENTS] = {false};
            for (size_t via = 0; via < shape.events; via++)
                joined |= has(shape, a, from, via) && has(shape, b, via, to);
            bool reached = reaches(shape, a, from, to, seen);
            cyclic |= reached && from == to;
            EXPECT(has(shape, sequence, from, to) == joined);
            EXPECT(has(shape, inverse, from, to) == has(shape, a, to, from));
            EXPECT(has(shape, closure, from, to) == reached);
        }
    }
    EXPECT(relation_acyclic(shape, a) == !cyclic);
    EXPECT(relation_irreflexive(shape, closure) == !cyclic);
    return cyclic;
}

static void operations_match_their_definitions(void)
{
    static const size_t sizes[] = {1, 7, 63, 64, 65, 130};
    struct random random = {1};
    unsigned cyclic = 0, rounds = 36;
    for (unsigned round = 0; round < rounds; round++) {
        struct shape shape = shape_of(sizes[round % COUNT_OF(sizes)]);
        const uint64_t *a = random_relation(&random, shape);
        cyclic += compare_with_definitions(shape, a, random_relation(&random, shape));
    }
    EXPECT(cyclic > 0 && cyclic < rounds);
}

void relation_tests(void)
{
    RUN(operations_match_their_definitions);
}
