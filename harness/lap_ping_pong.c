/*
 * Two threads count up in turn on one word. Each operation is one way: a store, and the other's
 * load that sees it. Only the word's own coherence matters, so accesses are relaxed.
 */
#include "harness/child.h"
#include "harness/lap.h"

#include <sys/mman.h>

static bool set_up(struct course *course, struct diag *diag)
{
    return (course->state = child_map_pages(sizeof(uint64_t), PROT_READ | PROT_WRITE, diag));
}

static uint64_t lead(struct course *course, unsigned turns)
{
    _Atomic uint64_t *ball = course->state;
    uint64_t count = atomic_load_explicit(ball, memory_order_relaxed);
    for (unsigned turn = 0; turn < turns; turn++, count += 2) {
        atomic_store_explicit(ball, count + 1, memory_order_relaxed);
        while (atomic_load_explicit(ball, memory_order_relaxed) != count + 2)
            continue;
    }
    return 2 * (uint64_t)turns;
}

static void follow(struct course *course)
{
    _Atomic uint64_t *ball = course->state;
    for (uint64_t count = 1; !course_is_over(course);) {
        if (atomic_load_explicit(ball, memory_order_relaxed) == count) {
            atomic_store_explicit(ball, count + 1, memory_order_relaxed);
            count += 2;
        }
    }
}

const struct exercise ping_pong_exercise = {set_up, lead, .follow = follow};
