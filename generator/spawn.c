#include "generator/spawn.h"

#include "core/descriptors.h"
#include "generator/guardian.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

static bool take_streams(const int *streams)
{
    for (int i = STDIN_FILENO; i <= STDERR_FILENO; i++) {
        int file = streams[i] == NO_STREAM ? open("/dev/null", O_RDWR | O_CLOEXEC) : streams[i];
        if (dup2(file, i) < 0)
            return false;
    }
    return true;
}

/* The parent's death signal serves if the guardian is killed together with us. */
static _Noreturn void become(const struct spawn *spawn, pid_t parent, int failure)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (!spawn->shares_terminal) {
        setpgid(0, 0);
        signal(SIGTTOU, SIG_IGN); /* it may still write to the terminal */
    }
    guardian_mind_me();
    if (getppid() == parent && take_streams(spawn->streams))
        execvpe(spawn->arguments[0], (char *const *)spawn->arguments,
                spawn->environment ? (char *const *)spawn->environment : environ);
    int error = errno;
    _exit(descriptor_write(failure, &error, sizeof error) ? 1 : 2);
}

/* Not by posix_spawn, since the child must report to the guardian before it execs. */
pid_t spawn_start(const struct spawn *spawn)
{
    int failure[2];
    if (!guardian_start() || pipe2(failure, O_CLOEXEC) != 0)
        return -1;
    pid_t parent = getpid(), child = fork();
    if (child == 0)
        become(spawn, parent, failure[1]);
    int error = child < 0 ? errno : 0;
    close(failure[1]);
    while (child > 0 && read(failure[0], &error, sizeof error) < 0 && errno == EINTR)
        continue;
    close(failure[0]);
    if (child > 0 && error)
        spawn_finish(child);
    errno = error;
    return error ? -1 : child;
}

void spawn_signal(pid_t child, int signal_number)
{
    if (kill(-child, signal_number) != 0)
        kill(child, signal_number);
}

/* It is left a zombie, which keeps the number of its group from being given to another. */
static bool has_ended(pid_t child)
{
    siginfo_t ended = {0};
    return waitid(P_PID, (id_t)child, &ended, WEXITED | WNOHANG | WNOWAIT) != 0 || ended.si_pid;
}

bool spawn_ends_within(pid_t child, int milliseconds)
{
    struct pollfd end = {(int)syscall(SYS_pidfd_open, (long)child, 0L), POLLIN, 0};
    int nap = end.fd < 0 ? 1 : milliseconds; /* before Linux 5.3 nothing wakes us */
    for (int slept = 0; slept < milliseconds && !has_ended(child); slept += nap)
        poll(&end, 1, nap);
    if (end.fd >= 0)
        close(end.fd);
    return has_ended(child);
}

int spawn_finish(pid_t child)
{
    spawn_signal(child, SIGKILL);
    guardian_forget_child(child);
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    return status;
}
