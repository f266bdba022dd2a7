#include "cli/files.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

enum {
    OPENING_BYTES = 128
};

static bool make_each(struct arena *arena, const char *path)
{
    struct stat status;
    for (const char *end = path; *end;) {
        end += 1 + strcspn(end + 1, "/");
        if (mkdir(arena_string(arena, path, (size_t)(end - path)), 0777) != 0 && errno != EEXIST)
            return false;
    }
    errno = ENOTDIR;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool make_folder(struct arena *arena, const char *path, struct diag *diag)
{
    return make_each(arena, path) ||
           diag_in_file(diag, DIAG_INPUT, path, "cannot make this folder: %s", strerror(errno));
}

bool save_text(const char *path, const char *text, struct diag *diag)
{
    FILE *file = fopen(path, "we");
    bool written = file && fputs(text, file) >= 0;
    if (file && fclose(file) != 0)
        written = false;
    return written || diag_in_file(diag, DIAG_INPUT, path, "cannot write: %s", strerror(errno));
}

const char *file_opening(struct arena *arena, const char *path)
{
    char *opening = arena_alloc(arena, OPENING_BYTES + 1, 1);
    struct stat status;
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "re") : NULL;
    if (file) {
        opening[fread(opening, 1, OPENING_BYTES, file)] = '\0';
        fclose(file);
    }
    return opening;
}

bool file_holds_results(const struct options *options, const char *path)
{
    const char *opening = file_opening(options->arena, path);
    bool holds = opening[strspn(opening, " \t\r\n")] == '{' || strstr(opening, "{\"type\":");
    struct stat target, input;
    for (size_t i = 0; i < options->log_count && stat(path, &target) == 0; i++)
        holds |= stat(options->logs[i], &input) == 0 && input.st_dev == target.st_dev &&
                 input.st_ino == target.st_ino;
    return holds;
}
