#include "generator/runtime.h"

#include "core/image.h"
#include "core/interrupt.h"
#include "core/wire.h"
#include "generator/assembly.h"
#include "generator/save.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MAX_COMPILERS = 16
};

#define INCLUDE "#include \""

/* NULL if the user has none. */
static const char *cache_folder(struct arena *arena)
{
    const char *cache = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    return cache && cache[0] == '/' ? arena_printf(arena, "%s/ordeal", cache)
           : home && home[0] == '/' ? arena_printf(arena, "%s/.cache/ordeal", home)
                                    : NULL;
}

/* The name changes with the source and with the compiler. */
static const char *cache_path(struct arena *arena, const struct toolchain *toolchain)
{
    struct text all = text_new(arena);
    text_printf(&all, "%s %s", toolchain->tools[TOOL_COMPILER].name, toolchain->versions.compiler);
    for (const struct shipped_file *file = runtime_files; file->path; file++)
        text_puts(&all, file->text);
    const char *folder = cache_folder(arena);
    return folder ? arena_printf(arena, "%s/runner-%s-%016" PRIx64 ".o", folder,
                                 toolchain->arch->name, bytes_hash(all.chars, all.length))
                  : NULL;
}

int runtime_find(const struct toolchain *toolchain)
{
    struct arena arena = {0};
    const char *path = cache_path(&arena, toolchain);
    int file = path ? open(path, O_RDONLY) : -1;
    struct text bytes = text_new(&arena);
    memory_file_read(file, &bytes);
    if (file >= 0 && wire_unseal(&arena, bytes.chars, bytes.length).failed) {
        close(file);
        file = -1;
    }
    arena_release(&arena);
    return file;
}

/* Sealed, so that a damaged one is compiled anew. The linker passes over the extra bytes. */
static void keep(struct arena *arena, const struct toolchain *toolchain, int object,
                 struct diag *warning)
{
    char *path = (char *)cache_path(arena, toolchain);
    if (!path) {
        diag_set(warning, DIAG_UNDECIDED, "neither XDG_CACHE_HOME nor HOME names a folder");
        return;
    }
    for (char *slash = path; (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        mkdir(path, 0700);
    }
    struct text bytes = text_new(arena);
    memory_file_read(object, &bytes);
    wire_seal(&bytes);
    text_save(&bytes, path, 0600, warning);
}

/* With its own headers in place, a source needs no folder to be compiled in. */
static void append_whole(struct text *out, const struct shipped_file *file)
{
    const char *name = file->path + strlen(SHIPPED_PREFIX);
    unsigned number = 1;
    text_printf(out, "#line 1 \"%s\"\n", name);
    for (const char *line = file->text; *line; line += strcspn(line, "\n") + 1, number++) {
        if (strncmp(line, INCLUDE, strlen(INCLUDE)) != 0) {
            text_append(out, line, strcspn(line, "\n") + 1);
            continue;
        }
        struct span header = {line + strlen(INCLUDE), (int)strcspn(line + strlen(INCLUDE), "\"")};
        for (const struct shipped_file *it = runtime_files; it->path; it++)
            if (span_is(header, it->path + strlen(SHIPPED_PREFIX)))
                append_whole(out, it);
        text_printf(out, "#line %u \"%s\"\n", number + 1, name);
    }
}

struct compilation {
    const struct toolchain *toolchain;
    struct unit {
        const struct shipped_file *file;
        int object;
        struct diag fault;
    } * units;
    size_t count;
    _Atomic size_t next;
};

static void run_compiler(struct arena *arena, const struct toolchain *toolchain,
                         const char *const *arguments, struct diag *diag)
{
    const char *output, *package = toolchain->library_package;
    struct tool tool = toolchain_tool(arena, toolchain, TOOL_COMPILER, arguments);
    if (tool_run(arena, tool, &output, diag) != TOOL_REFUSED)
        return;
    bool lacks_library = strstr(output, ".h: No such file") || strstr(output, "cannot find");
    if (lacks_library && package)
        diag_set(diag, DIAG_UNDECIDED, "'%s' has no static C library: install the package %s",
                 tool.arguments[0], package);
    else
        diag_set(diag, DIAG_UNDECIDED, "'%s' cannot build the runner: %.300s", tool.arguments[0],
                 output);
}

/* Only what runs between two batches is worth the compiler's time. */
static void compile_unit(const struct toolchain *toolchain, struct unit *unit)
{
    struct arena arena = {0};
    struct text whole = text_new(&arena);
    append_whole(&whole, unit->file);
    bool is_hot = strstr(unit->file->path, ":harness/") || strstr(unit->file->path, "/outcome.c");
    int source = memory_file_of(&whole, &unit->fault);
    unit->object = memory_file(&unit->fault);
    if (interrupted)
        diag_set(&unit->fault, DIAG_UNDECIDED, "interrupted while the runner was compiled");
    if (unit->fault.kind == DIAG_NONE)
        run_compiler(&arena, toolchain,
                     ARGUMENTS("-std=c17", "-D_GNU_SOURCE", "-pthread", "-pipe", "-w",
                               is_hot ? "-O2" : "-O0", "-c", "-xc",
                               memory_file_path(&arena, source), "-o",
                               memory_file_path(&arena, unit->object)),
                     &unit->fault);
    close(source);
    arena_release(&arena);
}

static void *compile_units(void *argument)
{
    struct compilation *compilation = argument;
    for (size_t i; (i = atomic_fetch_add(&compilation->next, 1)) < compilation->count;) {
        compile_unit(compilation->toolchain, &compilation->units[i]);
        if (compilation->units[i].fault.kind != DIAG_NONE)
            atomic_store(&compilation->next, compilation->count);
    }
    return NULL;
}

static void compile_all(struct compilation *compilation)
{
    pthread_t helpers[MAX_COMPILERS];
    long started = 0, cpus = sysconf(_SC_NPROCESSORS_ONLN);
    while (started + 1 < cpus && started < MAX_COMPILERS &&
           pthread_create(&helpers[started], NULL, compile_units, compilation) == 0)
        started++;
    compile_units(compilation);
    while (started > 0)
        pthread_join(helpers[--started], NULL);
}

/* Into a new file. The options come last, as libraries must. */
static int link_files(struct arena *arena, const struct toolchain *toolchain,
                      const char *const *options, const int *files, size_t count, struct diag *diag)
{
    int linked = memory_file(diag);
    const char **arguments = NULL;
    size_t length = 0;
    *ARENA_APPEND(arena, arguments, length) = "-o";
    *ARENA_APPEND(arena, arguments, length) = memory_file_path(arena, linked);
    for (size_t i = 0; i < count; i++)
        *ARENA_APPEND(arena, arguments, length) = memory_file_path(arena, files[i]);
    while ((*ARENA_APPEND(arena, arguments, length) = *options))
        options++;
    if (diag->kind == DIAG_NONE)
        run_compiler(arena, toolchain, arguments, diag);
    if (diag->kind == DIAG_NONE)
        return linked;
    close(linked);
    return -1;
}

int runtime_compile(const struct toolchain *toolchain, struct diag *warning, struct diag *diag)
{
    struct arena arena = {0};
    struct compilation compilation = {.toolchain = toolchain};
    for (const struct shipped_file *file = runtime_files; file->path; file++)
        if (strcmp(strrchr(file->path, '.'), ".c") == 0)
            *ARENA_APPEND(&arena, compilation.units, compilation.count) =
                (struct unit){file, .object = -1};
    compile_all(&compilation);

    int *objects = arena_alloc(&arena, compilation.count, sizeof *objects);
    for (size_t i = 0; i < compilation.count; i++) {
        objects[i] = compilation.units[i].object;
        if (compilation.units[i].fault.kind != DIAG_NONE)
            diag_set(diag, DIAG_UNDECIDED, "%s", compilation.units[i].fault.message);
    }
    int runtime = link_files(&arena, toolchain, ARGUMENTS("-r", "-nostdlib"), objects,
                             compilation.count, diag);
    for (size_t i = 0; i < compilation.count; i++)
        close(objects[i]);
    if (runtime >= 0)
        keep(&arena, toolchain, runtime, warning);
    arena_release(&arena);
    return runtime;
}

static int assemble_cargo(struct arena *arena, const struct build *build, const struct text *cargo,
                          struct diag *diag)
{
    int bytes = memory_file_of(cargo, diag), object = -1;
    struct listing listing = assembly_start(arena, build->toolchain->arch);
    assembly_add_cargo(&listing, build->numbers, build->number_count,
                       memory_file_path(arena, bytes), cargo->length);
    const char *complaint = "";
    if (build_assemble(build->toolchain, &listing, &object, &complaint, diag) == TOOL_REFUSED)
        diag_set(diag, DIAG_UNDECIDED, "cannot assemble the list of tests: %.300s", complaint);
    close(bytes);
    return object;
}

/* The seal is the word before the cargo. */
static bool seal_image(struct arena *arena, int executable, const struct text *cargo,
                       struct diag *diag)
{
    struct text image = text_new(arena);
    memory_file_read(executable, &image);
    const char *found = memmem(image.chars, image.length, cargo->chars, cargo->length);
    uint64_t hash = found ? image_hash(image.chars, false) : 0;
    return (found &&
            pwrite(executable, &hash, sizeof hash, found - image.chars - (off_t)sizeof hash) > 0) ||
           diag_set(diag, DIAG_UNDECIDED, "cannot give the linked bundle its checksum");
}

int runtime_link(int runtime, const struct build *build, const struct text *cargo,
                 struct diag *diag)
{
    struct arena arena = {0};
    int *files = arena_alloc(&arena, build->file_count + 2, sizeof *files);
    files[0] = runtime;
    files[1] = assemble_cargo(&arena, build, cargo, diag);
    for (size_t i = 0; i < build->file_count; i++)
        files[2 + i] = build->files[i];
    int executable =
        link_files(&arena, build->toolchain, ARGUMENTS("-static", "-pthread", "-s", "-lm"), files,
                   build->file_count + 2, diag);
    close(files[1]);
    if (executable >= 0 && !seal_image(&arena, executable, cargo, diag)) {
        close(executable);
        executable = -1;
    }
    arena_release(&arena);
    return executable;
}
