/* What `ordeal machine` prints for a person. */
#include "results/machine.h"

#include "core/ranges.h"
#include "results/machine_parts.h"
#include "results/words.h"

#include <string.h>

/* Lines after the first of a heading are given "". */
static PRINTF_LIKE(3, 4) void line(struct text *out, const char *heading, const char *format, ...)
{
    text_printf(out, "%-12s", heading);
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(out, format, arguments);
    va_end(arguments);
    text_puts(out, "\n");
}

static const char *size_phrase(struct arena *arena, uint64_t bytes)
{
    static const char *const units[] = {"KiB", "MiB", "GiB", "TiB"};
    double size = (double)bytes / 1024;
    size_t unit = 0;
    for (; size >= 1024 && unit + 1 < COUNT_OF(units); unit++)
        size /= 1024;
    return bytes ? arena_printf(arena, "%.4g %s", size, units[unit]) : "unknown size";
}

static const char *cpus_phrase(struct arena *arena, const struct part *part)
{
    size_t room = 0;
    for (size_t i = 0; part && i < part->count; i++)
        room = part->cpus[i] < room ? room : part->cpus[i] + 1;
    bool *members = arena_alloc(arena, room + 1, sizeof *members);
    for (size_t i = 0; part && i < part->count; i++)
        members[part->cpus[i]] = true;
    return ranges_phrase(arena, "CPU", members, room);
}

static void write_extensions(struct text *out, const struct machine *machine)
{
    struct text lists[2] = {text_new(out->arena), text_new(out->arena)};
    for (size_t i = 0; i < machine->extension_count; i++) {
        struct text *list = &lists[machine->extensions >> i & 1];
        text_printf(list, "%s%s", list->length ? ", " : "", machine->extension_names[i]);
    }
    line(out, "Extensions", "%s%s%s", lists[true].length ? lists[true].chars : "none",
         lists[false].length ? "; lacks " : "", lists[false].chars);
}

static void write_host(struct text *out, const struct machine *machine)
{
    line(out, "CPU", "%s (%s)%s", machine->cpu, machine->arch,
         machine->emulator ? ", EMULATED" : "");
    line(out, "Kernel", "%s", machine->kernel);
    line(out, "Microcode", "%s", machine->microcode ? machine->microcode : "unknown");
    if (machine->timer_hz > 0)
        line(out, "Timer", "%s, %.4g MHz, least step %.3g ns", machine->timer,
             machine->timer_hz / 1e6, machine->timer_step * 1e9);
    else
        line(out, "Timer", "%s, which may not be read", machine->timer);
    line(out, "Flush", "%s", machine->flush);
    line(out, "Confined", "%s%s", machine->unconfined ? "NO: " : "yes, by seccomp",
         machine->unconfined ? machine->unconfined : "");
    write_extensions(out, machine);
    for (size_t i = 0; i < LIBRARY_COUNT; i++)
        line(out, i ? "" : "Libraries", "%s %s", library_names[i],
             machine->libraries[i] ? machine->libraries[i] : "is not in this build");
}

static void write_packages(struct text *out, const struct machine *machine)
{
    struct parts packages = parts_of(out->arena, machine, BY_PACKAGE);
    if (packages.count == 0)
        line(out, "Packages", "not reported");
    for (size_t i = 0; i < packages.count; i++)
        line(out, i ? "" : "Packages", "%u: %s", packages.items[i].number,
             cpus_phrase(out->arena, &packages.items[i]));
}

static void write_nodes(struct text *out, const struct machine *machine)
{
    struct parts cpus = parts_of(out->arena, machine, BY_NODE);
    if (machine->node_count == 0)
        line(out, "Nodes", "not reported");
    for (size_t i = 0; i < machine->node_count; i++) {
        const struct numa_node *node = &machine->nodes[i];
        line(out, i ? "" : "Nodes", "%u: %s, %s%s", node->number,
             cpus_phrase(out->arena, parts_find(&cpus, node->number)),
             node->has_memory ? size_phrase(out->arena, node->bytes) : "no memory",
             node->has_memory && !node->is_allowed ? " that the cgroup does not allow" : "");
    }
}

/* Cores have no size, so they are alike if they have as many CPUs. */
static bool are_alike(const struct part *a, const struct part *b)
{
    return a->count == b->count && a->bytes == b->bytes;
}

/* The CPUs of all the parts like this one, and in `number` how many; 0 unless it is their first. */
static struct part gather_alike(struct arena *arena, const struct parts *parts,
                                const struct part *model)
{
    struct part all = {0};
    for (const struct part *it = parts->items; it < parts->items + parts->count; it++) {
        if (!are_alike(it, model))
            continue;
        if (it < model)
            break;
        all.number++;
        for (size_t i = 0; i < it->count; i++)
            *ARENA_APPEND(arena, all.cpus, all.count) = it->cpus[i];
    }
    return all;
}

static void write_caches(struct text *out, const struct machine *machine)
{
    const char *heading = "Caches";
    for (unsigned level = 1; level <= MAX_CACHE_LEVEL; level++) {
        struct parts caches = parts_of(out->arena, machine, BY_CACHE + level - 1);
        for (const struct part *it = caches.items; it < caches.items + caches.count; it++) {
            struct part all = gather_alike(out->arena, &caches, it);
            if (all.number == 0)
                continue;
            line(out, heading, "L%u: %u of %s, for %s each: %s", level, all.number,
                 size_phrase(out->arena, it->bytes), counted(out, it->count, "CPU"),
                 cpus_phrase(out->arena, &all));
            heading = "";
        }
    }
    if (*heading)
        line(out, heading, "not reported");
}

static void write_cores(struct text *out, const struct machine *machine)
{
    struct parts cores = parts_of(out->arena, machine, BY_CORE);
    for (size_t i = 0; i < cores.count; i++) {
        struct part all = gather_alike(out->arena, &cores, &cores.items[i]);
        if (all.number > 0)
            line(out, i ? "" : "Cores", "%u with %s each: %s", all.number,
                 counted(out, cores.items[i].count, "thread"), cpus_phrase(out->arena, &all));
    }
    struct parts kinds = parts_of(out->arena, machine, BY_KIND);
    if (machine->kind_count == 0)
        line(out, "Kinds", "one");
    for (unsigned kind = 0; kind < machine->kind_count; kind++)
        line(out, kind ? "" : "Kinds", "%s: %s", machine->kind_names[kind],
             cpus_phrase(out->arena, parts_find(&kinds, kind)));
    if (machine->kind_basis)
        line(out, "", "told apart by %s", machine->kind_basis);
}

static void write_access(struct text *out, const struct machine *machine)
{
    struct parts parts = parts_of(out->arena, machine, BY_ACCESS);
    line(out, "Usable", "%s", cpus_phrase(out->arena, parts_find(&parts, ACCESS_USABLE)));
    for (unsigned access = ACCESS_NOT_LISTED; access < ACCESS_COUNT; access++)
        if (parts_find(&parts, access))
            line(out, "", "%s hides %s", access_limits[access],
                 cpus_phrase(out->arena, parts_find(&parts, access)));
}

static void write_offers(struct text *out, const struct placement_offer *offers)
{
    text_puts(out, "\nPlacements of two threads:\n");
    for (unsigned label = 0; label < PLACE_CHOICES; label++) {
        const struct placements *list = &offers[label].placements;
        if (offers[label].lack)
            text_printf(out, "  %s: none; %s\n", placement_names[label], offers[label].lack);
        for (const struct placement *it = list->items; it < list->items + list->count; it++)
            text_printf(out, "  %s: %s\n", placement_phrase(out->arena, it),
                        placement_cpus_phrase(out->arena, it));
    }
}

void report_machine(struct text *out, const struct machine *machine,
                    const struct placement_offer offers[PLACE_CHOICES])
{
    write_host(out, machine);
    text_puts(out, "\n");
    line(out, "Topology", "from %s%s",
         strcmp(machine->topology_source, "kernel") == 0 ? "the kernel's lists"
                                                         : machine->topology_source,
         machine->is_foreign ? ": NOT THIS MACHINE'S, so no test can run on it" : "");
    write_packages(out, machine);
    write_nodes(out, machine);
    write_caches(out, machine);
    write_cores(out, machine);
    write_access(out, machine);
    write_offers(out, offers);
}
