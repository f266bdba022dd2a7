/* Finds a model's file, and works out what the search may assume of the compiled model. */
#include "model/model.h"

#include <string.h>
#include <unistd.h>

#define SHIPPED_MODELS SHIPPED_PREFIX "model/cat/"

static const char *shipped_names(struct arena *arena)
{
    struct text names = text_new(arena);
    for (const struct shipped_file *file = shipped_files; file->path; file++) {
        if (strncmp(file->path, SHIPPED_MODELS, strlen(SHIPPED_MODELS)) != 0)
            continue;
        const char *name = file->path + strlen(SHIPPED_MODELS);
        if (!strchr(name, '/'))
            text_printf(&names, "%s%.*s", names.length ? ", " : "", (int)strcspn(name, "."), name);
    }
    return names.chars;
}

const struct model *model_load(struct arena *arena, const char *name, const struct arch *arch,
                               struct diag *diag)
{
    const char *path = arena_printf(arena, SHIPPED_MODELS "%s.cat", name);
    if (strchr(name, '/') || !shipped_find(path))
        path = name;
    if (path == name && !strpbrk(name, "/.") && access(name, F_OK) != 0) {
        diag_set(diag, DIAG_INPUT, "unknown model '%s': give a .cat file or one of %s", name,
                 shipped_names(arena));
        return NULL;
    }
    const struct source *source = source_read(arena, path, diag);
    return source ? model_compile(arena, name, source, arch, diag) : NULL;
}

static unsigned reversed(unsigned trend)
{
    return (trend & GROWS ? SHRINKS : 0) | (trend & SHRINKS ? GROWS : 0);
}

/* Spreads the trends already in `trends` to every node that is computed from those nodes. */
static void spread_trends(const struct model *model, unsigned *trends)
{
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t i = 0; i < model->node_count; i++) {
            const struct node *node = &model->nodes[i];
            if (node->op == NODE_EMPTY || node->op == NODE_PRIMITIVE)
                continue;
            unsigned of_b = trends[node->b];
            unsigned trend =
                trends[i] | trends[node->a] | (node->op == NODE_DIFFERENCE ? reversed(of_b) : of_b);
            changed |= trend != trends[i];
            trends[i] = trend;
        }
    }
}

bool model_recursion_shrinks(const struct model *model, size_t first, struct arena *arena)
{
    unsigned *trends = arena_alloc(arena, model->node_count, sizeof *trends), all = 0;
    for (size_t i = first; i < model->nodes[first].bodies; i++)
        trends[i] = GROWS;
    spread_trends(model, trends);
    for (size_t i = first; i < model->nodes[first].bodies; i++)
        all |= trends[i];
    return all & SHRINKS;
}

static bool is_read_by_an_axiom(const struct model *model, size_t node, unsigned *trends)
{
    memset(trends, 0, model->node_count * sizeof *trends);
    trends[node] = GROWS;
    spread_trends(model, trends);
    for (size_t i = 0; i < model->check_count; i++)
        if (model->checks[i].role == CHECK_REQUIRED && trends[model->checks[i].node])
            return true;
    return false;
}

void model_analyse(struct model *model, struct arena *arena)
{
    unsigned *trends = arena_alloc(arena, model->node_count, sizeof *trends);
    for (size_t i = 0; i < model->node_count; i++)
        if (model->nodes[i].op == NODE_PRIMITIVE && model->nodes[i].a <= PRIMITIVE_CO)
            trends[i] = GROWS;
    spread_trends(model, trends);
    for (size_t i = 0; i < model->node_count; i++)
        model->nodes[i].trend = trends[i];

    for (size_t i = 0; i < model->node_count; i++) {
        const struct node *node = &model->nodes[i];
        if (node->op == NODE_PRIMITIVE && node->a >= PRIMITIVE_COUNT &&
            is_read_by_an_axiom(model, i, trends))
            model->tags_read |= (uint32_t)1 << (node->a - PRIMITIVE_COUNT);
    }
}
