#include "results/costs.h"

#include "results/counters.h"
#include "results/json_fields.h"

static struct median median_of_gauge(struct arena *arena, const struct gauge *gauge)
{
    size_t count = gauge->unmeasured ? 0 : gauge->sample_count;
    return median_of(arena_copy(arena, gauge->samples, count, sizeof *gauge->samples), count);
}

struct cost_figures cost_figures_of(struct arena *arena, const struct cost_sheet *sheet,
                                    const struct cost *cost)
{
    struct cost_figures figures = {.gauge = &sheet->gauges[cost->gauge]};
    const struct gauge *end = figures.gauge + cost->gauge_count;
    for (const struct gauge *it = figures.gauge; it < end; it++) {
        struct median own = median_of_gauge(arena, it);
        if (own.value > figures.nanoseconds.value || it->has_failed) {
            figures.gauge = it;
            figures.nanoseconds = own;
        }
        if (it->has_failed)
            break;
    }
    const struct gauge *gauge = figures.gauge, *baseline = &sheet->gauges[cost->baseline_gauge];
    figures.is_contended = gauge->workload.threads > 1 && gauge->workload.kind != WORK_PING_PONG;
    if (!cost->baseline || baseline->unmeasured || gauge->unmeasured)
        return figures;
    size_t count =
        gauge->sample_count < baseline->sample_count ? gauge->sample_count : baseline->sample_count;
    double *ratios = arena_alloc(arena, 2 * count, sizeof *ratios), *differences = ratios + count;
    for (size_t i = 0; i < count; i++) {
        ratios[i] = gauge->samples[i] / baseline->samples[i];
        differences[i] = gauge->samples[i] - baseline->samples[i];
    }
    figures.relative = median_of(ratios, count);
    figures.added = median_of(differences, count);
    return figures;
}

static void put_median(struct text *out, const char *key, struct median median)
{
    if (!median.is_known) {
        put_null(out, key);
        return;
    }
    put_open(out, key, '{');
    put_real(out, "median", median.value);
    if (median.has_interval)
        put_interval(out, median.low, median.high);
    else
        put_null(out, "interval");
    put_close(out, '}');
}

static void write_cost(struct text *out, const struct cost_sheet *sheet, const struct cost *cost,
                       const struct machine *machine)
{
    struct cost_figures figures = cost_figures_of(out->arena, sheet, cost);
    const struct gauge *gauge = figures.gauge;
    put_line_start(out, "cost");
    put_string(out, "group", cost_group_names[cost->group]);
    put_string(out, "name", cost->name);
    put_string(out, "operation", cost->operation);
    put_string(out, "ordering", cost->ordering);
    put_string(out, "mapping", cost->mapping);
    put_string(out, "code", cost->code);
    put_flag(out, "pending_store", cost->has_pending_store);
    put_flag(out, "contended", figures.is_contended);
    put_count(out, "threads", gauge->workload.threads);
    put_cpus(out, "cpus", gauge->placement.cpus, gauge->placement.worker_count);
    put_string(out, "placement", placement_names[gauge->placement.label]);
    put_string(out, "status", !gauge->unmeasured ? "ok" : gauge->has_failed ? "failed" : "skipped");
    put_string(out, "reason", gauge->unmeasured);
    put_median(out, "nanoseconds", figures.nanoseconds);
    put_string(out, "baseline", cost->baseline);
    put_median(out, "relative", figures.relative);
    put_median(out, "added", figures.added);
    put_open(out, "samples", '[');
    for (size_t i = 0; i < gauge->sample_count; i++)
        put_real(out, NULL, gauge->samples[i]);
    put_close(out, ']');
    put_count(out, "operations", gauge->operations);
    put_real(out, "seconds", gauge->seconds);
    put_counters(out, &gauge->counters, gauge->seconds);
    put_flag(out, "interrupted", sheet->was_interrupted);
    put_string(out, "arch", machine->arch);
    put_flag(out, "emulated", machine->emulator);
    put_line_end(out);
}

void costs_write_json(struct text *out, const struct cost_sheet *sheet,
                      const struct machine *machine)
{
    for (size_t i = 0; i < sheet->cost_count; i++)
        write_cost(out, sheet, &sheet->costs[i], machine);
}
