/* Private to stopwatch.c: one timed run of a workload. */
#ifndef ORDEAL_HARNESS_LAP_H
#define ORDEAL_HARNESS_LAP_H

#include "harness/stopwatch.h"

#include <stdatomic.h>

struct lap {
    uint64_t operations; /* for each thread that works; above 0 unless there is a fault */
    double seconds;
    struct counter_readings counters;
    struct diag fault;
    bool was_stopped;
};

/* In a child process, after a warm-up. */
struct lap lap_run(struct arena *arena, const struct timing *timing, const struct gauge *gauge,
                   double seconds);

/* What the threads of a lap share. None of it orders anything, so accesses are relaxed. */
struct course {
    const struct workload *workload;
    const struct thread_variants *const *code;
    void *state; /* the exercise's own */
    _Alignas(128) _Atomic bool is_followed,
        is_over;                           /* the former, once the second thread has begun */
    _Alignas(128) _Atomic uint64_t helped; /* operations of the second thread, if they count */
};

static inline bool course_is_over(struct course *course)
{
    return atomic_load_explicit(&course->is_over, memory_order_relaxed);
}

/* How a kind of workload is done. */
struct exercise {
    bool (*set_up)(struct course *course, struct diag *diag);
    /* The first thread's part, for `turns` from 1 to BATCH_MAX. Returns its operations. */
    uint64_t (*lead)(struct course *course, unsigned turns);
    /* The second's, until the course is over. */
    void (*follow)(struct course *course);
    /* When both have ended, with all the operations of both; or NULL. */
    void (*check)(struct course *course, uint64_t operations, struct diag *diag);
    bool shares_work; /* the second thread's operations count */
};

/* lap_kernel.c, lap_copy.c, lap_ping_pong.c */
extern const struct exercise kernel_exercise, copy_exercise, ping_pong_exercise;

#endif
