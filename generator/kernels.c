#include "generator/kernels.h"

#include "core/litmus.h"
#include "generator/apply.h"
#include "generator/changes.h"
#include "generator/ways.h"

#include <string.h>

enum {
    COPIES = 16 /* so that the loop around them adds little */
};

static void write_operation(struct text *out, enum operation operation, enum ordering ordering)
{
    const char *name = operation_name(operation), *order = ordering_name(ordering);
    if (operation >= OPERATION_LOCK)
        text_printf(out, "%s%s(x);%s", operation == OPERATION_TRYLOCK ? "r0 = " : "", name,
                    operation == OPERATION_UNLOCK ? "" : " unlock(x);");
    else if (ordering == ORDERING_PLAIN)
        text_puts(out, operation == OPERATION_LOAD ? "r0 = *x;" : "*x = 1;");
    else if (operation == OPERATION_FENCE)
        text_printf(out, "atomic_thread_fence(memory_order_%s); r0 = *x;", order);
    else if (operation == OPERATION_LOAD)
        text_printf(out, "r0 = atomic_load_explicit(x, memory_order_%s);", order);
    else if (operation == OPERATION_COMPARE_EXCHANGE) /* it succeeds, as a rival stores 0 too */
        text_printf(out,
                    "r0 = 0; atomic_compare_exchange_strong_explicit(x, &r0, 0, memory_order_%s, "
                    "memory_order_%s);",
                    order, ordering_name(ordering_on_failure(ordering)));
    else
        text_printf(out, "%satomic_%s_explicit(x, 1, memory_order_%s);",
                    operation == OPERATION_STORE ? "" : "r0 = ", name, order);
}

/* An ISA's fence can only be put between two accesses, so one more load leads its kernel. */
static const struct test *write_in_c(struct arena *arena, struct kernel_order order,
                                     struct diag *diag)
{
    bool is_plain = order.ordering == ORDERING_PLAIN || order.operation == OPERATION_FENCE;
    struct text text = text_new(arena);
    text_printf(&text, "C kernel\n{ }\nP0 (%s *x, int *y) {\nint r0 = 0;\n%s",
                order.operation >= OPERATION_LOCK ? "mtx_t"
                : is_plain                        ? "int"
                                                  : "atomic_int",
                order.fence && !order.has_pending_store ? "r0 = *x;\n" : "");
    for (unsigned i = 0; i < COPIES; i++) {
        text_puts(&text, order.has_pending_store ? "*y = 1; " : "");
        write_operation(&text, order.operation, order.ordering);
        text_puts(&text, "\n");
    }
    text_puts(&text, "}\nexists (y=0)\n");
    const struct source *source = source_decode(arena, "a kernel", text.chars, text.length, diag);
    return source ? litmus_read(arena, source, arch_dialects, diag) : NULL;
}

static bool loads(const struct instruction *instruction)
{
    for (size_t i = 0; i < instruction->uop_count; i++)
        if (instruction->uops[i].kind == UOP_LOAD)
            return true;
    return false;
}

static const struct test *add_fences(struct arena *arena, const struct test *test,
                                     const struct remedy *fence, struct diag *diag)
{
    struct menu menu = {.strengthener = test->dialect->arch->strengthener};
    struct changes changes;
    menu.is_offered[menu_index(&menu, fence)] = true;
    if (!changes_find(&changes, arena, test, &menu, diag))
        return NULL;
    bool *chosen = arena_alloc(arena, changes.count, sizeof *chosen);
    size_t count = 0;
    for (size_t i = 0; i < changes.count; i++)
        count += chosen[i] = changes.items[i].placing == PLACED_BEFORE &&
                             loads(&test->threads->instructions[changes.items[i].index]);
    if (count == COPIES)
        return changes_apply(arena, &changes, chosen, NULL, diag);
    diag_set(diag, DIAG_UNDECIDED, "%s cannot go before the mapping's plain load", fence->name);
    return NULL;
}

struct kernel kernel_of(struct arena *arena, const struct test *test, struct diag *diag)
{
    struct kernel kernel = {test, .workload = {WORK_KERNEL, .copies = 1}};
    struct text all = text_new(arena);
    for (size_t i = 0; test && i < test->threads->instruction_count; i++) {
        struct span text = test->threads->instructions[i].text;
        struct demand demand = arch_demand(arena, test, 0, i);
        kernel.workload.extensions |= demand.extensions;
        text_printf(&all, "%.*s;", text.length, text.start);
        if (demand_is_never_met(demand))
            diag_set(diag, DIAG_UNDECIDED, "no CPU has '%.*s'", text.length, text.start);
    }
    if (test && test->location_count > MAX_KERNEL_LOCATIONS)
        diag_set(diag, DIAG_UNDECIDED, "it has over %d locations", MAX_KERNEL_LOCATIONS);
    kernel.hash = bytes_hash(all.chars, all.length);
    return diag->kind == DIAG_NONE ? kernel : (struct kernel){0};
}

static bool has_row(struct arena *arena, const struct mapping *mapping, enum operation operation,
                    enum ordering ordering, struct diag *diag)
{
    const struct mapping_row *row = mapping->cells[operation][ordering];
    return (row && !row->is_absent) || diag_set(diag, DIAG_UNDECIDED, "the mapping has no '%s'",
                                                cell_name(arena, operation, ordering));
}

struct kernel kernel_write(struct arena *arena, struct kernel_order order, struct diag *diag)
{
    const struct mapping *mapping = order.mapping;
    struct mix mix = {mapping, .vocabulary = {.has_orders = true}};
    bool is_whole = has_row(arena, mapping, order.operation, order.ordering, diag) &&
                    has_row(arena, mapping, OPERATION_LOAD, ORDERING_PLAIN, diag) &&
                    has_row(arena, mapping, OPERATION_STORE, ORDERING_PLAIN, diag) &&
                    (order.operation < OPERATION_LOCK ||
                     has_row(arena, mapping, OPERATION_UNLOCK, ORDERING_PLAIN, diag));
    const struct test *in_c = is_whole ? write_in_c(arena, order, diag) : NULL;
    const struct lowered *lowered = in_c ? mapping_apply(arena, &mix, in_c, diag).lowered : NULL;
    if (!lowered)
        return (struct kernel){0};
    const struct test *test =
        order.fence ? add_fences(arena, lowered->test, order.fence, diag) : lowered->test;
    struct kernel kernel = kernel_of(arena, test, diag);
    kernel.workload.copies = COPIES;
    for (unsigned i = 0; kernel.test && i < test->location_count; i++)
        if (strcmp(test->locations[i].name, "x") == 0 ||
            (order.has_pending_store && strcmp(test->locations[i].name, "y") == 0))
            kernel.workload.shared |= 1U << i;
    return kernel;
}
