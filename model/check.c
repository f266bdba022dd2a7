/*
 * Tries every combination of the threads' paths, raising the loop bound until no cut can hide an
 * outcome.
 *
 * Why a cut may be harmless: call a turn of a loop idle if it leaves the live registers as they
 * were and writes nothing but atomic rewrites of the value just read. Taking an idle turn out of
 * an allowed execution takes out only constraints, and keeps its outcome. So each outcome has an
 * execution with no idle turn. If that one is longer than the bound, it starts like an allowed
 * execution in which some thread is cut with no idle turn behind it. Where there is no such
 * execution, every outcome has been found.
 */
#include "model/check.h"

#include "core/clock.h"
#include "core/condition.h"
#include "model/search.h"

#include <string.h>

enum {
    MAX_STATES = 1 << 18
};

struct checker {
    struct arena *arena;
    const struct model *model;
    const struct test *test;
    const struct check_limits *limits;
    double deadline;
    struct permitted *answer;
    struct paths paths[MAX_THREADS];
    const struct path *chosen[MAX_THREADS];
    uint64_t stamp;
    bool stopped;                         /* out of time or room */
    bool completes;                       /* some allowed execution runs to its end */
    const struct instruction *loop;       /* one at which a path ends */
    const struct instruction *hiding_cut; /* a cut at this bound that may hide an outcome */
};

static bool give_up_at(struct checker *checker, const struct instruction *instruction,
                       const char *format, ...) PRINTF_LIKE(3, 4);

static bool give_up_at(struct checker *checker, const struct instruction *instruction,
                       const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    diag_vat(&checker->answer->incomplete, DIAG_UNDECIDED, checker->test->source,
             instruction ? instruction->text.start : NULL, format, arguments);
    va_end(arguments);
    return false;
}

static bool has_time(struct checker *checker)
{
    const struct check_limits *limits = checker->limits;
    if (limits->interrupted && *limits->interrupted)
        checker->stopped = !give_up_at(checker, NULL, "interrupted");
    else if (clock_seconds() > checker->deadline)
        checker->stopped = !give_up_at(checker, NULL, "the model timed out after %gs (--timeout)",
                                       limits->seconds);
    return !checker->stopped;
}

static bool may_go_on(struct search *search)
{
    return has_time(search->context);
}

static void raise_flags(struct checker *checker, struct evaluator *evaluator)
{
    struct permitted *answer = checker->answer;
    const struct model *model = checker->model;
    for (const struct check *check = model->checks; check < model->checks + model->check_count;
         check++) {
        if (check->role == CHECK_REQUIRED ||
            evaluator_holds(evaluator, check) != (check->role == CHECK_FLAG))
            continue;
        size_t i = 0;
        while (i < answer->flag_count && strcmp(answer->flags[i], check->name) != 0)
            i++;
        if (i == answer->flag_count)
            *ARENA_APPEND(checker->arena, answer->flags, answer->flag_count) = check->name;
        if (check->role == CHECK_UNDEFINED && permitted_is_exact(answer))
            answer->undefined =
                !give_up_at(checker, NULL, "the model leaves this test's behaviour undefined (%s)",
                            check->name);
    }
}

static void give_up_on_value(struct checker *checker, const char *what)
{
    give_up_at(checker, NULL,
               "%s cannot be predicted: it depends on the bits of an address, on a flag that is "
               "undefined, on itself, or on a chain of over %d operations",
               what, MAX_CHAIN);
}

static bool found_complete(struct search *search, enum guard_status guards)
{
    struct checker *checker = search->context;
    const struct test *test = checker->test;
    uint64_t state[MAX_SLOTS];
    const struct slot *unknown = resolve_state(&search->resolver, state);
    checker->completes = true;
    if (guards == GUARDS_OPEN) {
        give_up_on_value(checker, "a branch");
    } else if (unknown && permitted_is_exact(checker->answer)) {
        struct text name = text_new(checker->arena);
        slot_format(&name, test, unknown);
        give_up_on_value(checker, name.chars);
    } else if (!unknown && state_passes_filter(test, state)) {
        outcomes_add(&checker->answer->states, state, 1);
        raise_flags(checker, &search->evaluator);
    }
    if (checker->answer->states.count >= MAX_STATES)
        checker->stopped =
            !give_up_at(checker, NULL, "the model permits over %d states", MAX_STATES);
    return !checker->stopped;
}

/* One such execution that may hide an outcome is enough: the search ends there. */
static bool found_unfinished(struct search *search, enum guard_status guards)
{
    (void)guards;
    struct checker *checker = search->context;
    for (size_t t = 0; t < checker->test->thread_count; t++) {
        const struct path *path = checker->chosen[t];
        if (path->end == PATH_STRAY)
            return give_up_at(checker, path->last,
                              "this access may be misaligned, or outside the test's locations");
        if (path->end == PATH_UNDEFINED)
            return give_up_at(checker, path->last,
                              "this branch depends on the bits of an address, or on a flag that "
                              "is undefined");
        if (path->end == PATH_CUT && !resolve_idle_turn(&search->resolver, t)) {
            checker->hiding_cut = path->last;
            return false;
        }
    }
    return true;
}

static void search_chosen_paths(struct checker *checker)
{
    enum path_end worst = PATH_COMPLETE;
    for (size_t t = 0; t < checker->test->thread_count; t++) {
        const struct path *path = checker->chosen[t];
        worst = path->end > worst ? path->end : worst;
        if (path->end == PATH_ENDLESS || path->end == PATH_CUT)
            checker->loop = path->last;
    }
    bool doubted = checker->hiding_cut || !permitted_is_exact(checker->answer);
    if (worst == PATH_ENDLESS || (worst != PATH_COMPLETE && doubted))
        return;

    struct arena scratch = {0};
    struct execution execution;
    if (execution_build(&execution, &scratch, checker->test, checker->chosen)) {
        struct search search = {
            .execution = &execution,
            .evaluator =
                evaluator_new(&scratch, checker->model, execution.shape, execution.primitives),
            .resolver = {&execution, checker->stamp, 0},
            .found = worst == PATH_COMPLETE ? found_complete : found_unfinished,
            .may_go_on = may_go_on,
            .context = checker,
        };
        search_run(&search);
        checker->stamp = search.resolver.stamp;
    } else {
        give_up_at(checker, NULL, "an execution has more than %d events", MAX_EVENTS);
    }
    arena_release(&scratch);
}

static void choose_paths(struct checker *checker, size_t thread)
{
    if (thread == checker->test->thread_count) {
        if (has_time(checker))
            search_chosen_paths(checker);
        return;
    }
    for (size_t i = 0; i < checker->paths[thread].count && !checker->stopped; i++) {
        checker->chosen[thread] = &checker->paths[thread].items[i];
        choose_paths(checker, thread + 1);
    }
}

static void check_at_bound(struct checker *checker, unsigned bound)
{
    struct arena scratch = {0};
    checker->hiding_cut = NULL;
    for (size_t t = 0; t < checker->test->thread_count; t++) {
        checker->paths[t] = find_paths(&scratch, checker->test, t, bound);
        if (checker->paths[t].overflow)
            give_up_at(checker, checker->paths[t].overflow,
                       "P%zu is too long for the model: over %d accesses, %d paths or %d steps", t,
                       MAX_ACCESSES, MAX_PATHS, MAX_STEPS);
    }
    choose_paths(checker, 0);
    arena_release(&scratch);
}

static bool covers_instruction(struct checker *checker, const struct instruction *instruction)
{
    const struct model *model = checker->model;
    if (instruction->unmodelled)
        return give_up_at(checker, instruction,
                          instruction->unknown_mnemonic
                              ? "unknown mnemonic '%.*s': no model covers this instruction"
                              : "no model covers this form of '%.*s'",
                          instruction->mnemonic.length, instruction->mnemonic.start);
    for (size_t i = 0; i < instruction->uop_count; i++) {
        for (uint32_t tags = instruction->uops[i].tags & ~model->tags_read; tags;
             tags &= tags - 1) {
            const struct event_set *set = &model->arch->event_sets[__builtin_ctz(tags)];
            if (set->needs_modelling)
                return give_up_at(checker, instruction,
                                  "model '%s' does not cover %s such as '%.*s': no axiom uses the "
                                  "set %s",
                                  model->name, set->needs_modelling, instruction->mnemonic.length,
                                  instruction->mnemonic.start, set->name);
        }
    }
    return true;
}

static bool covers_test(struct checker *checker)
{
    for (size_t t = 0; t < checker->test->thread_count; t++) {
        const struct thread *thread = &checker->test->threads[t];
        for (size_t i = 0; i < thread->instruction_count; i++)
            if (!covers_instruction(checker, &thread->instructions[i]))
                return false;
    }
    return true;
}

static void check_with_rising_bound(struct checker *checker)
{
    unsigned bound = 0;
    do
        check_at_bound(checker, bound);
    while (checker->hiding_cut && permitted_is_exact(checker->answer) &&
           bound++ < checker->limits->unroll);

    if (checker->hiding_cut)
        give_up_at(checker, checker->hiding_cut,
                   "this loop may turn more than the bound of %u times (--unroll), which could "
                   "hide an outcome",
                   checker->limits->unroll);
    else if (!checker->completes && checker->loop)
        give_up_at(checker, checker->loop, "the test never ends: no execution leaves this loop");
    else if (!checker->completes)
        diag_at(&checker->answer->incomplete, DIAG_INPUT, checker->test->source, NULL,
                "model '%s' rejects every execution of this test", checker->model->name);
}

const struct permitted *model_check(struct arena *arena, const struct model *model,
                                    const struct test *test, const struct check_limits *limits)
{
    double start = clock_seconds();
    struct permitted *answer = arena_alloc(arena, 1, sizeof *answer);
    answer->model = model->name;
    answer->model_hash = model->hash;
    answer->states = outcomes_new(arena, test->shown_count);
    struct checker checker = {arena,           model, test, limits, start + limits->seconds,
                              .answer = answer};
    if (covers_test(&checker))
        check_with_rising_bound(&checker);
    answer->seconds = clock_seconds() - start;
    return answer;
}
