/*
 * The search learns from failures. A set of changes that leaves the outcome allowed is grown until
 * nothing more can join it and leave it so. Every repair then needs a change from outside that set.
 * The cheapest set that meets all such needs so far is tried next: if the model forbids the
 * outcome, no repair is cheaper; if not, there is a new need.
 *
 * "Cheapest" and "impossible" thus assume that more ordering never permits more. A repair does not:
 * the model is asked about its very text, and about each way to remove or weaken one change.
 */
#include "generator/repairer.h"

#include "core/clock.h"
#include "generator/hitting.h"

#include <math.h>

enum {
    LOOP_PENALTY = 2 * MAX_REMEDIES,
    RESERVATION_PENALTY = 4 * MAX_REMEDIES,
    MAX_UNJUDGED = 32
};

/* The rest is kept for making some repair minimal, if the cheapest is not found by then. */
static const double SEARCH_SHARE = 0.7;

static uint64_t weight_of_cost(double cost)
{
    return (uint64_t)llround(cost * 1000) << TIE_BITS;
}

static bool adds_nothing(const struct repairer *repairer, const bool *set, size_t change)
{
    const struct change *items = repairer->changes.items;
    for (size_t i = 0; i < repairer->changes.count; i++)
        if (set[i] && change_is_weaker(&items[change], &items[i]))
            return true;
    return false;
}

/* Adds as many of these as leave the outcome allowed. Returns whether that is all of them. */
static bool grow(struct repairer *repairer, bool *set, const size_t *others, size_t count,
                 bool may_all_fit)
{
    bool is_news = false;
    for (size_t i = 0; i < count; i++)
        is_news |= !adds_nothing(repairer, set, others[i]);
    for (size_t i = 0; i < count; i++)
        set[others[i]] = true;
    if (!is_news || (may_all_fit && repairer_judge(repairer, set) == REACH_ALLOWED))
        return true;
    for (size_t i = 0; i < count; i++)
        set[others[i]] = false;
    if (count > 1 && !repairer_is_late(repairer)) {
        bool half_fits = grow(repairer, set, others, count / 2, true);
        grow(repairer, set, others + count / 2, count - count / 2, !half_fits);
    }
    return false;
}

/* Whole threads fit most often, and the cheap changes are the ones worth ruling out. */
static void learn(struct repairer *repairer, struct hitting *hitting, bool *set)
{
    const struct changes *changes = &repairer->changes;
    size_t others[MAX_CHANGES];
    for (size_t i = 0; i < changes->count;) {
        size_t count = 0;
        for (size_t t = changes->items[i].thread;
             i < changes->count && changes->items[i].thread == t; i++) {
            if (set[i])
                continue;
            size_t at = count++;
            for (; at > 0 && repairer->weights[others[at - 1]] > repairer->weights[i]; at--)
                others[at] = others[at - 1];
            others[at] = i;
        }
        grow(repairer, set, others, count, true);
    }
    hitting_add_outside(hitting, set);
}

/* A set that should be the cheapest and yet can be lessened shows that the assumption is wrong. */
static void take_answer(struct repairer *repairer, bool *set, bool should_be_minimal)
{
    struct repair_advice *advice = repairer->advice;
    struct repair repair;
    bool has_shrunk = false;
    *ARENA_APPEND(repairer->arena, repairer->answers, repairer->answer_count) =
        repairer_members(repairer, set);
    bool is_minimal = repairer_minimize(repairer, set, &has_shrunk);
    struct members members = repairer_members(repairer, set);
    if (has_shrunk && should_be_minimal)
        repairer_doubt(repairer, "under this model, more ordering can permit more");
    for (size_t i = 0; i + 1 < repairer->answer_count; i++)
        if (repairer_repeats(repairer, repairer->answers[i], members.items, members.count))
            return;
    if (has_shrunk)
        *ARENA_APPEND(repairer->arena, repairer->answers, repairer->answer_count) = members;
    struct diag fault = {0};
    if (!changes_describe(&repair, repairer->arena, &repairer->changes, set, &fault))
        repairer_doubt(repairer, fault.message);
    if (!repair.test || !repairer_confirm(repairer, repair.test))
        return;
    repair.is_minimal = is_minimal;
    (void)ARENA_APPEND(repairer->arena, advice->repairs, advice->repair_count);
    size_t at = advice->repair_count - 1;
    for (; at > 0 && weight_of_cost(advice->repairs[at - 1].cost) > weight_of_cost(repair.cost);
         at--)
        advice->repairs[at] = advice->repairs[at - 1];
    advice->repairs[at] = repair;
    if (at == 0 || has_shrunk)
        advice->is_cheapest = advice->doubt.kind == DIAG_NONE;
}

static void set_aside(struct repairer *repairer, const bool *set)
{
    *ARENA_APPEND(repairer->arena, repairer->unjudged, repairer->unjudged_count) =
        repairer_members(repairer, set);
    if (!repairer_is_late(repairer))
        repairer_doubt(repairer,
                       arena_printf(repairer->arena, "the model has no answer for some changes: %s",
                                    repairer->trouble.message));
}

static void find_cheapest(struct repairer *repairer, double last_deadline)
{
    const struct repair_request *request = repairer->request;
    struct hitting hitting = {repairer->arena, repairer->changes.count, repairer->weights,
                              repairer_excludes, .context = repairer};
    uint64_t limit = request->ceiling > 0 ? weight_of_cost(request->ceiling) : UINT64_MAX / 2;
    bool *set = repairer_new_set(repairer, false);
    learn(repairer, &hitting, set);
    while (repairer->advice->repair_count < request->answers &&
           repairer->unjudged_count < MAX_UNJUDGED) {
        hitting.deadline = repairer->deadline;
        enum hitting_result result =
            repairer_is_late(repairer) ? HITTING_LATE : hitting_solve(&hitting, limit, set);
        if (result == HITTING_LATE)
            repairer_doubt_for_time(repairer);
        if (result != HITTING_FOUND)
            return;
        enum reach reach = repairer_judge(repairer, set);
        if (reach == REACH_FORBIDDEN) {
            repairer->deadline = last_deadline;
            take_answer(repairer, set, true);
        } else if (reach == REACH_ALLOWED) {
            learn(repairer, &hitting, set);
        } else {
            set_aside(repairer, set);
        }
    }
}

static void weigh(struct repairer *repairer)
{
    const struct changes *changes = &repairer->changes;
    repairer->weights = arena_alloc(repairer->arena, changes->count, sizeof *repairer->weights);
    for (size_t i = 0; i < changes->count; i++) {
        const struct change *it = &changes->items[i];
        repairer->weights[i] = weight_of_cost(menu_cost(changes->menu, it->remedy)) + MAX_REMEDIES +
                               menu_index(changes->menu, it->remedy) +
                               (it->is_in_loop ? LOOP_PENALTY : 0U) +
                               (it->is_in_reservation ? RESERVATION_PENALTY : 0U);
    }
}

/* Such as an acquire of a misaligned address, which would fault. */
static void leave_out_unjudged(struct repairer *repairer)
{
    struct changes *changes = &repairer->changes;
    struct change *kept = arena_alloc(repairer->arena, changes->count, sizeof *kept);
    bool *set = repairer_new_set(repairer, false);
    size_t count = 0;
    for (size_t i = 0; i < changes->count; set[i++] = false) {
        set[i] = true;
        repairer_judge(repairer, set);
        if (repairer->trouble.kind == DIAG_NONE || repairer_is_late(repairer))
            kept[count++] = changes->items[i];
        else if (repairer->advice->left_out++ == 0)
            repairer->advice->omitted = repairer->trouble;
    }
    changes->items = kept;
    changes->count = count;
    repairer->fallback = NULL;
    weigh(repairer);
}

static enum reach judge_all_at_once(struct repairer *repairer)
{
    if (!repairer->changes.count)
        return REACH_ALLOWED;
    enum reach reach = repairer_judge(repairer, repairer_new_set(repairer, true));
    if (repairer->trouble.kind == DIAG_NONE || !permitted_is_exact(repairer->original))
        return reach;
    leave_out_unjudged(repairer);
    return repairer_judge(repairer, repairer_new_set(repairer, true));
}

static enum prospect repair(struct repairer *repairer)
{
    struct repair_advice *advice = repairer->advice;
    const struct repair_request *request = repairer->request;
    double last_deadline = repairer->deadline;
    if (!changes_find(&repairer->changes, repairer->arena, advice->test, request->menu,
                      &advice->doubt))
        return PROSPECT_UNDECIDED;
    weigh(repairer);
    enum reach reach = judge_all_at_once(repairer);
    advice->choices = repairer->changes.count;
    if (reach == REACH_ALLOWED)
        return PROSPECT_IMPOSSIBLE;
    if (request->ceiling <= 0)
        repairer->deadline -= (1 - SEARCH_SHARE) * request->seconds;
    find_cheapest(repairer, last_deadline);
    repairer->deadline = last_deadline;
    if (!advice->repair_count && repairer->fallback && request->ceiling <= 0) {
        bool *set = repairer->fallback;
        repairer_doubt(repairer, "under this model, more ordering can permit more");
        repairer_thin(repairer, set);
        take_answer(repairer, set, false);
    }
    return advice->repair_count              ? PROSPECT_REPAIRED
           : advice->doubt.kind == DIAG_NONE ? PROSPECT_IMPOSSIBLE
                                             : PROSPECT_UNDECIDED;
}

const struct repair_advice *repair_search(struct arena *arena, const struct test *test,
                                          const struct repair_request *request)
{
    struct repair_advice *advice = arena_alloc(arena, 1, sizeof *advice);
    struct repairer repairer = {arena, request, advice,
                                .deadline = clock_seconds() + request->seconds};
    advice->test = test;
    advice->checks = 1;
    repairer.original = request->oracle.ask(request->oracle.context, arena, test, request->seconds);
    enum reach reach = repair_reach(test, repairer.original);
    if (reach == REACH_UNKNOWN)
        advice->doubt = repairer.original->incomplete;
    advice->prospect = reach == REACH_ALLOWED     ? repair(&repairer)
                       : reach == REACH_FORBIDDEN ? PROSPECT_FORBIDDEN
                                                  : PROSPECT_UNDECIDED;
    return advice;
}
