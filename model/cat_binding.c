/* Gives names their meanings: patterns, `let` and `let rec`. */
#include "model/cat_compiler.h"

#include <string.h>

static struct scope scope_within(struct compiler *compiler, const struct scope *outer,
                                 struct span name, struct meaning meaning)
{
    struct scope scope = {name, meaning, outer, outer ? outer->count + 1 : 1};
    compiler->steps++;
    compiler->has_too_many_names |= scope.count > CAT_MAX_NAMES;
    return scope;
}

const struct scope *cat_bind(struct compiler *compiler, const struct scope *scope, struct span name,
                             struct meaning meaning)
{
    struct scope *inner = arena_alloc(compiler->arena, 1, sizeof *inner);
    *inner = scope_within(compiler, scope, name, meaning);
    return inner;
}

static size_t length_of(const struct cat *list)
{
    size_t count = 0;
    for (; list; list = list->next)
        count++;
    return count;
}

const struct scope *cat_bind_pattern(struct compiler *compiler, const struct scope *scope,
                                     const struct cat *at, const struct cat *pattern,
                                     struct meaning meaning)
{
    if (pattern->kind == CAT_NAME)
        return cat_bind(compiler, scope, pattern->name, meaning);
    if (meaning.kind != MEANS_TUPLE || meaning.index != length_of(pattern->a)) {
        cat_fail(compiler, at, "this takes %zu arguments", length_of(pattern->a));
        return scope;
    }
    for (const struct cat *item = pattern->a; item; item = item->next)
        scope = cat_bind_pattern(compiler, scope, at, item, *meaning.items++);
    return scope;
}

static void name_node(struct compiler *compiler, const struct cat *name, struct meaning meaning)
{
    if (compiler->search || meaning.kind != MEANS_BITS || name->kind != CAT_NAME)
        return;
    struct node *node = &compiler->draft->nodes[meaning.index];
    if (node->name.length)
        return;
    node->name = name->name;
    node->is_from_library = strncmp(name->source->path, MODEL_LIBRARY, strlen(MODEL_LIBRARY)) == 0;
}

/* The names of a `let rec`, in its order, ready to be given their meanings. */
static struct scope *tie_names(struct compiler *compiler, const struct cat *let,
                               const struct scope **scope)
{
    struct scope *names = arena_alloc(compiler->arena, length_of(let->a), sizeof *names),
                 *name = names;
    for (const struct cat *binding = let->a; binding; binding = binding->next, name++) {
        *name = scope_within(compiler, *scope, binding->b->name, CAT_NOTHING);
        *scope = name;
        if ((binding->a->kind == CAT_FUNCTION) != (let->a->a->kind == CAT_FUNCTION))
            cat_fail(compiler, binding,
                     "one 'let rec' cannot define both functions and other things");
    }
    return names;
}

static struct meaning body_of(struct compiler *compiler, const struct cat *binding,
                              const struct scope *scope, enum sort sort)
{
    return cat_require(compiler, binding->a, cat_evaluate(compiler, binding->a, scope), sort);
}

/* Compiles the bodies, and says whether that showed the sort of a name that had none. */
static bool compile_bodies(struct compiler *compiler, const struct cat *let,
                           const struct scope *scope, struct scope *name)
{
    bool learnt = false;
    for (const struct cat *binding = let->a; binding; binding = binding->next, name++) {
        struct meaning body = body_of(compiler, binding, scope, name->meaning.sort);
        struct node *node = &compiler->draft->nodes[name->meaning.index];
        node->a = node->b = body.index;
        if (node->sort == SORT_ANY && body.sort != SORT_ANY) {
            node->sort = name->meaning.sort = body.sort;
            learnt = true;
        }
    }
    return learnt;
}

static void compile_recursion(struct compiler *compiler, const struct cat *let,
                              const struct scope *scope, struct scope *names)
{
    struct model *model = compiler->draft;
    size_t first = model->node_count, count = 0;
    for (const struct cat *binding = let->a; binding; binding = binding->next, count++) {
        names[count].meaning =
            cat_operate(compiler, NODE_RECURSIVE, SORT_ANY, CAT_NOTHING, CAT_NOTHING);
        name_node(compiler, binding->b, names[count].meaning);
    }
    size_t bodies = model->node_count;
    while (compile_bodies(compiler, let, scope, names)) {
        model->node_count = bodies;
        for (size_t i = first; i < bodies; i++)
            model->nodes[i].a = model->nodes[i].b = NODE_OF_NOTHING;
    }
    for (struct node *node = model->nodes + first; node < model->nodes + bodies; node++) {
        node->first = first;
        node->bodies = bodies;
        node->end = model->node_count;
    }
    if (model_recursion_shrinks(model, first, compiler->arena))
        cat_fail(compiler, let,
                 "this recursion may have no solution: a name that it defines is subtracted or "
                 "complemented");
}

static void solve_recursion(struct compiler *compiler, const struct cat *let,
                            const struct scope *scope, struct scope *names)
{
    for (bool changed = true; changed && compiler->diag->kind == DIAG_NONE;) {
        changed = false;
        struct scope *name = names;
        for (const struct cat *binding = let->a; binding; binding = binding->next, name++) {
            struct meaning body = body_of(compiler, binding, scope, name->meaning.sort);
            if (!cat_is_subset(compiler, binding, name->meaning, body))
                cat_fail(compiler, let,
                         "this recursion has no solution: a name that it defines shrinks");
            changed |= !cat_is_subset(compiler, binding, body, name->meaning);
            name->meaning = body;
        }
    }
}

static const struct scope *let_recursive(struct compiler *compiler, const struct cat *let,
                                         const struct scope *scope)
{
    struct scope *names = tie_names(compiler, let, &scope);
    if (compiler->diag->kind != DIAG_NONE)
        return scope;
    if (let->a->a->kind == CAT_FUNCTION)
        for (const struct cat *binding = let->a; binding; binding = binding->next)
            names++->meaning = cat_evaluate(compiler, binding->a, scope);
    else
        (compiler->search ? solve_recursion : compile_recursion)(compiler, let, scope, names);
    return scope;
}

const struct scope *cat_let(struct compiler *compiler, const struct cat *let,
                            const struct scope *scope)
{
    if (let->recursive)
        return let_recursive(compiler, let, scope);
    const struct scope *inner = scope;
    for (const struct cat *binding = let->a; binding; binding = binding->next) {
        struct meaning meaning = cat_evaluate(compiler, binding->a, scope);
        name_node(compiler, binding->b, meaning);
        inner = cat_bind_pattern(compiler, inner, binding, binding->b, meaning);
    }
    return inner;
}
