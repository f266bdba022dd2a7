#include "model/evaluate.h"

#include <string.h>

struct evaluator evaluator_new(struct arena *arena, const struct model *model, struct shape shape,
                               uint64_t *const *primitives)
{
    return (struct evaluator){
        .arena = arena,
        .model = model,
        .shape = shape,
        .primitives = primitives,
        .values = arena_alloc(arena, model->node_count, sizeof(uint64_t *)),
        .stamps = arena_alloc(arena, model->node_count, sizeof(uint64_t)),
    };
}

/* A node of no particular sort is empty, and large enough to be read as either. */
static size_t words_of(const struct evaluator *evaluator, const struct node *node)
{
    struct shape shape = evaluator->shape;
    return node->sort == SORT_SET || !shape.events ? shape.words : shape.events * shape.words;
}

static uint64_t *storage(struct evaluator *evaluator, size_t index)
{
    if (!evaluator->values[index])
        evaluator->values[index] =
            arena_alloc(evaluator->arena, words_of(evaluator, &evaluator->model->nodes[index]),
                        sizeof(uint64_t));
    return evaluator->values[index];
}

static const uint64_t *value_of(struct evaluator *evaluator, size_t index);

/* Iterates a `let rec` from empty values. The compiler has checked that they can only grow. */
static void solve(struct evaluator *evaluator, const struct node *group)
{
    const struct node *nodes = evaluator->model->nodes;
    for (size_t i = group->first; i < group->bodies; i++) {
        memset(storage(evaluator, i), 0, words_of(evaluator, &nodes[i]) * sizeof(uint64_t));
        evaluator->stamps[i] = evaluator->candidate;
    }
    for (bool changed = true; changed;) {
        changed = false;
        memset(evaluator->stamps + group->bodies, 0,
               (group->end - group->bodies) * sizeof(uint64_t));
        for (size_t i = group->first; i < group->bodies; i++) {
            const uint64_t *body = value_of(evaluator, nodes[i].a);
            for (size_t w = 0; w < words_of(evaluator, &nodes[i]); w++) {
                changed |= (body[w] & ~evaluator->values[i][w]) != 0;
                evaluator->values[i][w] |= body[w];
            }
        }
    }
}

static void compute(struct evaluator *evaluator, const struct node *node, uint64_t *result)
{
    const uint64_t *a = value_of(evaluator, node->a), *b = value_of(evaluator, node->b);
    size_t words = words_of(evaluator, node);
    switch (node->op) {
    case NODE_UNION:
        for (size_t w = 0; w < words; w++)
            result[w] = a[w] | b[w];
        break;
    case NODE_INTERSECTION:
        for (size_t w = 0; w < words; w++)
            result[w] = a[w] & b[w];
        break;
    case NODE_DIFFERENCE:
        for (size_t w = 0; w < words; w++)
            result[w] = a[w] & ~b[w];
        break;
    case NODE_SEQUENCE:
        relation_sequence(evaluator->shape, result, a, b);
        break;
    case NODE_PRODUCT:
        relation_product(evaluator->shape, result, a, b);
        break;
    case NODE_CLOSURE:
        relation_closure(evaluator->shape, result, a);
        break;
    case NODE_INVERSE:
        relation_inverse(evaluator->shape, result, a);
        break;
    case NODE_IDENTITY:
        relation_identity(evaluator->shape, result, a);
        break;
    default:
        relation_domain(evaluator->shape, result, a);
    }
}

static const uint64_t *value_of(struct evaluator *evaluator, size_t index)
{
    const struct node *node = &evaluator->model->nodes[index];
    if (node->op == NODE_PRIMITIVE)
        return evaluator->primitives[node->a];
    uint64_t stamp = evaluator->stamps[index];
    if (stamp == evaluator->candidate || (stamp && !node->trend))
        return evaluator->values[index];

    uint64_t *result = storage(evaluator, index);
    if (node->op == NODE_RECURSIVE)
        solve(evaluator, node);
    else if (node->op != NODE_EMPTY)
        compute(evaluator, node, result);
    evaluator->stamps[index] = evaluator->candidate;
    return result;
}

bool evaluator_holds(struct evaluator *evaluator, const struct check *check)
{
    const uint64_t *value = value_of(evaluator, check->node);
    if (check->test == CHECK_ACYCLIC)
        return relation_acyclic(evaluator->shape, value) != check->negated;
    if (check->test == CHECK_IRREFLEXIVE)
        return relation_irreflexive(evaluator->shape, value) != check->negated;
    size_t words = words_of(evaluator, &evaluator->model->nodes[check->node]);
    return bits_empty(value, words) != check->negated;
}

bool evaluator_allows(struct evaluator *evaluator, bool partial)
{
    const struct model *model = evaluator->model;
    evaluator->candidate++;
    for (const struct check *check = model->checks; check < model->checks + model->check_count;
         check++) {
        /* A cycle in a relation that only grows is there to stay. */
        bool may_recover = model->nodes[check->node].trend & (check->negated ? GROWS : SHRINKS);
        if (check->role == CHECK_REQUIRED && !(partial && may_recover) &&
            !evaluator_holds(evaluator, check))
            return false;
    }
    return true;
}
