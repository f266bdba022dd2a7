/* Says why the usable CPUs lack a placement. */
#include "harness/placement.h"

#include "core/ranges.h"
#include "core/text.h"
#include "harness/crew.h"

static bool has_pair(const struct machine *machine, enum placement_label label,
                     enum cpu_access widest)
{
    return crew_find(&(struct crew_search){machine, label, 2, {ANY_KIND, ANY_KIND}, widest}).count;
}

/* A machine that does not tell of its caches, nodes or packages may have them all the same. */
static bool is_reported(const struct machine *machine, enum placement_label label)
{
    for (size_t i = 0; i < machine->processor_count; i++) {
        const struct processor *it = &machine->processors[i];
        if (label == PLACE_CACHE  ? processors_shared_level(it, it) > 0
            : label == PLACE_NUMA ? it->cpu.numa_node >= 0
                                  : label != PLACE_PACKAGE || it->package >= 0)
            return true;
    }
    return false;
}

static const char *cpus_within(struct arena *arena, const struct machine *machine,
                               enum cpu_access widest)
{
    bool *cpus = arena_alloc(arena, MAX_CPUS, sizeof *cpus);
    for (size_t i = 0; i < machine->processor_count; i++)
        cpus[machine->processors[i].cpu.number] = machine->processors[i].access <= widest;
    return ranges_phrase(arena, "CPU", cpus, MAX_CPUS);
}

/* Lifts the limits one by one, from the inside, to find the one that is in the way. */
const char *placement_lack(struct arena *arena, const struct machine *machine,
                           enum placement_label label)
{
    static const char *const needs[PLACE_CHOICES] = {"two hardware threads in one core",
                                                     "two cores that share a cache", "two cores",
                                                     "CPUs in two NUMA nodes", "two packages"};
    for (enum cpu_access widest = ACCESS_NOT_LISTED; widest < ACCESS_COUNT; widest++)
        if (has_pair(machine, label, widest))
            return arena_printf(arena, "the machine has %s, but %s leaves only %s", needs[label],
                                access_limits[widest], cpus_within(arena, machine, widest - 1));
    return arena_printf(arena, "the machine does not %s %s",
                        is_reported(machine, label) ? "have" : "say whether it has", needs[label]);
}

bool placement_check(struct arena *arena, const struct machine *machine,
                     const struct placement_request *request, struct diag *diag)
{
    struct placement_request present = {0};
    struct text lacks = text_new(arena);
    if (request->is_pairs && machine->cpu_count < 2)
        return diag_set(diag, DIAG_INPUT, "no placement 'pairs': only one CPU is usable");
    for (enum placement_label label = 0; label < PLACE_CHOICES && request->labels; label++) {
        if (has_pair(machine, label, ACCESS_USABLE))
            present.labels |= 1U << label;
        else if (request->labels >> label & 1)
            text_printf(&lacks, "no placement '%s': %s; ", placement_names[label],
                        placement_lack(arena, machine, label));
    }
    if (lacks.length == 0)
        return true;
    if (!present.labels)
        return diag_set(diag, DIAG_INPUT, "%sone CPU has none", lacks.chars);
    return diag_set(diag, DIAG_INPUT, "%sthe usable CPUs have %s", lacks.chars,
                    placement_request_string(arena, &present));
}
