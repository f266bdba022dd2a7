/*
 * Each obligation is that one worker's access precedes another's. Its test has those two accesses
 * among the synchronisation of both workers, from the round of the one to the round of the other.
 *
 * All that the slice leaves out could only order more: other workers, other rounds, every wait but
 * the last round's, and the branch of that wait, which becomes one load and a filter. It keeps the
 * publication that follows, since a wait may end on a count that is one ahead.
 */
#include "tests/protocol/obligations.h"

#include <inttypes.h>

enum {
    DATA,        /* the location of the two accesses */
    FIRST_COUNT, /* then the earlier access's worker's count, and the later one's */
    BATCH = 1,   /* of the earlier access */
};

enum direction {
    FROM_PACER = 1, /* which is the first worker */
    TO_PACER = 2,
    EITHER_WAY = FROM_PACER | TO_PACER
};

static const struct obligation {
    const char *name, *claim;
    enum direction direction;
    enum access earlier, later;
    int batches_apart;
    bool is_non_temporal; /* the thread's store */
} obligations[] = {
    {"order-seen", "A worker sees the order", FROM_PACER, PACER_WRITES_ORDER, WORKER_READS_ORDER, 0,
     false},
    {"order-kept", "The order is read before it is replaced", TO_PACER, WORKER_READS_ORDER,
     PACER_WRITES_ORDER, 2, false},
    {"hits-seen", "The pacer sees a worker's hits", TO_PACER, WORKER_WRITES_HITS, PACER_READS_HITS,
     2, false},
    {"hits-kept", "Hits are read before they are replaced", FROM_PACER, PACER_READS_HITS,
     WORKER_WRITES_HITS, 0, false},
    {"tick-seen", "A worker sees when another arrived", EITHER_WAY, WORKER_WRITES_TICK,
     WORKER_READS_TICK, 0, false},
    {"tick-kept", "A tick is read before it is replaced", EITHER_WAY, WORKER_READS_TICK,
     WORKER_WRITES_TICK, 1, false},
    {"reset-seen", "An instance sees the reset", EITHER_WAY, RESET_WRITES_LOCATION,
     THREAD_READS_LOCATION, 0, false},
    {"reset-before-store", "An instance's store overwrites the reset", EITHER_WAY,
     RESET_WRITES_LOCATION, THREAD_WRITES_LOCATION, 0, false},
    {"reset-before-nt-store", "An instance's non-temporal store overwrites the reset", EITHER_WAY,
     RESET_WRITES_LOCATION, THREAD_WRITES_LOCATION, 0, true},
    {"store-seen", "The tally sees an instance's store", EITHER_WAY, THREAD_WRITES_LOCATION,
     TALLY_READS_LOCATION, 0, false},
    {"nt-store-seen", "The tally sees an instance's non-temporal store", EITHER_WAY,
     THREAD_WRITES_LOCATION, TALLY_READS_LOCATION, 0, true},
    {"registers-seen", "The tally sees an instance's registers", EITHER_WAY,
     THREAD_WRITES_REGISTERS, TALLY_READS_REGISTERS, 0, false},
    {"registers-kept", "Registers are tallied before they are replaced", EITHER_WAY,
     TALLY_READS_REGISTERS, THREAD_WRITES_REGISTERS, 1, false},
    {"tally-before-reset", "The tally does not see the next reset", EITHER_WAY,
     TALLY_READS_LOCATION, RESET_WRITES_LOCATION, 1, false},
    {"load-before-reset", "An instance does not see the next reset", EITHER_WAY,
     THREAD_READS_LOCATION, RESET_WRITES_LOCATION, 1, false},
    {"store-before-reset", "The next reset overwrites an instance's store", EITHER_WAY,
     THREAD_WRITES_LOCATION, RESET_WRITES_LOCATION, 1, false},
};

/* Thread 0 of the test makes the earlier access, and thread 1 the later. */
struct slice {
    const struct obligation *obligation;
    const struct trace *traces[2];
    const struct event *accesses[2];
    size_t first_round, last_round;
};

static bool is_write(enum access access)
{
    return access == PACER_WRITES_ORDER || access == WORKER_WRITES_TICK ||
           access == WORKER_WRITES_HITS || access == RESET_WRITES_LOCATION ||
           access == THREAD_WRITES_LOCATION || access == THREAD_WRITES_REGISTERS;
}

static const struct event *find(const struct trace *trace, enum access access, int batch, bool last)
{
    const struct event *found = NULL;
    for (const struct event *event = trace->events; event < trace->events + trace->count; event++)
        if (event->kind == EVENT_ACCESS && event->access == access && event->batch == batch &&
            (last || !found))
            found = event;
    return found;
}

static bool is_in_slice(const struct slice *slice, const struct event *event)
{
    if (event->kind == EVENT_FENCE)
        return event->round >= slice->first_round && event->round <= slice->last_round;
    if (event->kind == EVENT_WAIT)
        return event->round > slice->first_round && event->round == slice->last_round;
    return event->round > slice->first_round && event->round <= slice->last_round + 1;
}

static uint64_t count_before(const struct slice *slice, const struct trace *trace)
{
    uint64_t count = 0;
    for (const struct event *event = trace->events; event < trace->events + trace->count; event++)
        if (event->kind == EVENT_PUBLISH && event->round <= slice->first_round)
            count = event->value;
    return count;
}

static void exclude_unless(struct draft *draft, bool ends_wait, const char *place, uint64_t value)
{
    if (!ends_wait)
        text_printf(&draft->filter, "%s~%s=%" PRIu64, draft->filter.length ? " /\\ " : "", place,
                    value);
}

static void add_wait(struct draft *draft, const struct slice *slice, size_t other, uint64_t awaited)
{
    const struct trace *trace = slice->traces[other];
    const char *place = draft_load(draft, STEP_OBSERVE, FIRST_COUNT + other);
    uint64_t initial = draft->initial[FIRST_COUNT + other];
    exclude_unless(draft, initial >= awaited, place, initial);
    for (const struct event *event = trace->events; event < trace->events + trace->count; event++)
        if (event->kind == EVENT_PUBLISH && is_in_slice(slice, event))
            exclude_unless(draft, event->value >= awaited, place, event->value);
}

/* Thread t writes t + 1. The bad outcome is what the opposite order would give. */
static void add_access(struct draft *draft, const struct slice *slice, size_t thread)
{
    enum access access = slice->accesses[thread]->access;
    if (!is_write(access)) {
        draft_fear(draft, draft_load(draft, STEP_LOAD, DATA), thread == 0 ? 2 : 0);
        return;
    }
    bool is_non_temporal = slice->obligation->is_non_temporal && access == THREAD_WRITES_LOCATION;
    draft_store(draft, is_non_temporal ? STEP_NON_TEMPORAL_STORE : STEP_STORE, DATA, thread + 1);
    if (thread == 1 && is_write(slice->accesses[0]->access))
        draft_fear(draft, draft->locations[DATA], 1);
}

static void add_thread(struct draft *draft, const struct slice *slice, size_t thread)
{
    const struct trace *trace = slice->traces[thread];
    draft_next_thread(draft);
    for (const struct event *event = trace->events; event < trace->events + trace->count; event++) {
        if (event == slice->accesses[thread])
            add_access(draft, slice, thread);
        else if (!is_in_slice(slice, event))
            continue;
        else if (event->kind == EVENT_FENCE)
            draft_step(draft, STEP_FENCE);
        else if (event->kind == EVENT_PUBLISH)
            draft_store(draft, STEP_PUBLISH, FIRST_COUNT + thread, event->value);
        else if (event->kind == EVENT_WAIT && event->owner == slice->traces[!thread]->worker)
            add_wait(draft, slice, !thread, event->value);
    }
}

/* The last of the earlier accesses and the first of the later have the least between them. */
static bool cut(struct slice *slice)
{
    const struct obligation *obligation = slice->obligation;
    int batch = BATCH + (obligation->earlier == PACER_READS_HITS); /* the first has none to read */
    const struct event *earlier = find(slice->traces[0], obligation->earlier, batch, true);
    const struct event *later =
        find(slice->traces[1], obligation->later, batch + obligation->batches_apart, false);
    if (!earlier || !later || earlier->copy != later->copy)
        return false;
    slice->accesses[0] = earlier;
    slice->accesses[1] = later;
    slice->first_round = earlier->round < later->round ? earlier->round : later->round;
    slice->last_round = earlier->round < later->round ? later->round : earlier->round;
    return true;
}

static bool write_test(const struct output *output, const struct scenario *scenario,
                       const struct obligation *obligation, const struct trace *from,
                       const struct trace *to)
{
    struct slice slice = {.obligation = obligation, .traces = {from, to}};
    const char *name = arena_printf(output->arena, "%s+%s+%zuto%zu", obligation->name,
                                    scenario->name, from->worker, to->worker);
    if (!cut(&slice)) {
        fprintf(stderr, "%s/%s: the trace lacks its accesses\n", output->spelling->folder, name);
        return false;
    }
    struct draft draft = draft_new(output, (const char *[]){"data", "count0", "count1"});
    for (size_t thread = 0; thread < 2; thread++)
        draft.initial[FIRST_COUNT + thread] = count_before(&slice, slice.traces[thread]);
    for (size_t thread = 0; thread < 2; thread++)
        add_thread(&draft, &slice, thread);
    return draft_write(&draft, obligation->is_non_temporal ? "non-temporal" : "default", name,
                       obligation->claim);
}

static bool applies(const struct obligation *obligation, const struct spelling *spelling,
                    const struct scenario *scenario)
{
    if (obligation->is_non_temporal)
        return spelling->steps[STEP_NON_TEMPORAL_STORE] != NULL;
    return scenario->start == START_ON_TIMEBASE ||
           (obligation->earlier != WORKER_WRITES_TICK && obligation->later != WORKER_WRITES_TICK);
}

bool write_ordering_tests(const struct output *output, const struct scenario *scenario,
                          const struct trace traces[2])
{
    bool ok = true;
    for (size_t i = 0; i < COUNT_OF(obligations); i++) {
        const struct obligation *obligation = &obligations[i];
        if (!applies(obligation, output->spelling, scenario))
            continue;
        if (obligation->direction & FROM_PACER)
            ok &= write_test(output, scenario, obligation, &traces[0], &traces[1]);
        if (obligation->direction & TO_PACER)
            ok &= write_test(output, scenario, obligation, &traces[1], &traces[0]);
    }
    return ok;
}
