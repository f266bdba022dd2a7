/*
 * The supervising process. The child sends back its report through a pipe; a child that dies or
 * stalls costs that errand alone.
 */
#include "harness/child.h"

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

static bool send_bytes(int pipe, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t sent = write(pipe, (const char *)bytes + done, size - done);
        if (sent < 0 && errno != EINTR)
            return false;
        done += sent > 0 ? (size_t)sent : 0;
    }
    return true;
}

static _Noreturn void child_main(struct arena *arena, const struct errand *errand,
                                 struct vital_signs *signs, pid_t parent, int pipe)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent)
        _exit(1);
    /* Ctrl-C reaches the whole process group; the parent passes it on in good order. */
    signal(SIGINT, SIG_IGN);
    signal(SIGTERM, SIG_IGN);
    signal(SIGHUP, SIG_IGN);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});

    struct text report = text_new(arena);
    struct wire wire = wire_writer(&report);
    errand->work(errand->context, signs, &wire);
    _exit(!send_bytes(pipe, report.chars, report.length));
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
    if (!ended && stopped)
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
