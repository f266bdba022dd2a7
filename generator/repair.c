/*
 * The search learns from failures. A set of changes that leaves the outcome allowed is grown until
 * nothing more can join it and leave it so. Every repair then needs a change from outside that set.
 * The cheapest set that meets all such needs so far is tried next: if the model forbids the
 * outcome, no repair is cheaper; if not, there is a new need.
 *
 * "Cheapest" and "impossible" thus assume that more ordering never permits more. A repair does not:
 * the model is asked about its very text, and about each way to remove or weaken one change.
 */
#include "generator/repair.h"

#include "core/clock.h"
#include "core/condition.h"
#include "generator/changes.h"
#include "generator/hitting.h"

#include <math.h>
#include <string.h>

/* A weight is a cost in thousandths, above some bits that break ties. */
enum {
    TIE_BITS = 16,
    LOOP_PENALTY = 2 * MAX_REMEDIES,
    RESERVATION_PENALTY = 4 * MAX_REMEDIES,
    MAX_UNJUDGED = 32
};

/* The rest is kept for making some repair minimal, if the cheapest is not found by then. */
static const double SEARCH_SHARE = 0.7;

struct members {
    size_t *items;
    size_t count;
};

struct search {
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

enum reach repair_reach(const struct test *test, const struct permitted *permitted)
{
    for (size_t i = 0; i < permitted->states.count; i++)
        if (condition_seeks(
                test->quantifier,
                proposition_holds(test, test->condition, outcomes_state(&permitted->states, i))))
            return REACH_ALLOWED;
    return permitted_is_exact(permitted) ? REACH_FORBIDDEN : REACH_UNKNOWN;
}

static uint64_t weight_of_cost(double cost)
{
    return (uint64_t)llround(cost * 1000) << TIE_BITS;
}

static bool *new_set(const struct search *search, bool is_full)
{
    bool *set = arena_alloc(search->arena, search->changes.count, sizeof *set);
    return memset(set, is_full, search->changes.count);
}

static bool is_interrupted(const struct search *search)
{
    return search->request->interrupted && *search->request->interrupted;
}

static bool is_late(const struct search *search)
{
    return clock_seconds() >= search->deadline || is_interrupted(search);
}

static void doubt(struct search *search, const char *why)
{
    diag_in_file(&search->advice->doubt, DIAG_UNDECIDED, search->advice->test->source->path, "%s",
                 why);
}

static void doubt_for_time(struct search *search)
{
    doubt(search, is_interrupted(search)
                      ? "interrupted"
                      : arena_printf(search->arena, "the search timed out after %gs (--timeout)",
                                     search->request->seconds));
}

static const struct permitted *ask(struct search *search, struct arena *arena,
                                   const struct test *test)
{
    const struct oracle *oracle = &search->request->oracle;
    search->advice->checks++;
    const struct permitted *permitted =
        oracle->ask(oracle->context, arena, test, fmax(search->deadline - clock_seconds(), 1e-3));
    search->trouble = permitted->incomplete;
    return permitted;
}

static void keep_as_fallback(struct search *search, const bool *set)
{
    uint64_t weight = 0;
    for (size_t i = 0; i < search->changes.count; i++)
        weight += set[i] ? search->weights[i] : 0;
    if (search->fallback && weight >= search->fallback_weight)
        return;
    search->fallback = arena_copy(search->arena, set, search->changes.count, sizeof *set);
    search->fallback_weight = weight;
}

static enum reach judge(struct search *search, const bool *set)
{
    struct arena arena = {0};
    search->trouble.kind = DIAG_NONE;
    const struct test *test =
        is_late(search) ? NULL
                        : changes_apply(&arena, &search->changes, set, NULL, &search->trouble);
    enum reach reach = test ? repair_reach(test, ask(search, &arena, test)) : REACH_UNKNOWN;
    arena_release(&arena);
    if (reach == REACH_FORBIDDEN)
        keep_as_fallback(search, set);
    return reach;
}

static bool adds_nothing(const struct search *search, const bool *set, size_t change)
{
    const struct change *items = search->changes.items;
    for (size_t i = 0; i < search->changes.count; i++)
        if (set[i] && change_is_weaker(&items[change], &items[i]))
            return true;
    return false;
}

/* Adds as many of these as leave the outcome allowed. Returns whether that is all of them. */
static bool grow(struct search *search, bool *set, const size_t *others, size_t count,
                 bool may_all_fit)
{
    bool is_news = false;
    for (size_t i = 0; i < count; i++)
        is_news |= !adds_nothing(search, set, others[i]);
    for (size_t i = 0; i < count; i++)
        set[others[i]] = true;
    if (!is_news || (may_all_fit && judge(search, set) == REACH_ALLOWED))
        return true;
    for (size_t i = 0; i < count; i++)
        set[others[i]] = false;
    if (count > 1 && !is_late(search)) {
        bool half_fits = grow(search, set, others, count / 2, true);
        grow(search, set, others + count / 2, count - count / 2, !half_fits);
    }
    return false;
}

/* Whole threads fit most often, and the cheap changes are the ones worth ruling out. */
static void learn(struct search *search, struct hitting *hitting, bool *set)
{
    const struct changes *changes = &search->changes;
    size_t others[MAX_CHANGES];
    for (size_t i = 0; i < changes->count;) {
        size_t count = 0;
        for (size_t t = changes->items[i].thread;
             i < changes->count && changes->items[i].thread == t; i++) {
            if (set[i])
                continue;
            size_t at = count++;
            for (; at > 0 && search->weights[others[at - 1]] > search->weights[i]; at--)
                others[at] = others[at - 1];
            others[at] = i;
        }
        grow(search, set, others, count, true);
    }
    hitting_add_outside(hitting, set);
}

static struct members members_of(const struct search *search, const bool *set)
{
    struct members members = {0};
    for (size_t i = 0; i < search->changes.count; i++)
        if (set[i])
            *ARENA_APPEND(search->arena, members.items, members.count) = i;
    return members;
}

/* Crosses the orders off those of some member in the thread, preferring one with no others. */
static bool cross_off(const struct change *changes, const size_t *members, unsigned *left,
                      size_t count, size_t thread, unsigned orders)
{
    size_t found = count;
    for (size_t i = 0; i < count; i++)
        if (changes[members[i]].thread == thread && orders_include(left[i], orders) &&
            (found == count || __builtin_popcount(left[i]) < __builtin_popcount(left[found])))
            found = i;
    if (found < count)
        left[found] &= ~orders;
    return !orders || found < count;
}

/* Whether a set only moves an answer's changes within their threads, strengthens or adds to them.
 */
static bool repeats(const struct search *search, struct members answer, const size_t *members,
                    size_t count)
{
    const struct change *changes = search->changes.items;
    unsigned left[MAX_CHANGES];
    for (size_t i = 0; i < count; i++)
        left[i] = changes[members[i]].remedy->orders;
    for (size_t i = 0; i < answer.count; i++) {
        const struct change *it = &changes[answer.items[i]];
        unsigned fetch = it->remedy->orders & ORDER_FETCH;
        if (!cross_off(changes, members, left, count, it->thread, fetch) ||
            !cross_off(changes, members, left, count, it->thread, it->remedy->orders ^ fetch))
            return false;
    }
    return true;
}

static bool holds_all(const size_t *members, size_t count, struct members part)
{
    size_t held = 0;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < part.count; j++)
            held += members[i] == part.items[j];
    return held == part.count;
}

static bool is_excluded(void *context, const size_t *members, size_t count)
{
    const struct search *search = context;
    for (size_t i = 0; i < search->answer_count; i++)
        if (repeats(search, search->answers[i], members, count) ||
            holds_all(members, count, search->answers[i]))
            return true;
    for (size_t i = 0; i < search->unjudged_count; i++)
        if (holds_all(members, count, search->unjudged[i]))
            return true;
    return false;
}

/* Tries the set without a change, then with each weaker one. It is left at the first that forbids.
 */
static enum reach lessen(struct search *search, bool *set, size_t change)
{
    const struct changes *changes = &search->changes;
    set[change] = false;
    enum reach worst = judge(search, set);
    for (size_t i = 0; i < changes->count && worst != REACH_FORBIDDEN; i++) {
        if (set[i] || !change_is_weaker(&changes->items[i], &changes->items[change]) ||
            search->weights[i] >> TIE_BITS > search->weights[change] >> TIE_BITS)
            continue;
        set[i] = true;
        enum reach reach = judge(search, set);
        set[i] = reach == REACH_FORBIDDEN;
        worst = reach == REACH_ALLOWED ? worst : reach;
    }
    set[change] = worst != REACH_FORBIDDEN;
    return worst;
}

/* SIZE_MAX if the set is empty. */
static size_t heaviest(const struct search *search, const bool *set)
{
    size_t found = SIZE_MAX;
    for (size_t i = 0; i < search->changes.count; i++)
        if (set[i] && (found == SIZE_MAX || search->weights[i] > search->weights[found]))
            found = i;
    return found;
}

/* Lessens the set until it is minimal, dearest change first. False if some step was not judged. */
static bool minimize(struct search *search, bool *set, bool *has_shrunk)
{
    bool *untried = arena_copy(search->arena, set, search->changes.count, sizeof *set);
    bool is_proved = true, shrinks = false;
    for (size_t next; (next = heaviest(search, untried)) != SIZE_MAX; untried[next] = false) {
        enum reach reach = lessen(search, set, next);
        shrinks |= reach == REACH_FORBIDDEN;
        is_proved &= reach == REACH_ALLOWED;
    }
    *has_shrunk |= shrinks;
    return shrinks ? minimize(search, set, has_shrunk) : is_proved;
}

/* A large set first tries to lose all its uses of a remedy at once, the dearest remedy first. */
static void thin(struct search *search, bool *set)
{
    const struct changes *changes = &search->changes;
    bool is_tried[MAX_REMEDIES] = {0}, *rest = new_set(search, false),
         *open = new_set(search, false);
    for (;;) {
        for (size_t i = 0; i < changes->count; i++)
            open[i] = set[i] && !is_tried[menu_index(changes->menu, changes->items[i].remedy)];
        size_t next = heaviest(search, open);
        if (next == SIZE_MAX)
            return;
        is_tried[menu_index(changes->menu, changes->items[next].remedy)] = true;
        for (size_t i = 0; i < changes->count; i++)
            rest[i] = set[i] && changes->items[i].remedy != changes->items[next].remedy;
        if (judge(search, rest) == REACH_FORBIDDEN)
            memcpy(set, rest, changes->count);
    }
}

/* Locations may be numbered differently in the two, so states are compared as text. */
static bool adds_states(const struct search *search, struct arena *arena, const struct test *test,
                        const struct permitted *permitted)
{
    if (!permitted_is_exact(search->original) || test_has_label_values(test))
        return false;
    for (size_t i = 0; i < permitted->states.count; i++) {
        uint64_t state[MAX_SLOTS];
        const char *text = state_string(arena, test, outcomes_state(&permitted->states, i));
        if (!state_parse(search->advice->test, text, state) ||
            outcomes_find(&search->original->states, state) == OUTCOME_ABSENT)
            return true;
    }
    return false;
}

/* The model has the last word on the text that the user gets, even if time has run out. */
static bool confirm(struct search *search, const struct test *test)
{
    struct arena arena = {0};
    const struct repair_request *request = search->request;
    const struct permitted *permitted =
        request->oracle.ask(request->oracle.context, &arena, test, request->seconds);
    search->advice->checks++;
    bool forbids = repair_reach(test, permitted) == REACH_FORBIDDEN;
    if (!forbids)
        doubt(search, permitted_is_exact(permitted) ? "the model changed its answer"
                                                    : permitted->incomplete.message);
    else if (adds_states(search, &arena, test, permitted))
        doubt(search, "the model permits the repair a state that it does not permit the test");
    arena_release(&arena);
    return forbids;
}

/* A set that should be the cheapest and yet can be lessened shows that the assumption is wrong. */
static void take_answer(struct search *search, bool *set, bool should_be_minimal)
{
    struct repair_advice *advice = search->advice;
    struct repair repair;
    bool has_shrunk = false;
    *ARENA_APPEND(search->arena, search->answers, search->answer_count) = members_of(search, set);
    bool is_minimal = minimize(search, set, &has_shrunk);
    struct members members = members_of(search, set);
    if (has_shrunk && should_be_minimal)
        doubt(search, "under this model, more ordering can permit more");
    for (size_t i = 0; i + 1 < search->answer_count; i++)
        if (repeats(search, search->answers[i], members.items, members.count))
            return;
    if (has_shrunk)
        *ARENA_APPEND(search->arena, search->answers, search->answer_count) = members;
    struct diag fault = {0};
    if (!changes_describe(&repair, search->arena, &search->changes, set, &fault))
        doubt(search, fault.message);
    if (!repair.test || !confirm(search, repair.test))
        return;
    repair.is_minimal = is_minimal;
    (void)ARENA_APPEND(search->arena, advice->repairs, advice->repair_count);
    size_t at = advice->repair_count - 1;
    for (; at > 0 && weight_of_cost(advice->repairs[at - 1].cost) > weight_of_cost(repair.cost);
         at--)
        advice->repairs[at] = advice->repairs[at - 1];
    advice->repairs[at] = repair;
    if (at == 0 || has_shrunk)
        advice->is_cheapest = advice->doubt.kind == DIAG_NONE;
}

static void set_aside(struct search *search, const bool *set)
{
    *ARENA_APPEND(search->arena, search->unjudged, search->unjudged_count) =
        members_of(search, set);
    if (!is_late(search))
        doubt(search, arena_printf(search->arena, "the model has no answer for some changes: %s",
                                   search->trouble.message));
}

static void find_cheapest(struct search *search, double last_deadline)
{
    const struct repair_request *request = search->request;
    struct hitting hitting = {search->arena, search->changes.count, search->weights, is_excluded,
                              .context = search};
    uint64_t limit = request->ceiling > 0 ? weight_of_cost(request->ceiling) : UINT64_MAX / 2;
    bool *set = new_set(search, false);
    learn(search, &hitting, set);
    while (search->advice->repair_count < request->answers &&
           search->unjudged_count < MAX_UNJUDGED) {
        hitting.deadline = search->deadline;
        enum hitting_result result =
            is_late(search) ? HITTING_LATE : hitting_solve(&hitting, limit, set);
        if (result == HITTING_LATE)
            doubt_for_time(search);
        if (result != HITTING_FOUND)
            return;
        enum reach reach = judge(search, set);
        if (reach == REACH_FORBIDDEN) {
            search->deadline = last_deadline;
            take_answer(search, set, true);
        } else if (reach == REACH_ALLOWED) {
            learn(search, &hitting, set);
        } else {
            set_aside(search, set);
        }
    }
}

static void weigh(struct search *search)
{
    const struct changes *changes = &search->changes;
    search->weights = arena_alloc(search->arena, changes->count, sizeof *search->weights);
    for (size_t i = 0; i < changes->count; i++) {
        const struct change *it = &changes->items[i];
        search->weights[i] = weight_of_cost(menu_cost(changes->menu, it->remedy)) + MAX_REMEDIES +
                             menu_index(changes->menu, it->remedy) +
                             (it->is_in_loop ? LOOP_PENALTY : 0U) +
                             (it->is_in_reservation ? RESERVATION_PENALTY : 0U);
    }
}

/* Such as an acquire of a misaligned address, which would fault. */
static void leave_out_unjudged(struct search *search)
{
    struct changes *changes = &search->changes;
    struct change *kept = arena_alloc(search->arena, changes->count, sizeof *kept);
    bool *set = new_set(search, false);
    size_t count = 0;
    for (size_t i = 0; i < changes->count; set[i++] = false) {
        set[i] = true;
        judge(search, set);
        if (search->trouble.kind == DIAG_NONE || is_late(search))
            kept[count++] = changes->items[i];
        else if (search->advice->left_out++ == 0)
            search->advice->omitted = search->trouble;
    }
    changes->items = kept;
    changes->count = count;
    search->fallback = NULL;
    weigh(search);
}

static enum reach judge_all_at_once(struct search *search)
{
    if (!search->changes.count)
        return REACH_ALLOWED;
    enum reach reach = judge(search, new_set(search, true));
    if (search->trouble.kind == DIAG_NONE || !permitted_is_exact(search->original))
        return reach;
    leave_out_unjudged(search);
    return judge(search, new_set(search, true));
}

static enum prospect repair(struct search *search)
{
    struct repair_advice *advice = search->advice;
    const struct repair_request *request = search->request;
    double last_deadline = search->deadline;
    if (!changes_find(&search->changes, search->arena, advice->test, request->menu, &advice->doubt))
        return PROSPECT_UNDECIDED;
    weigh(search);
    enum reach reach = judge_all_at_once(search);
    advice->choices = search->changes.count;
    if (reach == REACH_ALLOWED)
        return PROSPECT_IMPOSSIBLE;
    if (request->ceiling <= 0)
        search->deadline -= (1 - SEARCH_SHARE) * request->seconds;
    find_cheapest(search, last_deadline);
    search->deadline = last_deadline;
    if (!advice->repair_count && search->fallback && request->ceiling <= 0) {
        bool *set = search->fallback;
        doubt(search, "under this model, more ordering can permit more");
        thin(search, set);
        take_answer(search, set, false);
    }
    return advice->repair_count              ? PROSPECT_REPAIRED
           : advice->doubt.kind == DIAG_NONE ? PROSPECT_IMPOSSIBLE
                                             : PROSPECT_UNDECIDED;
}

const struct repair_advice *repair_search(struct arena *arena, const struct test *test,
                                          const struct repair_request *request)
{
    struct repair_advice *advice = arena_alloc(arena, 1, sizeof *advice);
    struct search search = {arena, request, advice, .deadline = clock_seconds() + request->seconds};
    advice->test = test;
    advice->checks = 1;
    search.original = request->oracle.ask(request->oracle.context, arena, test, request->seconds);
    enum reach reach = repair_reach(test, search.original);
    if (reach == REACH_UNKNOWN)
        advice->doubt = search.original->incomplete;
    advice->prospect = reach == REACH_ALLOWED     ? repair(&search)
                       : reach == REACH_FORBIDDEN ? PROSPECT_FORBIDDEN
                                                  : PROSPECT_UNDECIDED;
    return advice;
}
