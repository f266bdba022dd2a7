#include "generator/process.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    OUTPUT_BYTES = 4096
};

int memory_file(struct diag *diag)
{
    int file = memfd_create("ordeal", 0);
    if (file < 0)
        diag_set(diag, DIAG_UNDECIDED, "cannot create a file in memory: %s", strerror(errno));
    return file;
}

static bool write_whole(int file, const struct text *text)
{
    for (size_t done = 0; done < text->length;) {
        ssize_t written = pwrite(file, text->chars + done, text->length - done, (off_t)done);
        if (written < 0)
            return false;
        done += (size_t)written;
    }
    return true;
}

int memory_file_of(const struct text *text, struct diag *diag)
{
    int file = memory_file(diag);
    if (file >= 0 && !write_whole(file, text))
        diag_set(diag, DIAG_UNDECIDED, "cannot store a file in memory: %s", strerror(errno));
    return file;
}

void memory_file_read(int file, struct text *text)
{
    char chunk[OUTPUT_BYTES];
    for (ssize_t got; (got = pread(file, chunk, sizeof chunk, (off_t)text->length)) > 0;)
        text_append(text, chunk, (size_t)got);
}

bool text_save(const struct text *bytes, const char *path, unsigned mode, struct diag *diag)
{
    const char *draft = arena_printf(bytes->arena, "%s.%d.part", path, (int)getpid());
    int copy = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    bool saved =
        copy >= 0 && write_whole(copy, bytes) && fsync(copy) == 0 && rename(draft, path) == 0;
    if (!saved)
        diag_in_file(diag, DIAG_INPUT, path, "cannot write: %s", strerror(errno));
    if (copy >= 0)
        close(copy);
    if (copy >= 0 && !saved)
        unlink(draft);
    return saved;
}

bool tool_is_there(struct arena *arena, const char *name)
{
    if (strchr(name, '/'))
        return access(name, X_OK) == 0;
    const char *folders = getenv("PATH");
    for (const char *at = folders ? folders : "/bin:/usr/bin";; at += strcspn(at, ":") + 1) {
        int length = (int)strcspn(at, ":");
        if (access(arena_printf(arena, "%.*s%s%s", length, at, length ? "/" : "", name), X_OK) == 0)
            return true;
        if (!at[length])
            return false;
    }
}

const char *memory_file_path(struct arena *arena, int file)
{
    return arena_printf(arena, "/proc/self/fd/%d", file);
}

static char **english_environment(struct arena *arena)
{
    char **variables = NULL;
    size_t count = 0;
    *ARENA_APPEND(arena, variables, count) = arena_printf(arena, "LC_ALL=C");
    for (char **variable = environ; *variable; variable++)
        if (strncmp(*variable, "LC_ALL=", strlen("LC_ALL=")) != 0)
            *ARENA_APPEND(arena, variables, count) = *variable;
    *ARENA_APPEND(arena, variables, count) = NULL;
    return variables;
}

/* `streams` holds the child's standard input, output and error. */
static enum tool_status spawn_and_wait(struct arena *arena, struct tool tool, const int *streams,
                                       struct diag *diag)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int i = STDIN_FILENO; i <= STDERR_FILENO; i++)
        posix_spawn_file_actions_adddup2(&actions, streams[i], i);
    pid_t child;
    const char *name = tool.arguments[0];
    int error = posix_spawnp(&child, name, &actions, NULL, (char *const *)tool.arguments,
                             english_environment(arena));
    posix_spawn_file_actions_destroy(&actions);

    int status = 0;
    while (!error && waitpid(child, &status, 0) < 0)
        error = errno == EINTR ? 0 : errno;
    if (error == ENOENT && tool.package)
        diag_set(diag, DIAG_UNDECIDED, "the %s '%s' is not on PATH: install the package %s",
                 tool.role, name, tool.package);
    else if (error)
        diag_set(diag, DIAG_UNDECIDED, "cannot run the %s '%s': %s", tool.role, name,
                 strerror(error));
    else if (WIFSIGNALED(status))
        diag_set(diag, DIAG_UNDECIDED, "the %s '%s' was killed: %s", tool.role, name,
                 strsignal(WTERMSIG(status)));
    else
        return WEXITSTATUS(status) == 0 ? TOOL_SUCCEEDED : TOOL_REFUSED;
    return TOOL_BROKEN;
}

enum tool_status tool_run(struct arena *arena, struct tool tool, const char **output,
                          struct diag *diag)
{
    char *text = arena_alloc(arena, OUTPUT_BYTES + 1, 1);
    *output = text;
    int log = memory_file(diag);
    if (log < 0)
        return TOOL_BROKEN;
    enum tool_status status = spawn_and_wait(arena, tool, (int[]){STDIN_FILENO, log, log}, diag);
    if (pread(log, text, OUTPUT_BYTES, 0) < 0)
        *output = "its output was lost";
    close(log);
    return status;
}

bool tool_filter(struct tool tool, struct text *text, struct diag *diag)
{
    int streams[] = {memory_file_of(text, diag), memory_file(diag), memory_file(diag)};
    enum tool_status status =
        diag->kind == DIAG_NONE ? spawn_and_wait(text->arena, tool, streams, diag) : TOOL_BROKEN;
    *text = text_new(text->arena);
    memory_file_read(streams[status == TOOL_SUCCEEDED ? STDOUT_FILENO : STDERR_FILENO], text);
    if (status == TOOL_REFUSED)
        diag_set(diag, DIAG_UNDECIDED, "the %s '%s' failed: %.*s", tool.role, tool.arguments[0],
                 (int)strcspn(text->chars, "\n"), text->chars);
    for (size_t i = 0; i < COUNT_OF(streams); i++)
        close(streams[i]);
    return status == TOOL_SUCCEEDED;
}
