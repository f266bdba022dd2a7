/*
 * Asks what a test can spare. Two fences may each be enough alone, so removals are also tried
 * together, the dearest first. What must stay is then taken out in turn, and the test is repaired
 * for less, if it can be.
 */
#include "generator/repair.h"

#include "core/clock.h"
#include "core/litmus.h"
#include "generator/control.h"

#include <math.h>

struct reviewer {
    struct arena *arena;
    const struct test *test;
    const struct repair_request *request;
    struct review *review;
    struct edits choices; /* one for each remark */
    bool *is_gone;
    double deadline;
};

static const struct instruction *instruction_of(const struct test *test, const struct edit *edit)
{
    const struct instruction *instruction = test->threads[edit->thread].instructions;
    while (instruction->text.start != edit->text.start)
        instruction++;
    return instruction;
}

/* Of the fewest remedies that add up to the instruction's ordering; 0 for a dependency. */
static double cost_of(const struct menu *menu, const struct instruction *instruction)
{
    const struct strengthener *strengthener = menu->strengthener;
    const struct remedy *fence = strengthen_find_fence(strengthener, instruction);
    unsigned orders = strengthener->orders_of ? strengthener->orders_of(instruction) : 0;
    double cost = fence ? menu_cost(menu, fence) : 0;
    while (orders) {
        const struct remedy *best = NULL, *it = strengthener->remedies;
        for (; it < strengthener->remedies + strengthener->remedy_count; it++)
            if (orders_include(orders, it->orders) && (!best || it->orders > best->orders))
                best = it;
        cost += best ? menu_cost(menu, best) : 0;
        orders = best ? orders & ~best->orders : 0;
    }
    return cost;
}

static double seconds_left(const struct reviewer *reviewer)
{
    return fmax(reviewer->deadline - clock_seconds(), 1e-3);
}

static void doubt(struct reviewer *reviewer, const struct diag *why)
{
    diag_in_file(&reviewer->review->doubt, DIAG_UNDECIDED, reviewer->test->source->path, "%s",
                 clock_seconds() < reviewer->deadline ? why->message
                                                      : "the review timed out (--timeout)");
}

/* The test without what is gone, nor one more. NULL if that cannot be had. */
static const struct test *without(struct reviewer *reviewer, struct arena *arena, size_t another)
{
    struct edits edits = {0};
    struct diag fault = {0};
    for (size_t i = 0; i < reviewer->choices.count; i++)
        if (reviewer->is_gone[i] || i == another)
            *ARENA_APPEND(arena, edits.items, edits.count) = reviewer->choices.items[i];
    const struct test *test =
        clock_seconds() < reviewer->deadline
            ? litmus_read(arena, rewrite_in_place(arena, reviewer->test, edits), arch_dialects,
                          &fault)
            : NULL;
    if (!test)
        doubt(reviewer, &fault);
    return test;
}

/* `otherwise` is the need if the outcome comes back. */
static enum need try_without(struct reviewer *reviewer, size_t choice, enum need otherwise)
{
    const struct oracle *oracle = &reviewer->request->oracle;
    struct arena arena = {0};
    const struct test *test = without(reviewer, &arena, choice);
    enum reach reach = REACH_UNKNOWN;
    if (test) {
        const struct permitted *permitted =
            oracle->ask(oracle->context, &arena, test, seconds_left(reviewer));
        reach = repair_reach(test, permitted);
        if (reach == REACH_UNKNOWN)
            doubt(reviewer, &permitted->incomplete);
    }
    arena_release(&arena);
    return reach == REACH_FORBIDDEN ? NEED_NONE
           : reach == REACH_ALLOWED ? otherwise
                                    : NEED_UNDECIDED;
}

static void remove_together(struct reviewer *reviewer)
{
    struct remark *remarks = reviewer->review->remarks;
    for (bool is_first = true;; is_first = false) {
        size_t next = SIZE_MAX;
        for (size_t i = 0; i < reviewer->choices.count; i++)
            if (remarks[i].need == NEED_NONE && !reviewer->is_gone[i] &&
                (next == SIZE_MAX || remarks[i].cost > remarks[next].cost))
                next = i;
        if (next == SIZE_MAX)
            return;
        remarks[next].need = is_first ? NEED_NONE : try_without(reviewer, next, NEED_EITHER);
        reviewer->is_gone[next] = remarks[next].need == NEED_NONE;
    }
}

static const struct repair *find_cheaper(struct reviewer *reviewer, size_t choice)
{
    const struct test *test = without(reviewer, reviewer->arena, choice);
    if (!test)
        return NULL;
    struct repair_request request = *reviewer->request;
    request.answers = 1;
    request.seconds = seconds_left(reviewer);
    request.ceiling = reviewer->review->remarks[choice].cost;
    const struct repair_advice *advice = repair_search(reviewer->arena, test, &request);
    if (advice->prospect == PROSPECT_UNDECIDED)
        doubt(reviewer, &advice->doubt);
    return advice->repairs;
}

const struct review *repair_review(struct arena *arena, const struct test *test,
                                   const struct repair_request *request)
{
    struct edits choices = control_choices(arena, test);
    struct review *review = arena_alloc(arena, 1, sizeof *review);
    struct reviewer reviewer = {arena,
                                test,
                                request,
                                review,
                                choices,
                                arena_alloc(arena, choices.count, sizeof(bool)),
                                clock_seconds() + request->seconds};
    for (size_t i = 0; i < choices.count; i++) {
        const struct edit *edit = &choices.items[i];
        *ARENA_APPEND(arena, review->remarks, review->count) =
            (struct remark){edit->thread,
                            source_line(test->source, edit->text.start),
                            span_copy(arena, edit->text),
                            edit->becomes,
                            cost_of(request->menu, instruction_of(test, edit)),
                            .need = try_without(&reviewer, i, NEED_KEPT)};
    }
    remove_together(&reviewer);
    for (size_t i = 0; i < review->count; i++) {
        struct remark *remark = &review->remarks[i];
        if ((remark->need == NEED_KEPT || remark->need == NEED_EITHER) && remark->cost > 0)
            remark->cheaper = find_cheaper(&reviewer, i);
    }
    return review;
}
