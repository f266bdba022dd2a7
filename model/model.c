/* Finds a model's file. */
#include "model/model.h"

#include "core/nearest.h"

#include <errno.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#define SHIPPED_MODELS SHIPPED_PREFIX "model/cat/"

const char *const *model_shipped_names(struct arena *arena)
{
    const char **names = NULL;
    size_t count = 0;
    for (const struct shipped_file *file = shipped_files; file->path; file++) {
        if (strncmp(file->path, SHIPPED_MODELS, strlen(SHIPPED_MODELS)) != 0)
            continue;
        const char *name = file->path + strlen(SHIPPED_MODELS);
        if (!strchr(name, '/'))
            *ARENA_APPEND(arena, names, count) = arena_string(arena, name, strcspn(name, "."));
    }
    *ARENA_APPEND(arena, names, count) = NULL;
    return names;
}

static const char *shipped_list(struct arena *arena)
{
    struct text list = text_new(arena);
    for (const char *const *name = model_shipped_names(arena); *name; name++)
        text_printf(&list, "%s%s", list.length ? ", " : "", *name);
    return list.chars;
}

/* herd7 names its models after their ISAs, as in aarch64.cat and x86tso.cat. NULL if none is near.
 */
static const char *nearest_model(struct arena *arena, const char *name)
{
    const char *stem = arena_string(arena, name, strcspn(name, "."));
    for (size_t length = strlen(stem); length > 0; length--) {
        const struct arch *arch = arch_or_language_find(arena_string(arena, stem, length));
        const char *rest = stem + length + strspn(stem + length, "-_");
        if (arch && (!rest[0] || strcasecmp(rest, arch->default_model) == 0))
            return arch->default_model;
    }
    return nearest_of(stem, model_shipped_names(arena));
}

const struct source *model_find(struct arena *arena, const char *name, struct diag *diag)
{
    const char *path = arena_printf(arena, SHIPPED_MODELS "%s.cat", name);
    if (!strchr(name, '/') && shipped_find(path))
        return source_read(arena, path, diag);
    if (strchr(name, '/') || access(name, F_OK) == 0 || errno != ENOENT)
        return source_read(arena, name, diag);
    const char *nearest = nearest_model(arena, name);
    if (!strchr(name, '.'))
        diag_set(diag, DIAG_INPUT, "unknown model '%.200s': give a .cat file or one of %s%s", name,
                 shipped_list(arena), nearest_hint(arena, nearest));
    else if (nearest)
        diag_in_file(diag, DIAG_INPUT, name, "cannot open: %s%s", strerror(ENOENT),
                     nearest_hint(arena, nearest));
    else
        return source_read(arena, name, diag);
    return NULL;
}

const struct model *model_load(struct arena *arena, const char *name, const struct arch *arch,
                               struct variants variants, struct diag *diag)
{
    const struct source *source = model_find(arena, name, diag);
    return source ? model_compile(arena, name, source, arch, variants, diag) : NULL;
}
