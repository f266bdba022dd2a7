#include "plots/costs.h"

#include <inttypes.h>

enum {
    USUAL_GROUPS = 1 << COST_ACCESS | 1 << COST_FENCE | 1 << COST_LOCK
};

size_t bill_machine_index(const struct bill *bill, const struct stored_machine *machine)
{
    size_t index = 0;
    while (index < bill->machine_count && bill->machines[index] != machine)
        index++;
    return index;
}

/* Returns a bit for each group that has something measured. */
static unsigned select_costs(struct bill *bill, unsigned groups)
{
    struct figure *figure = bill->figure;
    const struct archive *archive = figure->request->archive;
    unsigned measured = 0;
    bill->costs = arena_alloc(figure->arena, archive->cost_count, sizeof(struct stored_cost *));
    bill->machines = arena_alloc(figure->arena, archive->machine_count, sizeof(void *));
    bill->count = bill->machine_count = 0;
    for (size_t i = 0; i < archive->cost_count; i++) {
        const struct stored_cost *it = &archive->costs[i];
        if (!(groups >> it->group & 1) || !selection_has_machine(figure, it->run->machine))
            continue;
        bill->costs[bill->count++] = it;
        if (bill_machine_index(bill, it->run->machine) == bill->machine_count)
            bill->machines[bill->machine_count++] = it->run->machine;
        measured |= it->unmeasured ? 0 : 1U << it->group;
    }
    return measured;
}

const char *bill_name_of(struct arena *arena, const struct stored_cost *cost)
{
    return cost->group == COST_LATENCY && cost->cpus.count == 2
               ? arena_printf(arena, "CPUs %u,%u", cost->cpus.items[0], cost->cpus.items[1])
               : cost->name;
}

static const char *conditions_of(struct arena *arena, const struct stored_cost *cost)
{
    if (cost->group == COST_LOCK)
        return arena_printf(arena, "%" PRIu64 " thread%s", cost->threads,
                            cost->threads == 1 ? "" : "s");
    if (cost->group == COST_REMEDY || cost->group == COST_LATENCY)
        return NULL;
    return arena_printf(arena, "%s%s", cost->has_pending_store ? "after a store" : "alone",
                        cost->is_contended ? ", contended" : "");
}

static void tabulate(const struct bill *bill, unsigned groups)
{
    const struct sheet_column columns[] = {
        {"machine", bill->machine_count > 1 ? COLUMN_TEXT : COLUMN_CONTEXT},
        {"group", groups & (groups - 1) ? COLUMN_TEXT : COLUMN_CONTEXT},
        {"mapping", groups >> COST_MAPPING & 1 ? COLUMN_TEXT : COLUMN_CONTEXT},
        {"name", COLUMN_TEXT},
        {"code", COLUMN_CONTEXT},
        {"conditions", COLUMN_TEXT},
        {"ns", COLUMN_MEDIAN},
        {"relative", COLUMN_MEDIAN},
        {"added ns", groups >> COST_REMEDY & 1 ? COLUMN_MEDIAN : COLUMN_SPARE_MEDIAN},
        {"remark", COLUMN_CONTEXT}};
    struct sheet *sheet = &bill->figure->sheet;
    sheet_add_columns(sheet, columns, COUNT_OF(columns));
    for (size_t i = 0; i < bill->count; i++) {
        const struct stored_cost *it = bill->costs[i];
        const char *const texts[] = {it->run->machine->label,
                                     cost_group_names[it->group],
                                     it->mapping,
                                     bill_name_of(sheet->arena, it),
                                     it->code,
                                     conditions_of(sheet->arena, it)};
        for (size_t j = 0; j < COUNT_OF(texts); j++)
            sheet_text(sheet, texts[j]);
        sheet_median(sheet, it->nanoseconds);
        sheet_median(sheet, it->relative);
        sheet_median(sheet, it->added);
        sheet_text(sheet, it->unmeasured
                              ? arena_printf(sheet->arena, "not measured: %s", it->unmeasured)
                          : it->is_disturbed ? "disturbed"
                                             : NULL);
    }
}

bool costs_make(struct figure *figure)
{
    struct bill bill = {.figure = figure};
    unsigned asked = figure->request->groups, wanted = asked ? asked : USUAL_GROUPS;
    unsigned groups = select_costs(&bill, wanted);
    if (!groups && !asked)
        wanted = groups = select_costs(&bill, ~0U);
    for (size_t i = 0; i < bill.count; i++)
        if (!(groups >> bill.costs[i]->group & 1))
            figure_remark(figure, "not measured: %s", bill.costs[i]->unmeasured);
    if (!groups)
        return diag_set(figure->fault, DIAG_INPUT,
                        "there are no %smeasured costs here; `ordeal bench%s -o FILE` records them",
                        asked ? "such " : "", asked ? " --only GROUPS" : "");
    for (enum cost_group group = 0; group < COST_GROUP_COUNT; group++)
        if ((wanted & ~groups) >> group & 1)
            figure_remark(figure, "%s is left out: `ordeal bench --only %s -o FILE` records it",
                          cost_group_names[group], cost_group_names[group]);
    select_costs(&bill, groups);
    figure_begin(figure, groups & (1 << COST_ACCESS | 1 << COST_MAPPING) ? TWO_COLUMNS : ONE_COLUMN,
                 bill.machine_count > 1
                     ? arena_printf(figure->arena, "Costs on %zu machines", bill.machine_count)
                     : arena_printf(figure->arena, "Costs on %s", bill.machines[0]->label),
                 "");
    figure_note(figure, "Medians with 95%% intervals.");
    for (size_t i = 0; i < bill.count; i++) {
        figure_note_machine(figure, bill.costs[i]->run->machine);
        if (bill.costs[i]->is_disturbed)
            figure_note(figure, "Other work disturbed some measurements.");
        if (!bill.costs[i]->unmeasured && !bill.costs[i]->nanoseconds.has_interval)
            figure_note(figure, "Some had too few repeats for an interval.");
    }
    for (size_t i = 0; i < bill.count && figure->request->is_table; i++)
        if (bill.costs[i]->unmeasured)
            figure_note(figure, "A blank was not measured: %s.", bill.costs[i]->unmeasured);
    tabulate(&bill, groups);
    return figure->request->is_table || bill_draw(&bill, groups);
}
