/* Propositions over a final state: a test's condition and its filter. */
#ifndef ORDEAL_CORE_CONDITION_H
#define ORDEAL_CORE_CONDITION_H

#include "core/outcome.h"

/* The connectives are listed from the loosest to the tightest, as herd7 binds them. */
enum proposition_kind {
    PROPOSITION_OR,
    PROPOSITION_AND,
    PROPOSITION_IMPLIES,
    PROPOSITION_NOT,
    PROPOSITION_TRUE,
    PROPOSITION_FALSE,
    PROPOSITION_HOLDS, /* slot = value */
    PROPOSITION_SAME,  /* slot = other */
};

struct proposition {
    enum proposition_kind kind;
    struct proposition *first; /* a connective's operands, linked by `next` */
    struct proposition *next;
    size_t slot, other;
    unsigned size; /* bytes that the register's name covers (4 for eax); 8 for memory */
    struct value value;
};

bool proposition_holds(const struct test *test, const struct proposition *proposition,
                       const uint64_t *state);

/*
 * False only if what is known already keeps the proposition from having this truth value. `known`
 * has a mask for each word; a word that is known in part is a number, and only within its type's
 * bytes.
 */
bool proposition_may_be(const struct test *test, const struct proposition *proposition, bool truth,
                        const uint64_t *state, const uint64_t *known);

/* Whether a state of all the slots gets past the filter. */
bool state_passes_filter(const struct test *test, const uint64_t *state);

/* "exists (0:rax=0 /\ 1:rax=0)". */
char *condition_string(struct arena *arena, const struct test *test);

/* One that only lists `locations` has none, and looks for nothing. */
static inline bool test_has_condition(const struct test *test)
{
    return test->condition->kind != PROPOSITION_TRUE;
}

/* Whether a test looks for such a state: one that matches, or under `forall` one that does not. */
bool condition_seeks(enum quantifier quantifier, bool matches);

static inline bool state_is_sought(const struct test *test, const uint64_t *state)
{
    return condition_seeks(test->quantifier, proposition_holds(test, test->condition, state));
}

/* Of so many states that satisfy the proposition and so many that do not: */
bool condition_validated(enum quantifier quantifier, uint64_t positive, uint64_t negative);
const char *observation_word(uint64_t positive, uint64_t negative);

#endif
