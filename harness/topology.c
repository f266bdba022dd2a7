#include "harness/topology.h"

#include "harness/machine.h"
#include "harness/units.h"

#include <sched.h>
#include <string.h>

enum {
    MAX_CPU_NUMBER = 65535
};

/* list = range { "," range };  range = NUMBER [ "-" NUMBER ] */
static bool parse_list(const char *list, bool *wanted)
{
    struct diag ignored = {0};
    struct source source = {"", list, strlen(list)};
    struct scanner scan = scan_start(&source, &ignored);
    do {
        uint64_t first;
        if (!scan_number(&scan, &first))
            return false;
        uint64_t last = first;
        if ((scan_accept(&scan, "-") && !scan_number(&scan, &last)) || last < first ||
            last > MAX_CPU_NUMBER)
            return false;
        memset(wanted + first, true, last - first + 1);
    } while (scan_accept(&scan, ","));
    return scan_done(&scan);
}

static const char *list_of(struct arena *arena, const bool *members)
{
    struct text list = text_new(arena);
    for (unsigned cpu = 0; cpu <= MAX_CPU_NUMBER; cpu++) {
        if (!members[cpu])
            continue;
        text_printf(&list, "%s%u", list.length ? "," : "", cpu);
        unsigned first = cpu;
        while (cpu < MAX_CPU_NUMBER && members[cpu + 1])
            cpu++;
        if (cpu > first)
            text_printf(&list, "-%u", cpu);
    }
    return list.chars;
}

static bool narrow_to_list(struct arena *arena, struct units *units, const char *list,
                           struct diag *diag)
{
    bool *wanted = arena_alloc(arena, MAX_CPU_NUMBER + 1, sizeof *wanted);
    bool *allowed = arena_alloc(arena, MAX_CPU_NUMBER + 1, sizeof *allowed);
    if (!parse_list(list, wanted))
        return diag_set(diag, DIAG_INPUT, "--cpus takes a list such as 0,2-3, not '%s'", list);
    for (struct unit *unit = units->items; unit < units->items + units->count; unit++) {
        allowed[unit->cpu.number % (MAX_CPU_NUMBER + 1)] = unit->is_allowed;
        unit->is_allowed = wanted[unit->cpu.number % (MAX_CPU_NUMBER + 1)];
    }
    for (unsigned cpu = 0; cpu <= MAX_CPU_NUMBER; cpu++)
        if (wanted[cpu] && !allowed[cpu])
            return diag_set(diag, DIAG_INPUT, "cannot pin to CPUs %s: this process may use only %s",
                            list, list_of(arena, allowed));
    return true;
}

/* How many usable hardware threads come before this one in its core. */
static size_t rank_in_core(const struct units *units, const struct unit *unit)
{
    size_t rank = 0;
    for (const struct unit *other = units->items; other < unit; other++)
        rank += other->is_allowed && other->core == unit->core;
    return rank;
}

static void order_cpus(struct machine *machine, struct arena *arena, const struct units *units)
{
    const struct unit *end = units->items + units->count;
    for (size_t rank = 0, before = SIZE_MAX; before != machine->cpu_count; rank++) {
        before = machine->cpu_count;
        for (const struct unit *unit = units->items; unit < end; unit++)
            if (unit->is_allowed && rank_in_core(units, unit) == rank)
                *ARENA_APPEND(arena, machine->cpus, machine->cpu_count) = unit->cpu;
    }
}

bool topology_open(struct topology *topology, struct arena *arena, const char *list,
                   struct diag *diag)
{
    *topology = (struct topology){.machine = machine_describe(arena)};
    struct machine *machine = &topology->machine;
    struct units units = {0};
    if (!units_find(topology, arena, &units, diag) ||
        (list && !narrow_to_list(arena, &units, list, diag)))
        return false;
    machine->threads = (unsigned)units.count;
    for (size_t i = 0; i < units.count; i++)
        machine->cores += units.items[i].core == units.items[i].cpu.number;
    order_cpus(machine, arena, &units);
    return machine->cpu_count > 0 ||
           diag_set(diag, DIAG_UNDECIDED, "there is no CPU that this process may use");
}

bool topology_pin(const struct topology *topology, unsigned cpu, struct diag *diag)
{
    if (!units_bind(topology, cpu, diag))
        return false;
    return sched_getcpu() == (int)cpu ||
           diag_set(diag, DIAG_UNDECIDED, "cannot pin to CPU %u: the thread stays on CPU %d", cpu,
                    sched_getcpu());
}
