#include "plots/axis.h"

#include "plots/lettering.h"

#include <math.h>
#include <string.h>

enum {
    MAX_TICS = 64,
    LABEL_GAP = 6
};

/* Beyond these a number is damage, and would overflow a range. */
#define LEAST 1e-20
#define GREATEST 1e20
#define SLACK 1e-9

struct tics {
    double values[MAX_TICS];
    size_t count;
};

static bool is_logarithmic(const struct axis *axis)
{
    return axis->scale == SCALE_LOG || axis->scale == SCALE_RATE;
}

void axis_cover(struct axis *axis, double value)
{
    if (is_logarithmic(axis) && !(value > 0))
        return;
    value = fmax(fmin(value, GREATEST), is_logarithmic(axis) ? LEAST : -GREATEST);
    axis->low = axis->has_data ? fmin(axis->low, value) : value;
    axis->high = axis->has_data ? fmax(axis->high, value) : value;
    axis->has_data = true;
}

/* The next of 1, 2, 5, 10, 20 and so on that is at least the value, or that is at most it. */
static double round_number(double value, bool upward)
{
    static const double steps[] = {1, 2, 5, 10};
    double decade = pow(10, floor(log10(value) + SLACK));
    size_t i = 0;
    while (i + 1 < COUNT_OF(steps) && (upward ? steps[i] * decade < value * (1 - SLACK)
                                              : steps[i + 1] * decade <= value * (1 + SLACK)))
        i++;
    return steps[i] * decade;
}

static void settle_logarithmic(struct axis *axis)
{
    if (!axis->has_data)
        axis->low = axis->high = 1;
    axis->low = round_number(axis->low / 1.15, false);
    axis->high = round_number(axis->high * 1.05, true);
    if (axis->scale == SCALE_RATE && axis->high > 1) {
        axis->high = 1;
        axis->low = fmin(axis->low, 0.5);
    }
}

void axis_settle(struct axis *axis)
{
    if (is_logarithmic(axis)) {
        settle_logarithmic(axis);
    } else if (axis->scale == SCALE_ROOT) {
        axis->high = 1.1 * fmax(1, fmax(-axis->low, axis->high));
        axis->low = -axis->high;
    } else {
        double low = fmin(0, axis->low), high = fmax(0, axis->high);
        double span = high - low > LEAST ? high - low : 1, step = round_number(span / 10, true);
        axis->low = low < 0 ? low - span / 20 : 0;
        axis->high = step * ceil((low + 1.03 * span) / step);
    }
}

static double warp(const struct axis *axis, double value)
{
    return is_logarithmic(axis)        ? log10(value)
           : axis->scale == SCALE_ROOT ? copysign(sqrt(fabs(value)), value)
                                       : value;
}

double axis_fraction(const struct axis *axis, double value)
{
    double start = warp(axis, axis->low);
    value = fmin(fmax(value, axis->low), axis->high);
    return (warp(axis, value) - start) / (warp(axis, axis->high) - start);
}

double axis_value(const struct axis *axis, double fraction)
{
    return is_logarithmic(axis) ? axis->low * pow(axis->high / axis->low, fraction)
                                : axis->low + (axis->high - axis->low) * fraction;
}

static void add_tic(struct tics *tics, const struct axis *axis, double value)
{
    if (tics->count < MAX_TICS && value >= axis->low - fabs(axis->low) * SLACK &&
        value <= axis->high + fabs(axis->high) * SLACK)
        tics->values[tics->count++] = value;
}

static struct tics logarithmic_tics(const struct axis *axis, int sparseness)
{
    struct tics tics = {0};
    for (int power = (int)floor(log10(axis->low)); power <= log10(axis->high) + 1; power++) {
        if (sparseness == 0 || power % sparseness == 0)
            add_tic(&tics, axis, pow(10, power));
        if (sparseness == 0 && axis->high < 150 * axis->low) {
            add_tic(&tics, axis, 2 * pow(10, power));
            add_tic(&tics, axis, 5 * pow(10, power));
        }
    }
    return tics;
}

/* In rising order; fewer as `sparseness` rises from 0. */
static struct tics tics_of(const struct axis *axis, int sparseness)
{
    struct tics tics = {0};
    if (is_logarithmic(axis))
        return logarithmic_tics(axis, sparseness);
    if (axis->scale == SCALE_ROOT) {
        double top = exp2(floor(log2(axis->high)));
        int count = 3 - sparseness;
        for (int i = -count; i <= count; i++)
            add_tic(&tics, axis, i ? copysign(top / pow(4, count - fabs((double)i)), i) : 0);
        return tics;
    }
    double step = round_number((axis->high - axis->low) / 7, true);
    for (int i = 0; i < sparseness; i++)
        step = round_number(step * 1.5, true);
    step = axis->scale == SCALE_WHOLE ? fmax(step, 1) : step;
    for (int i = (int)ceil(axis->low / step); i * step <= axis->high * (1 + SLACK); i++)
        add_tic(&tics, axis, i * step);
    return tics;
}

struct tic_label {
    const char *markup;
    double width;
};

/* Digits are of 8 points, so that an exponent has the 7 of all other text. */
static struct tic_label label_of(struct arena *arena, const struct axis *axis, double value)
{
    double least = is_logarithmic(axis) ? axis->low : axis->high / 5;
    bool is_plain = value == 0 || (value == 1 && axis->scale == SCALE_RATE) ||
                    (least >= 0.999e-3 && axis->high <= 1e5);
    const char *sign = value < 0 ? "−" : "";
    if (is_plain) {
        const char *digits = arena_printf(arena, "%s%g", sign, fabs(value));
        return (struct tic_label){digits, lettering_width(digits) * 8 / 7};
    }
    int power = (int)floor(log10(fabs(value)) + SLACK);
    double factor = fabs(value) / pow(10, power);
    const char *base = factor < 1.01 ? arena_printf(arena, "%s10", sign)
                                     : arena_printf(arena, "%s%.3g×10", sign, factor);
    const char *exponent = arena_printf(arena, "%s%.0f", power < 0 ? "−" : "", fabs((double)power));
    return (struct tic_label){arena_printf(arena, "%s^{/*0.875 %s}", base, exponent),
                              lettering_width(base) * 8 / 7 + lettering_width(exponent) - 1.5};
}

static bool labels_fit(struct arena *arena, const struct axis *axis, const struct tics *tics,
                       double length, bool is_upright)
{
    double taken = -INFINITY;
    for (size_t i = 0; i < tics->count; i++) {
        double at = length * axis_fraction(axis, tics->values[i]);
        double half = is_upright ? 4 : label_of(arena, axis, tics->values[i]).width / 2;
        if (at - half < taken + LABEL_GAP)
            return false;
        taken = at + half;
    }
    return true;
}

/* A scale cannot be read from one tic, so the ends stand in where round numbers are too few. */
static struct tics choose_tics(struct arena *arena, const struct axis *axis, double length,
                               bool is_upright)
{
    struct tics tics = tics_of(axis, 0);
    for (int sparseness = 1; !labels_fit(arena, axis, &tics, length, is_upright); sparseness++)
        tics = tics_of(axis, sparseness);
    struct tics ends = {{axis->low, axis->high}, 2};
    return tics.count < 2 && labels_fit(arena, axis, &ends, length, is_upright) ? ends : tics;
}

static void put_minor_tics(struct text *out, const struct axis *axis, double length)
{
    if (!is_logarithmic(axis))
        return;
    int steps = length / log10(axis->high / axis->low) >= 40 ? 9 : 1;
    for (int power = (int)floor(log10(axis->low)); power <= log10(axis->high); power++)
        for (int i = 1; i <= steps; i++)
            text_printf(out, "\"\" %g 1, ", i * pow(10, power));
}

static void put_axis(struct canvas *canvas, const struct axis *axis, char name, double length)
{
    struct text *out = &canvas->panels;
    struct tics tics = choose_tics(canvas->arena, axis, length, name == 'y');
    text_printf(out, "set %crange [%g:%g]\n", name, axis->low, axis->high);
    if (is_logarithmic(axis))
        text_printf(out, "set logscale %c\n", name);
    if (axis->scale == SCALE_ROOT)
        text_puts(out, "set nonlinear x via sgn(x) * sqrt(abs(x)) inverse sgn(x) * x**2\n");
    text_printf(out, "set %ctics @tic_style offset %s (", name, name == 'x' ? "0, 0.15" : "0.4, 0");
    put_minor_tics(out, axis, length);
    for (size_t i = 0; i < tics.count; i++)
        text_printf(out, "%s\"%s\" %g", i ? ", " : "",
                    label_of(canvas->arena, axis, tics.values[i]).markup, tics.values[i]);
    text_printf(out, ")\nset grid %ctics back linestyle 1\n", name);
}

double axis_put_x(struct canvas *canvas, const struct axis *axis, struct box box)
{
    double length = box.right - box.left;
    struct names lines = lettering_wrap(canvas->arena, axis->title, length + AXIS_OVERHANG);
    put_axis(canvas, axis, 'x', length);
    for (size_t i = 0; i < lines.count; i++)
        canvas_text(canvas, box.left + length / 2,
                    box.bottom + AXIS_DEPTH + LINE * ((double)i + 0.6), TEXT_CENTRED,
                    lines.items[i]);
    return AXIS_DEPTH + LINE * (double)lines.count + 2;
}

/* The room for a vertical axis at the left edge. */
static double breadth_of(struct arena *arena, const struct axis *axis, double length)
{
    struct tics tics = choose_tics(arena, axis, length, true);
    double widest = 0;
    for (size_t i = 0; i < tics.count; i++)
        widest = fmax(widest, label_of(arena, axis, tics.values[i]).width);
    return EDGE + LINE + widest + 8;
}

double axis_overhang(struct arena *arena, const struct axis *axis)
{
    struct tics tics = tics_of(axis, 0);
    double widest = label_of(arena, axis, axis->high).width;
    for (size_t i = 0; i < tics.count; i++)
        widest = fmax(widest, label_of(arena, axis, tics.values[i]).width);
    return fmax(widest / 2, AXIS_OVERHANG / 2.0);
}

void axis_frame(struct canvas *canvas, const struct axis *x, const struct axis *y, double top,
                double height)
{
    struct box box = {breadth_of(canvas->arena, y, height), top,
                      canvas->width - EDGE - axis_overhang(canvas->arena, x), top + height};
    canvas_panel(canvas, box);
    put_axis(canvas, y, 'y', box.bottom - box.top);
    canvas_text(canvas, EDGE + 4, (box.top + box.bottom) / 2, TEXT_UPWARD | TEXT_CENTRED, y->title);
    canvas->y = box.bottom + axis_put_x(canvas, x, box) + 3;
}
