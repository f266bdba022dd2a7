#include "core/machine.h"

#include "core/wire.h"

const char *const library_names[LIBRARY_COUNT] = {"hwloc", "libnuma", "papi"};
const char *const access_limits[ACCESS_COUNT] = {
    NULL, "--cpus", "the affinity mask (taskset, or a cgroup)", "the cgroup"};

unsigned processors_shared_level(const struct processor *a, const struct processor *b)
{
    for (unsigned i = 0; i < MAX_CACHE_LEVEL; i++)
        if (a->caches[i].exists && b->caches[i].exists &&
            a->caches[i].first_cpu == b->caches[i].first_cpu)
            return i + 1;
    return 0;
}

void wire_machine(struct wire *wire, struct machine *machine)
{
    const char **strings[] = {
        &machine->arch,       &machine->cpu,   &machine->kernel, &machine->microcode,
        &machine->emulator,   &machine->timer, &machine->flush,  &machine->topology_source,
        &machine->kind_basis, &machine->name,  &machine->id};
    for (size_t i = 0; i < COUNT_OF(strings); i++)
        wire_string(wire, strings[i]);
    for (size_t i = 0; i < LIBRARY_COUNT; i++)
        wire_string(wire, &machine->libraries[i]);
    wire_counters(wire, &machine->counters);
    wire_string(wire, &machine->unconfined);
    WIRE(wire, machine->timer_hz);
    WIRE(wire, machine->timer_step);
    WIRE(wire, machine->extensions);
    WIRE(wire, machine->cores);
    WIRE(wire, machine->threads);
    WIRE(wire, machine->numa_nodes);
    machine->extension_names =
        wire_strings(wire, machine->extension_names, &machine->extension_count);
    machine->cpus = wire_list(wire, machine->cpus, &machine->cpu_count, sizeof *machine->cpus);
    wire_bytes(wire, machine->cpus, machine->cpu_count * sizeof *machine->cpus);
    WIRE(wire, machine->is_foreign);
    machine->processors = wire_list(wire, machine->processors, &machine->processor_count,
                                    sizeof *machine->processors);
    wire_bytes(wire, machine->processors, machine->processor_count * sizeof *machine->processors);
    machine->nodes = wire_list(wire, machine->nodes, &machine->node_count, sizeof *machine->nodes);
    wire_bytes(wire, machine->nodes, machine->node_count * sizeof *machine->nodes);
    machine->kind_names = wire_strings(wire, machine->kind_names, &machine->kind_count);
}
