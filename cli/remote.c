#include "cli/remote.h"

#include "cli/relay.h"
#include "cli/running.h"
#include "cli/terminal.h"
#include "core/clock.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    POLL_MILLISECONDS = 100,
    POLLS_AFTER_INTERRUPT = 30,
    MAX_LINE_BYTES = 1 << 28,
    EXIT_NOT_FOUND = 127 /* as from a shell */
};

static const char *name_of(const struct remote *remote, struct arena *arena)
{
    const char *runner = remote->suite->options->runner;
    return arena_printf(arena, "the %s '%.200s'", runner ? "runner" : "emulator",
                        runner ? runner : remote->emulator);
}

/* Not by way of /proc/self, so that a runner may hand it to any other program. */
static const char *path_of(struct arena *arena, int file)
{
    char process[32] = "self";
    ssize_t length = readlink("/proc/self", process, sizeof process - 1);
    return arena_printf(arena, "/proc/%.*s/fd/%d", length > 0 ? (int)length : 4, process, file);
}

static const char *order_for(const struct remote *remote, struct arena *arena)
{
    const struct options *options = remote->suite->options;
    struct text bytes = text_new(arena);
    struct wire wire = wire_writer(&bytes);
    wire_relay_order(
        &wire, &(struct relay_order){remote->next, options->settings,
                                     running_share(remote->suite, remote->count - remote->next),
                                     options->timeout, options->cpus});
    return relay_encode(RELAY_ORDER, &bytes);
}

/* In a group of its own, so that whatever a runner starts can be stopped with it. */
static _Noreturn void become(const char *const *arguments, int output, pid_t parent)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
    if (getppid() == parent && setpgid(0, 0) == 0 && dup2(nothing, STDIN_FILENO) >= 0 &&
        dup2(output, STDOUT_FILENO) >= 0) {
        signal(SIGTTOU, SIG_IGN); /* it may still write to the terminal */
        execvp(arguments[0], (char *const *)arguments);
    }
    _exit(EXIT_NOT_FOUND);
}

static bool launch(struct remote *remote, struct diag *diag)
{
    struct arena *arena = &remote->arena;
    const char *runner = remote->suite->options->runner;
    const char *script = arena_printf(arena, "%s \"$@\"", runner ? runner : "");
    const char *arguments[] = {"/bin/sh",
                               "-c",
                               script,
                               runner ? "sh" : remote->emulator,
                               path_of(arena, remote->executable),
                               RELAY_OPTION,
                               order_for(remote, arena),
                               NULL};
    int ends[2] = {-1, -1};
    pid_t parent = getpid(), child = pipe2(ends, O_CLOEXEC) == 0 ? fork() : -1;
    if (child == 0)
        become(runner ? arguments : arguments + 3, ends[1], parent);
    if (child < 0) {
        diag_set(diag, DIAG_UNDECIDED, "cannot start a process: %s", strerror(errno));
        close(ends[0]);
    } else {
        setpgid(child, child);
        remote->child = child;
        remote->output = ends[0];
        remote->pending = text_new(arena);
    }
    close(ends[1]);
    return child > 0;
}

/* Counted in polls, as in harness.c, so that a suspended run is not taken for a hung one. */
static bool has_patience(struct remote *remote, unsigned polls)
{
    if (interrupted && !remote->was_interrupted)
        kill(-remote->child, SIGINT);
    remote->was_interrupted = interrupted;
    return polls * (POLL_MILLISECONDS / 1000.0) < remote->suite->options->timeout + 1 &&
           !(interrupted && polls > POLLS_AFTER_INTERRUPT);
}

/* Kills its group, after a wait for its own exit if `waits`. Returns that status, or -1. */
static int finish(struct remote *remote, bool waits)
{
    siginfo_t ended = {0};
    for (unsigned naps = 0; waits && has_patience(remote, naps / POLL_MILLISECONDS); naps++) {
        waitid(P_PID, (id_t)remote->child, &ended, WEXITED | WNOHANG | WNOWAIT);
        if (ended.si_pid)
            break;
        poll(NULL, 0, 1);
    }
    kill(-remote->child, SIGKILL);
    int status = 0;
    while (waitpid(remote->child, &status, 0) < 0 && errno == EINTR)
        continue;
    close(remote->output);
    remote->child = 0;
    return ended.si_pid ? status : -1;
}

static void give_up(struct remote *remote, bool has_ended, struct diag *diag)
{
    const char *name = name_of(remote, &remote->arena);
    int status = finish(remote, has_ended);
    if (interrupted)
        diag_set(diag, DIAG_UNDECIDED, "interrupted, and %s gave no results", name);
    else if (status < 0)
        diag_set(diag, DIAG_UNDECIDED, "%s was killed after %gs without a result (--timeout)", name,
                 remote->suite->options->timeout);
    else if (WIFSIGNALED(status))
        diag_set(diag, DIAG_UNDECIDED, "%s crashed with SIG%s", name,
                 sigabbrev_np(WTERMSIG(status)));
    else
        diag_set(diag, DIAG_UNDECIDED, "%s exited with status %d and no results%s", name,
                 WEXITSTATUS(status),
                 WEXITSTATUS(status) == EXIT_NOT_FOUND ? ": is it installed?" : "");
}

/* Takes a whole line, if there is one. What is not ours is the simulator's, and is passed on. */
static enum relay_kind take_line(struct remote *remote, struct arena *arena, struct wire *wire)
{
    struct text *pending = &remote->pending;
    enum relay_kind kind = RELAY_NONE;
    for (char *end; !kind && (end = memchr(pending->chars, '\n', pending->length));) {
        *end++ = '\0';
        kind = relay_decode(arena, pending->chars, wire);
        if (!kind && pending->chars[strspn(pending->chars, "\r")])
            fprintf(stderr, "%s\n", pending->chars);
        pending->length -= (size_t)(end - pending->chars);
        memmove(pending->chars, end, pending->length + 1);
    }
    return kind;
}

/* The next line of ours; RELAY_NONE, with a fault, if none comes. Chatter is no sign of life. */
static enum relay_kind receive(struct remote *remote, struct arena *arena, struct wire *wire,
                               struct diag *diag)
{
    double counted = clock_seconds();
    bool has_ended = false;
    for (unsigned polls = 0;
         !has_ended && has_patience(remote, polls) && remote->pending.length < MAX_LINE_BYTES;) {
        enum relay_kind kind = take_line(remote, arena, wire);
        if (kind)
            return kind;
        if (poll(&(struct pollfd){remote->output, POLLIN, 0}, 1, POLL_MILLISECONDS) > 0) {
            char bytes[1 << 16];
            ssize_t got = read(remote->output, bytes, sizeof bytes);
            has_ended = got == 0 || (got < 0 && errno != EINTR);
            text_append(&remote->pending, bytes, got > 0 ? (size_t)got : 0);
        }
        if (clock_seconds() - counted >= POLL_MILLISECONDS / 1000.0) {
            counted = clock_seconds();
            polls++;
        }
    }
    give_up(remote, has_ended, diag);
    return RELAY_NONE;
}

static void refuse_line(struct remote *remote, struct diag *diag)
{
    diag_set(diag, DIAG_UNDECIDED, "%s damaged or lost a line of the results",
             name_of(remote, &remote->arena));
    finish(remote, false);
}

bool remote_start(struct remote *remote, struct arena *arena, struct machine *machine,
                  struct diag *diag)
{
    struct wire wire;
    enum relay_kind kind = launch(remote, diag) ? receive(remote, arena, &wire, diag) : RELAY_NONE;
    const char *runner = remote->suite->options->runner;
    if (kind == RELAY_MACHINE) {
        wire_machine(&wire, machine);
        /* Nobody can tell a runner's hardware from its simulation, so it never passes for a CPU. */
        machine->emulator = machine->emulator ? machine->emulator : runner ? runner : QEMU_NAME;
    } else if (kind == RELAY_FAULT) {
        wire_diag(&wire, diag);
    }
    if (kind && kind != RELAY_MACHINE)
        refuse_line(remote, diag);
    return kind == RELAY_MACHINE;
}

/* Shows progress until a line of this kind comes. Its bytes live in `own`. */
static bool await(struct remote *remote, enum relay_kind wanted, struct arena *own,
                  struct wire *wire, struct diag *diag)
{
    enum relay_kind kind;
    while ((kind = receive(remote, own, wire, diag)) == RELAY_PROGRESS) {
        double share = 0;
        WIRE(wire, share);
        suite_show(remote->suite, share);
        arena_release(own);
    }
    if (kind && kind != wanted)
        refuse_line(remote, diag);
    return kind == wanted;
}

static void await_observed(struct remote *remote, struct arena *arena, struct observed *observed)
{
    struct arena own = {0};
    struct wire wire;
    if (await(remote, RELAY_OBSERVED, &own, &wire, &observed->fault)) {
        size_t index = SIZE_MAX;
        wire.arena = arena;
        WIRE(&wire, index);
        if (index == remote->next)
            wire_observed(&wire, observed);
        else
            refuse_line(remote, &observed->fault);
    }
    arena_release(&own);
}

bool remote_measure(struct remote *remote, struct arena *arena, struct cost_sheet *sheet,
                    struct diag *diag)
{
    struct arena own = {0};
    struct wire wire;
    bool has_come = await(remote, RELAY_COSTS, &own, &wire, diag);
    wire.arena = arena;
    if (has_come)
        wire_cost_sheet(&wire, sheet);
    remote->next++;
    arena_release(&own);
    return has_come;
}

const struct observed *remote_observe(struct remote *remote, struct arena *arena,
                                      const struct test *test, const struct machine *machine)
{
    struct observed *observed = arena_alloc(arena, 1, sizeof *observed);
    observed->machine = machine;
    if (remote->child || remote_start(remote, arena, &(struct machine){0}, &observed->fault))
        await_observed(remote, arena, observed);
    if (observed->fault.kind != DIAG_NONE)
        snprintf(observed->fault.file, sizeof observed->fault.file, "%s", test->source->path);
    remote->next++;
    return observed;
}

void remote_close(struct remote *remote)
{
    if (remote->child)
        finish(remote, remote->next == remote->count);
    arena_release(&remote->arena);
}
