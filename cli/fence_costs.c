#include "cli/fence_costs.h"

#include <string.h>

static bool costs_are(const struct options *options, const char *word)
{
    return strcmp(options->fence.costs ? options->fence.costs : "table", word) == 0;
}

static bool apply_options(struct menu *menu, const struct price_lists *lists, struct diag *diag)
{
    const char *using = lists->options->fence.using;
    return (!using || menu_restrict(menu, using, diag)) &&
           (!lists->file || menu_read_costs(menu, lists->file, diag));
}

bool price_lists_open(struct price_lists *lists, const struct options *options, struct diag *diag)
{
    *lists = (struct price_lists){.options = options};
    if (!costs_are(options, "table") && !costs_are(options, "measured") &&
        !(lists->file = source_read(options->arena, options->fence.costs, diag)))
        return false;
    for (const struct arch *const *arch = arch_all; *arch; arch++) {
        struct menu menu = menu_of(*arch);
        if (!apply_options(&menu, lists, diag))
            return false;
    }
    return true;
}

/* "a, b", of the remedies that have the flag. */
static const char *names_of(struct arena *arena, const struct menu *menu, const bool *flags)
{
    struct text names = text_new(arena);
    for (size_t i = 0; i < menu->strengthener->remedy_count; i++)
        if (flags[i])
            text_printf(&names, "%s%s", names.length ? ", " : "",
                        menu->strengthener->remedies[i].name);
    return names.chars;
}

static const char *file_origin(struct arena *arena, const struct menu *menu, const char *path)
{
    bool is_missing[MAX_REMEDIES];
    for (size_t i = 0; i < MAX_REMEDIES; i++)
        is_missing[i] = menu->is_offered[i] && menu->is_estimated[i];
    const char *missing = names_of(arena, menu, is_missing);
    return arena_printf(arena, "the costs in %s%s%s", path,
                        *missing ? ", and the table's for " : "", missing);
}

static void measure(struct price_list *list, const struct options *options)
{
    if (list->arch != arch_host() || options->runner) {
        diag_set(&list->fault, DIAG_UNDECIDED,
                 "--costs measured times this machine, and %s tests would not run on it directly; "
                 "use the table or a file",
                 list->arch->name);
        return;
    }
    struct menu asked = list->menu;
    if (!measure_costs(&list->menu, options, &list->fault))
        return;
    for (size_t i = 0; i < MAX_REMEDIES; i++)
        asked.is_offered[i] &= !list->menu.is_offered[i];
    const char *lacking = names_of(options->arena, &asked, asked.is_offered);
    list->origin = arena_printf(options->arena, "nanoseconds measured on this machine%s%s",
                                *lacking ? ", which lacks " : "", lacking);
}

static void make_list(struct price_list *list, const struct price_lists *lists)
{
    const struct options *options = lists->options;
    struct arena *arena = options->arena;
    if (!apply_options(&list->menu, lists, &list->fault))
        return;
    if (!*names_of(arena, &list->menu, list->menu.is_offered)) {
        menu_restrict(&list->menu, "all", &list->fault);
        diag_set(&list->fault, DIAG_INPUT, "--using names no remedy of %s, which has %s",
                 list->arch->name, names_of(arena, &list->menu, list->menu.is_offered));
    } else if (costs_are(options, "measured")) {
        measure(list, options);
    } else {
        list->origin = lists->file ? file_origin(arena, &list->menu, lists->file->path)
                                   : "the table's estimated costs";
    }
}

const struct price_list *price_list_for(struct price_lists *lists, const struct arch *arch,
                                        struct diag *diag)
{
    struct price_list *list = lists->first;
    while (list && list->arch != arch)
        list = list->next;
    if (!list) {
        list = arena_alloc(lists->options->arena, 1, sizeof *list);
        *list = (struct price_list){lists->first, arch, .menu = menu_of(arch)};
        make_list(lists->first = list, lists);
    }
    if (list->fault.kind == DIAG_NONE)
        return list;
    *diag = list->fault;
    return NULL;
}
