/* The members that describe a machine, and where on it a test ran. */
#include "results/json_fields.h"

#include "results/machine.h"

static void put_names(struct text *out, const char *key, const char *const *names, size_t count)
{
    put_open(out, key, '[');
    for (size_t i = 0; i < count; i++)
        put_string(out, NULL, names[i]);
    put_close(out, ']');
}

void put_machine(struct text *out, const struct machine *machine)
{
    put_open(out, "machine", '{');
    put_string(out, "arch", machine->arch);
    put_string(out, "cpu", machine->cpu);
    put_flag(out, "emulated", machine->emulator);
    put_string(out, "emulator", machine->emulator);
    put_string(out, "name", machine->name);
    put_string(out, "id", machine->id);
    put_count(out, "cores", machine->cores);
    put_count(out, "threads", machine->threads);
    put_count(out, "numa_nodes", machine->numa_nodes);
    put_string(out, "topology_source", machine->topology_source);
    put_flag(out, "foreign_topology", machine->is_foreign);
    put_names(out, "core_kinds", machine->kind_names, machine->kind_count);
    put_string(out, "kernel", machine->kernel);
    put_string(out, "microcode", machine->microcode);
    put_flag(out, "confined", !machine->unconfined);
    put_string(out, "confined_reason", machine->unconfined);
    put_string(out, "timer", machine->timer);
    put_positive(out, "timer_hz", machine->timer_hz);
    put_positive(out, "timer_step", machine->timer_step);
    put_string(out, "flush", machine->flush);
    put_open(out, "extensions", '{');
    for (size_t i = 0; i < machine->extension_count; i++)
        put_flag(out, machine->extension_names[i], machine->extensions >> i & 1);
    put_close(out, '}');
    put_open(out, "libraries", '{');
    for (size_t i = 0; i < LIBRARY_COUNT; i++)
        put_string(out, library_names[i], machine->libraries[i]);
    put_close(out, '}');
    put_close(out, '}');
}

static void put_residence(struct text *out, const struct residence *residence)
{
    if (!residence->is_known) {
        put_null(out, "memory_nodes");
        put_string(out, "memory_nodes_reason", residence_phrase(out->arena, residence));
        return;
    }
    put_open(out, "memory_nodes", '[');
    for (unsigned node = 0; node < MAX_NODES; node++)
        if (residence->nodes[node])
            put_count(out, NULL, node);
    put_close(out, ']');
    put_null(out, "memory_nodes_reason");
}

void put_placement_workers(struct text *out, const struct placement *placement)
{
    put_workers(out, placement->cpus, placement->worker_count);
    put_count_if(out, "cache_level", placement->cache_level > 0, placement->cache_level);
    put_names(out, "core_kinds", placement->kinds, placement->kind_count);
}

void put_placement_members(struct text *out, const struct placement *placement)
{
    put_string(out, "placement", placement_names[placement->label]);
    put_chosen(out, "also", placement->also, placement_names, PLACE_CHOICES);
    put_placement_workers(out, placement);
    put_cpus(out, "stress_cpus", placement->cpus + placement->worker_count,
             placement->stressor_count);
    put_residence(out, &placement->memory);
}

void put_placement_requests(struct text *out, const struct placement_request *placement,
                            const struct memory_request *memory)
{
    put_string(out, "placement", placement_request_string(out->arena, placement));
    put_string(out, "memory", memory_request_string(out->arena, memory));
}
