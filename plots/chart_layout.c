#include "plots/chart_layout.h"

#include "plots/lettering.h"

#include <math.h>
#include <stdlib.h>

enum {
    ROW = 10,
    LEAST_PANE = 52,
    AMPLE_PANE = 85,
    LEAST_LABEL = 75
};

size_t chart_lanes(const struct chart_row *row, size_t pane, size_t end)
{
    size_t count = 0;
    for (size_t i = 0; i < end; i++)
        count += row->marks[i].pane == pane && row->marks[i].emblem;
    return count;
}

double chart_row_height(const struct chart_row *row)
{
    double height = ROW;
    for (size_t i = 0; i < row->mark_count; i++)
        height = fmax(height, 2 + LANE * (double)chart_lanes(row, row->marks[i].pane, i + 1));
    return height;
}

double chart_height(const struct chart_row *rows, size_t count)
{
    double height = 0;
    for (size_t i = 0; i < count; i++)
        height += chart_row_height(&rows[i]);
    return height;
}

static double label_scale(const struct chart_row *row)
{
    return row->style & TEXT_BOLD ? BOLD_SCALE : 1;
}

/* The widths that all would like. */
static struct layout measure(const struct chart *chart)
{
    struct layout it = {chart->indent, .blocks = 1};
    for (const struct chart_row *row = chart->rows; row < chart->rows + chart->row_count; row++) {
        it.label = fmax(it.label, lettering_width(row->label) * label_scale(row));
        it.detail = fmax(it.detail, row->detail ? lettering_width(row->detail) + 2 * GAP : 0);
        for (size_t i = 0; i < chart->pane_count; i++)
            it.figure =
                fmax(it.figure, row->figures[i] ? lettering_width(row->figures[i]) + GAP : 0);
    }
    for (size_t i = 0; i < chart->pane_count; i++)
        it.gap = fmax(it.gap, axis_overhang(chart->arena, &chart->panes[i].axis));
    return it;
}

double chart_trailer(const struct layout *layout, bool is_last)
{
    return fmax(layout->figure, layout->gap) + (is_last ? 0 : layout->gap + 2);
}

static double room_for_each_pane(const struct layout *layout, double width)
{
    double across = (double)layout->panes_across;
    return (width - layout->label - layout->detail - GAP -
            (across - 1) * chart_trailer(layout, false) - chart_trailer(layout, true)) /
           across;
}

static struct layout share_width(const struct chart *chart, double width)
{
    struct layout it = measure(chart);
    double height = chart_height(chart->rows, chart->row_count), wanted = it.label;
    double least_block = fmin(it.label, 2 * LEAST_LABEL) + LEAST_PANE + it.gap + GAP + BLOCK_GAP;
    if (chart->pane_count == 1 && chart->max_height > 0)
        it.blocks = (size_t)fmax(1, fmin(ceil(height / chart->max_height), width / least_block));
    width = (width + BLOCK_GAP) / (double)it.blocks - BLOCK_GAP;
    it.label = fmin(wanted, fmax(LEAST_LABEL, 0.42 * width));

    struct layout bare = {it.label, .gap = it.gap, .panes_across = chart->pane_count};
    while (bare.panes_across > 1 && room_for_each_pane(&bare, width) < LEAST_PANE)
        bare.panes_across--;
    double bands = ceil((double)chart->pane_count / (double)bare.panes_across);
    it.panes_across = bare.panes_across = (size_t)ceil((double)chart->pane_count / bands);
    double spare = (room_for_each_pane(&bare, width) - AMPLE_PANE) * (double)it.panes_across;
    it.label = fmin(wanted, it.label + fmax(0, spare));

    double detail = fmin(it.detail, width / 4);
    it.detail = 0;
    if (room_for_each_pane(&it, width) < AMPLE_PANE)
        it.figure = 0;
    if (room_for_each_pane(&it, width - detail) >= AMPLE_PANE)
        it.detail = detail;
    it.pane = room_for_each_pane(&it, width);
    return it;
}

static int compare_ranks(const void *a, const void *b)
{
    const struct chart_row *left = *(struct chart_row *const *)a;
    const struct chart_row *right = *(struct chart_row *const *)b;
    return left->rank != right->rank ? (left->rank > right->rank) - (left->rank < right->rank)
                                     : (left > right) - (left < right);
}

static void leave_out_rows(struct chart *chart, double room)
{
    size_t count = chart->row_count;
    struct chart_row **ranked = arena_alloc(chart->arena, count, sizeof(struct chart_row *));
    for (size_t i = 0; i < count; i++)
        ranked[i] = &chart->rows[i];
    qsort(ranked, count, sizeof(struct chart_row *), compare_ranks);
    for (size_t i = 0; i < count; i++)
        if ((room -= chart_row_height(ranked[i])) < 0 && ranked[i]->rank > 0 && i > 0)
            ranked[i]->label = NULL;
    chart->row_count = 0;
    for (size_t i = 0; i < count; i++)
        if (chart->rows[i].label)
            chart->rows[chart->row_count++] = chart->rows[i];
}

static void shorten_labels(struct chart *chart, double room)
{
    const char **labels = arena_alloc(chart->arena, chart->row_count, sizeof *labels);
    double scale = 1;
    for (size_t i = 0; i < chart->row_count; i++) {
        labels[i] = chart->rows[i].label;
        if (lettering_width(labels[i]) * label_scale(&chart->rows[i]) > room + 0.01)
            scale = fmax(scale, label_scale(&chart->rows[i]));
    }
    lettering_shorten_all(chart->arena, labels, chart->row_count, room / scale);
    for (size_t i = 0; i < chart->row_count; i++)
        chart->rows[i].label = labels[i];
}

struct layout chart_lay_out(struct chart *chart, double width)
{
    for (size_t i = 0; i < chart->pane_count; i++)
        axis_settle(&chart->panes[i].axis);
    struct layout layout = share_width(chart, width);
    double bands = ceil((double)chart->pane_count / (double)layout.panes_across);
    double room = (chart->max_height - (bands - 1) * 5 * LINE) / bands * (double)layout.blocks;
    if (chart->max_height > 0)
        leave_out_rows(chart, fmax(room, 5 * ROW));
    shorten_labels(chart, layout.label);
    return layout;
}
