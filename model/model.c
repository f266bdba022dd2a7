/* Finds a model's file. */
#include "model/model.h"

#include <string.h>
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

const struct source *model_find(struct arena *arena, const char *name, struct diag *diag)
{
    const char *path = arena_printf(arena, SHIPPED_MODELS "%s.cat", name);
    if (strchr(name, '/') || !shipped_find(path))
        path = name;
    if (path == name && !strpbrk(name, "/.") && access(name, F_OK) != 0) {
        diag_set(diag, DIAG_INPUT, "unknown model '%s': give a .cat file or one of %s", name,
                 shipped_list(arena));
        return NULL;
    }
    return source_read(arena, path, diag);
}

const struct model *model_load(struct arena *arena, const char *name, const struct arch *arch,
                               struct variants variants, struct diag *diag)
{
    const struct source *source = model_find(arena, name, diag);
    return source ? model_compile(arena, name, source, arch, variants, diag) : NULL;
}
