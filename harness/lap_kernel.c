/* A kernel's instances all use one copy of each location, on a line of its own. */
#include "harness/child.h"
#include "harness/lap.h"

#include <string.h>
#include <sys/mman.h>

enum {
    LINE_WORDS = 64, /* four-byte ones: wider than any line, or pair of lines fetched together */
    LOOP_LIMIT = 1 << 24
};

struct state {
    volatile uint32_t lines[MAX_KERNEL_LOCATIONS][LINE_WORDS];
    struct thread_block *block;
};

static bool set_up(struct course *course, struct diag *diag)
{
    struct state *state = child_map_pages(sizeof *state, PROT_READ | PROT_WRITE, diag);
    if (!state ||
        !(state->block = child_map_pages(sizeof *state->block, PROT_READ | PROT_WRITE, diag)))
        return false;
    state->block->loop_limit = LOOP_LIMIT;
    for (size_t i = 0; i < MAX_KERNEL_LOCATIONS; i++)
        state->block->locations[i].base = (uintptr_t)state->lines[i];
    course->state = state;
    return true;
}

static uint64_t lead(struct course *course, unsigned turns)
{
    struct state *state = course->state;
    state->block->first = 0;
    state->block->end = turns;
    course->code[course->workload->code]->variants[0]->run(state->block);
    return (uint64_t)turns * course->workload->copies;
}

static void follow(struct course *course)
{
    struct state *state = course->state;
    unsigned shared = course->workload->shared;
    while (!course_is_over(course))
        for (unsigned left = shared; left; left &= left - 1)
            state->lines[__builtin_ctz(left)][0] = 0;
}

static void check(struct course *course, uint64_t operations, struct diag *diag)
{
    const struct state *state = course->state;
    (void)operations;
    if (memchr(state->block->gave_up, 1, BATCH_MAX))
        diag_set(diag, DIAG_UNDECIDED, "its loop did not end within %d turns", LOOP_LIMIT);
}

const struct exercise kernel_exercise = {set_up, lead, follow, .check = check};
