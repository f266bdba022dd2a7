/* A chart for each group of costs, with a mark for each machine. */
#include "plots/chart.h"
#include "plots/costs.h"
#include "plots/orderings.h"

#include <string.h>

enum {
    MOST_PAIRS = 40,
    ALIGNED_LABELS = 100,
    MOST_PANES = 2
};

static const struct look {
    const char *heading, *unit;
    enum scale scale;
} looks[COST_GROUP_COUNT] = {
    [COST_ACCESS] = {"Accesses", "ns per operation", SCALE_LOG},
    [COST_FENCE] = {"Fences", "ns per operation", SCALE_LOG},
    [COST_REMEDY] = {"Remedies", "ns added to plain accesses", SCALE_LINEAR},
    [COST_MAPPING] = {"Mapping", "ns per operation", SCALE_LOG},
    [COST_LOCK] = {"Boehm's character copy", "ns per character", SCALE_LINEAR},
    [COST_LATENCY] = {"Latency between CPUs", "ns, one way", SCALE_LINEAR}};

/* One thing's costs, by pane, by machine, and by whether a store was pending. */
struct item {
    const struct stored_cost *first;
    const char *label;
    size_t merged; /* further orderings that it stands for */
    const struct stored_cost *costs[MOST_PANES][DISTINCT_EMBLEMS][2];
};

static bool is_same(const char *a, const char *b)
{
    return a && b ? strcmp(a, b) == 0 : a == b;
}

/* Mappings have a chart each. */
static bool share_chart(const struct stored_cost *a, const struct stored_cost *b)
{
    return a->group == b->group && (a->group != COST_MAPPING || is_same(a->mapping, b->mapping));
}

static bool are_alike(const struct item *a, const struct item *b)
{
    for (size_t pane = 0; pane < MOST_PANES; pane++)
        for (size_t machine = 0; machine < DISTINCT_EMBLEMS; machine++)
            for (size_t pending = 0; pending < 2; pending++)
                if (!orderings_are_one(a->costs[pane][machine][pending],
                                       b->costs[pane][machine][pending]))
                    return false;
    return true;
}

/* Orderings that are one code on every machine were measured once, and are one row. */
static size_t merge_orderings(struct arena *arena, struct item *items, size_t count)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (kept && items[i].first->group == COST_ACCESS &&
            are_alike(&items[kept - 1], &items[i])) {
            struct item *row = &items[kept - 1];
            row->label = arena_printf(arena, "%s, %s", row->label, items[i].first->ordering);
            row->merged++;
        } else {
            items[kept++] = items[i];
        }
    }
    return kept;
}

/* A list of all orderings, or of all but one, can be said in short. */
static void abridge_labels(struct arena *arena, struct item *items, size_t kept)
{
    for (size_t i = 0; i < kept; i++) {
        const char *operation = items[i].first->operation;
        const struct item *other = NULL;
        size_t others = 0;
        if (items[i].merged == 0)
            continue;
        for (size_t j = 0; j < kept; j++) {
            if (j != i && is_same(items[j].first->operation, operation)) {
                other = &items[j];
                others += 1 + other->merged;
            }
        }
        if (!other)
            items[i].label = arena_printf(arena, "%s (any)", operation);
        else if (others == 1 && other->first->ordering && items[i].merged > 1)
            items[i].label = arena_printf(arena, "%s (not %s)", operation, other->first->ordering);
    }
}

static struct item *gather(const struct bill *bill, const struct stored_cost *first, size_t *count)
{
    struct arena *arena = bill->figure->arena;
    struct item *items = NULL;
    for (size_t i = 0; i < bill->count && (first->group != COST_LATENCY || *count <= MOST_PAIRS);
         i++) {
        const struct stored_cost *it = bill->costs[i];
        if (!share_chart(first, it))
            continue;
        const char *label = bill_name_of(arena, it);
        size_t pane =
            it->group == COST_LOCK ? it->threads > 1 : it->is_contended && it->group <= COST_FENCE;
        size_t machine = bill_machine_index(bill, it->run->machine), at = 0;
        while (at < *count && (strcmp(items[at].label, label) != 0 ||
                               items[at].costs[pane][machine][it->has_pending_store]))
            at++;
        if (at == *count)
            *ARENA_APPEND(arena, items, *count) = (struct item){it, .label = label};
        items[at].costs[pane][machine][it->has_pending_store] = it;
    }
    *count = merge_orderings(arena, items, *count);
    abridge_labels(arena, items, *count);
    return items;
}

/* Less the operands that are registers or places: "movl; lock xaddl", but "fence rw,w". */
static const char *mnemonics_of(struct arena *arena, const char *code)
{
    static const char *const operands[] = {"address", "result", "value", "expected", "%"};
    struct text out = text_new(arena);
    for (const char *at = code; *at; at += strspn(at, "; ")) {
        const char *line = arena_string(arena, at, strcspn(at, ";"));
        size_t length = strlen(line), plain = strcspn(line, ",([%$");
        at += length;
        for (size_t i = 0; i < COUNT_OF(operands); i++) {
            const char *space = strstr(line, operands[i]) ? memrchr(line, ' ', plain) : NULL;
            length = space ? (size_t)(space - line) : length;
        }
        text_printf(&out, "%s%.*s", out.length ? "; " : "", (int)length, line);
    }
    return out.chars;
}

static void add_cost(const struct bill *bill, struct chart *chart, size_t pane, size_t machine,
                     const struct stored_cost *cost)
{
    static const struct emblem bar = {.shape = SHAPE_BAR, .colour = "weak"};
    struct chart_row *row = &chart->rows[chart->row_count - 1];
    struct median it = cost->group == COST_REMEDY ? cost->added : cost->nanoseconds;
    if (cost->unmeasured || !it.is_known) {
        chart_add_mark(chart, (struct mark){pane, .word = "not measured"});
        if (cost->unmeasured)
            figure_remark(bill->figure, "not measured: %s", cost->unmeasured);
        return;
    }
    bool has_pairs = looks[cost->group].scale == SCALE_LOG;
    const struct emblem *emblem =
        !has_pairs && bill->machine_count == 1
            ? &bar
            : &bill->emblems[machine][!has_pairs || cost->has_pending_store];
    chart_add_mark(chart, (struct mark){pane, emblem, it.value, it.has_interval ? it.low : it.value,
                                        it.has_interval ? it.high : it.value, NULL});
    if (bill->machine_count > 1)
        return;
    row->detail =
        cost->group == COST_MAPPING && cost->code ? mnemonics_of(chart->arena, cost->code) : NULL;
    if (cost->relative.is_known && cost->group != COST_REMEDY && !cost->has_pending_store)
        row->figures[pane] = arena_printf(
            chart->arena, cost->relative.value < 9.95 ? "%.1f×" : "%.0f×", cost->relative.value);
}

static void add_item(const struct bill *bill, struct chart *chart, const struct item *item)
{
    chart_add_row(chart, item->label);
    for (size_t pane = 0; pane < chart->pane_count; pane++)
        for (size_t i = 0; i < 2 * bill->machine_count; i++)
            if (item->costs[pane][i / 2][i % 2])
                add_cost(bill, chart, pane, i / 2, item->costs[pane][i / 2][i % 2]);
}

/* So that they can be compared from pane to pane. */
static void cover_all_operations(const struct bill *bill, struct axis *axis)
{
    for (size_t i = 0; i < bill->count; i++) {
        struct median it = bill->costs[i]->nanoseconds;
        if (looks[bill->costs[i]->group].scale != SCALE_LOG || bill->costs[i]->unmeasured)
            continue;
        axis_cover(axis, it.has_interval ? it.low : it.value);
        axis_cover(axis, it.has_interval ? it.high : it.value);
    }
}

static void draw_chart(const struct bill *bill, const struct stored_cost *first)
{
    struct figure *figure = bill->figure;
    const struct look *look = &looks[first->group];
    bool is_lock = first->group == COST_LOCK;
    size_t count = 0;
    const struct item *items = gather(bill, first, &count);
    if (first->group == COST_LATENCY && count > MOST_PAIRS) {
        figure_remark(figure, "latency is left out: --kind topology draws so many pairs");
        return;
    }
    struct pane panes[MOST_PANES] = {
        {is_lock ? "1 thread" : "uncontended", {look->scale, .title = look->unit}},
        {is_lock ? "2 threads" : "contended", {look->scale, .title = look->unit}}};
    /* Where there is room, all charts start at one line. */
    struct chart chart = {figure->arena, panes, 1,
                          .indent = figure->canvas.width >= TWO_COLUMNS ? ALIGNED_LABELS : 0};
    if (is_lock || first->group <= COST_FENCE)
        chart.pane_count = MOST_PANES;
    else
        panes[0].heading = NULL;
    for (size_t i = 0; i < count; i++)
        add_item(bill, &chart, &items[i]);
    for (size_t i = 0; i < MOST_PANES && look->scale == SCALE_LOG; i++)
        cover_all_operations(bill, &panes[i].axis);
    bool is_mapped = first->mapping && (first->group == COST_MAPPING || bill->machine_count == 1);
    figure_section(
        figure, is_mapped ? arena_printf(figure->arena, "%s the mapping %s",
                                         first->group == COST_MAPPING ? "Rows of" : "Accesses by",
                                         first->mapping)
                          : look->heading);
    if (look->scale == SCALE_LOG)
        figure_note(figure, "A plain load follows each fence.");
    if (is_lock)
        figure_note(figure, "The copy's times are for each thread.");
    chart_draw(&figure->canvas, &chart);
    if (chart.shows_figures)
        figure_note(figure, is_lock ? "In the copy, × is relative to Unsafe on one thread."
                                    : "× is relative to a plain access, with no pending store.");
    if (chart.shows_figures && first->group == COST_MAPPING)
        figure_note(figure, "A lock is timed with its unlock, and is relative to that.");
}

static void draw_legend(struct bill *bill, unsigned groups)
{
    struct emblem legend[DISTINCT_EMBLEMS + 2] = {0};
    for (size_t i = 0; i < bill->machine_count; i++) {
        bill->emblems[i][0] = bill->emblems[i][1] = legend[i] = distinct_emblems[i];
        bill->emblems[i][0].is_hollow = true;
        legend[i].name = bill->machine_count > 1 ? bill->machines[i]->label : NULL;
    }
    const char *colour = bill->machine_count > 1 ? "faint" : distinct_emblems[0].colour;
    if (groups & (1 << COST_ACCESS | 1 << COST_FENCE | 1 << COST_MAPPING)) {
        legend[DISTINCT_EMBLEMS] =
            (struct emblem){"alone", SHAPE_CIRCLE, colour, .is_hollow = true};
        legend[DISTINCT_EMBLEMS + 1] =
            (struct emblem){"after a pending store", SHAPE_CIRCLE, .colour = colour};
    }
    canvas_legend(&bill->figure->canvas, legend, DISTINCT_EMBLEMS);
    canvas_legend(&bill->figure->canvas, legend + DISTINCT_EMBLEMS, 2);
}

bool bill_draw(struct bill *bill, unsigned groups)
{
    if (!figure_can_tell_apart(bill->figure, bill->machine_count))
        return false;
    draw_legend(bill, groups);
    size_t panels = bill->figure->canvas.panels.length;
    for (enum cost_group group = 0; group < COST_GROUP_COUNT; group++) {
        for (size_t i = 0; i < bill->count && groups >> group & 1; i++) {
            size_t first = 0;
            while (bill->costs[i]->group == group &&
                   !share_chart(bill->costs[first], bill->costs[i]))
                first++;
            if (bill->costs[i]->group == group && first == i)
                draw_chart(bill, bill->costs[i]);
        }
    }
    return bill->figure->canvas.panels.length > panels ||
           diag_set(bill->figure->fault, DIAG_INPUT, "nothing is left to draw");
}
