#include "generator/save.h"

#include "core/descriptors.h"
#include "generator/guardian.h"
#include "generator/process.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MAX_LINKS = 40, /* as in Linux */
    PERMISSIONS = 0777,
    EXECUTABLE = 0111
};

/* Where a path leads, whether or not a file is there. */
struct place {
    const char *path, *folder;
    int stream; /* or -1 */
};

struct saving {
    struct arena arena;
    struct place place;
    const char *bytes;
    size_t size;
    unsigned mode;
    const struct stat *earlier; /* or NULL */
};

static bool lists_our_descriptors(const char *folder)
{
    char real[PATH_MAX], ours[PATH_MAX];
    return realpath(folder, real) && realpath("/proc/self/fd", ours) && strcmp(real, ours) == 0;
}

static struct place follow_links(struct arena *arena, const char *path)
{
    for (int links = 0;; links++) {
        char target[PATH_MAX];
        const char *slash = strrchr(path, '/');
        const char *folder = slash ? arena_string(arena, path, (size_t)(slash - path) + 1) : "./";
        ssize_t length = links < MAX_LINKS ? readlink(path, target, sizeof target) : -1;
        if (length <= 0)
            return (struct place){path, folder, -1};
        if (slash && lists_our_descriptors(folder))
            return (struct place){path, folder, (int)strtol(slash + 1, NULL, 10)};
        path = arena_printf(arena, "%s%.*s", target[0] == '/' ? "" : folder, (int)length, target);
    }
}

bool path_is_stream(const char *path)
{
    struct arena arena = {0};
    bool is_stream = follow_links(&arena, path).stream >= 0;
    arena_release(&arena);
    return is_stream;
}

/* Some file systems tell of a full disk only now. An earlier error keeps its errno. */
static bool close_after(int file, bool is_written)
{
    int error = errno;
    bool is_closed = file >= 0 && close(file) == 0;
    errno = is_written ? errno : error;
    return is_written && is_closed;
}

/* What takes another's place is synced, or a machine that hangs could lose both. */
static bool fill(const struct saving *it, int draft)
{
    if (draft < 0 || !descriptor_write(draft, it->bytes, it->size))
        return false;
    if (!it->earlier)
        return true;
    struct stat own;
    /* Not every user, nor every file system, can hand these on. */
    if (fstat(draft, &own) == 0)
        fchmod(draft, (it->earlier->st_mode & PERMISSIONS) | (own.st_mode & EXECUTABLE));
    (void)!fchown(draft, geteuid() == 0 ? it->earlier->st_uid : (uid_t)-1, it->earlier->st_gid);
    return fsync(draft) == 0;
}

static bool give_name(struct arena *arena, int draft, const char *name)
{
    return linkat(AT_FDCWD, memory_file_path(arena, draft), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
}

/* `unnamed` is a filled draft, or -1 where the file system has no such thing, as on NFS. */
static bool rename_into_place(struct saving *it, int unnamed)
{
    const char *name = temporary_path(&it->arena, it->place.folder, ".ordeal-");
    if (!name)
        return false;
    bool is_ready = unnamed >= 0 && give_name(&it->arena, unnamed, name);
    if (!is_ready) {
        int draft = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, it->mode);
        is_ready = close_after(draft, fill(it, draft));
    }
    bool is_saved = is_ready && rename(name, it->place.path) == 0;
    temporary_remove(name);
    return is_saved;
}

static bool save_by_draft(struct saving *it)
{
    int draft = open(it->place.folder, O_WRONLY | O_TMPFILE | O_CLOEXEC, it->mode);
    if (draft < 0)
        return rename_into_place(it, -1);
    return close_after(draft, fill(it, draft) &&
                                  ((!it->earlier && give_name(&it->arena, draft, it->place.path)) ||
                                   rename_into_place(it, draft)));
}

/* Room is claimed first, so that a full disk or a limit on size still does no harm. */
static bool overwrite(const struct saving *it)
{
    int file = open(it->place.path, O_WRONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    int error = it->size ? posix_fallocate(file, 0, (off_t)it->size) : 0;
    if (error)
        (void)!ftruncate(file, it->earlier->st_size);
    errno = error;
    return close_after(file, !error && descriptor_write(file, it->bytes, it->size) &&
                                 ftruncate(file, (off_t)it->size) == 0);
}

/* A family that is generated again would otherwise wait for the disk at each of its files. */
static bool touch_if_same(struct saving *it)
{
    if ((size_t)it->earlier->st_size != it->size || it->mode & EXECUTABLE)
        return false;
    char *bytes = arena_alloc(&it->arena, it->size, 1);
    int file = open(it->place.path, O_RDONLY | O_CLOEXEC);
    return close_after(file, file >= 0 && read(file, bytes, it->size) == (ssize_t)it->size &&
                                 memcmp(bytes, it->bytes, it->size) == 0 &&
                                 futimens(file, NULL) == 0);
}

static bool save(struct saving *it, struct stat *status)
{
    const char *path = it->place.path;
    int stream = it->place.stream;
    if (stream >= 0) /* one that closes on exec is our own, and was not given to us */
        return descriptor_write(fcntl(stream, F_GETFD) == 0 ? stream : -1, it->bytes, it->size);
    if (stat(path, status) != 0)
        return errno == ENOENT && save_by_draft(it);
    if (!S_ISREG(status->st_mode)) {
        int file = open(path, O_WRONLY | O_CLOEXEC);
        return close_after(file, file >= 0 && descriptor_write(file, it->bytes, it->size));
    }
    it->earlier = status;
    if (access(path, W_OK) != 0 && errno != ETXTBSY)
        return false;
    /* A file may be ours to write though its folder is not, or be mounted on its own. */
    return touch_if_same(it) || save_by_draft(it) ||
           ((errno == EACCES || errno == EPERM || errno == EBUSY || errno == EROFS) &&
            overwrite(it));
}

bool file_save(const char *path, const char *bytes, size_t size, unsigned mode, struct diag *diag)
{
    struct saving it = {.bytes = bytes, .size = size, .mode = mode};
    struct stat status;
    it.place = follow_links(&it.arena, path);
    bool is_saved = save(&it, &status) ||
                    diag_in_file(diag, DIAG_INPUT, path, "cannot write: %s", strerror(errno));
    arena_release(&it.arena);
    return is_saved;
}

bool text_save(const struct text *bytes, const char *path, unsigned mode, struct diag *diag)
{
    return file_save(path, bytes->chars, bytes->length, mode, diag);
}
