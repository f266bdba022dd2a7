#include "core/cost.h"

#include "core/wire.h"

const char *const cost_group_names[COST_GROUP_COUNT] = {"access",  "fence", "remedy",
                                                        "mapping", "lock",  "latency"};
const char *const locking_names[LOCKING_COUNT] = {"Unsafe", "Default", "Mutex",  "Spin",
                                                  "None",   "Lock",    "Unlock", "Both"};

size_t cost_sheet_add_gauge(struct cost_sheet *sheet, struct arena *arena, struct gauge gauge)
{
    *ARENA_APPEND(arena, sheet->gauges, sheet->gauge_count) = gauge;
    return sheet->gauge_count - 1;
}

static void wire_gauge(struct wire *wire, struct gauge *gauge)
{
    WIRE(wire, gauge->workload);
    wire_placement(wire, &gauge->placement);
    wire_string(wire, &gauge->unmeasured);
    WIRE(wire, gauge->has_failed);
    gauge->samples = wire_list(wire, gauge->samples, &gauge->sample_count, sizeof *gauge->samples);
    wire_bytes(wire, gauge->samples, gauge->sample_count * sizeof *gauge->samples);
    WIRE(wire, gauge->operations);
    WIRE(wire, gauge->seconds);
    wire_counters(wire, &gauge->counters);
}

static void wire_cost(struct wire *wire, struct cost *cost)
{
    WIRE(wire, cost->group);
    wire_string(wire, &cost->name);
    wire_string(wire, &cost->operation);
    wire_string(wire, &cost->ordering);
    wire_string(wire, &cost->mapping);
    wire_string(wire, &cost->code);
    WIRE(wire, cost->has_pending_store);
    WIRE(wire, cost->gauge);
    WIRE(wire, cost->gauge_count);
    wire_string(wire, &cost->baseline);
    WIRE(wire, cost->baseline_gauge);
}

/* A reader appends, so that its lists can grow further. */
void wire_cost_sheet(struct wire *wire, struct cost_sheet *sheet)
{
    size_t gauges = sheet->gauge_count, costs = sheet->cost_count;
    WIRE(wire, sheet->groups);
    WIRE(wire, sheet->repeats);
    WIRE(wire, sheet->was_interrupted);
    WIRE(wire, gauges);
    WIRE(wire, costs);
    for (size_t i = 0; i < gauges && !wire->failed; i++)
        wire_gauge(wire, wire->out ? &sheet->gauges[i]
                                   : ARENA_APPEND(wire->arena, sheet->gauges, sheet->gauge_count));
    for (size_t i = 0; i < costs && !wire->failed; i++)
        wire_cost(wire, wire->out ? &sheet->costs[i]
                                  : ARENA_APPEND(wire->arena, sheet->costs, sheet->cost_count));
}
