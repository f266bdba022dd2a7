/* Costs as tables with bars: of one machine by condition, and of several by machine. */
#include "plots/orderings.h"
#include "plots/page_parts.h"
#include "results/words.h"

#include <math.h>
#include <string.h>

static const struct {
    const char *title, *note;
} groups[COST_GROUP_COUNT] = {
    [COST_ACCESS] = {"Accesses", "Time for each operation. × is against a plain access under the "
                                 "same conditions."},
    [COST_FENCE] = {"Fences", "Time for the fence and a plain load. × is against the load alone."},
    [COST_REMEDY] = {"Remedies", "Time that each change which 'ordeal fence' can make adds to the "
                                 "plain code."},
    [COST_MAPPING] = {"Mappings", "Time for each row's code. × is against a plain access."},
    [COST_LOCK] = {"Locks: Boehm’s character copy",
                   "Time for each character and thread. × is against Unsafe on one thread."},
    [COST_LATENCY] = {"Latency between CPUs", "Time for a cache line to go one way."},
};

struct grid {
    struct arena *arena;
    struct lexicon row_keys, column_keys;
    const struct stored_cost ***rows; /* each has `width` cells, which may be NULL */
    size_t row_count, width;
    double top; /* of all bars */
    bool is_by_machine;
};

static struct median figure_of(const struct stored_cost *cost)
{
    return cost->group == COST_REMEDY && cost->added.is_known ? cost->added : cost->nanoseconds;
}

static double reach_of(const struct stored_cost *cost)
{
    return cost && !cost->unmeasured ? fmax(figure_of(cost).value, figure_of(cost).high) : 0;
}

static const char *condition_of(const struct text *out, const struct stored_cost *cost)
{
    static const char *const words[] = {"alone", "after a pending store", "contended",
                                        "contended, after a pending store"};
    if (cost->group == COST_LOCK)
        return counted(out, cost->threads, "thread");
    if (cost->group == COST_LATENCY || cost->group == COST_REMEDY)
        return cost->group == COST_LATENCY ? "one way" : "added";
    return words[cost->has_pending_store + 2 * cost->is_contended];
}

static const char *name_of(const struct text *out, const struct stored_cost *cost)
{
    if (cost->group == COST_LATENCY && cost->cpus.count == 2)
        return arena_printf(out->arena, "CPUs %u and %u", cost->cpus.items[0], cost->cpus.items[1]);
    return cost->group == COST_MAPPING && cost->mapping
               ? arena_printf(out->arena, "%s: %s", cost->mapping, cost->name)
               : cost->name;
}

/* Of one machine; or with NULL of all, and then they are the columns. */
static struct grid grid_of(const struct text *out, const struct archive *archive,
                           enum cost_group group, const struct stored_machine *machine)
{
    struct arena *arena = out->arena;
    struct grid grid = {arena, lexicon_new(arena), lexicon_new(arena), .is_by_machine = !machine};
    for (int pass = 0; pass < 2; pass++, grid.width = grid.column_keys.words.count) {
        for (const struct stored_cost *it = archive->costs;
             it < archive->costs + archive->cost_count; it++) {
            if (it->group != group || (machine && it->run->machine != machine))
                continue;
            const char *head = machine ? condition_of(out, it) : it->run->machine->label;
            size_t column = lexicon_enter(&grid.column_keys, head, strlen(head));
            if (pass == 0)
                continue;
            const char *name =
                machine ? name_of(out, it)
                        : arena_printf(arena, "%s, %s", name_of(out, it), condition_of(out, it));
            size_t row = lexicon_enter(&grid.row_keys, name, strlen(name));
            if (row == grid.row_count)
                *ARENA_APPEND(arena, grid.rows, grid.row_count) =
                    arena_alloc(arena, grid.width, sizeof(struct stored_cost *));
            grid.rows[row][column] = it;
            grid.top = fmax(grid.top, reach_of(it));
        }
    }
    return grid;
}

/* Neighbours that are one in every column share a row. */
static void merge_orderings(struct grid *grid)
{
    const char **names = grid->row_keys.words.items;
    size_t kept = 0;
    for (size_t row = 0; row < grid->row_count; row++) {
        const struct stored_cost **cells = grid->rows[row];
        bool is_alike = kept && cells[0];
        for (size_t i = 0; is_alike && i < grid->width; i++)
            is_alike = orderings_are_one(grid->rows[kept - 1][i], cells[i]);
        if (is_alike) {
            names[kept - 1] =
                arena_printf(grid->arena, "%s, %s", names[kept - 1], cells[0]->ordering);
        } else {
            names[kept] = names[row];
            grid->rows[kept++] = cells;
        }
    }
    grid->row_count = kept;
}

/* Three digits, and never a power of ten. */
static const char *figure_phrase(const struct text *out, double value)
{
    double size = fabs(value);
    return arena_printf(out->arena, "%.*f", size < 10 ? 2 : size < 100, size < 0.005 ? 0 : value);
}

static double percent_of(double value, double top)
{
    return top > 0 ? 100 * fmax(0, fmin(1, value / top)) : 0;
}

static void write_counters(struct text *out, const struct stored_cost *cost)
{
    for (const struct stored_counter *it = cost->counters.items;
         it < cost->counters.items + cost->counters.count; it++)
        if (!it->unavailable && cost->operations)
            html(out, "<small>%s %s%s</small>",
                 figure_phrase(out, (double)it->total / (double)cost->operations), it->name,
                 it->is_multiplexed ? " (scaled)" : "");
}

/* `ratio` is unknown if it has none to give. */
static void write_cell(struct text *out, const struct stored_cost *cost, double top,
                       struct median ratio)
{
    if (!cost || cost->unmeasured) {
        html(out, "<td class=\"faint\">not measured<small>%s</small>",
             cost ? cost->unmeasured : "");
        return;
    }
    struct median figure = figure_of(cost);
    html(out, "<td><b>%s ns</b> ", figure_phrase(out, figure.value));
    if (ratio.is_known)
        html(out, "×%s ", figure_phrase(out, ratio.value));
    if (cost->is_disturbed)
        html_badge(out, "plain", "disturbed");
    html(out, "<span class=\"track\"><i style=\"width:%g%%\"></i>", percent_of(figure.value, top));
    if (figure.has_interval)
        html(out, "<u style=\"left:%g%%;right:%g%%\"></u></span><small>%s to %s</small>",
             percent_of(figure.low, top), 100 - percent_of(figure.high, top),
             figure_phrase(out, figure.low), figure_phrase(out, figure.high));
    else
        html(out, "</span><small>too few repeats for an interval</small>");
    write_counters(out, cost);
}

/* An emulator's time against a CPU's would mean nothing. */
static struct median ratio_to(const struct stored_cost *cost, const struct stored_cost *first)
{
    if (!cost || cost == first || first->unmeasured || figure_of(first).value <= 0 ||
        cost->run->machine->emulator || first->run->machine->emulator || cost->group == COST_REMEDY)
        return (struct median){0};
    return (struct median){true, .value = figure_of(cost).value / figure_of(first).value};
}

/* Returns whether it wrote it: between machines, a row takes two. */
static bool write_row(struct text *out, const struct grid *grid, size_t row)
{
    const struct stored_cost *const *cells = grid->rows[row], *first = NULL;
    size_t count = 0;
    double top = grid->is_by_machine ? 0 : grid->top;
    for (size_t i = 0; i < grid->width; i++) {
        first = first ? first : cells[i];
        count += cells[i] != NULL;
        top = fmax(top, reach_of(cells[i]));
    }
    if (!first || (grid->is_by_machine && count < 2))
        return false;
    html(out, "<tr><th><span class=\"name\">%s</span>", grid->row_keys.words.items[row]);
    if (first->code && !grid->is_by_machine && strcmp(first->code, first->name) != 0)
        html(out, "<small><code>%s</code></small>", first->code);
    for (size_t i = 0; i < grid->width; i++)
        write_cell(out, cells[i], top,
                   grid->is_by_machine                       ? ratio_to(cells[i], first)
                   : cells[i] && first->group != COST_REMEDY ? cells[i]->relative
                                                             : (struct median){0});
    html(out, "\n");
    return true;
}

static void write_grid(struct text *out, const struct grid *grid, enum cost_group group)
{
    struct text rows = text_new(out->arena);
    size_t count = 0;
    for (size_t i = 0; i < grid->row_count; i++)
        count += write_row(&rows, grid, i);
    if (count == 0)
        return;
    html_open_fold(out, groups[group].title, count);
    if (!grid->is_by_machine)
        html(out, "<p class=\"note\">%s</p>", groups[group].note);
    html_open_table(out, grid->width > 2 ? "costs wide" : "costs");
    html(out, "<th>What");
    for (size_t i = 0; i < grid->width; i++)
        html(out, "<th class=\"name\">%s", grid->column_keys.words.items[i]);
    text_printf(out, "<tbody>\n%s", rows.chars);
    html_close_table(out);
    html(out, "</details>\n");
}

/* Each different gap once. Returns whether the machine has costs. */
static bool find_counter_gaps(const struct archive *archive, const struct stored_machine *machine,
                              struct lexicon *gaps)
{
    bool has_costs = false;
    for (const struct stored_cost *it = archive->costs; it < archive->costs + archive->cost_count;
         it++) {
        has_costs |= it->run->machine == machine;
        for (size_t i = 0; it->run->machine == machine && i < it->counters.count; i++) {
            const struct stored_counter *counter = &it->counters.items[i];
            if (!counter->unavailable)
                continue;
            const char *gap =
                arena_printf(gaps->hashes.arena, "%s: %s", counter->name, counter->unavailable);
            lexicon_enter(gaps, gap, strlen(gap));
        }
    }
    return has_costs;
}

void page_write_costs(struct text *out, const struct page *page)
{
    const struct archive *archive = page->archive;
    if (archive->cost_count)
        html(out, "<p class=\"note\">Medians, with their 95%% intervals and any counters for each "
                  "operation. A table’s bars share one linear scale.</p>\n");
    for (size_t i = 0; i < archive->machine_count; i++) {
        const struct stored_machine *machine = archive->machines[i];
        struct lexicon gaps = lexicon_new(out->arena);
        if (!find_counter_gaps(archive, machine, &gaps))
            continue;
        html(out, "<h3>");
        html_machine(out, machine);
        html(out, "</h3>\n");
        if (machine->emulator)
            html(out,
                 "<p class=\"alert emulated\">These are an emulator’s times, not a CPU’s.</p>");
        for (enum cost_group group = 0; group < COST_GROUP_COUNT; group++) {
            struct grid grid = grid_of(out, archive, group, machine);
            if (group == COST_ACCESS)
                merge_orderings(&grid);
            write_grid(out, &grid, group);
        }
        if (gaps.words.count == 0)
            continue;
        html_open_fold(out, "Unavailable counters", gaps.words.count);
        for (size_t k = 0; k < gaps.words.count; k++)
            html(out, "<p class=\"note\">%s</p>\n", gaps.words.items[k]);
        html(out, "</details>\n");
    }
}

void page_compare_costs(struct text *out, const struct page *page)
{
    struct text tables = text_new(out->arena);
    for (enum cost_group group = 0; group < COST_GROUP_COUNT; group++) {
        struct grid grid = grid_of(out, page->archive, group, NULL);
        write_grid(&tables, &grid, group);
    }
    if (tables.length == 0)
        return;
    html(out, "<h3>Costs</h3><p class=\"note\">What several machines measured. × is against the "
              "first in its row, unless one is emulated. Each row’s bars have their own "
              "scale.</p>\n");
    text_puts(out, tables.chars);
}
