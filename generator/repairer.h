/* Private to the search for repairs. A set is a flag for each change. */
#ifndef ORDEAL_GENERATOR_REPAIRER_H
#define ORDEAL_GENERATOR_REPAIRER_H

#include "generator/changes.h"
#include "generator/repair.h"

/* A weight is a cost in thousandths, above some bits that break ties. */
enum {
    TIE_BITS = 16
};

struct members {
    size_t *items;
    size_t count;
};

struct repairer {
    struct arena *arena;
    const struct repair_request *request;
    struct repair_advice *advice;
    const struct permitted *original;
    struct changes changes;
    uint64_t *weights;
    double deadline;
    struct diag trouble; /* why the last set was not judged */
    struct members *answers, *unjudged;
    size_t answer_count, unjudged_count;
    bool *fallback; /* the lightest set that has forbidden the outcome, or NULL */
    uint64_t fallback_weight;
};

/* repair_judge.c. The search is late once its deadline has passed, or it is interrupted. */
bool repairer_is_late(const struct repairer *repairer);
void repairer_doubt(struct repairer *repairer, const char *why);
void repairer_doubt_for_time(struct repairer *repairer);
enum reach repairer_judge(struct repairer *repairer, const bool *set);

/* The model has the last word on the text that the user gets, even if time has run out. */
bool repairer_confirm(struct repairer *repairer, const struct test *test);

/* repair_minimize.c */
bool *repairer_new_set(const struct repairer *repairer, bool is_full);

/* Lessens the set until it is minimal, dearest change first. False if some step was not judged. */
bool repairer_minimize(struct repairer *repairer, bool *set, bool *has_shrunk);
void repairer_thin(struct repairer *repairer, bool *set);

/* repair_repeats.c */
struct members repairer_members(const struct repairer *repairer, const bool *set);

/* Whether a set only moves an answer's changes in their threads, strengthens or adds to them. */
bool repairer_repeats(const struct repairer *repairer, struct members answer, const size_t *members,
                      size_t count);

/* For struct hitting: whether a set repeats an answer, or holds one that was not judged. */
bool repairer_excludes(void *context, const size_t *members, size_t count);

#endif
