#include "harness/placement.h"

#include "harness/crew.h"

/* The distinct crews of one test. */
struct roster {
    struct arena *arena;
    const struct machine *machine;
    struct entry {
        struct crew crew;
        unsigned labels; /* a bit for each that gave it */
    } * entries;
    size_t count;
};

static bool is_member(const struct crew *crew, const struct processor *processor)
{
    for (size_t i = 0; i < crew->count; i++)
        if (crew->members[i] == processor)
            return true;
    return false;
}

static bool are_same(const struct crew *a, const struct crew *b)
{
    for (size_t i = 0; i < a->count; i++)
        if (!is_member(b, a->members[i]))
            return false;
    return a->count == b->count;
}

static void enter(struct roster *roster, struct crew crew, unsigned labels)
{
    for (size_t i = 0; i < roster->count; i++) {
        if (are_same(&roster->entries[i].crew, &crew)) {
            roster->entries[i].labels |= labels;
            return;
        }
    }
    if (crew.count)
        *ARENA_APPEND(roster->arena, roster->entries, roster->count) = (struct entry){crew, labels};
}

static void enter_label(struct roster *roster, enum placement_label label, size_t threads,
                        bool by_kinds)
{
    struct crew_search search = {
        roster->machine, label, threads, {ANY_KIND, ANY_KIND}, ACCESS_USABLE};
    int count = by_kinds ? (int)roster->machine->kind_count : 0;
    if (count == 0)
        enter(roster, crew_find(&search), 1U << label);
    for (search.kinds[0] = 0; search.kinds[0] < count; search.kinds[0]++)
        for (search.kinds[1] = search.kinds[0]; search.kinds[1] < count; search.kinds[1]++)
            enter(roster, crew_find(&search), 1U << label);
}

static const struct processor *processor_of(const struct machine *machine, struct cpu cpu)
{
    const struct processor *it = machine->processors;
    while (it->cpu.number != cpu.number)
        it++;
    return it;
}

static void enter_default(struct roster *roster, size_t threads)
{
    const struct machine *machine = roster->machine;
    struct crew crew = {0};
    for (; crew.count < threads && crew.count < machine->cpu_count; crew.count++)
        crew.members[crew.count] = processor_of(machine, machine->cpus[crew.count]);
    enter(roster, crew, 0);
}

/* They are distinct, and may be too many to compare. */
static void enter_pairs(struct roster *roster)
{
    const struct machine *machine = roster->machine;
    const struct processor *end = machine->processors + machine->processor_count;
    for (const struct processor *a = machine->processors; a < end; a++)
        for (const struct processor *b = a + 1; b < end; b++)
            if (a->access == ACCESS_USABLE && b->access == ACCESS_USABLE)
                ARENA_APPEND(roster->arena, roster->entries, roster->count)->crew =
                    (struct crew){{a, b}, .count = 2};
}

static void enter_one_of_each_kind(struct roster *roster)
{
    const struct machine *machine = roster->machine;
    for (unsigned kind = 0; kind < machine->kind_count; kind++) {
        struct crew crew = {0};
        for (size_t i = 0; i < machine->processor_count && !crew.count; i++)
            if (machine->processors[i].kind == kind &&
                machine->processors[i].access == ACCESS_USABLE)
                crew.members[crew.count++] = &machine->processors[i];
        enter(roster, crew, 0);
    }
}

static bool shares_core(const struct crew *crew, const struct processor *processor)
{
    for (size_t i = 0; i < crew->count; i++)
        if (crew->members[i]->core == processor->core)
            return true;
    return false;
}

/* A stressor on a worker's own core takes that core's time, so those CPUs come last. */
static void add_stressors(struct placement *placement, const struct machine *machine,
                          const struct crew *crew, size_t most)
{
    for (int siblings = false; siblings <= true; siblings++) {
        for (size_t i = 0; i < machine->cpu_count && placement->stressor_count < most; i++) {
            const struct processor *it = processor_of(machine, machine->cpus[i]);
            if (!is_member(crew, it) && shares_core(crew, it) == siblings)
                placement->cpus[crew->count + placement->stressor_count++] = it->cpu;
        }
    }
}

/* Of several labels that gave one crew: the one that it earns, or else the most distant. */
static enum placement_label label_of(const struct machine *machine, const struct entry *entry)
{
    enum placement_label label = crew_label(machine, &entry->crew);
    if (!entry->labels || entry->labels >> label & 1)
        return label;
    for (label = PLACE_PACKAGE; !(entry->labels >> label & 1);)
        label--;
    return label;
}

static struct placement placement_of(const struct roster *roster, const struct entry *entry,
                                     size_t stressors)
{
    const struct machine *machine = roster->machine;
    const struct crew *crew = &entry->crew;
    stressors = stressors < machine->cpu_count ? stressors : machine->cpu_count;
    struct placement placement = {
        .label = label_of(machine, entry),
        .cache_level = crew_cache_level(crew),
        .cpus = arena_alloc(roster->arena, crew->count + stressors, sizeof *placement.cpus),
        .worker_count = crew->count,
    };
    placement.also = entry->labels & ~(1U << placement.label);
    for (size_t i = 0; i < crew->count; i++) {
        placement.cpus[i] = crew->members[i]->cpu;
        if (machine->kind_count)
            *ARENA_APPEND(roster->arena, placement.kinds, placement.kind_count) =
                machine->kind_names[crew->members[i]->kind];
    }
    add_stressors(&placement, machine, crew, stressors);
    return placement;
}

static struct placements placements_of(const struct roster *roster, size_t stressors)
{
    struct placements list = {arena_alloc(roster->arena, roster->count, sizeof *list.items),
                              roster->count};
    for (size_t i = 0; i < roster->count; i++)
        list.items[i] = placement_of(roster, &roster->entries[i], stressors);
    return list;
}

/* One thread, or one CPU, stands in no relation: its run is labelled as single. */
struct placements placement_list(struct arena *arena, const struct machine *machine,
                                 const struct placement_request *request, size_t threads,
                                 size_t stressors)
{
    struct roster roster = {.arena = arena, .machine = machine};
    threads = threads < 1 ? 1 : threads < MAX_THREADS ? threads : MAX_THREADS;
    for (enum placement_label label = 0; label < PLACE_CHOICES && threads > 1; label++)
        if (request->is_all || request->labels >> label & 1)
            enter_label(&roster, label, threads, request->is_all);
    if (request->is_pairs && threads > 1)
        enter_pairs(&roster);
    if (request->is_all && threads == 1)
        enter_one_of_each_kind(&roster);
    if (roster.count == 0 && (!request->labels || threads == 1))
        enter_default(&roster, threads);
    return placements_of(&roster, stressors);
}

struct placement_offer placement_offer(struct arena *arena, const struct machine *machine,
                                       enum placement_label label)
{
    struct roster roster = {.arena = arena, .machine = machine};
    enter_label(&roster, label, 2, true);
    return (struct placement_offer){placements_of(&roster, 0),
                                    roster.count ? NULL : placement_lack(arena, machine, label)};
}
