#include "generator/process.h"

#include <errno.h>
#include <spawn.h>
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

static enum tool_status spawn_and_wait(struct arena *arena, struct tool tool, int log,
                                       struct diag *diag)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, log, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, log, STDERR_FILENO);
    pid_t child;
    const char *name = tool.arguments[0];
    int error = posix_spawnp(&child, name, &actions, NULL, (char *const *)tool.arguments,
                             english_environment(arena));
    posix_spawn_file_actions_destroy(&actions);

    int status = 0;
    while (!error && waitpid(child, &status, 0) < 0)
        error = errno == EINTR ? 0 : errno;
    if (error == ENOENT)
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
    enum tool_status status = spawn_and_wait(arena, tool, log, diag);
    if (pread(log, text, OUTPUT_BYTES, 0) < 0)
        *output = "its output was lost";
    close(log);
    return status;
}
