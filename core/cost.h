/* What `bench` times, and what came of it. harness/ fills it in; results/ records it. */
#ifndef ORDEAL_CORE_COST_H
#define ORDEAL_CORE_COST_H

/* Also bit numbers, in the order of cost_group_names. docs/bench.md describes each. */
enum cost_group {
    COST_ACCESS,
    COST_FENCE,
    COST_REMEDY,
    COST_MAPPING,
    COST_LOCK,
    COST_LATENCY,
    COST_GROUP_COUNT
};

extern const char *const cost_group_names[COST_GROUP_COUNT];

#endif
