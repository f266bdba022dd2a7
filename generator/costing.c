#include "generator/costing.h"

#include "core/litmus.h"
#include "generator/changes.h"
#include "generator/kernels.h"

#include <string.h>

struct lister {
    struct costing *costing;
    struct outcomes hashes; /* of the kernels, in the order of the items */
    struct known {
        struct kernel_order order;
        struct kernel kernel;
        const char *fault;
    } * known;
    size_t known_count;
};

static size_t add_gauge(struct lister *lister, struct gauge gauge)
{
    return cost_sheet_add_gauge(&lister->costing->sheet, lister->costing->arena, gauge);
}

static void add_cost(struct lister *lister, struct cost cost)
{
    struct costing *costing = lister->costing;
    *ARENA_APPEND(costing->arena, costing->sheet.costs, costing->sheet.cost_count) = cost;
}

static struct gauge gauge_of(struct lister *lister, struct kernel kernel, const char *fault)
{
    struct costing *costing = lister->costing;
    struct gauge gauge = {kernel.workload, .unmeasured = fault, .has_failed = fault != NULL};
    gauge.workload.threads = 1;
    if (fault)
        return gauge;
    gauge.workload.code = outcomes_add(&lister->hashes, &kernel.hash, 0);
    if (gauge.workload.code == costing->item_count)
        ARENA_APPEND(costing->arena, costing->items, costing->item_count)->test = kernel.test;
    return gauge;
}

static const char *fault_of(struct arena *arena, const struct diag *fault)
{
    return fault->kind == DIAG_NONE ? NULL : arena_printf(arena, "%s", fault->message);
}

static const struct known *kernel_for(struct lister *lister, struct kernel_order order)
{
    for (const struct known *it = lister->known; it < lister->known + lister->known_count; it++)
        if (it->order.mapping == order.mapping && it->order.operation == order.operation &&
            it->order.ordering == order.ordering && it->order.fence == order.fence &&
            it->order.has_pending_store == order.has_pending_store)
            return it;
    struct arena *arena = lister->costing->arena;
    struct diag fault = {0};
    struct known *known = ARENA_APPEND(arena, lister->known, lister->known_count);
    *known = (struct known){order, .kernel = kernel_write(arena, order, &fault)};
    known->fault = fault_of(arena, &fault);
    return known;
}

/* The same instructions are timed once, so that noise cannot tell them apart. */
static size_t gauge_for(struct lister *lister, struct kernel_order order, bool is_contended)
{
    const struct cost_sheet *sheet = &lister->costing->sheet;
    const struct known *known = kernel_for(lister, order);
    struct gauge gauge = gauge_of(lister, known->kernel, known->fault);
    gauge.workload.threads += is_contended;
    for (size_t i = 0; i < sheet->gauge_count && !gauge.unmeasured; i++) {
        const struct workload *it = &sheet->gauges[i].workload;
        if (!sheet->gauges[i].unmeasured && it->kind == WORK_KERNEL &&
            it->code == gauge.workload.code && it->threads == gauge.workload.threads)
            return i;
    }
    return add_gauge(lister, gauge);
}

static enum operation baseline_of(enum operation operation)
{
    if (operation == OPERATION_LOCK || operation == OPERATION_TRYLOCK)
        return OPERATION_UNLOCK;
    return operation == OPERATION_LOAD || operation == OPERATION_FENCE ? OPERATION_LOAD
                                                                       : OPERATION_STORE;
}

/* Alone and after a store; and unless it is of a mapping, each of those against a rival too. */
static void add_conditions(struct lister *lister, struct cost cost, struct kernel_order order)
{
    struct kernel_order plain = {order.mapping, baseline_of(order.operation),
                                 .ordering = ORDERING_PLAIN};
    cost.baseline = cell_name(lister->costing->arena, plain.operation, plain.ordering);
    cost.gauge_count = 1;
    for (unsigned condition = 0; condition < (cost.group == COST_MAPPING ? 2 : 4); condition++) {
        cost.has_pending_store = order.has_pending_store = plain.has_pending_store = condition & 1;
        cost.baseline_gauge = gauge_for(lister, plain, condition & 2);
        cost.gauge = gauge_for(lister, order, condition & 2);
        add_cost(lister, cost);
    }
}

static void add_cell(struct lister *lister, enum cost_group group, const char *name,
                     struct kernel_order order)
{
    const struct mapping_row *row = order.mapping->cells[order.operation][order.ordering];
    add_conditions(
        lister,
        (struct cost){group, name, operation_name(order.operation),
                      order.operation < OPERATION_LOCK ? ordering_name(order.ordering) : NULL,
                      order.mapping->name,
                      .code = mapping_code_text(lister->costing->arena, &row->code)},
        order);
}

static const struct mapping_row *row_at(const struct mapping *mapping, enum operation operation,
                                        enum ordering ordering)
{
    const struct mapping_row *row = mapping->cells[operation][ordering];
    return vocabulary_has((struct vocabulary){.has_orders = true}, operation, ordering) && row &&
                   !row->is_absent
               ? row
               : NULL;
}

static void list_accesses(struct lister *lister)
{
    static const enum operation operations[] = {OPERATION_LOAD,
                                                OPERATION_STORE,
                                                OPERATION_EXCHANGE,
                                                OPERATION_FETCH_ADD,
                                                OPERATION_COMPARE_EXCHANGE,
                                                OPERATION_FENCE};
    const struct mapping *mapping = lister->costing->mappings[0];
    for (const enum operation *it = operations; it < operations + COUNT_OF(operations); it++)
        for (enum ordering ordering = 0; ordering < ORDERING_COUNT; ordering++)
            if (row_at(mapping, *it, ordering))
                add_cell(lister, COST_ACCESS, cell_name(lister->costing->arena, *it, ordering),
                         (struct kernel_order){mapping, *it, .ordering = ordering});
}

static void list_fences(struct lister *lister)
{
    const struct strengthener *all = lister->costing->arch->strengthener;
    for (const struct remedy *it = all->remedies; it < all->remedies + all->remedy_count; it++)
        if (it->kind == REMEDY_FENCE)
            add_conditions(lister, (struct cost){COST_FENCE, it->name, .code = it->text},
                           (struct kernel_order){lister->costing->mappings[0], OPERATION_LOAD,
                                                 ORDERING_PLAIN, .fence = it});
}

static const char *single_spaced(struct arena *arena, struct span words)
{
    struct text out = text_new(arena);
    for (const char *at = words.start; at < words.start + words.length; at++)
        if (!strchr(" \t", *at) || (at + 1 < words.start + words.length && !strchr(" \t", at[1])))
            text_append(&out, *at == '\t' ? " " : at, 1);
    return out.chars;
}

/* A row is timed as the first operation that it stands for. */
static void list_row(struct lister *lister, const struct mapping_row *row)
{
    for (enum operation operation = 0; operation < OPERATION_COUNT; operation++) {
        for (enum ordering ordering = 0; ordering < ORDERING_COUNT; ordering++) {
            if (row_at(row->mapping, operation, ordering) != row)
                continue;
            add_cell(lister, COST_MAPPING, single_spaced(lister->costing->arena, row->left),
                     (struct kernel_order){row->mapping, operation, .ordering = ordering});
            return;
        }
    }
}

static size_t add_probe(struct lister *lister, const struct changes *changes, const bool *chosen)
{
    struct arena *arena = lister->costing->arena;
    struct diag fault = {0};
    struct kernel kernel =
        kernel_of(arena, changes_apply(arena, changes, chosen, NULL, &fault), &fault);
    return add_gauge(lister, gauge_of(lister, kernel, fault_of(arena, &fault)));
}

/* Each in each of its places in the ISA's probe. That text is ours, and has no fault. */
static void list_remedies(struct lister *lister)
{
    struct arena *arena = lister->costing->arena;
    struct diag fault = {0};
    struct menu *menu = arena_alloc(arena, 1, sizeof *menu);
    *menu = menu_of(lister->costing->arch);
    menu_restrict(menu, "all", &fault);
    const struct strengthener *all = menu->strengthener;
    const struct source *source =
        source_decode(arena, "the probe", all->probe, strlen(all->probe), &fault);
    struct changes changes;
    changes_find(&changes, arena, litmus_read(arena, source, arch_dialects, &fault), menu, &fault);
    bool *chosen = arena_alloc(arena, changes.count, sizeof *chosen);
    size_t baseline = add_probe(lister, &changes, chosen);
    for (const struct remedy *it = all->remedies; it < all->remedies + all->remedy_count; it++) {
        struct cost cost = {COST_REMEDY,
                            it->name,
                            .code = it->text,
                            .gauge = lister->costing->sheet.gauge_count,
                            .baseline = "the probe",
                            .baseline_gauge = baseline};
        for (size_t i = 0; i < changes.count; chosen[i++] = false) {
            if ((chosen[i] = changes.items[i].remedy == it)) {
                add_probe(lister, &changes, chosen);
                cost.gauge_count++;
            }
        }
        if (cost.gauge_count)
            add_cost(lister, cost);
    }
}

static void list_locks(struct lister *lister)
{
    size_t baseline = lister->costing->sheet.gauge_count;
    for (unsigned threads = 1; threads <= 2; threads++) {
        for (enum locking locking = 0; locking < LOCKING_COUNT; locking++) {
            struct gauge gauge = {.workload = {WORK_COPY, threads, .locking = locking}};
            if (locking == LOCKING_UNSAFE && threads > 1)
                gauge.unmeasured = "two threads would corrupt a stream that has no lock";
            add_cost(lister,
                     (struct cost){COST_LOCK, locking_names[locking],
                                   .gauge = add_gauge(lister, gauge), .gauge_count = 1,
                                   .baseline = "Unsafe on one thread", .baseline_gauge = baseline});
        }
    }
}

void costing_list(struct costing *costing)
{
    struct lister lister = {costing, .hashes = outcomes_new(costing->arena, 1)};
    unsigned groups = costing->sheet.groups;
    if (groups >> COST_ACCESS & 1)
        list_accesses(&lister);
    if (groups >> COST_FENCE & 1)
        list_fences(&lister);
    if (groups >> COST_REMEDY & 1)
        list_remedies(&lister);
    for (size_t m = 0; m < costing->mapping_count && groups >> COST_MAPPING & 1; m++)
        for (size_t i = 0; i < costing->mappings[m]->row_count; i++)
            list_row(&lister, costing->mappings[m]->rows[i]);
    if (groups >> COST_LOCK & 1)
        list_locks(&lister);
}

void costing_build(struct costing *costing, struct build *build)
{
    if (costing->item_count)
        build_tests(build, costing->items, costing->item_count);
    for (size_t i = 0; i < costing->sheet.gauge_count; i++) {
        struct gauge *gauge = &costing->sheet.gauges[i];
        if (gauge->workload.kind != WORK_KERNEL || gauge->unmeasured)
            continue;
        const struct build_item *item = &costing->items[gauge->workload.code];
        gauge->workload.code = item->index;
        gauge->unmeasured = fault_of(costing->arena, &item->fault);
        gauge->has_failed = gauge->unmeasured != NULL;
    }
}
