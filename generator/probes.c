/*
 * Probes of ordering are cycles. To pin an outcome on one reordering, every other step of program
 * order in its cycle has the ISA's strongest fence.
 */
#include "generator/probes.h"

#include "generator/compose.h"

#include <string.h>

/*
 * In a cycle, "!dWR" is that step with the strongest fence, and "?dWR" the step in question, where
 * a remedy goes. "~dRR" is in question too, but must keep its own order so that only the
 * communication can be at fault: it has an address dependency.
 */
static const struct shape {
    enum reordering reordering; /* REORDER_COUNT for one that could be either of two */
    const char *cycle;
} shapes[] = {
    {REORDER_WRITE_READ, "?dWR Fre ?dWR Fre"},
    {REORDER_WRITE_READ, "!dWW Coe ?dWR Fre"},
    {REORDER_FORWARDING, "Rfi ~dRR Fre Rfi ~dRR Fre"},
    {REORDER_COUNT, "PodWW Rfe PodRR Fre"},
    {REORDER_WRITE_WRITE, "?dWW Rfe !dRR Fre"},
    {REORDER_WRITE_WRITE, "?dWW Coe ?dWW Coe"},
    {REORDER_READ_READ, "!dWW Rfe ?dRR Fre"},
    {REORDER_COUNT, "PodWW Rfe PodRW Coe"},
    {REORDER_READ_WRITE, "?dRW Rfe ?dRW Rfe"},
    {REORDER_READ_WRITE, "!dWW Rfe ?dRW Coe"},
    {REORDER_SAME_ADDRESS, "Rfe ?sRR Fre"},
    {REORDER_SAME_ADDRESS, "Rfe ?sRW Coe"},
    {REORDER_SAME_ADDRESS, "?sWR Fre Coe"},
    {REORDER_SAME_ADDRESS, "?sWW Rfe Fre"},
    {REORDER_NON_ATOMIC, "Rfe ~dRW Rfe ~dRR Fre"},
    {REORDER_NON_ATOMIC, "Rfe ~dRR Fre Rfe ~dRR Fre"},
};

/* What goes on the steps in question. With no member set, nothing does. */
struct remedy {
    const struct fence_phrase *fence;
    const struct dependency_phrase *dependency;
    const struct mark_phrase *first, *second;
};

struct workshop {
    struct arena *arena;
    const struct phrasebook *book;
    const struct probe *base;
    struct probes probes;
};

static bool can_mark(const struct mark_phrase *mark, char direction)
{
    return !mark || (mark->on & (direction == 'R' ? ON_READS : ON_WRITES));
}

/* `step` is as "dWR". */
static bool fits(struct remedy remedy, const char *step)
{
    if (remedy.dependency)
        return step[1] == 'R' && (step[2] == 'W' || remedy.dependency->kind != DEPENDS_BY_DATA);
    return can_mark(remedy.first, step[1]) && can_mark(remedy.second, step[2]);
}

static void write_step(struct text *out, struct remedy remedy, const char *step)
{
    if (remedy.first)
        text_printf(out, "%s ", remedy.first->edge);
    if (remedy.dependency)
        text_printf(out, "Dp%s%c%c", remedy.dependency->edge, step[0], step[2]);
    else
        text_printf(out, "%s%.3s", remedy.fence ? remedy.fence->edge : "Po", step);
    if (remedy.second)
        text_printf(out, " %s", remedy.second->edge);
}

/* NULL if the remedy does not fit every step in question. */
static const char *cycle_of(const struct workshop *shop, const char *shape, struct remedy remedy)
{
    struct text cycle = text_new(shop->arena);
    for (const char *at = shape; *at; at++) {
        if (!strchr("!?~", *at)) {
            text_append(&cycle, at, 1);
            continue;
        }
        struct remedy here = *at == '!' ? (struct remedy){.fence = shop->book->fences} : remedy;
        if (!fits(here, at + 1))
            return NULL;
        write_step(&cycle, here, at + 1);
        at += strlen("dWR");
    }
    return cycle.chars;
}

static void add_probe(struct workshop *shop, struct probe probe, const char *cycle)
{
    struct diag fault = {0};
    probe.source = compose_text(shop->arena, shop->book, cycle, &fault);
    if (!probe.source)
        probe.why_no_source =
            arena_printf(shop->arena, "the cycle '%s' gives no test: %s", cycle, fault.message);
    *ARENA_APPEND(shop->arena, shop->probes.items, shop->probes.count) = probe;
}

/* On a machine that ignores the dependency, a "~" step may be what gives way. */
static unsigned rivals_of(const char *shape)
{
    return (strstr(shape, "~dRR") ? 1U << REORDER_READ_READ : 0) |
           (strstr(shape, "~dRW") ? 1U << REORDER_READ_WRITE : 0);
}

struct probes probes_of_reorderings(struct arena *arena, const struct arch *arch)
{
    struct workshop shop = {arena, .book = arch->phrasebook};
    for (const struct shape *it = shapes; it < shapes + COUNT_OF(shapes); it++) {
        struct remedy hold = {.dependency =
                                  strchr(it->cycle, '~') ? shop.book->dependencies : NULL};
        struct probe probe = {it->reordering == REORDER_COUNT ? PROBE_MODELS : PROBE_REORDERING,
                              .shape = it->cycle, .reordering = it->reordering,
                              .rivals = rivals_of(it->cycle),
                              .stands_alone = it->reordering == REORDER_NON_ATOMIC};
        add_probe(&shop, probe, cycle_of(&shop, it->cycle, hold));
    }
    return shop.probes;
}

static void try_remedy(struct workshop *shop, struct remedy remedy, enum remedy_kind kind,
                       const char *name)
{
    const struct probe *base = shop->base;
    const char *cycle = cycle_of(shop, base->shape, remedy);
    if (cycle)
        add_probe(shop,
                  (struct probe){PROBE_REMEDY, .reordering = base->reordering, .base = base,
                                 .remedy = name, .remedy_kind = kind,
                                 .is_relied_on = remedy.dependency == shop->book->dependencies},
                  cycle);
}

/* Of fences that order the same, the first stands for all; of the dearer kind, the full one. */
static bool is_worth_trying(const struct fence_phrase *fences, const struct fence_phrase *fence)
{
    while (fences->orders != fence->orders)
        fences++;
    return !fence->orders || (fences == fence && (!(fence->orders & ORDERS_MORE) ||
                                                  (fence->orders & ORDERS_ALL) == ORDERS_ALL));
}

/* The rarer marks of a store may take it out of the ordinary rules, and so out of the models. */
static bool is_annotation(const struct mark_phrase *mark)
{
    return !mark->is_atomic && (mark->is_common || !(mark->on & ON_WRITES));
}

/* Either end alone; and both only on a write and then a read, which neither may order alone. */
static bool go_together(const struct mark_phrase *plain, const struct mark_phrase *first,
                        const struct mark_phrase *second)
{
    if (first == plain || second == plain)
        return first != second;
    return !(first->on & ON_READS) && !(second->on & ON_WRITES);
}

static void try_marks(struct workshop *shop)
{
    const struct mark_phrase *plain = shop->book->marks;
    for (const struct mark_phrase *first = plain; first->edge; first++)
        for (const struct mark_phrase *second = plain; second->edge; second++)
            if (is_annotation(first) && is_annotation(second) && go_together(plain, first, second))
                try_remedy(shop,
                           (struct remedy){.first = first > plain ? first : NULL,
                                           .second = second > plain ? second : NULL},
                           REMEDY_ANNOTATION,
                           arena_printf(shop->arena, "%s/%s", first->edge, second->edge));
}

/* In the place of the first access, if that is a store and one instruction can exchange. */
static void try_exchange(struct workshop *shop)
{
    const char *stem = shop->book->updates->text;
    const struct mark_phrase *mark = shop->book->marks;
    while (mark->edge && !mark->is_atomic)
        mark++;
    if (!stem || !mark->edge)
        return;
    struct mark_phrase on_stores = *mark;
    on_stores.on &= ON_WRITES;
    try_remedy(shop, (struct remedy){.first = &on_stores}, REMEDY_ANNOTATION,
               mark->code ? arena_printf(shop->arena, "%s.%s", stem, mark->tag) : stem);
}

struct probes probes_of_remedies(struct arena *arena, const struct arch *arch,
                                 const struct probe *base)
{
    struct workshop shop = {arena, arch->phrasebook, .base = base};
    for (const struct fence_phrase *it = shop.book->fences; it->edge; it++)
        if (is_worth_trying(shop.book->fences, it))
            try_remedy(&shop, (struct remedy){.fence = it}, REMEDY_FENCE, it->tag);
    for (const struct dependency_phrase *it = shop.book->dependencies; it->edge; it++)
        if (!it->is_through_select)
            try_remedy(&shop, (struct remedy){.dependency = it}, REMEDY_DEPENDENCY, it->tag);
    try_marks(&shop);
    try_exchange(&shop);
    return shop.probes;
}
