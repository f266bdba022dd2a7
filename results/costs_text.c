/* A table for each group, with a row for each name and a column for each of its conditions. */
#include "results/costs.h"

#include "results/machine.h"
#include "results/words.h"

#include <math.h>
#include <string.h>

enum {
    NAME_COLUMNS = 28,
    CELL_COLUMNS = 19,
    MOST_CONDITIONS = 4,
    MOST_LISTED_PAIRS = 28
};

static const struct {
    const char *title, *conditions[MOST_CONDITIONS];
} tables[COST_GROUP_COUNT] = {
    [COST_ACCESS] = {"Atomics: ns, and times a plain access",
                     {"alone", "after a store", "contended", "both"}},
    [COST_FENCE] = {"Fences, each with a load after it: ns, and times that load",
                    {"alone", "after a store", "contended", "both"}},
    [COST_REMEDY] = {"Remedies of `ordeal fence`: ns added, in the dearest place", {NULL}},
    [COST_MAPPING] = {"Rows of a mapping: ns, and times a plain access",
                      {"alone", "after a store"}},
    [COST_LOCK] = {"Boehm's copy: ns for a character, and times Unsafe",
                   {"one thread", "two threads"}},
    [COST_LATENCY] = {"Latency from CPU to CPU: ns, one way", {NULL}},
};

struct screen {
    struct text *out;
    const struct cost_sheet *sheet;
    struct cost_figures *figures; /* by cost */
    bool *is_shown;
};

/* To three digits, and never as a power of ten. */
static const char *brief(struct arena *arena, double number)
{
    double size = fabs(number);
    return arena_printf(arena, "%.*f", size >= 99.95 ? 0 : size >= 9.995 ? 1 : 2, number);
}

/* The wider side of the interval stands for both. */
static const char *cell_of(struct arena *arena, const struct cost *cost,
                           const struct cost_figures *figures)
{
    bool is_remedy = cost->group == COST_REMEDY;
    struct median it = is_remedy ? figures->added : figures->nanoseconds;
    if (!it.is_known)
        return "-";
    double side = fmax(it.high - it.value, it.value - it.low);
    return arena_printf(arena, "%5s %-6s%s", brief(arena, it.value),
                        !it.has_interval ? ""
                        : is_remedy      ? arena_printf(arena, "±%s", brief(arena, side))
                                    : arena_printf(arena, "±%.0f%%", ceil(100 * side / it.value)),
                        figures->relative.is_known && !is_remedy
                            ? arena_printf(arena, "%6sx", brief(arena, figures->relative.value))
                            : "");
}

static void put_padded(struct text *out, const char *string, size_t columns)
{
    size_t width = width_of(string);
    text_printf(out, "%s%*s", string, (int)(width < columns ? columns - width : 0) + 1, "");
}

static void end_line(struct text *out)
{
    while (out->length && out->chars[out->length - 1] == ' ')
        out->length--;
    text_puts(out, "\n");
}

static bool share_table(const struct cost *a, const struct cost *b)
{
    return a->group == b->group &&
           (a->group != COST_MAPPING || strcmp(a->mapping, b->mapping) == 0);
}

static void write_row(struct screen *screen, size_t first, size_t width)
{
    const struct cost *costs = screen->sheet->costs, *head = &costs[first];
    struct text *out = screen->out;
    text_puts(out, "  ");
    put_padded(out, head->name, width);
    for (size_t i = first; i < screen->sheet->cost_count; i++) {
        if (!share_table(head, &costs[i]) || strcmp(head->name, costs[i].name) != 0)
            continue;
        screen->is_shown[i] = true;
        put_padded(out, cell_of(out->arena, &costs[i], &screen->figures[i]), CELL_COLUMNS);
    }
    end_line(out);
}

static void write_pair(struct screen *screen, size_t index, const char *lead)
{
    struct arena *arena = screen->out->arena;
    const struct placement *placement = &screen->figures[index].gauge->placement;
    text_puts(screen->out, "  ");
    put_padded(screen->out,
               arena_printf(arena, "%s%s, %s", lead, placement_cpus_phrase(arena, placement),
                            placement_phrase(arena, placement)),
               NAME_COLUMNS);
    text_puts(screen->out, cell_of(arena, &screen->sheet->costs[index], &screen->figures[index]));
    end_line(screen->out);
}

/* They are the sheet's last costs. Of many, it shows each placement's least and greatest. */
static void write_latencies(struct screen *screen, size_t first)
{
    size_t end = screen->sheet->cost_count;
    for (size_t i = first; i < end; i++) {
        screen->is_shown[i] = true;
        if (end - first <= MOST_LISTED_PAIRS)
            write_pair(screen, i, "");
    }
    for (unsigned label = 0; label < PLACE_COUNT && end - first > MOST_LISTED_PAIRS; label++) {
        size_t least = end, most = end;
        for (size_t i = first; i < end; i++) {
            const struct cost_figures *all = screen->figures;
            if (all[i].gauge->placement.label != label || !all[i].nanoseconds.is_known)
                continue;
            if (least == end || all[i].nanoseconds.value < all[least].nanoseconds.value)
                least = i;
            if (most == end || all[i].nanoseconds.value > all[most].nanoseconds.value)
                most = i;
        }
        if (least < end) {
            write_pair(screen, least, "least: ");
            write_pair(screen, most, "most:  ");
        }
    }
}

static void write_table(struct screen *screen, size_t first)
{
    struct text *out = screen->out;
    const struct cost *costs = screen->sheet->costs, *head = &costs[first];
    const char *const *conditions = tables[head->group].conditions;
    size_t end = first, width = NAME_COLUMNS;
    for (; end < screen->sheet->cost_count && share_table(head, &costs[end]); end++)
        width = width_of(costs[end].name) > width ? width_of(costs[end].name) : width;
    text_printf(out, "%s\n", tables[head->group].title);
    if (head->group == COST_LATENCY)
        write_latencies(screen, first);
    if (conditions[0]) {
        text_puts(out, "  ");
        put_padded(out, head->mapping ? arena_printf(out->arena, "(%s)", head->mapping) : "",
                   width);
        for (size_t i = 0; i < MOST_CONDITIONS && conditions[i]; i++)
            put_padded(out, conditions[i], CELL_COLUMNS);
        end_line(out);
    }
    for (size_t i = first; i < end; i++)
        if (!screen->is_shown[i])
            write_row(screen, i, width);
    if (head->group == COST_MAPPING)
        text_puts(out, "  A lock or a trylock is timed with an unlock, and against that.\n");
    text_puts(out, "\n");
}

/* Each reason once, with the first cost that it is of. */
static void write_gaps(const struct screen *screen)
{
    size_t count = screen->sheet->cost_count;
    bool *is_told = arena_alloc(screen->out->arena, count, sizeof *is_told);
    for (size_t first = 0; first < count; first++) {
        const char *reason = screen->figures[first].gauge->unmeasured;
        if (!reason || is_told[first])
            continue;
        size_t alike = 0;
        for (size_t i = first + 1; i < count; i++) {
            const char *other = screen->figures[i].gauge->unmeasured;
            bool is_alike = other && strcmp(other, reason) == 0;
            is_told[i] |= is_alike;
            alike += is_alike;
        }
        text_printf(screen->out, "Not measured: %s%s: %s\n", screen->sheet->costs[first].name,
                    alike ? arena_printf(screen->out->arena, " and %zu more", alike) : "", reason);
    }
}

static void write_method(const struct screen *screen)
{
    const struct cost_sheet *sheet = screen->sheet;
    struct text *out = screen->out;
    const struct placement *pair = NULL;
    size_t disturbed = 0;
    for (const struct gauge *it = sheet->gauges; it < sheet->gauges + sheet->gauge_count; it++) {
        disturbed += it->sample_count && counters_show_disturbance(&it->counters, it->seconds);
        if (it->placement.worker_count > 1 && it->workload.kind != WORK_PING_PONG)
            pair = &it->placement;
    }
    text_printf(out, "Each figure is the median of %s%s; ± bounds its 95%% interval%s.\n",
                sheet->was_interrupted ? "at most " : "", counted(out, sheet->repeats, "repeat"),
                sheet->repeats < LEAST_MEDIAN_SAMPLES ? ", which takes 6" : "");
    if (pair)
        text_printf(out, "Two threads ran on %s, placement %s.\n",
                    placement_cpus_phrase(out->arena, pair), placement_phrase(out->arena, pair));
    if (disturbed)
        text_printf(out, "The scheduler disturbed %s; the result file marks them.\n",
                    counted(out, disturbed, "measurement"));
}

void costs_write_text(struct text *out, const struct cost_sheet *sheet)
{
    struct screen screen = {out, sheet,
                            arena_alloc(out->arena, sheet->cost_count, sizeof *screen.figures),
                            arena_alloc(out->arena, sheet->cost_count, sizeof *screen.is_shown)};
    for (size_t i = 0; i < sheet->cost_count; i++)
        screen.figures[i] = cost_figures_of(out->arena, sheet, &sheet->costs[i]);
    for (size_t i = 0; i < sheet->cost_count; i++)
        if (!screen.is_shown[i])
            write_table(&screen, i);
    write_method(&screen);
    write_gaps(&screen);
}
