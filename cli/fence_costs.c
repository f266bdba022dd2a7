#include "cli/fence_costs.h"

#include "cli/bench.h"
#include "core/signs.h"
#include "results/archive.h"
#include "results/costs.h"

#include <math.h>
#include <string.h>

/* An instruction that hides behind others still takes up room. */
static const double LEAST_NANOSECONDS = 0.1, MOST_NANOSECONDS = 1e6;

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

static bool read_file(struct price_lists *lists, struct diag *diag)
{
    struct arena *arena = lists->options->arena;
    const struct source *file = source_read_log(arena, lists->options->fence.costs, diag);
    if (!file)
        return false;
    if (file->text[strspn(file->text, " \t\n")] != '{') {
        const struct source *plain = source_plain(arena, file);
        lists->file = plain ? plain : file;
        return true;
    }
    lists->results = archive_of_source(arena, file);
    if (lists->results->fault_count)
        *diag = lists->results->faults[0];
    return lists->results->fault_count == 0;
}

bool price_lists_open(struct price_lists *lists, const struct options *options, struct diag *diag)
{
    *lists = (struct price_lists){.options = options};
    if (!costs_are(options, "table") && !costs_are(options, "measured") && !read_file(lists, diag))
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

static void set_measured(struct menu *menu, const char *name, double added)
{
    const struct remedy *remedy = menu_find(menu, name);
    if (!remedy)
        return;
    size_t index = menu_index(menu, remedy);
    menu->costs[index] = fmin(fmax(round(10 * added) / 10, LEAST_NANOSECONDS), MOST_NANOSECONDS);
    menu->is_estimated[index] = false;
}

/* The table's units are not nanoseconds, so what has no measurement is no longer offered. */
static void drop_unmeasured(struct arena *arena, struct price_list *list, const char *machine)
{
    struct menu *menu = &list->menu;
    bool is_dropped[MAX_REMEDIES];
    for (size_t i = 0; i < MAX_REMEDIES; i++) {
        is_dropped[i] = menu->is_offered[i] && menu->is_estimated[i];
        menu->is_offered[i] &= !is_dropped[i];
        menu->costs[i] = menu->is_estimated[i] ? 0 : menu->costs[i];
    }
    const char *dropped = names_of(arena, menu, is_dropped);
    list->origin = arena_printf(arena, "nanoseconds measured on %s%s%s", machine,
                                *dropped ? ", which lacks " : "", dropped);
}

static void measure(struct price_list *list, const struct options *options)
{
    struct cost_sheet sheet;
    if (list->arch != arch_host() || options->runner || options->host)
        diag_set(&list->fault, DIAG_UNDECIDED,
                 "--costs measured times this machine, and %s tests would not run on it directly; "
                 "use the table or a file",
                 list->arch->name);
    if (list->fault.kind != DIAG_NONE ||
        !bench_remedies(options->arena, options, &sheet, &list->fault))
        return;
    for (const struct cost *it = sheet.costs; it < sheet.costs + sheet.cost_count; it++) {
        struct cost_figures figures = cost_figures_of(options->arena, &sheet, it);
        if (figures.added.is_known)
            set_measured(&list->menu, it->name, figures.added.value);
        else if (figures.gauge->has_failed || sheet.was_interrupted)
            diag_set(&list->fault, DIAG_UNDECIDED, "cannot measure costs: %s",
                     figures.gauge->has_failed ? figures.gauge->unmeasured : "interrupted");
    }
    drop_unmeasured(options->arena, list, "this machine");
}

static void take_results(struct price_list *list, const struct price_lists *lists)
{
    const struct archive *results = lists->results;
    const char *path = lists->options->fence.costs;
    const struct stored_machine *machine = NULL;
    bool has_emulated = false;
    for (const struct stored_cost *it = results->costs; it < results->costs + results->cost_count;
         it++) {
        const struct stored_machine *own = it->run->machine;
        if (it->group != COST_REMEDY || strcmp(own->arch, list->arch->name) != 0)
            continue;
        has_emulated |= own->emulator != NULL;
        if (own->emulator)
            continue;
        if (machine && machine != own)
            diag_in_file(&list->fault, DIAG_INPUT, path,
                         "it has costs of both %.150s and %.150s; give a file of one machine",
                         machine->label, own->label);
        else if (it->added.is_known)
            set_measured(&list->menu, it->name, it->added.value);
        else if (it->has_failed)
            diag_in_file(&list->fault, DIAG_INPUT, path, "%.50s was not measured: %.300s", it->name,
                         it->unmeasured);
        machine = own;
    }
    if (machine)
        drop_unmeasured(lists->options->arena, list,
                        arena_printf(lists->options->arena, "%s, from %s", machine->label, path));
    else if (has_emulated)
        diag_in_file(&list->fault, DIAG_INPUT, path,
                     "its costs for %s are an emulator's, and no CPU's", list->arch->name);
    else
        diag_in_file(
            &list->fault, DIAG_INPUT, path,
            "it has no costs of remedies for %s; `ordeal bench` on such a machine writes them",
            list->arch->name);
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
    } else if (lists->results) {
        take_results(list, lists);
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
