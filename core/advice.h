/* What to add to a test, and what it can spare. generator/ produces it; results/ writes it. */
#ifndef ORDEAL_CORE_ADVICE_H
#define ORDEAL_CORE_ADVICE_H

#include "core/test.h"

/* One fence, dependency or annotation to add. */
struct amendment {
    unsigned thread, line;
    const char *remedy, *kind;
    const char *place; /* "before LDR W1,[X10]" */
    double cost;
};

/* The model's answer for its `test` is exact, and has no state that the condition seeks. */
struct repair {
    const struct test *test;
    struct amendment *amendments;
    size_t count;
    double cost;
    bool is_minimal; /* the model permits the outcome again if any one is removed or weakened */
};

/* Of a fence, a false dependency or an annotation that a test already has. */
enum need {
    NEED_KEPT,
    NEED_NONE,      /* all with this need can go together */
    NEED_EITHER,    /* it could go alone, but not with those */
    NEED_UNDECIDED, /* the model gave no answer without it */
};

struct remark {
    unsigned thread, line;
    const char *written, *without; /* the latter is "" if it is simply deleted */
    double cost;                   /* 0 if unknown */
    enum need need;
    const struct repair *cheaper; /* to take its place once all of NEED_NONE are gone; or NULL */
};

struct review {
    struct remark *remarks;
    size_t count;
    struct diag doubt; /* why it is not complete */
};

enum prospect {
    PROSPECT_REPAIRED,
    PROSPECT_FORBIDDEN,  /* as the test stands */
    PROSPECT_IMPOSSIBLE, /* the outcome survives all the remedies at once */
    PROSPECT_UNDECIDED
};

struct repair_advice {
    const struct test *test;
    enum prospect prospect;
    struct repair *repairs; /* the cheapest first */
    size_t repair_count;
    bool is_cheapest;    /* no set of the choices costs less than the first repair */
    struct diag doubt;   /* why it is undecided, or not proved cheapest, or the list is cut short */
    size_t choices;      /* single changes that were considered */
    size_t left_out;     /* others, with any of which the model has no answer */
    struct diag omitted; /* why it has none, for the first of those */
    size_t checks;       /* questions to the model */
};

#endif
