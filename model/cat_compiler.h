/*
 * Private to the .cat compiler. It runs a model's text once, with nodes in the place of sets and
 * relations, so every function call and every name is resolved before any test is seen.
 */
#ifndef ORDEAL_MODEL_CAT_COMPILER_H
#define ORDEAL_MODEL_CAT_COMPILER_H

#include "model/model.h"

/* What a name or an expression stands for. */
struct meaning {
    enum {
        MEANS_NODE,
        MEANS_TUPLE,
        MEANS_FUNCTION,
        MEANS_PROCEDURE,
        MEANS_DOMAIN
    } kind;
    size_t node;
    const struct cat *code; /* of a function or a procedure */
    const struct scope *scope;
    const struct meaning *items; /* of a tuple */
    size_t count;
};

struct scope {
    struct span name;
    struct meaning meaning;
    const struct scope *outer;
};

struct compiler {
    struct arena *arena;
    struct diag *diag;
    struct model *model;
    size_t all;     /* the node of all events */
    bool undefined; /* the fault is an undefined name, which `try` may catch */
    unsigned depth, steps;
    const char **included;
    size_t included_count;
};

/* Node 0 is the empty set or relation. It also stands in for whatever a fault left undone. */
enum {
    NODE_OF_NOTHING = 0
};

size_t cat_add_node(struct compiler *compiler, enum node_op op, enum sort sort, size_t a, size_t b);
const struct scope *cat_bind(struct compiler *compiler, const struct scope *scope, struct span name,
                             struct meaning meaning);

/* Binds a function's or a procedure's parameters, in the scope of its definition. */
const struct scope *cat_bind_parameters(struct compiler *compiler, const struct cat *call,
                                        struct meaning callee, struct meaning argument);
const struct scope *cat_let(struct compiler *compiler, const struct cat *let,
                            const struct scope *scope);
struct meaning cat_evaluate(struct compiler *compiler, const struct cat *expression,
                            const struct scope *scope);

/* Evaluates an expression that must be of this sort; SORT_ANY takes a set or a relation. */
size_t cat_node(struct compiler *compiler, const struct cat *expression, const struct scope *scope,
                enum sort sort);

/* Brackets a recursive step; false after any fault, or when the model is too large. */
bool cat_enter(struct compiler *compiler, const struct cat *at);
void cat_leave(struct compiler *compiler);
void cat_fail(struct compiler *compiler, const struct cat *at, const char *format, ...)
    PRINTF_LIKE(3, 4);

#endif
