/* An axis: a range that covers its data, and tics whose labels do not touch. */
#ifndef ORDEAL_PLOTS_AXIS_H
#define ORDEAL_PLOTS_AXIS_H

#include "plots/canvas.h"

enum {
    AXIS_DEPTH = 14,   /* that the labels of a horizontal one take */
    AXIS_OVERHANG = 12 /* by which its title may be longer than it */
};

enum scale {
    SCALE_LINEAR, /* from 0 */
    SCALE_WHOLE,  /* the same, of whole numbers */
    SCALE_LOG,
    SCALE_RATE, /* logarithmic, and no higher than 1 */
    SCALE_ROOT  /* the square root, to both sides of 0; only horizontal */
};

/* Zero all but the first two. */
struct axis {
    enum scale scale;
    const char *title;
    bool has_data;
    double low, high;
};

void axis_cover(struct axis *axis, double value);

/* Widens the range to round numbers. */
void axis_settle(struct axis *axis);

/* From 0 at its low end to 1 at its high end, and back. Only the former takes SCALE_ROOT. */
double axis_fraction(const struct axis *axis, double value);
double axis_value(const struct axis *axis, double fraction);

/* The settings of a panel's axis, and its title. Returns the depth that it takes. */
double axis_put_x(struct canvas *canvas, const struct axis *axis, struct box box);

/* Starts a panel of the canvas's width from `top` down, with two settled axes, and moves past it.
 */
void axis_frame(struct canvas *canvas, const struct axis *x, const struct axis *y, double top,
                double height);

/* The room for labels past the end of a horizontal one. */
double axis_overhang(struct arena *arena, const struct axis *axis);

#endif
