/* Compiles .cat expressions to nodes. */
#include "model/cat_compiler.h"

#include <string.h>

enum {
    MAX_DEPTH = 2000,
    MAX_STEPS = 200000,
    MAX_NODES = 5000
};

static const struct meaning nothing = {.kind = MEANS_NODE, .node = NODE_OF_NOTHING};

void cat_fail(struct compiler *compiler, const struct cat *at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    diag_vat(compiler->diag, DIAG_INPUT, at->source, at->at, format, arguments);
    va_end(arguments);
}

bool cat_enter(struct compiler *compiler, const struct cat *at)
{
    if (compiler->depth == MAX_DEPTH || ++compiler->steps > MAX_STEPS ||
        compiler->model->node_count > MAX_NODES)
        cat_fail(compiler, at, "the model is too large: over %d operations, or nested %d deep",
                 MAX_NODES, MAX_DEPTH);
    if (compiler->diag->kind != DIAG_NONE)
        return false;
    compiler->depth++;
    return true;
}

void cat_leave(struct compiler *compiler)
{
    compiler->depth--;
}

size_t cat_add_node(struct compiler *compiler, enum node_op op, enum sort sort, size_t a, size_t b)
{
    struct model *model = compiler->model;
    *ARENA_APPEND(compiler->arena, model->nodes, model->node_count) =
        (struct node){.op = op, .sort = sort, .a = a, .b = b};
    return model->node_count - 1;
}

const struct scope *cat_bind(struct compiler *compiler, const struct scope *scope, struct span name,
                             struct meaning meaning)
{
    return arena_copy(compiler->arena, &(struct scope){name, meaning, scope}, 1, sizeof *scope);
}

static struct meaning look_up(struct compiler *compiler, const struct cat *name,
                              const struct scope *scope)
{
    for (; scope; scope = scope->outer)
        if (scope->name.length == name->name.length &&
            memcmp(scope->name.start, name->name.start, (size_t)name->name.length) == 0)
            return scope->meaning;
    cat_fail(compiler, name, "'%.*s' is not defined (for %s tests)", name->name.length,
             name->name.start, compiler->model->arch->name);
    compiler->undefined = true;
    return nothing;
}

static enum sort sort_of(const struct compiler *compiler, size_t node)
{
    return compiler->model->nodes[node].sort;
}

static size_t require(struct compiler *compiler, const struct cat *at, struct meaning meaning,
                      enum sort sort)
{
    static const char *const names[] = {"a set or a relation", "a set of events", "a relation"};
    if (meaning.kind != MEANS_NODE) {
        cat_fail(compiler, at, "expected %s, but this is a %s", names[sort],
                 meaning.kind == MEANS_TUPLE ? "tuple" : "function");
        return NODE_OF_NOTHING;
    }
    enum sort found = sort_of(compiler, meaning.node);
    if (sort != SORT_ANY && found != SORT_ANY && found != sort)
        cat_fail(compiler, at, "expected %s, but this is %s%s", names[sort], names[found],
                 found == SORT_SET ? "; [S] makes a relation of a set" : "");
    return meaning.node;
}

size_t cat_node(struct compiler *compiler, const struct cat *expression, const struct scope *scope,
                enum sort sort)
{
    return require(compiler, expression, cat_evaluate(compiler, expression, scope), sort);
}

static size_t add_relation(struct compiler *compiler, enum node_op op, size_t a, size_t b)
{
    return cat_add_node(compiler, op, SORT_RELATION, a, b);
}

static size_t compile_boolean(struct compiler *compiler, const struct cat *expression,
                              const struct scope *scope, enum node_op op)
{
    size_t a = cat_node(compiler, expression->a, scope, SORT_ANY);
    size_t b = cat_node(compiler, expression->b, scope, sort_of(compiler, a));
    enum sort sort = sort_of(compiler, a) != SORT_ANY ? sort_of(compiler, a) : sort_of(compiler, b);
    return cat_add_node(compiler, op, sort, a, b);
}

static size_t compile_complement(struct compiler *compiler, size_t a)
{
    if (sort_of(compiler, a) == SORT_SET)
        return cat_add_node(compiler, NODE_DIFFERENCE, SORT_SET, compiler->all, a);
    size_t pairs = add_relation(compiler, NODE_PRODUCT, compiler->all, compiler->all);
    return add_relation(compiler, NODE_DIFFERENCE, pairs, a);
}

static size_t compile_operator(struct compiler *compiler, const struct cat *expression,
                               const struct scope *scope)
{
    enum cat_kind kind = expression->kind;
    if (kind == CAT_UNION || kind == CAT_DIFFERENCE || kind == CAT_INTERSECTION)
        return compile_boolean(compiler, expression, scope,
                               kind == CAT_UNION        ? NODE_UNION
                               : kind == CAT_DIFFERENCE ? NODE_DIFFERENCE
                                                        : NODE_INTERSECTION);
    if (kind == CAT_COMPLEMENT)
        return compile_complement(compiler, cat_node(compiler, expression->a, scope, SORT_ANY));

    enum sort sort = kind == CAT_PRODUCT || kind == CAT_IDENTITY ? SORT_SET : SORT_RELATION;
    size_t a = cat_node(compiler, expression->a, scope, sort);
    size_t b = expression->b ? cat_node(compiler, expression->b, scope, sort) : a;
    static const enum node_op ops[] = {
        [CAT_SEQUENCE] = NODE_SEQUENCE, [CAT_PRODUCT] = NODE_PRODUCT,
        [CAT_STAR] = NODE_CLOSURE,      [CAT_PLUS] = NODE_CLOSURE,
        [CAT_INVERSE] = NODE_INVERSE,   [CAT_IDENTITY] = NODE_IDENTITY,
    };
    size_t result = kind == CAT_OPTIONAL ? a : add_relation(compiler, ops[kind], a, b);
    if (kind != CAT_STAR && kind != CAT_OPTIONAL)
        return result;
    size_t identity = add_relation(compiler, NODE_IDENTITY, compiler->all, compiler->all);
    return add_relation(compiler, NODE_UNION, result, identity);
}

static size_t length_of(const struct cat *list)
{
    size_t count = 0;
    for (; list; list = list->next)
        count++;
    return count;
}

static struct meaning evaluate_tuple(struct compiler *compiler, const struct cat *tuple,
                                     const struct scope *scope)
{
    struct meaning *items = arena_alloc(compiler->arena, length_of(tuple->a), sizeof *items);
    size_t count = 0;
    for (const struct cat *item = tuple->a; item; item = item->next)
        items[count++] = cat_evaluate(compiler, item, scope);
    return (struct meaning){MEANS_TUPLE, .items = items, .count = count};
}

const struct scope *cat_bind_parameters(struct compiler *compiler, const struct cat *call,
                                        struct meaning callee, struct meaning argument)
{
    const struct cat *pattern = callee.code->a;
    if (pattern->kind == CAT_NAME)
        return cat_bind(compiler, callee.scope, pattern->name, argument);
    if (argument.kind != MEANS_TUPLE || argument.count != length_of(pattern->a)) {
        cat_fail(compiler, call, "this takes %zu arguments", length_of(pattern->a));
        return callee.scope;
    }
    for (const struct cat *name = pattern->a; name; name = name->next)
        callee.scope = cat_bind(compiler, callee.scope, name->name, *argument.items++);
    return callee.scope;
}

static struct meaning evaluate_call(struct compiler *compiler, const struct cat *call,
                                    const struct scope *scope)
{
    struct meaning callee = cat_evaluate(compiler, call->a, scope);
    if (callee.kind != MEANS_FUNCTION && callee.kind != MEANS_DOMAIN) {
        cat_fail(compiler, call->b,
                 "expected an operator or a statement: what precedes this is "
                 "not a function");
        return nothing;
    }
    struct meaning argument = cat_evaluate(compiler, call->b, scope);
    if (callee.kind == MEANS_FUNCTION)
        return cat_evaluate(compiler, callee.code->b,
                            cat_bind_parameters(compiler, call, callee, argument));
    size_t of = require(compiler, call->b, argument, SORT_RELATION);
    return (struct meaning){MEANS_NODE,
                            .node = cat_add_node(compiler, NODE_DOMAIN, SORT_SET, of, of)};
}

static struct meaning evaluate_try(struct compiler *compiler, const struct cat *attempt,
                                   const struct scope *scope)
{
    struct meaning meaning = cat_evaluate(compiler, attempt->a, scope);
    if (!compiler->undefined)
        return meaning;
    compiler->undefined = false;
    compiler->diag->kind = DIAG_NONE;
    return cat_evaluate(compiler, attempt->b, scope);
}

/* Compiles the bodies, and says whether that showed the sort of a name that had none. */
static bool compile_bodies(struct compiler *compiler, const struct cat *let,
                           const struct scope *scope, size_t first)
{
    bool learnt = false;
    size_t name = first;
    for (const struct cat *binding = let->a; binding; binding = binding->next, name++) {
        if (binding->a->kind == CAT_FUNCTION)
            cat_fail(compiler, binding, "recursive functions are not supported in models");
        size_t body = cat_node(compiler, binding->a, scope, sort_of(compiler, name));
        struct node *node = &compiler->model->nodes[name];
        node->a = node->b = body;
        if (node->sort == SORT_ANY && sort_of(compiler, body) != SORT_ANY) {
            node->sort = sort_of(compiler, body);
            learnt = true;
        }
    }
    return learnt;
}

static const struct scope *let_recursive(struct compiler *compiler, const struct cat *let,
                                         const struct scope *scope)
{
    struct model *model = compiler->model;
    size_t first = model->node_count;
    for (const struct cat *binding = let->a; binding; binding = binding->next) {
        size_t node = cat_add_node(compiler, NODE_RECURSIVE, SORT_ANY, 0, 0);
        scope =
            cat_bind(compiler, scope, binding->name, (struct meaning){MEANS_NODE, .node = node});
    }
    size_t bodies = model->node_count;
    while (compile_bodies(compiler, let, scope, first)) {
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
                 "this recursion may have no solution: a name that it defines is "
                 "subtracted or complemented");
    return scope;
}

const struct scope *cat_let(struct compiler *compiler, const struct cat *let,
                            const struct scope *scope)
{
    if (let->recursive)
        return let_recursive(compiler, let, scope);
    const struct scope *inner = scope;
    for (const struct cat *binding = let->a; binding; binding = binding->next)
        inner = cat_bind(compiler, inner, binding->name, cat_evaluate(compiler, binding->a, scope));
    return inner;
}

static struct meaning evaluate(struct compiler *compiler, const struct cat *expression,
                               const struct scope *scope)
{
    switch (expression->kind) {
    case CAT_NAME:
        return look_up(compiler, expression, scope);
    case CAT_EMPTY:
        return nothing;
    case CAT_TUPLE:
        return evaluate_tuple(compiler, expression, scope);
    case CAT_APPLY:
        return evaluate_call(compiler, expression, scope);
    case CAT_FUNCTION:
        return (struct meaning){MEANS_FUNCTION, .code = expression, .scope = scope};
    case CAT_TRY:
        return evaluate_try(compiler, expression, scope);
    case CAT_LET:
        return cat_evaluate(compiler, expression->b, cat_let(compiler, expression, scope));
    case CAT_VARIANT:
        return cat_evaluate(compiler, expression->holds ? expression->a : expression->b, scope);
    default:
        return (struct meaning){MEANS_NODE, .node = compile_operator(compiler, expression, scope)};
    }
}

struct meaning cat_evaluate(struct compiler *compiler, const struct cat *expression,
                            const struct scope *scope)
{
    if (!cat_enter(compiler, expression))
        return nothing;
    struct meaning meaning = evaluate(compiler, expression, scope);
    cat_leave(compiler);
    return meaning;
}
