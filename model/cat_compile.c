/* Compiles the statements of a .cat file and of those that it includes. */
#include "model/cat_compiler.h"

#include <string.h>
#include <unistd.h>

#define LIBRARY SHIPPED_PREFIX "model/cat/lib/"

enum {
    MAX_INCLUDES = 256
};

static const char *const primitive_names[PRIMITIVE_COUNT] = {
    "rf", "co", "po", "loc", "int", "si", "rmw", "addr", "data", "ctrl", "_", "R", "W", "F", "IW",
};

static const struct scope *run_statements(struct compiler *compiler, const struct cat *statements,
                                          const struct scope *scope);

static const struct scope *run_file(struct compiler *compiler, const struct source *source,
                                    const struct scope *scope)
{
    if (!source)
        return scope;
    *ARENA_APPEND(compiler->arena, compiler->included, compiler->included_count) = source->path;
    compiler->model->hash = compiler->model->hash * 31 + source_hash(source);
    return run_statements(compiler, cat_parse(compiler->arena, source, compiler->diag), scope);
}

/*
 * Beside the including file, then among the shipped files. herd7's files that enumerate coherence
 * orders are an exception: the search supplies `co`, so ours always stands in for them.
 */
static const char *find_include(struct compiler *compiler, const struct cat *include)
{
    static const char *const coherence[] = {"cos.cat", "cos-opt.cat", "cos-ok-opt.cat",
                                            "cos-no-opt.cat"};
    for (size_t i = 0; i < COUNT_OF(coherence); i++)
        if (span_is(include->name, coherence[i]))
            return LIBRARY "cos.cat";

    const char *name = span_copy(compiler->arena, include->name), *from = include->source->path;
    const char *slash = strrchr(from, '/');
    int folder = slash && name[0] != '/' ? (int)(slash + 1 - from) : 0;
    const char *places[] = {arena_printf(compiler->arena, "%.*s%s", folder, from, name),
                            arena_printf(compiler->arena, LIBRARY "%s", name),
                            arena_printf(compiler->arena, SHIPPED_PREFIX "model/cat/%s", name)};
    for (size_t i = 0; i < COUNT_OF(places); i++)
        if (strcmp(places[i], from) != 0 && (shipped_find(places[i]) || !access(places[i], F_OK)))
            return places[i];
    cat_fail(compiler, include, "cannot find '%s' beside this file or among the shipped ones",
             name);
    return NULL;
}

/* As in herd7, a file is read only the first time that it is included. */
static const struct scope *run_include(struct compiler *compiler, const struct cat *include,
                                       const struct scope *scope)
{
    const char *path = find_include(compiler, include);
    for (size_t i = 0; path && i < compiler->included_count; i++)
        if (strcmp(compiler->included[i], path) == 0)
            return scope;
    if (compiler->included_count == MAX_INCLUDES)
        cat_fail(compiler, include, "more than %d files are included", MAX_INCLUDES);
    if (!path || compiler->diag->kind != DIAG_NONE)
        return scope;
    return run_file(compiler, source_read(compiler->arena, path, compiler->diag), scope);
}

static void add_check(struct compiler *compiler, const struct cat *check, const struct scope *scope)
{
    struct model *model = compiler->model;
    size_t node =
        cat_node(compiler, check->a, scope, check->test == CHECK_EMPTY ? SORT_ANY : SORT_RELATION);
    const char *name = check->name.length ? span_copy(compiler->arena, check->name)
                                          : arena_printf(compiler->arena, "line-%u",
                                                         source_line(check->source, check->at));
    *ARENA_APPEND(compiler->arena, model->checks, model->check_count) =
        (struct check){name, check->test, check->role, check->negated, node};
}

static void run_call(struct compiler *compiler, const struct cat *call, const struct scope *scope)
{
    struct meaning callee = cat_evaluate(compiler, call->a, scope);
    if (callee.kind != MEANS_PROCEDURE) {
        cat_fail(compiler, call->a, "this is not a procedure");
        return;
    }
    struct meaning argument = cat_evaluate(compiler, call->b, scope);
    run_statements(compiler, callee.code->b, cat_bind_parameters(compiler, call, callee, argument));
}

static const struct scope *run_statement(struct compiler *compiler, const struct cat *statement,
                                         const struct scope *scope)
{
    switch (statement->kind) {
    case CAT_LET:
        return cat_let(compiler, statement, scope);
    case CAT_INCLUDE:
        return run_include(compiler, statement, scope);
    case CAT_VARIANT:
        return run_statements(compiler, statement->holds ? statement->a : statement->b, scope);
    case CAT_PROCEDURE:
        return cat_bind(compiler, scope, statement->name,
                        (struct meaning){MEANS_PROCEDURE, .code = statement, .scope = scope});
    case CAT_CALL:
        run_call(compiler, statement, scope);
        return scope;
    default:
        add_check(compiler, statement, scope);
        return scope;
    }
}

static const struct scope *run_statements(struct compiler *compiler, const struct cat *statements,
                                          const struct scope *scope)
{
    for (; statements && cat_enter(compiler, statements); statements = statements->next) {
        scope = run_statement(compiler, statements, scope);
        cat_leave(compiler);
    }
    return scope;
}

static const struct scope *bind_primitives(struct compiler *compiler)
{
    const struct arch *arch = compiler->model->arch;
    const struct scope *scope = cat_bind(compiler, NULL, (struct span){"domain", 6},
                                         (struct meaning){.kind = MEANS_DOMAIN});
    cat_add_node(compiler, NODE_EMPTY, SORT_ANY, 0, 0);
    for (size_t i = 0; i < PRIMITIVE_COUNT + arch->event_set_count; i++) {
        const char *name =
            i < PRIMITIVE_COUNT ? primitive_names[i] : arch->event_sets[i - PRIMITIVE_COUNT].name;
        size_t node = cat_add_node(compiler, NODE_PRIMITIVE,
                                   i < PRIMITIVE_ALL ? SORT_RELATION : SORT_SET, i, i);
        scope = cat_bind(compiler, scope, (struct span){name, (int)strlen(name)},
                         (struct meaning){MEANS_NODE, .node = node});
        if (i == PRIMITIVE_ALL)
            compiler->all = node;
    }
    return scope;
}

const struct model *model_compile(struct arena *arena, const char *name,
                                  const struct source *source, const struct arch *arch,
                                  struct diag *diag)
{
    struct model *model = arena_copy(arena, &(struct model){name, .arch = arch}, 1, sizeof *model);
    struct compiler compiler = {.arena = arena, .diag = diag, .model = model};
    const struct scope *scope = bind_primitives(&compiler);
    scope = run_file(&compiler, source_read(arena, LIBRARY "stdlib.cat", diag), scope);
    run_file(&compiler, source, scope);
    if (model->check_count == 0)
        diag_at(diag, DIAG_INPUT, source, NULL,
                "the model has no axiom ('acyclic', 'irreflexive' or 'empty')");
    if (diag->kind != DIAG_NONE)
        return NULL;
    model_analyse(model, arena);
    return model;
}
