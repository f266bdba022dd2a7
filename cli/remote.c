#include "cli/remote.h"

#include "cli/relay.h"
#include "cli/running.h"
#include "cli/terminal.h"
#include "core/clock.h"

#include <math.h>
#include <poll.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    EXIT_NOT_FOUND = 127, /* as from a shell */
    EXIT_TERMINATED = 128 + SIGTERM,
    SIGNAL_MILLISECONDS = 2000,
    NAP_MILLISECONDS = 50,
    DEFAULT_RECONNECT_SECONDS = 120,
    LONGEST_PAUSE_SECONDS = 15
};

static const char *name_of(struct remote *remote)
{
    const struct options *options = remote->suite->options;
    const char *runner = options->runner;
    return options->host
               ? arena_printf(&remote->arena, "the link to %.200s", options->host)
               : arena_printf(&remote->arena, "the %s '%.200s'", runner ? "runner" : "emulator",
                              runner ? runner : remote->emulator);
}

static double patience_of(const struct remote *remote)
{
    const struct options *options = remote->suite->options;
    return options->host ? host_silence(options) : options->timeout + 1;
}

/* Not by way of /proc/self, so that a runner may hand it to any other program. */
static const char *path_of(struct arena *arena, int file)
{
    char process[32] = "self";
    ssize_t length = readlink("/proc/self", process, sizeof process - 1);
    return arena_printf(arena, "/proc/%.*s/fd/%d", length > 0 ? (int)length : 4, process, file);
}

static const char *order_for(struct remote *remote)
{
    const struct options *options = remote->suite->options;
    struct text bytes = text_new(&remote->arena);
    struct wire wire = wire_writer(&bytes);
    wire_relay_order(
        &wire, &(struct relay_order){remote->next, options->settings,
                                     running_share(remote->suite, remote->count - remote->next),
                                     options->timeout, options->cpus,
                                     options->host ? host_silence(options) : 0});
    return relay_encode(RELAY_ORDER, &bytes);
}

static bool launch_here(struct remote *remote, struct diag *diag)
{
    struct arena *arena = &remote->arena;
    const char *runner = remote->suite->options->runner;
    const char *arguments[] = {"/bin/sh",
                               "-c",
                               arena_printf(arena, "%s \"$@\"", or_empty(runner)),
                               runner ? "sh" : remote->emulator,
                               path_of(arena, remote->executable),
                               RELAY_OPTION,
                               order_for(remote),
                               NULL};
    return channel_open(&remote->channel, runner ? arguments : arguments + 3, false, diag);
}

/* The time that the link takes, or is down, must not eat the tests' budget. */
static bool launch_on_board(struct remote *remote, double since, struct diag *diag)
{
    remote->visit = (struct visit){remote->suite->options, &remote->channel,
                                   .shuns_master = remote->visit.shuns_master};
    bool is_sent = host_send(&remote->visit, remote->executable, diag);
    remote->suite->progress.start += clock_seconds() - since;
    return is_sent && host_start(&remote->visit, order_for(remote), diag);
}

/*
 * For a child that was told to stop. A scheduler signals a job's processes one by one, so ours may
 * be on its way; then the test is not at fault, and is left to --resume.
 */
static void await_own_signal(void)
{
    for (int waited = 0; !interrupted && waited < SIGNAL_MILLISECONDS; waited += NAP_MILLISECONDS)
        poll(NULL, 0, NAP_MILLISECONDS);
}

static void explain_here(struct remote *remote, struct diag *diag)
{
    const char *name = name_of(remote);
    double seconds = remote->channel.has_ended ? patience_of(remote) : 0;
    int status = channel_close(&remote->channel, &remote->arena, seconds).status;
    if (status >= 0 && (WIFSIGNALED(status) ? WTERMSIG(status) == SIGTERM
                                            : WEXITSTATUS(status) == EXIT_TERMINATED))
        await_own_signal();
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

/*
 * The next line of ours; RELAY_NONE, with a fault, if none comes. What is not ours is the
 * simulator's, and is passed on; it is no sign of life.
 */
static enum relay_kind receive(struct remote *remote, struct arena *arena, struct wire *wire,
                               struct diag *diag)
{
    struct patience patience = {.seconds = patience_of(remote)};
    for (const char *line; (line = channel_line(&remote->channel, &patience));) {
        enum relay_kind kind = relay_decode(arena, line, wire);
        if (kind)
            return kind;
        if (line[strspn(line, "\r")])
            fprintf(stderr, "%s\n", line);
    }
    if (remote->suite->options->host)
        host_explain(&remote->visit, diag);
    else
        explain_here(remote, diag);
    return RELAY_NONE;
}

static void refuse_line(struct remote *remote, struct diag *diag)
{
    diag_set(diag, DIAG_UNDECIDED, "%s damaged or lost a line of the results", name_of(remote));
    channel_close(&remote->channel, &remote->arena, 0);
}

static bool is_same(const struct machine *a, const struct machine *b)
{
    const char *pairs[][2] = {{a->id, b->id},
                              {a->name, b->name},
                              {a->cpu, b->cpu},
                              {a->kernel, b->kernel},
                              {a->microcode, b->microcode}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        if (strcmp(or_empty(pairs[i][0]), or_empty(pairs[i][1])) != 0)
            return false;
    return a->cpu_count == b->cpu_count;
}

static void learn_machine(struct remote *remote, struct wire wire)
{
    const struct options *options = remote->suite->options;
    struct wire again = wire;
    struct machine found = {0};
    wire_machine(&wire, &found);
    if (remote->machine && is_same(remote->machine, &found))
        return;
    again.arena = remote->suite->arena;
    struct machine *machine = arena_alloc(again.arena, 1, sizeof *machine);
    wire_machine(&again, machine);
    /* Nobody can tell a runner's hardware from its simulation, so it never passes for a CPU. */
    if (!machine->emulator)
        machine->emulator = options->runner        ? options->runner
                            : !options->host       ? QEMU_NAME
                            : options->is_emulated ? UNNAMED_EMULATOR
                                                   : NULL;
    remote->machine = machine;
}

static bool await_machine(struct remote *remote, struct diag *diag)
{
    struct arena own = {0};
    struct wire wire;
    enum relay_kind kind = receive(remote, &own, &wire, diag);
    if (kind == RELAY_MACHINE)
        learn_machine(remote, wire);
    else if (kind == RELAY_FAULT)
        wire_diag(&wire, diag);
    if (kind && kind != RELAY_MACHINE)
        refuse_line(remote, diag);
    remote->visit.is_refused |= kind == RELAY_FAULT;
    arena_release(&own);
    return kind == RELAY_MACHINE;
}

static void warn(struct remote *remote, const struct diag *trouble, const char *remedy)
{
    progress_clear(&remote->suite->progress);
    fprintf(stderr, "ordeal: warning: %s; %s\n", trouble->message, remedy);
}

/* The pauses grow, since a board that a test has hung may be booting. */
static bool start_on_board(struct remote *remote)
{
    double limit = remote->suite->options->link.reconnect, start = clock_seconds(), since = start;
    limit = limit > 0 ? limit : DEFAULT_RECONNECT_SECONDS;
    for (unsigned tries = 1; !interrupted; tries++) {
        struct diag trouble = {0};
        if (launch_on_board(remote, since, &trouble) && await_machine(remote, &trouble))
            return true;
        since = clock_seconds();
        double left = start + limit - since;
        if (interrupted)
            break;
        if (remote->visit.is_refused || left <= 0) {
            remote->farewell = trouble;
            break;
        }
        if (tries == 1)
            warn(remote, &trouble,
                 arena_printf(&remote->arena, "trying again for %gs (--reconnect)", limit));
        poll(NULL, 0, (int)(1000 * fmin(fmin(tries * tries / 4.0, LONGEST_PAUSE_SECONDS), left)));
    }
    return false;
}

bool remote_start(struct remote *remote, struct diag *diag)
{
    if (!remote->suite->options->host)
        return launch_here(remote, diag) && await_machine(remote, diag);
    if (start_on_board(remote))
        return true;
    if (remote->farewell.kind != DIAG_NONE)
        *diag = remote->farewell;
    return diag_set(diag, DIAG_UNDECIDED, "interrupted, and %s gave no results", name_of(remote));
}

/* Shows progress until a line of this kind comes. Its bytes live in `own`. */
static bool await(struct remote *remote, enum relay_kind wanted, struct arena *own,
                  struct wire *wire, struct diag *diag)
{
    if (remote->channel.takes_cues)
        channel_send(&remote->channel, &(char){CUE_NEXT}, 1, patience_of(remote));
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

static bool await_observed(struct remote *remote, struct arena *arena, struct observed *observed,
                           struct diag *diag)
{
    struct arena own = {0};
    struct wire wire;
    size_t index = SIZE_MAX;
    observed->machine = remote->machine;
    if (await(remote, RELAY_OBSERVED, &own, &wire, diag)) {
        wire.arena = arena;
        WIRE(&wire, index);
        if (index == remote->next)
            wire_observed(&wire, observed);
        else
            refuse_line(remote, diag);
    }
    arena_release(&own);
    return index == remote->next;
}

/* False if the test has not had its two tries. */
static bool observe_on_board(struct remote *remote, struct arena *arena, const char *name,
                             struct observed *observed)
{
    for (bool is_second = false;; is_second = true) {
        struct diag trouble = {0};
        if (!remote->channel.child && !start_on_board(remote))
            return false;
        if (await_observed(remote, arena, observed, &trouble))
            return true;
        if (interrupted)
            return false;
        if (is_second)
            return !diag_set(&observed->fault, DIAG_UNDECIDED,
                             "%.400s, in both tries of this test: it may hang the board",
                             trouble.message);
        warn(remote, &trouble, arena_printf(arena, "reconnecting, to run %s again", name));
    }
}

const struct observed *remote_observe(struct remote *remote, struct arena *arena,
                                      const struct test *test)
{
    struct observed *observed = arena_alloc(arena, 1, sizeof *observed);
    struct diag *fault = &observed->fault;
    observed->machine = remote->machine;
    if (remote->suite->options->host) {
        if (!observe_on_board(remote, arena, test->name, observed))
            return NULL;
    } else if (remote->channel.child || remote_start(remote, fault)) {
        await_observed(remote, arena, observed, fault);
        if (observed->interrupted)
            await_own_signal();
    }
    if (fault->kind != DIAG_NONE) {
        snprintf(fault->file, sizeof fault->file, "%s", test->source->path);
        observed->interrupted |= interrupted != 0;
    }
    remote->next++;
    return observed;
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

/* A board's bundle ends with its input. The wait for that is so that nothing is left there. */
void remote_close(struct remote *remote)
{
    bool ends = remote->next == remote->count || remote->channel.takes_cues;
    if (remote->channel.child)
        channel_close(&remote->channel, &remote->arena, ends ? patience_of(remote) : 0);
    arena_release(&remote->arena);
}
