/* A .cat file as a tree; docs/models.md has the language. */
#ifndef ORDEAL_MODEL_CAT_SYNTAX_H
#define ORDEAL_MODEL_CAT_SYNTAX_H

#include "core/scan.h"

enum cat_kind {
    /* Binary operators on `a` and `b`, from the loosest to the tightest. */
    CAT_UNION,
    CAT_SEQUENCE,
    CAT_DIFFERENCE,
    CAT_INTERSECTION,
    CAT_PRODUCT,
    /* Unary operators on `a`. */
    CAT_COMPLEMENT,
    CAT_STAR,
    CAT_PLUS,
    CAT_OPTIONAL,
    CAT_INVERSE,
    CAT_IDENTITY,
    /* Other expressions. */
    CAT_NAME,
    CAT_EMPTY,
    CAT_TUPLE,    /* the list `a` */
    CAT_APPLY,    /* `a` to `b` */
    CAT_FUNCTION, /* from the pattern `a`, a name or a tuple, to `b` */
    CAT_TRY,      /* `a`, or `b` if `a` names something undefined */
    CAT_BINDING,  /* `name` = `a` */
    /* An expression, or a statement. */
    CAT_LET,     /* the list of bindings `a`; in an expression, the body `b` */
    CAT_VARIANT, /* `a` if its condition `holds`, else `b` */
    /* Statements. */
    CAT_CHECK,     /* of `a`, called `name` */
    CAT_INCLUDE,   /* the file `name` */
    CAT_PROCEDURE, /* `name`, with the pattern `a` and the statements `b` */
    CAT_CALL,      /* the procedure `a` on `b` */
};

enum check_test {
    CHECK_ACYCLIC,
    CHECK_IRREFLEXIVE,
    CHECK_EMPTY
};

enum check_role {
    CHECK_REQUIRED,  /* an execution that fails it is forbidden */
    CHECK_FLAG,      /* an execution that passes it raises a flag */
    CHECK_UNDEFINED, /* an execution that fails it makes the test's behaviour undefined */
};

struct cat {
    enum cat_kind kind;
    const struct source *source;
    const char *at;
    struct span name;
    struct cat *a, *b;
    struct cat *next; /* in a list */
    bool recursive, negated, holds;
    enum check_test test;
    enum check_role role;
};

/* The list of the file's statements, which may be empty. Test `diag` for a fault. */
const struct cat *cat_parse(struct arena *arena, const struct source *source, struct diag *diag);

#endif
