/* Where the parts of a chart go. Only chart.c uses this. */
#ifndef ORDEAL_PLOTS_CHART_LAYOUT_H
#define ORDEAL_PLOTS_CHART_LAYOUT_H

#include "plots/chart.h"

enum {
    LANE = 5, /* for each of several marks in a row */
    GAP = 5,
    BLOCK_GAP = 14
};

/* Panes that do not fit across go in a further band. Rows too many for the height go in blocks. */
struct layout {
    double label, detail, figure, pane, gap; /* widths */
    size_t panes_across, blocks;
};

/* It settles the axes, shortens the labels, and drops the rows that there is no room for. */
struct layout chart_lay_out(struct chart *chart, double width);

/* How many of a row's marks before `end` are drawn in this pane. */
size_t chart_lanes(const struct chart_row *row, size_t pane, size_t end);

double chart_row_height(const struct chart_row *row);
double chart_height(const struct chart_row *rows, size_t count);

/* What follows a pane: its figures, and room for the labels of its axis and of the next. */
double chart_trailer(const struct layout *layout, bool is_last);

#endif
