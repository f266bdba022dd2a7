/*
 * The file system and the compiler, as a target sees them. The linker sends calls of the functions
 * that mk/fuzz.mk lists to their stand-ins here.
 */
#include "tests/fuzz/fuzz.h"

#include "generator/compiler.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#define STAND_IN(function, stand_in) __typeof__(function)(stand_in) __asm__("__wrap_" #function)
#define ORIGINAL(function, original) __typeof__(function)(original) __asm__("__real_" #function)

STAND_IN(access, confined_access);
STAND_IN(stat, confined_stat);
STAND_IN(source_read, confined_read);
STAND_IN(source_read_as_typed, confined_read_as_typed);
STAND_IN(source_read_log, confined_read_log);
STAND_IN(compiler_run, confined_compiler);
ORIGINAL(access, real_access);
ORIGINAL(stat, real_stat);
ORIGINAL(source_read, real_read);
ORIGINAL(source_read_as_typed, real_read_as_typed);
ORIGINAL(source_read_log, real_read_log);

enum {
    MAX_PARTS = 10
};

/* There are none while the fuzzer does its own work. */
static struct span parts[MAX_PARTS];
static size_t part_count;

void fuzz_open_files(const char *bytes, size_t size)
{
    const char *end = bytes + size;
    for (const char *stop;
         part_count < MAX_PARTS - 1 && (stop = memchr(bytes, '\f', (size_t)(end - bytes)));
         bytes = stop + 1)
        parts[part_count++] = (struct span){bytes, (int)(stop - bytes)};
    parts[part_count++] = (struct span){bytes, (int)(end - bytes)};
}

void fuzz_close_files(void)
{
    part_count = 0;
}

char *fuzz_part(struct arena *arena, size_t index)
{
    struct span part = index < part_count ? parts[index] : (struct span){"", 0};
    return arena_string(arena, part.start, strnlen(part.start, (size_t)part.length));
}

/* By the first letter of its last name, so "1", "./1" and "a/1.cat" are one file. */
static const struct span *part_at(const char *path)
{
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    errno = ENOENT;
    return isdigit((unsigned char)*name) && (size_t)(*name - '0') < part_count ? &parts[*name - '0']
                                                                               : NULL;
}

int confined_access(const char *path, int mode)
{
    return !part_count ? real_access(path, mode) : part_at(path) && !(mode & X_OK) ? 0 : -1;
}

int confined_stat(const char *restrict path, struct stat *restrict status)
{
    if (!part_count)
        return real_stat(path, status);
    const struct span *part = part_at(path);
    if (part)
        *status = (struct stat){
            .st_ino = (ino_t)(part - parts + 1), .st_mode = S_IFREG, .st_size = part->length};
    return part ? 0 : -1;
}

/* With no spare room after the text, where a reader's overrun would go unseen. */
static const struct source *fitted(struct arena *arena, const char *path,
                                   const struct source *source)
{
    if (!source)
        return NULL;
    FUZZ_REQUIRE(strlen(source->text) == source->length);
    struct source *copy = arena_copy(arena, source, 1, sizeof *source);
    copy->path = arena_string(arena, path, strlen(path));
    copy->text = arena_string(arena, source->text, source->length);
    return copy;
}

static const struct source *missing(const char *path, struct diag *diag)
{
    diag_in_file(diag, DIAG_INPUT, path, "cannot open: %s", strerror(ENOENT));
    return NULL;
}

const struct source *confined_read(struct arena *arena, const char *path, struct diag *diag)
{
    if (shipped_find(path))
        return real_read(arena, path, diag);
    const struct span *part = part_at(path);
    return part ? fitted(arena, path,
                         source_decode(arena, path, part->start, (size_t)part->length, diag))
                : missing(path, diag);
}

static const struct source *read_through_file(__typeof__(source_read) *read_file,
                                              struct arena *arena, const char *path,
                                              struct diag *diag)
{
    const struct span *part = part_at(path);
    if (!part)
        return missing(path, diag);
    int file = memfd_create("part", MFD_CLOEXEC);
    FUZZ_REQUIRE(file >= 0 && write(file, part->start, (size_t)part->length) == part->length);
    const struct source *source = read_file(arena, memory_file_path(arena, file), diag);
    close(file);
    return fitted(arena, path, source);
}

const struct source *confined_read_as_typed(struct arena *arena, const char *path,
                                            struct diag *diag)
{
    return read_through_file(real_read_as_typed, arena, path, diag);
}

const struct source *confined_read_log(struct arena *arena, const char *path, struct diag *diag)
{
    return read_through_file(real_read_log, arena, path, diag);
}

const struct source *fuzz_source(struct arena *arena, size_t index)
{
    struct diag diag = {0};
    const struct source *source = confined_read(arena, arena_printf(arena, "%zu", index), &diag);
    fuzz_is_read(source, &diag);
    return source;
}

enum tool_status confined_compiler(const struct compiler *compiler, const struct text *source,
                                   const char *stage, struct text *product, const char **complaint,
                                   struct diag *diag)
{
    (void)compiler, (void)stage, (void)complaint, (void)diag;
    char *assembly = fuzz_part(source->arena, FUZZ_ASSEMBLY_PART);
    *product = (struct text){source->arena, assembly, strlen(assembly), strlen(assembly) + 1};
    return TOOL_SUCCEEDED;
}
