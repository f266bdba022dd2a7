#include "results/file.h"

#include "core/descriptors.h"
#include "results/json.h"
#include "results/json_fields.h"
#include "results/skim.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MAX_OPENING = 32,
    CHUNK_BYTES = 4096,
    LOCK_TRIES = 150,
    LOCK_PAUSE_MILLISECONDS = 20
};

static bool failed(const struct result_file *file, struct diag *diag)
{
    return diag_in_file(diag, DIAG_INPUT, file->path, "cannot write results: %s", strerror(errno));
}

static bool write_all(const struct result_file *file, const char *bytes, size_t size,
                      struct diag *diag)
{
    return descriptor_write(file->descriptor, bytes, size) || failed(file, diag);
}

/* A killed run's children may hold its lock for a moment. Returns errno, or 0. */
static int lock(const struct result_file *file, int kind)
{
    for (unsigned tries = 1; flock(file->descriptor, kind | LOCK_NB) != 0; tries++) {
        if (errno != EWOULDBLOCK || tries == LOCK_TRIES)
            return errno;
        poll(NULL, 0, LOCK_PAUSE_MILLISECONDS);
    }
    return 0;
}

static bool check_opening(const struct result_file *file, const char *opening, const char *kind,
                          struct diag *diag)
{
    char start[MAX_OPENING];
    ssize_t got = pread(file->descriptor, start, strnlen(opening, sizeof start), 0);
    if (got < 0)
        return failed(file, diag);
    return memcmp(start, opening, (size_t)got) == 0 ||
           diag_in_file(diag, DIAG_INPUT, file->path, "exists and is not %s, so it is left alone",
                        kind);
}

static off_t size_of(const struct result_file *file)
{
    struct stat status;
    return fstat(file->descriptor, &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : 0;
}

/* A pipe is opened only to write, or it would never be seen to close. */
static bool open_to_append(struct result_file *file, const char *path, struct diag *diag)
{
    struct stat status;
    int access = stat(path, &status) != 0 || S_ISREG(status.st_mode) ? O_RDWR : O_WRONLY;
    *file = (struct result_file){path, open(path, access | O_CREAT | O_APPEND | O_CLOEXEC, 0666)};
    return file->descriptor >= 0 || failed(file, diag);
}

bool result_file_open_as(struct result_file *file, const char *path, const char *opening,
                         const char *kind, struct diag *diag)
{
    if (!open_to_append(file, path, diag))
        return false;
    if (lock(file, LOCK_SH) == EWOULDBLOCK)
        return diag_in_file(diag, DIAG_INPUT, path, "a resumed run or a merge is writing to it");
    off_t size = size_of(file);
    char last = '\n';
    if (size > 0 && !check_opening(file, opening, kind, diag))
        return false;
    /* A run that was killed may have left its last line cut; ours must not continue that line. */
    if (size > 0 && pread(file->descriptor, &last, 1, size - 1) != 1)
        return failed(file, diag);
    return last == '\n' || write_all(file, "\n", 1, diag);
}

bool result_file_open(struct result_file *file, const char *path, struct diag *diag)
{
    return result_file_open_as(file, path, RUN_OPENING, "a result file", diag);
}

bool result_file_take(struct result_file *file, const char *path, struct diag *warning,
                      struct diag *diag)
{
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        return diag_in_file(diag, DIAG_INPUT, path,
                            "not a regular file, so it cannot be continued");
    if (!open_to_append(file, path, diag))
        return false;
    int error = lock(file, LOCK_EX);
    if (error == EWOULDBLOCK)
        return diag_in_file(diag, DIAG_INPUT, path,
                            "another run is writing to it; each shard needs a file of its own");
    if (error)
        diag_in_file(warning, DIAG_INPUT, path, "cannot be locked against a second run: %s",
                     strerror(error));
    return check_opening(file, "{\"type\":\"", "a result file", diag);
}

/* What follows the last line end, in the arena, less the NULs that a machine's hang may leave. */
static bool read_tail(const struct result_file *file, off_t *start, struct text *tail)
{
    char chunk[CHUNK_BYTES];
    off_t size = size_of(file);
    const char *end = NULL;
    for (*start = size; *start > 0 && !end;) {
        off_t length = *start < CHUNK_BYTES ? *start : CHUNK_BYTES;
        if (pread(file->descriptor, chunk, (size_t)length, *start - length) != length)
            return false;
        end = memrchr(chunk, '\n', (size_t)length);
        *start -= end ? chunk + length - end - 1 : length;
    }
    for (off_t at = *start; at < size;) {
        ssize_t got = pread(file->descriptor, chunk, sizeof chunk, at);
        if (got <= 0)
            return false;
        for (ssize_t i = 0; i < got; i++)
            text_append(tail, &chunk[i], chunk[i] != '\0');
        at += got;
    }
    return true;
}

/* A file's first line must be a `run` line, so one that is cut is dropped: it held no result. */
static bool replace_tail(struct result_file *file, off_t start, const struct text *tail,
                         struct diag *warning, struct diag *diag)
{
    struct text line = text_new(tail->arena);
    bool is_whole =
        tail->length <= INT_MAX && skim_is_whole((struct span){tail->chars, (int)tail->length});
    if (is_whole && start + (off_t)tail->length == size_of(file))
        return write_all(file, "\n", 1, diag);
    if (is_whole) {
        text_printf(&line, "%s\n", tail->chars);
    } else if (start > 0 && tail->length > 0) {
        put_line_start(&line, "cut");
        put_string(&line, "text", tail->chars);
        put_line_end(&line);
    }
    if (!is_whole)
        diag_in_file(warning, DIAG_INPUT, file->path, "its last line was cut short; it is %s",
                     line.length ? "set aside as a `cut` line, and counts for nothing" : "dropped");
    return (ftruncate(file->descriptor, start) == 0 || failed(file, diag)) &&
           result_file_append(file, &line, diag);
}

bool result_file_mend(struct result_file *file, struct diag *warning, struct diag *diag)
{
    struct arena arena = {0};
    struct text tail = text_new(&arena);
    off_t start;
    bool is_mended = (read_tail(file, &start, &tail) || failed(file, diag)) &&
                     (start == size_of(file) || replace_tail(file, start, &tail, warning, diag));
    arena_release(&arena);
    return is_mended;
}

bool result_file_is_at(const struct result_file *file, const char *path)
{
    struct stat own, other;
    return file->descriptor >= 0 && fstat(file->descriptor, &own) == 0 && S_ISREG(own.st_mode) &&
           stat(path, &other) == 0 && own.st_dev == other.st_dev && own.st_ino == other.st_ino;
}

/* Takes back a line that was written in part, unless another run has appended to it since. */
static void take_back(const struct result_file *file, off_t before, const struct text *lines)
{
    off_t size = size_of(file), written = size - before;
    if (written <= 0 || written >= (off_t)lines->length ||
        lseek(file->descriptor, 0, SEEK_CUR) != size)
        return;
    const char *end = memrchr(lines->chars, '\n', (size_t)written);
    (void)!ftruncate(file->descriptor, before + (end ? end + 1 - lines->chars : 0));
}

/* Synced, because the next test may hang the machine. A pipe or a terminal cannot be. */
bool result_file_append(struct result_file *file, const struct text *lines, struct diag *diag)
{
    off_t before = size_of(file);
    if (!write_all(file, lines->chars, lines->length, diag)) {
        take_back(file, before, lines);
        return false;
    }
    return fdatasync(file->descriptor) == 0 || errno == EINVAL || failed(file, diag);
}

bool result_file_close(struct result_file *file, struct diag *diag)
{
    return file->descriptor < 0 || close(file->descriptor) == 0 || failed(file, diag);
}
