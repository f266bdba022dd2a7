#include "generator/process.h"

#include "core/descriptors.h"
#include "core/interrupt.h"
#include "generator/guardian.h"
#include "generator/spawn.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    OUTPUT_BYTES = 4096,
    POLL_MILLISECONDS = 100,
    POLLS_AFTER_INTERRUPT = 5
};

int memory_file(struct diag *diag)
{
    int file = memfd_create("ordeal", 0);
    if (file < 0)
        diag_set(diag, DIAG_UNDECIDED, "cannot create a file in memory: %s", strerror(errno));
    return file;
}

int memory_file_of(const struct text *text, struct diag *diag)
{
    int file = memory_file(diag);
    if (file >= 0 &&
        (!descriptor_write(file, text->chars, text->length) || lseek(file, 0, SEEK_SET) != 0))
        diag_set(diag, DIAG_UNDECIDED, "cannot store a file in memory: %s", strerror(errno));
    return file;
}

void memory_file_read(int file, struct text *text)
{
    char chunk[OUTPUT_BYTES];
    for (ssize_t got; (got = pread(file, chunk, sizeof chunk, (off_t)text->length)) > 0;)
        text_append(text, chunk, (size_t)got);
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

static bool sets(const char *variable, const char *name)
{
    return strncmp(variable, name, strlen(name)) == 0;
}

/* In English; and with a folder of its own, if there is one, for its temporary files. */
static const char **environment_for(struct arena *arena, const char *folder)
{
    const char **variables = NULL;
    size_t count = 0;
    *ARENA_APPEND(arena, variables, count) = "LC_ALL=C";
    if (folder)
        *ARENA_APPEND(arena, variables, count) = arena_printf(arena, "TMPDIR=%s", folder);
    for (char **variable = environ; *variable; variable++)
        if (!sets(*variable, "LC_ALL=") && !(folder && sets(*variable, "TMPDIR=")))
            *ARENA_APPEND(arena, variables, count) = *variable;
    *ARENA_APPEND(arena, variables, count) = NULL;
    return variables;
}

/* Ctrl-C does not reach its group. One that is nearly done is let finish. */
static bool ends_by_itself(pid_t child)
{
    for (int polls = 0; polls < POLLS_AFTER_INTERRUPT; polls += interrupted)
        if (spawn_ends_within(child, POLL_MILLISECONDS))
            return true;
    return false;
}

/* `streams` holds the child's standard input, output and error. */
static enum tool_status spawn_and_wait(struct arena *arena, struct tool tool, const int *streams,
                                       struct diag *diag)
{
    const char *name = tool.arguments[0], *folder = temporary_folder(arena);
    pid_t child = spawn_start(&(struct spawn){tool.arguments,
                                              {streams[0], streams[1], streams[2]},
                                              .environment = environment_for(arena, folder)});
    int error = child < 0 ? errno : 0;
    bool was_stopped = !error && !ends_by_itself(child);
    int status = error ? 0 : spawn_finish(child);
    if (folder)
        temporary_remove(folder);

    if (error == ENOENT && tool.package)
        diag_set(diag, DIAG_UNDECIDED, "the %s '%s' is not on PATH: install the package %s",
                 tool.role, name, tool.package);
    else if (error)
        diag_set(diag, DIAG_UNDECIDED, "cannot run the %s '%s': %s", tool.role, name,
                 strerror(error));
    else if (was_stopped)
        diag_set(diag, DIAG_UNDECIDED, "interrupted while the %s '%s' ran", tool.role, name);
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
    enum tool_status status = spawn_and_wait(arena, tool, (int[]){NO_STREAM, log, log}, diag);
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
