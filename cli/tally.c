/* Turns inquests into what is reported of them. */
#include "cli/pairing.h"
#include "cli/terminal.h"
#include "cli/verifier.h"
#include "core/clock.h"

#include <string.h>

enum {
    MAX_DOUBTS = 1000
};

struct used_row used_row_of(struct arena *arena, const struct mapping_row *row, const char *cell)
{
    const struct source *source = row->mapping->source;
    return (struct used_row){row->mapping->name, source->path, source_line(source, row->left.start),
                             cell, mapping_code_text(arena, &row->code)};
}

static void add_rows(struct arena *arena, struct counterexample *it, const struct applied *applied)
{
    for (const struct row_use *use = applied->uses; use < applied->uses + applied->use_count;
         use++) {
        const struct row_use *first = applied->uses;
        while (first->row != use->row || first->request.ordering != use->request.ordering)
            first++;
        if (first == use)
            *ARENA_APPEND(arena, it->rows, it->row_count) = used_row_of(
                arena, use->row, cell_name(arena, use->request.operation, use->request.ordering));
    }
}

static struct exercise exercise_of(struct arena *arena, const struct inquest *inquest)
{
    const struct test *test = inquest->applied.lowered->test;
    struct exercise it = {arena_printf(arena, "%s", test->name),
                          arena_printf(arena, "%s", test->source->text),
                          .trouble = "it was not run"};
    for (size_t i = 0; i < inquest->fault_count; i++)
        *ARENA_APPEND(arena, it.faults, it.fault_count) = state_string(
            arena, test, outcomes_state(&inquest->permitted->states, inquest->faults[i]));
    return it;
}

static void explain(struct arena *arena, const struct verifier *verifier, struct counterexample *it,
                    const struct inquest *inquest, const uint64_t *state)
{
    double deadline = clock_seconds() + verifier->limits.seconds;
    it->execution =
        model_explain(arena, &(struct question){verifier->hardware, inquest->applied.lowered->test,
                                                inquest->permitted, &verifier->limits, deadline,
                                                .state = outcomes_state(&inquest->permitted->states,
                                                                        inquest->faults[0])});
    if (permitted_is_closed(inquest->promised))
        it->prohibition = model_explain(
            arena, &(struct question){verifier->language, inquest->test, inquest->promised,
                                      &verifier->limits, deadline, .state = state});
}

static void add_counterexample(struct tally *tally, struct arena *lasting,
                               const struct verifier *verifier, struct arena *arena,
                               const struct inquest *inquest)
{
    const struct test *test = inquest->test;
    uint64_t *state = arena_alloc(arena, test->slot_count, sizeof *state);
    inquest_raise(inquest, inquest->faults[0], state);
    struct counterexample it = {
        arena_printf(lasting, "%s", test->name),
        inquest->is_generated ? NULL : arena_printf(lasting, "%s", test->source->path),
        inquest->rank,
        arena_printf(lasting, "%s", test->source->text),
        state_string(lasting, test, state),
        .lowered = exercise_of(lasting, inquest),
        .junk = inquest->is_soiled && !verifier->compiler ? TRANSLATION_JUNK : 0};
    add_rows(lasting, &it, &inquest->applied);
    struct counterexample *place =
        ARENA_APPEND(lasting, tally->counterexamples, tally->counterexample_count);
    for (; place > tally->counterexamples && place[-1].rank > it.rank; place--) {
        *place = place[-1];
        place->prohibition = place->execution = NULL;
    }
    if (place == tally->counterexamples && !verifier->focus) {
        pair_lines(lasting, &it, inquest->applied.lowered);
        explain(arena, verifier, &it, inquest, state);
        arena_adopt(lasting, arena);
    }
    *place = it;
}

static const char *reason_of(struct arena *arena, const struct inquest *inquest)
{
    const struct diag *reason = &inquest->reason;
    const char *excerpt = reason->excerpt + strspn(reason->excerpt, " \t");
    return arena_printf(arena, "%s%s%s%s",
                        inquest->is_generated ? reason->message : diag_string(arena, reason),
                        *excerpt ? " (at `" : "", excerpt, *excerpt ? "`)" : "");
}

void tally_add(struct tally *tally, struct arena *lasting, const struct verifier *verifier,
               struct arena *arena, const struct inquest *inquest)
{
    tally->fates[inquest->fate]++;
    if (inquest->fate == FATE_FAILS)
        add_counterexample(tally, lasting, verifier, arena, inquest);
    else if (inquest->fate == FATE_ERROR && !verifier->focus)
        print_diag(&inquest->reason);
    else if (inquest->fate == FATE_UNDECIDED && tally->doubt_count < MAX_DOUBTS)
        *ARENA_APPEND(lasting, tally->doubts, tally->doubt_count) = (struct doubt){
            arena_printf(lasting, "%s", inquest->test->name), reason_of(lasting, inquest)};
    else if (inquest->fate == FATE_HOLDS && verifier->options->wants_run && !verifier->focus)
        *ARENA_APPEND(lasting, tally->exercises, tally->exercise_count) =
            exercise_of(lasting, inquest);
}
