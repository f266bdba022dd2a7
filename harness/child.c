/*
 * The supervising process. The child sends back its report through a pipe; a child that dies or
 * stalls costs that errand alone.
 */
#include "harness/child.h"

#include "core/descriptors.h"
#include "harness/confine.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    POLL_MILLISECONDS = 100,
    POLLS_AFTER_INTERRUPT = 10
};

/* Set only in a child, which has one errand. */
static struct vital_signs *own_signs;
static bool may_read_files;

static void on_forbidden_call(int signal_number, siginfo_t *call, void *context)
{
    (void)signal_number, (void)context;
    atomic_store_explicit(&own_signs->forbidden_call, call->si_syscall, memory_order_relaxed);
    _exit(1);
}

static void set_signals(void)
{
    /* Ctrl-C reaches the whole process group; the parent passes it on in good order. */
    signal(SIGINT, SIG_IGN);
    signal(SIGTERM, SIG_IGN);
    signal(SIGHUP, SIG_IGN);
    /* A test's crash is for the parent to describe, not for a sanitiser. */
    signal(SIGSEGV, SIG_DFL);
    signal(SIGBUS, SIG_DFL);
    signal(SIGFPE, SIG_DFL);
    sigaction(SIGSYS,
              &(struct sigaction){.sa_sigaction = on_forbidden_call, .sa_flags = SA_SIGINFO}, NULL);
}

/* PAPI names an event of any component but the CPU's as COMPONENT:::EVENT. */
static bool may_count_from_files(const struct counter_choice *choice)
{
    for (size_t i = 0; choice && i < choice->offer.event_count; i++) {
        const struct counter *event = &choice->offer.events[i];
        if (!event->unavailable && event->source == COUNTER_FROM_PAPI && strstr(event->name, ":::"))
            return true;
    }
    return false;
}

static _Noreturn void child_main(struct arena *arena, const struct errand *errand,
                                 struct vital_signs *signs, pid_t parent, int pipe)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent)
        _exit(1);
    own_signs = signs;
    may_read_files = may_count_from_files(errand->counters);
    confine_descriptors(pipe, may_read_files);
    set_signals();
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});

    struct text report = text_new(arena);
    struct wire wire = wire_writer(&report);
    errand->work(errand->context, signs, &wire);
    _exit(!descriptor_write(pipe, report.chars, report.length));
}

/* The first wait leaves no thread with calls still to make; the second publishes the fault. */
void child_confine(pthread_barrier_t *threads, struct diag *diag)
{
    pthread_barrier_wait(threads);
    if (diag)
        confine_calls(may_read_files, diag);
    pthread_barrier_wait(threads);
}

/*
 * Reads until the child closes the pipe; false if it stalls first. Patience is counted in polls,
 * not by the clock, so a run that is suspended and resumed is not taken for a hung one.
 */
static bool watch(const struct errand *errand, struct vital_signs *signs, int pipe,
                  struct text *report)
{
    uint64_t seen = 0;
    for (unsigned idle = 0; idle * (POLL_MILLISECONDS / 1000.0) < errand->patience;) {
        if (errand->interrupted && *errand->interrupted) {
            atomic_store_explicit(&signs->stop, true, memory_order_relaxed);
            if (idle > POLLS_AFTER_INTERRUPT)
                return false;
        }
        if (poll(&(struct pollfd){.fd = pipe, .events = POLLIN}, 1, POLL_MILLISECONDS) > 0) {
            char bytes[16384];
            ssize_t got = read(pipe, bytes, sizeof bytes);
            if (got == 0 || (got < 0 && errno != EINTR))
                return true;
            text_append(report, bytes, got > 0 ? (size_t)got : 0);
            continue;
        }
        uint64_t done = atomic_load_explicit(&signs->batches, memory_order_relaxed);
        idle = done == seen ? idle + 1 : 0;
        seen = done;
        if (errand->on_progress)
            errand->on_progress(errand->context,
                                atomic_load_explicit(&signs->iterations, memory_order_relaxed));
    }
    return false;
}

static const char *cause_of(int signal_number)
{
    switch (signal_number) {
    case SIGSEGV:
    case SIGBUS:
        return ": a bad address, or an instruction that needs privilege or alignment";
    case SIGILL:
        return ": this CPU does not have one of its instructions";
    case SIGFPE:
        return ": a division by zero, or one that overflows";
    case SIGSYS:
        return ": a test may make no system call";
    default:
        return "";
    }
}

static void supervise(struct arena *arena, const struct errand *errand, struct vital_signs *signs,
                      pid_t child, int pipe, struct diag *fault)
{
    struct text report = text_new(arena);
    bool ended = watch(errand, signs, pipe, &report);
    if (!ended)
        kill(child, SIGKILL);
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;

    struct wire wire = wire_reader(arena, report.chars, report.length);
    bool stopped = atomic_load_explicit(&signs->stop, memory_order_relaxed);
    if (ended && WIFSIGNALED(status) && errand->crash_signal)
        *errand->crash_signal = WTERMSIG(status);
    int call = atomic_load_explicit(&signs->forbidden_call, memory_order_relaxed);
    if (call >= 0)
        diag_set(fault, DIAG_UNDECIDED,
                 "the test was stopped at system call %d, which its seccomp filter forbids", call);
    else if (!ended && stopped)
        diag_set(fault, DIAG_UNDECIDED, "interrupted, and the test did not stop");
    else if (!ended)
        diag_set(fault, DIAG_UNDECIDED,
                 "the test never ends: killed after %gs without progress (--timeout)",
                 errand->patience);
    else if (WIFSIGNALED(status))
        diag_set(fault, DIAG_UNDECIDED, "the test crashed with SIG%s (%s)%s",
                 sigabbrev_np(WTERMSIG(status)), strsignal(WTERMSIG(status)),
                 cause_of(WTERMSIG(status)));
    else if (!errand->read(errand->context, &wire))
        diag_set(fault, DIAG_UNDECIDED, "the test's process exited with status %d and no results",
                 WEXITSTATUS(status));
}

static void start_child(struct arena *arena, const struct errand *errand, struct vital_signs *signs,
                        struct diag *fault)
{
    int ends[2] = {-1, -1};
    pid_t parent = getpid(), child = pipe2(ends, O_CLOEXEC) == 0 ? fork() : -1;
    if (child == 0)
        child_main(arena, errand, signs, parent, ends[1]);
    if (child < 0)
        diag_set(fault, DIAG_UNDECIDED, "cannot start a process: %s", strerror(errno));
    close(ends[1]);
    if (child > 0)
        supervise(arena, errand, signs, child, ends[0], fault);
    close(ends[0]);
}

bool child_run(struct arena *arena, const struct errand *errand, struct diag *fault)
{
    struct vital_signs *signs =
        mmap(NULL, sizeof *signs, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (signs == MAP_FAILED)
        return diag_set(fault, DIAG_UNDECIDED, "cannot share memory: %s", strerror(errno));
    atomic_init(&signs->forbidden_call, -1);
    if (errand->on_progress) /* many short runs in a row must not look like a hang */
        errand->on_progress(errand->context, 0);
    start_child(arena, errand, signs, fault);
    bool was_stopped = atomic_load_explicit(&signs->stop, memory_order_relaxed);
    munmap(signs, sizeof *signs);
    return was_stopped;
}

void *child_map_pages(size_t bytes, int protection, struct diag *diag)
{
    void *pages = mmap(NULL, bytes, protection, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages != MAP_FAILED)
        return pages;
    diag_set(diag, DIAG_UNDECIDED, "cannot map memory for the run: %s", strerror(errno));
    return NULL;
}
