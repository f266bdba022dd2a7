/* Every way to delete one rule from the text of a .cat file. */
#ifndef ORDEAL_TESTS_UNIT_CAT_MUTANTS_H
#define ORDEAL_TESTS_UNIT_CAT_MUTANTS_H

#include "core/source.h"

struct cat_mutant {
    /* "NAME" for all of a `let` or an axiom, and "NAME: PART" for a part of one. */
    const char *deleted;
    const char *text;
};

struct cat_mutants {
    struct cat_mutant *items;
    size_t count;
};

/*
 * Each mutant has 0 in the place of one of these: an axiom's relation, the body of a `let`, an
 * operand of a union at any depth, or the step that a `?` or a `*` makes optional. They live in the
 * arena.
 */
struct cat_mutants cat_mutants_of(struct arena *arena, const struct source *source);

#endif
