/*
 * The guardian reads notes from a socket until that is closed, which the kernel does however we
 * end. A child holds our end until it execs, so its own note always arrives first.
 */
#include "generator/guardian.h"

#include "core/descriptors.h"

#include <errno.h>
#include <ftw.h>
#include <inttypes.h>
#include <limits.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/random.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    OPEN_FOLDERS = 8,
    REMOVALS = 100,
    MILLISECONDS_BETWEEN_REMOVALS = 10
};

/* Of a child, or else of a path. */
struct note {
    bool is_minded;
    pid_t child;
    char path[PATH_MAX];
};

static pthread_mutex_t starting = PTHREAD_MUTEX_INITIALIZER;
static pid_t guardian, ward;
static int line = -1;

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

/* A tool that has just been killed may still add a file. */
static void remove_tree(const char *path)
{
    for (int i = 0; i < REMOVALS; i++) {
        if (nftw(path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS) == 0 ||
            (errno != ENOTEMPTY && errno != ENOENT) || access(path, F_OK) != 0)
            return;
        poll(NULL, 0, MILLISECONDS_BETWEEN_REMOVALS);
    }
}

/* A note that forgets takes the place of the one that it answers, which is then free. */
static bool is_place_for(const struct note *place, const struct note *note)
{
    return note->is_minded ? !place->is_minded
                           : place->is_minded && place->child == note->child &&
                                 strcmp(place->path, note->path) == 0;
}

static _Noreturn void guard(int notes_in)
{
    setpgid(0, 0);
    prctl(PR_SET_NAME, "guardian"); /* so that it survives `killall -9 ordeal` */
    descriptors_keep_only(notes_in, NULL);
    struct arena arena = {0};
    struct note note, *notes = NULL;
    size_t count = 0;
    while (recv(notes_in, &note, sizeof note, 0) > 0) {
        size_t i = 0;
        while (i < count && !is_place_for(&notes[i], &note))
            i++;
        *(i < count ? &notes[i] : ARENA_APPEND(&arena, notes, count)) = note;
    }
    for (size_t i = 0; i < count; i++)
        if (notes[i].is_minded && notes[i].child && kill(-notes[i].child, SIGKILL) != 0)
            kill(notes[i].child, SIGKILL);
    for (size_t i = 0; i < count; i++)
        if (notes[i].is_minded && !notes[i].child)
            remove_tree(notes[i].path);
    _exit(0);
}

static void dismiss(void)
{
    if (getpid() != ward)
        return;
    shutdown(line, SHUT_WR);
    while (waitpid(guardian, NULL, 0) < 0 && errno == EINTR)
        continue;
}

/* It has a group of its own and takes no signal, so that what ends us does not end it. */
static bool fork_guardian(void)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0)
        return false;
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    guardian = fork();
    if (guardian == 0)
        guard(ends[1]);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    close(ends[1]);
    if (guardian < 0) {
        close(ends[0]);
        return false;
    }
    setpgid(guardian, guardian);
    ward = getpid();
    line = ends[0];
    atexit(dismiss);
    return true;
}

bool guardian_start(void)
{
    pthread_mutex_lock(&starting);
    bool runs = line >= 0 || fork_guardian();
    pthread_mutex_unlock(&starting);
    return runs;
}

static void tell(bool is_minded, pid_t child, const char *path)
{
    struct note note = {is_minded, child, ""};
    size_t length = strnlen(path, sizeof note.path - 1);
    memcpy(note.path, path, length);
    while (send(line, &note, offsetof(struct note, path) + length + 1, MSG_NOSIGNAL) < 0 &&
           errno == EINTR)
        continue;
}

void guardian_mind_me(void)
{
    tell(true, getpid(), "");
}

void guardian_forget_child(pid_t child)
{
    tell(false, child, "");
}

/* Nobody else can have this name, so it is safe to mind it before it is ours. */
const char *temporary_path(struct arena *arena, const char *folder, const char *prefix)
{
    uint64_t name;
    if (!guardian_start() || getrandom(&name, sizeof name, 0) != sizeof name)
        return NULL;
    const char *path = arena_printf(arena, "%s/%s%016" PRIx64, folder, prefix, name);
    if (strlen(path) >= PATH_MAX) { /* cut short, it would name something else */
        errno = ENAMETOOLONG;
        return NULL;
    }
    tell(true, 0, path);
    return path;
}

const char *temporary_root(void)
{
    const char *root = getenv("TMPDIR");
    return root && root[0] == '/' ? root : "/tmp";
}

const char *temporary_folder(struct arena *arena)
{
    const char *path = temporary_path(arena, temporary_root(), "ordeal-");
    if (!path || mkdir(path, 0700) == 0)
        return path;
    int error = errno;
    tell(false, 0, path);
    errno = error;
    return NULL;
}

void temporary_remove(const char *path)
{
    int error = errno;
    remove_tree(path);
    tell(false, 0, path);
    errno = error;
}
