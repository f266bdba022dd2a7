/*
 * A listed state is certain, even in an answer that is not exact. So a failure needs an exact
 * answer only from the language's model, and a success needs one only from the hardware's.
 */
#include "cli/verifier.h"

#include "core/condition.h"
#include "generator/readback.h"
#include "results/view.h"

enum {
    MAX_MIXED_OPERATIONS = 12
};

static void doubt(struct inquest *it, const struct diag *reason)
{
    if (it->reason.kind == DIAG_NONE)
        it->reason = *reason;
}

static void apply(const struct verifier *verifier, struct arena *arena, struct inquest *it)
{
    struct mix mix = verifier->mix;
    mix.choices = it->choices;
    mix.soils = it->is_soiled;
    it->applied = mapping_apply(arena, &mix, it->test, &it->reason);
}

void verifier_lower(const struct verifier *verifier, struct arena *arena, struct inquest *inquests,
                    size_t count)
{
    if (!verifier->compiler) {
        for (size_t i = 0; i < count; i++)
            apply(verifier, arena, &inquests[i]);
        return;
    }
    struct readback *readbacks = arena_alloc(arena, count, sizeof *readbacks);
    for (size_t i = 0; i < count; i++)
        readbacks[i].source = inquests[i].test;
    readback_all(arena, verifier->compiler, readbacks, count);
    for (size_t i = 0; i < count; i++) {
        inquests[i].applied.lowered = readbacks[i].lowered;
        inquests[i].fallback = readbacks[i].fallback;
        inquests[i].reason = readbacks[i].fault;
    }
}

bool inquest_raise(const struct inquest *inquest, size_t index, uint64_t *state)
{
    return lowered_raise(inquest->applied.lowered,
                         outcomes_state(&inquest->permitted->states, index), state);
}

/* A sample may lack a state that the model permits, but not if that state is the condition. */
static bool is_forbidden(const struct verifier *verifier, struct arena *arena, struct inquest *it,
                         const uint64_t *state)
{
    const struct permitted *promised = it->promised;
    if (outcomes_find(&promised->states, state) != OUTCOME_ABSENT)
        return false;
    if (promised->is_sample && permitted_is_exact(promised)) {
        const char *string = state_string(arena, it->test, state);
        const struct test *asking = view_asking(arena, it->test, string);
        if (!asking || asking->shown_count != it->test->shown_count)
            return diag_at(&it->reason, DIAG_UNDECIDED, it->test->source, NULL,
                           "its states are too many to list, and it cannot be asked about %s",
                           string);
        promised = model_check(arena, verifier->language, asking, &verifier->limits);
        if (outcomes_find(&promised->states, state) != OUTCOME_ABSENT)
            return false;
    }
    if (!permitted_is_settled(promised))
        doubt(it, &promised->incomplete);
    return permitted_is_settled(promised);
}

static void find_faults(const struct verifier *verifier, struct arena *arena, struct inquest *it)
{
    const struct test *test = it->test;
    const struct outcomes *states = &it->permitted->states;
    bool has_sought = false, shows_condition = false;
    for (size_t i = 0; i < states->count; i++) {
        uint64_t state[MAX_SLOTS];
        if (!inquest_raise(it, i, state))
            continue;
        bool is_sought = state_is_sought(test, state);
        shows_condition |= is_sought;
        if (it->promised->undefined || !is_forbidden(verifier, arena, it, state))
            continue;
        size_t *fault = ARENA_APPEND(arena, it->faults, it->fault_count);
        *fault = is_sought && !has_sought ? it->faults[0] : i;
        it->faults[0] = is_sought && !has_sought ? i : it->faults[0];
        has_sought |= is_sought;
    }
    if (it->is_forbidden && shows_condition && !it->fault_count)
        diag_set(&it->reason, DIAG_UNDECIDED,
                 "%s forbids this cycle with weaker orders but not with these, so this test cannot "
                 "stand for others",
                 verifier->language->name);
}

/*
 * A handler becomes a thread with a CPU of its own. Between it and its host, that only adds
 * outcomes. But a third thread could see the host's stores later than the handler does.
 */
static bool heed_handlers(struct inquest *it)
{
    bool has_handler = false, has_other = false;
    for (size_t t = 0; t < it->test->thread_count; t++) {
        has_handler |= translate_is_handler(it->test, t);
        has_other |= !translate_is_handler(it->test, t) && !translate_is_host(it->test, t);
    }
    if (!has_handler || (!has_other && !it->fault_count))
        return true;
    it->fault_count = 0;
    return diag_at(&it->reason, DIAG_UNDECIDED, it->test->source, NULL,
                   "a handler shares its host's CPU, which no test for %s can express",
                   it->permitted->model);
}

static enum fate judge_lowered(const struct verifier *verifier, struct arena *arena,
                               struct inquest *it)
{
    if (!it->applied.lowered)
        return it->applied.absent ? FATE_ABSENT : FATE_UNDECIDED;
    it->permitted =
        model_check(arena, verifier->hardware, it->applied.lowered->test, &verifier->limits);
    if (it->permitted->undefined) {
        diag_at(&it->reason, DIAG_UNDECIDED, it->test->source, NULL,
                "%s leaves the lowered test undefined (%s)", it->permitted->model,
                it->permitted->undefined);
        return FATE_UNDECIDED;
    }
    find_faults(verifier, arena, it);
    if (heed_handlers(it) && it->fault_count)
        return FATE_FAILS;
    if (!permitted_is_exact(it->permitted) &&
        !(it->permitted->never_ends && !it->promised->states.count))
        doubt(it, &it->permitted->incomplete);
    if (it->permitted->is_sample)
        diag_at(&it->reason, DIAG_UNDECIDED, it->test->source, NULL, SAMPLE_REASON);
    return it->reason.kind != DIAG_NONE ? FATE_UNDECIDED : FATE_HOLDS;
}

/* Keeps the first choice that fails; else the first that is undecided. */
static void judge_other_choices(const struct verifier *verifier, struct arena *arena,
                                struct inquest *it)
{
    unsigned count = it->applied.choice_count;
    if (count > MAX_MIXED_OPERATIONS) {
        diag_at(&it->reason, DIAG_UNDECIDED, it->test->source, NULL,
                "the mappings differ in %u of its operations, and at most %d can be mixed", count,
                MAX_MIXED_OPERATIONS);
        it->fate = FATE_UNDECIDED;
        return;
    }
    for (uint64_t choices = 1; !(choices >> count) && it->fate != FATE_FAILS; choices++) {
        struct arena scratch = {0};
        struct inquest other = {it->test,
                                choices,
                                .is_generated = it->is_generated,
                                .is_soiled = it->is_soiled,
                                .rank = it->rank,
                                .promised = it->promised};
        apply(verifier, &scratch, &other);
        other.fate = judge_lowered(verifier, &scratch, &other);
        if (other.fate == FATE_FAILS || (other.fate != FATE_HOLDS && it->fate == FATE_HOLDS)) {
            *it = other;
            arena_adopt(arena, &scratch);
        }
        arena_release(&scratch);
    }
}

static bool uses_focus(const struct verifier *verifier, const struct applied *applied)
{
    for (size_t i = 0; i < applied->use_count; i++)
        if (applied->uses[i].row == verifier->focus)
            return true;
    return !verifier->focus;
}

static bool hardware_forbids(const struct verifier *verifier, struct arena *arena,
                             const struct inquest *it)
{
    const struct lowered *lowered = it->applied.lowered;
    const struct permitted *answer =
        model_check(arena, verifier->hardware, lowered->test, &verifier->limits);
    uint64_t state[MAX_SLOTS];
    for (size_t i = 0; i < answer->states.count; i++)
        if (lowered_raise(lowered, outcomes_state(&answer->states, i), state) &&
            proposition_holds(it->test, it->test->condition, state))
            return false;
    return permitted_is_closed(answer);
}

void verifier_judge(const struct verifier *verifier, struct arena *arena, struct inquest *it)
{
    it->fate = FATE_FOREIGN;
    if (!uses_focus(verifier, &it->applied))
        return;
    it->fate = FATE_HOLDS;
    if (it->is_brief && it->applied.lowered && hardware_forbids(verifier, arena, it))
        return;
    it->promised = model_check(arena, verifier->language, it->test, &verifier->limits);
    if (it->promised->undefined && !it->is_forbidden) {
        it->fate = FATE_RACY;
        return;
    }
    it->fate = judge_lowered(verifier, arena, it);
    if (it->fate != FATE_FAILS && it->fallback) {
        struct inquest older = {
            it->test,         .is_generated = it->is_generated, .is_forbidden = it->is_forbidden,
            .rank = it->rank, .applied.lowered = it->fallback,  .promised = it->promised};
        older.fate = judge_lowered(verifier, arena, &older);
        *it = older.fate == FATE_HOLDS ? *it : older;
    }
    if (it->fate != FATE_FAILS && it->tries_all_choices && it->applied.lowered)
        judge_other_choices(verifier, arena, it);
    if (it->fate == FATE_UNDECIDED && it->reason.kind == DIAG_INPUT)
        it->fate = FATE_ERROR;
}
