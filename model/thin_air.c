/*
 * Enough reads are guessed to cut every cycle. A guess is one of the test's addresses, or a number
 * whose bits are chosen from the lowest up, for all the guesses in step. Each choice is checked
 * against the writes, the guards and the goal, as far as their bits are known. Sums and comparisons
 * for equality are settled from the low bits, so for those the tree is as good as a line.
 */
#include "model/thin_air.h"

#include "core/condition.h"
#include "model/causality.h"

enum {
    MAX_GUESSES = 16,
    MAX_LISTED = 16,    /* solutions of one candidate */
    MAX_REJECTED = 64,  /* solutions in a row that the model's later statements refuse */
    MAX_WORK = 1 << 21, /* operations of one hunt */
    SAMPLE = 42         /* the number in the literature's examples */
};

enum goal {
    ANY_STATE,
    SATISFYING,
    FAILING
};

struct solver {
    struct search *search;
    struct survey *survey;
    size_t guessed[MAX_GUESSES], count;
    uint64_t known[MAX_EVENTS];
    struct partial_reader reader;
    bool is_unfinished;
    const struct rehearsal *founded; /* NULL unless the model commits its writes, as Java does */
    bool must_be_founded[MAX_GUESSES];
    /* Of the present hunt. */
    enum goal goal;
    uint64_t preferred;
    size_t wanted, found, rejected;
    bool is_lost; /* it ended without being sure of anything more */
    struct value solutions[MAX_LISTED + 1][MAX_GUESSES];
};

static struct event *guess_at(const struct solver *solver, size_t index)
{
    return &solver->search->execution->events[solver->guessed[index]];
}

/* The first read that has no value, or NO_EVENT. */
static size_t find_unsettled(struct search *search)
{
    const struct execution *execution = search->execution;
    struct value value;
    for (size_t i = execution->cell_count; i < execution->shape.events; i++)
        if (execution->events[i].reads && !resolve_read(&search->resolver, i, &value))
            return i;
    return NO_EVENT;
}

/* Guesses reads until all settle, then takes back each that is not needed. */
static bool cut_cycles(struct solver *solver)
{
    struct search *search = solver->search;
    struct event *events = search->execution->events;
    for (size_t read; (read = find_unsettled(search)) != NO_EVENT; search->resolver.stamp++)
        events[read].is_guessed = true;
    bool fits = true;
    for (size_t i = 0; i < search->execution->shape.events; i++) {
        if (!events[i].is_guessed)
            continue;
        events[i].is_guessed = false;
        search->resolver.stamp++;
        events[i].is_guessed = find_unsettled(search) != NO_EVENT;
        if (events[i].is_guessed && (fits = solver->count < MAX_GUESSES))
            solver->guessed[solver->count++] = i;
    }
    return fits;
}

static bool guard_may_hold(struct solver *solver, size_t thread, const struct guard *guard)
{
    struct partial it = partial_of_term(&solver->reader, thread, guard->term);
    bool is_whole = it.known == UINT64_MAX, may_hold = true;
    if (guard->kind == GUARD_AT)
        return partials_may_agree(it, partial_whole(guard->address));
    if (guard->kind == GUARD_ZERO)
        return partials_may_agree(it, partial_whole(value_number(0)));
    for (size_t i = 0; i < guard->other_count; i++)
        may_hold &= !is_whole || !value_same(it.value, guard->others[i]);
    return guard->kind == GUARD_NONZERO ? !is_whole || !value_same(it.value, value_number(0))
                                        : may_hold;
}

static bool goal_may_hold(struct solver *solver)
{
    const struct test *test = solver->survey->test;
    if (solver->is_unfinished || (solver->goal == ANY_STATE && !test->filter))
        return true;
    uint64_t state[MAX_SLOTS], known[MAX_SLOTS];
    for (size_t i = 0; i < test->slot_count; i++) {
        struct partial it = partial_of_slot(&solver->reader, i);
        uint64_t own = zero_extend(UINT64_MAX, test->slots[i].type.size);
        bool is_whole =
            it.known == UINT64_MAX || (it.value.kind == VALUE_NUMBER && !(own & ~it.known));
        known[i] = is_whole ? UINT64_MAX : it.value.kind == VALUE_NUMBER ? it.known & own : 0;
        state[i] = is_whole ? word_of(it.value, test->slots[i].type) : it.value.bits & known[i];
    }
    return (!test->filter || proposition_may_be(test, test->filter, true, state, known)) &&
           (solver->goal == ANY_STATE ||
            proposition_may_be(test, test->condition, solver->goal == SATISFYING, state, known));
}

static bool may_fit(struct solver *solver)
{
    const struct execution *execution = solver->search->execution;
    for (size_t i = 0; i < solver->count; i++) {
        const struct event *read = guess_at(solver, i);
        struct partial guess = {read->guess, solver->known[solver->guessed[i]]};
        if (!partials_may_agree(guess, partial_of_write(&solver->reader, read->source)) ||
            (solver->must_be_founded[i] &&
             !may_be_founded(solver->founded, &execution->events[read->source], guess)))
            return false;
    }
    for (size_t t = 0; t < execution->test->thread_count; t++)
        for (const struct guard *guard = execution->paths[t]->guards; guard; guard = guard->earlier)
            if (!guard_may_hold(solver, t, guard))
                return false;
    return goal_may_hold(solver);
}

/* Statements that the compiler put off may look at values. */
static bool is_refused(struct solver *solver)
{
    if (!solver->search->rules.prunes || !solver->search->model->late_count)
        return false;
    struct arena scratch = {0};
    bool is_broken = survey_judge(solver->search, &scratch).broken;
    arena_release(&scratch);
    return is_broken;
}

/* Like all that choose, returns false when the hunt is over. */
static bool try_solution(struct solver *solver)
{
    struct resolver *resolver = &solver->search->resolver;
    resolver->stamp++;
    for (size_t i = 0; i < solver->count; i++) {
        struct value written;
        if (!resolve_write(resolver, guess_at(solver, i)->source, &written) ||
            !value_same(written, guess_at(solver, i)->guess))
            return true;
    }
    if (resolve_guards(resolver) == GUARDS_FAIL)
        return true;
    if (is_refused(solver))
        return !(solver->is_lost = ++solver->rejected == MAX_REJECTED);
    for (size_t i = 0; i < solver->count; i++)
        solver->solutions[solver->found][i] = guess_at(solver, i)->guess;
    return ++solver->found < solver->wanted;
}

/* The guess that has the fewest bits so far gets its next. */
static bool choose_bit(struct solver *solver)
{
    if (!may_fit(solver))
        return true;
    if (solver->reader.steps_left == 0)
        return !(solver->is_lost = true);
    struct event *next = NULL;
    uint64_t *known = NULL, bit = 0;
    for (size_t i = 0; i < solver->count; i++) {
        uint64_t *mask = &solver->known[solver->guessed[i]], lowest = ~*mask & (*mask + 1);
        if (lowest && (!next || lowest < bit)) {
            next = guess_at(solver, i);
            known = mask;
            bit = lowest;
        }
    }
    if (!next)
        return try_solution(solver);
    *known |= bit;
    next->guess.bits |= solver->preferred & bit;
    bool goes_on = choose_bit(solver);
    next->guess.bits ^= bit;
    goes_on = goes_on && choose_bit(solver);
    next->guess.bits &= ~bit;
    *known &= ~bit;
    return goes_on;
}

static bool choose_kind(struct solver *solver, size_t index)
{
    if (index == solver->count)
        return choose_bit(solver);
    const struct test *test = solver->survey->test;
    struct event *read = guess_at(solver, index);
    uint64_t *known = &solver->known[solver->guessed[index]];
    read->guess = value_number(0);
    *known = ~zero_extend(UINT64_MAX, read->cell->size);
    bool goes_on = choose_kind(solver, index + 1);
    for (unsigned i = 0; i < test->location_count && read->cell->size >= sizeof(int32_t); i++) {
        const struct location *location = &test->locations[i];
        for (unsigned at = 0; goes_on && location->address_taken && at < location_size(location);
             at += location->type.size) {
            read->guess = value_address(i, at);
            *known = UINT64_MAX;
            goes_on = choose_kind(solver, index + 1);
        }
    }
    return goes_on;
}

static void hunt(struct solver *solver, enum goal goal, uint64_t preferred, size_t wanted)
{
    solver->goal = goal;
    solver->preferred = preferred;
    solver->wanted = wanted;
    solver->found = solver->rejected = 0;
    solver->is_lost = false;
    solver->reader = (struct partial_reader){solver->search->execution, solver->known, MAX_WORK, 0};
    choose_kind(solver, 0);
}

static bool pass_on(struct solver *solver)
{
    struct search *search = solver->search;
    bool goes_on = true;
    for (size_t n = 0; n < solver->found && goes_on; n++) {
        for (size_t i = 0; i < solver->count; i++)
            guess_at(solver, i)->guess = solver->solutions[n][i];
        search->resolver.stamp++;
        goes_on = solver->survey->found(search, resolve_guards(&search->resolver));
    }
    return goes_on;
}

static bool give_up(struct solver *solver)
{
    survey_give_up(solver->survey, NULL,
                   "a value is computed from itself, out of thin air, and which values fit could "
                   "not be worked out");
    return survey_has_time(solver->survey);
}

static bool pass_sample(struct solver *solver)
{
    solver->survey->is_sample = true;
    for (enum goal goal = ANY_STATE; goal <= FAILING; goal++) {
        hunt(solver, goal, goal == FAILING ? 0 : SAMPLE, 1);
        if (solver->is_lost && goal != ANY_STATE)
            return give_up(solver);
        if (!pass_on(solver))
            return false;
    }
    return survey_has_time(solver->survey);
}

static void require_founded_values(struct solver *solver, struct arena *arena)
{
    struct search *search = solver->search;
    const struct commitment *commitment = &search->model->commitment;
    if (!commitment->call || !search->rules.prunes)
        return;
    struct evaluator *evaluator = search_evaluator(search);
    solver->founded =
        find_founded(arena, search->execution, evaluator_value(evaluator, commitment->plain));
    const uint64_t *writes = evaluator_value(evaluator, commitment->writes);
    for (size_t i = 0; i < solver->count; i++)
        solver->must_be_founded[i] = set_has(writes, guess_at(solver, i)->source);
}

/* Where the guesses cannot show in the state, one solution is as good as all. */
static bool solve(struct solver *solver, struct arena *arena)
{
    uint64_t state[MAX_SLOTS];
    bool one_will_do = solver->is_unfinished || !resolve_state(&solver->search->resolver, state);
    if (!cut_cycles(solver))
        return give_up(solver);
    require_founded_values(solver, arena);
    hunt(solver, ANY_STATE, 0, one_will_do ? 1 : MAX_LISTED + 1);
    if (!solver->is_lost && solver->found <= MAX_LISTED)
        return pass_on(solver);
    return one_will_do ? give_up(solver) : pass_sample(solver);
}

bool thin_air_found(struct search *search, enum guard_status guards)
{
    struct survey *survey = search->context;
    if (find_unsettled(search) == NO_EVENT)
        return survey->found(search, guards);
    if (search->rules.prunes && evaluator_broken_axiom(search_evaluator(search), false))
        return true;
    struct solver solver = {search, survey, .count = 0};
    for (size_t t = 0; t < survey->test->thread_count; t++)
        solver.is_unfinished |= survey->chosen[t]->end != PATH_COMPLETE;
    struct arena scratch = {0};
    bool goes_on = solve(&solver, &scratch);
    arena_release(&scratch);
    for (size_t i = 0; i < search->execution->shape.events; i++) {
        search->execution->events[i].is_guessed = false;
        search->execution->events[i].guess = value_number(0);
    }
    search->resolver.stamp++;
    return goes_on;
}
