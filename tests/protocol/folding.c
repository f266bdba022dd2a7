/*
 * Folding must add no outcome. What it could add comes from a thread's reading its predecessor's
 * store early, so these are tests that are forbidden, and would not be if that happened.
 */
#include "tests/protocol/obligations.h"

enum {
    X,
    Y,
    Z,
    UNFOLDED = -1
};

/* Starts a thread that folding puts behind the last. */
static void follow(struct draft *draft, int fences)
{
    if (fences == UNFOLDED)
        draft_next_thread(draft);
    for (int i = 0; i < fences; i++)
        draft_step(draft, STEP_FENCE);
}

static void add_reader(struct draft *draft, size_t fresh, size_t stale)
{
    draft_fear(draft, draft_load(draft, STEP_LOAD, fresh), 1);
    draft_fear(draft, draft_load(draft, STEP_DEPENDENT_LOAD, stale), 0);
}

/* Folded with no fence, each reader sees its own CPU's store before the other CPU can. */
static struct draft iriw(const struct output *output, const int fences[2])
{
    struct draft draft = draft_new(output, (const char *[]){"x", "y", NULL});
    for (size_t own = X; own <= Y; own++) {
        draft_next_thread(&draft);
        draft_store(&draft, STEP_STORE, own, 1);
        follow(&draft, fences[own]);
        add_reader(&draft, own, own == X ? Y : X);
    }
    return draft;
}

/* Folded with no fence it is PPOCA: the reader sees a store that is still speculative. */
static struct draft isa2(const struct output *output, int fences)
{
    struct draft draft = draft_new(output, (const char *[]){"x", "y", "z"});
    draft_next_thread(&draft);
    draft_store(&draft, STEP_STORE, X, 1);
    draft_step(&draft, STEP_TEST_FENCE);
    draft_store(&draft, STEP_STORE, Y, 1);
    draft_next_thread(&draft);
    draft_fear(&draft, draft_load(&draft, STEP_LOAD, Y), 1);
    draft_step(&draft, STEP_BRANCH);
    draft_store(&draft, STEP_STORE, Z, 1);
    follow(&draft, fences);
    add_reader(&draft, Z, X);
    return draft;
}

static bool write_tests(const struct output *output, const char *variant, const char *claim,
                        const int fences[2])
{
    struct draft draft = isa2(output, fences[0] < fences[1] ? fences[0] : fences[1]);
    bool ok =
        draft_write(&draft, "default", arena_printf(output->arena, "fold-ISA2+%s", variant), claim);
    if (!output->spelling->is_multi_copy_atomic)
        return ok;
    draft = iriw(output, fences);
    return ok && draft_write(&draft, "default",
                             arena_printf(output->arena, "fold-IRIW+%s", variant), claim);
}

/* The fewest between two threads that run the same instances; UNFOLDED if there are no such. */
static int fences_between_threads(const struct trace *trace)
{
    const struct event *ended = NULL;
    int fewest = UNFOLDED, fences = 0;
    for (const struct event *event = trace->events; event < trace->events + trace->count; event++) {
        fences += event->kind == EVENT_FENCE;
        if (event->kind != EVENT_ACCESS)
            continue;
        if (event->access == THREAD_READS_LOCATION && ended && ended->batch == event->batch &&
            ended->chunk == event->chunk && (fewest == UNFOLDED || fences < fewest))
            fewest = fences;
        if (event->access == THREAD_WRITES_REGISTERS) {
            ended = event;
            fences = 0;
        }
    }
    return fewest;
}

bool write_folding_tests(const struct output *output, const struct scenario *scenario,
                         const struct trace traces[2])
{
    int fences[2] = {fences_between_threads(&traces[0]), fences_between_threads(&traces[1])};
    if (fences[0] != UNFOLDED && fences[1] != UNFOLDED)
        return write_tests(output, scenario->name, "Folding adds no outcome", fences);
    fprintf(stderr, "%s/fold+%s: the trace lacks folded threads\n", output->spelling->folder,
            scenario->name);
    return false;
}

bool write_unfolded_tests(const struct output *output)
{
    return write_tests(output, "unfolded", "With a CPU for each thread, this is forbidden",
                       (const int[]){UNFOLDED, UNFOLDED});
}
