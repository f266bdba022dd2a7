/*
 * The experiment of appendix A of Boehm's "Reordering Constraints for Pthread-Style Locks": threads
 * copy /dev/zero to one file a character at a time, and each stream has its own lock.
 */
#include "arch/host.h"
#include "harness/child.h"
#include "harness/lap.h"

#include <errno.h>
#include <inttypes.h>
#include <pthread.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    TURN_CHARACTERS = 64,
    FILE_BYTES = 16 << 20 /* from there on the file is written again, to keep memory flat */
};

struct guarded_stream {
    _Alignas(256) FILE *file;
    _Alignas(256) pthread_mutex_t mutex;
    pthread_spinlock_t spin;
    _Atomic int is_held;
};

struct state {
    struct guarded_stream in, out;
    int file;
    uint64_t written; /* under the lock of `out`, like its buffer */
};

static ssize_t write_out(void *context, const char *bytes, size_t size)
{
    struct state *state = context;
    ssize_t done = pwrite(state->file, bytes, size, (off_t)(state->written % FILE_BYTES));
    state->written += done > 0 ? (uint64_t)done : 0;
    return done > 0 ? done : 0;
}

static void init_guards(struct guarded_stream *stream)
{
    pthread_mutex_init(&stream->mutex, NULL);
    pthread_spin_init(&stream->spin, PTHREAD_PROCESS_PRIVATE);
}

static bool set_up(struct course *course, struct diag *diag)
{
    struct state *state = course->state =
        child_map_pages(sizeof *state, PROT_READ | PROT_WRITE, diag);
    if (!state)
        return false;
    init_guards(&state->in);
    init_guards(&state->out);
    return ((state->in.file = fopen("/dev/zero", "re")) &&
            (state->file = memfd_create("copy", MFD_CLOEXEC)) >= 0 &&
            (state->out.file =
                 fopencookie(state, "w", (cookie_io_functions_t){.write = write_out}))) ||
           diag_set(diag, DIAG_UNDECIDED, "cannot open /dev/zero, or a file in memory: %s",
                    strerror(errno));
}

/* The extra fence keeps what comes before the lock out of the critical section. */
static inline __attribute__((always_inline)) void lock(struct guarded_stream *it,
                                                       enum locking locking)
{
    if (locking == LOCKING_MUTEX)
        pthread_mutex_lock(&it->mutex);
    if (locking == LOCKING_SPIN)
        pthread_spin_lock(&it->spin);
    if (locking == LOCKING_LOCK || locking == LOCKING_BOTH)
        atomic_thread_fence(memory_order_seq_cst);
    while (locking >= LOCKING_NONE &&
           atomic_exchange_explicit(&it->is_held, 1, memory_order_acquire))
        while (atomic_load_explicit(&it->is_held, memory_order_relaxed))
            host_relax();
}

/* The release pairs with the next holder's acquire. The extra fence keeps out what follows. */
static inline __attribute__((always_inline)) void unlock(struct guarded_stream *it,
                                                         enum locking locking)
{
    if (locking == LOCKING_MUTEX)
        pthread_mutex_unlock(&it->mutex);
    if (locking == LOCKING_SPIN)
        pthread_spin_unlock(&it->spin);
    if (locking >= LOCKING_NONE)
        atomic_store_explicit(&it->is_held, 0, memory_order_release);
    if (locking == LOCKING_UNLOCK || locking == LOCKING_BOTH)
        atomic_thread_fence(memory_order_seq_cst);
}

static inline __attribute__((always_inline)) void copy_as(struct state *state, enum locking locking,
                                                          uint64_t count)
{
    FILE *in = state->in.file, *out = state->out.file;
    while (count--) {
        lock(&state->in, locking);
        int character = locking == LOCKING_DEFAULT ? getc(in) : getc_unlocked(in);
        unlock(&state->in, locking);
        lock(&state->out, locking);
        (void)(locking == LOCKING_DEFAULT ? putc(character, out) : putc_unlocked(character, out));
        unlock(&state->out, locking);
    }
}

/* Each variant gets a loop of its own, with no test of `locking` left in it. */
static uint64_t copy(struct course *course, unsigned turns)
{
    uint64_t count = (uint64_t)turns * TURN_CHARACTERS;
#pragma GCC unroll 8
    for (enum locking locking = 0; locking < LOCKING_COUNT; locking++)
        if (locking == course->workload->locking)
            copy_as(course->state, locking, count);
    return count;
}

static void follow(struct course *course)
{
    for (uint64_t count = 0; !course_is_over(course);) {
        count += copy(course, 1);
        atomic_store_explicit(&course->helped, count, memory_order_relaxed);
    }
}

/* A lock that failed to exclude would lose characters. */
static void check(struct course *course, uint64_t operations, struct diag *diag)
{
    struct state *state = course->state;
    if (fflush(state->out.file) != 0 || ferror(state->in.file) || state->written != operations)
        diag_set(diag, DIAG_UNDECIDED,
                 "%" PRIu64 " characters were copied, and %" PRIu64 " arrived", operations,
                 state->written);
}

const struct exercise copy_exercise = {set_up, copy, follow, check, true};
