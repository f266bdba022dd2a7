/* Placement on machines that are made up: as trees of /sys files, and at random. */
#include "tests/unit/unit.h"

#include "core/random.h"
#include "core/ranges.h"
#include "core/wire.h"
#include "harness/nodes.h"
#include "harness/placement.h"
#include "harness/units.h"
#include "results/machine.h"

#include <errno.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>

#define TEXT(...) arena_printf(&scratch, __VA_ARGS__)

static char *root;

static void start_tree(void)
{
    const char *folder = getenv("TMPDIR");
    root = TEXT("%s/ordeal-sys-XXXXXX", folder ? folder : "/tmp");
    if (!mkdtemp(root))
        abort();
}

static void put_file(const char *name, const char *text)
{
    char *path = TEXT("%s/%s", root, name);
    for (char *slash = path + strlen(root); (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        mkdir(path, 0700);
    }
    FILE *file = fopen(path, "w");
    if (!file)
        abort();
    fprintf(file, "%s\n", text);
    fclose(file);
}

static void put_cpu_file(unsigned cpu, const char *name, const char *text)
{
    put_file(TEXT("sys/devices/system/cpu/cpu%u/%s", cpu, name), text);
}

static void put_cache(unsigned cpu, unsigned index, unsigned level, const char *type,
                      const char *sharers)
{
    put_cpu_file(cpu, TEXT("cache/index%u/level", index), TEXT("%u", level));
    put_cpu_file(cpu, TEXT("cache/index%u/type", index), type);
    put_cpu_file(cpu, TEXT("cache/index%u/size", index), "512K");
    put_cpu_file(cpu, TEXT("cache/index%u/shared_cpu_list", index), sharers);
}

/* The cache for instructions is shared as widely as the last level, and must not count. */
static void put_cpu(unsigned cpu, unsigned package, const char *core, const char *l2,
                    const char *l3)
{
    put_cpu_file(cpu, "topology/thread_siblings_list", core);
    put_cpu_file(cpu, "topology/physical_package_id", TEXT("%u", package));
    put_cache(cpu, 0, 1, "Data", core);
    put_cache(cpu, 1, 1, "Instruction", l3);
    put_cache(cpu, 2, 2, "Unified", l2);
    put_cache(cpu, 3, 3, "Unified", l3);
}

static void put_node(unsigned node, const char *cpus, unsigned kibibytes)
{
    put_file(TEXT("sys/devices/system/node/node%u/cpulist", node), cpus);
    put_file(TEXT("sys/devices/system/node/node%u/meminfo", node),
             TEXT("Node %u MemTotal:  %u kB\nNode %u MemFree:  1 kB", node, kibibytes, node));
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status;
    (void)type;
    (void)walk;
    return remove(path);
}

/* Reads the tree under an affinity mask and --cpus, and removes it. */
static const struct machine *read_tree(const char *mask_list, const char *cpus)
{
    struct machine *machine = arena_alloc(&scratch, 1, sizeof *machine);
    bool *mask = arena_alloc(&scratch, MAX_CPUS, sizeof *mask);
    struct diag diag = {0};
    EXPECT(ranges_parse(mask_list, mask, MAX_CPUS));
    units_read_sysfs(machine, &scratch, root, mask);
    EXPECT(units_settle(machine, &scratch, cpus, &diag));
    nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    return machine;
}

/* Four cores in each of two packages, in pairs on an L3. The sibling of CPU n is n + 100. */
static const struct machine *two_sockets(const char *mask, const char *cpus)
{
    start_tree();
    put_file("sys/devices/system/cpu/online", "0-7,100-107");
    for (unsigned n = 0; n < 16; n++) {
        unsigned first = n % 8, pair = first & ~1U;
        const char *core = TEXT("%u,%u", first, first + 100);
        put_cpu(first + n / 8 * 100, first / 4, core, core,
                TEXT("%u-%u,%u-%u", pair, pair + 1, pair + 100, pair + 101));
    }
    put_file("sys/devices/system/node/online", "0,2,4-5");
    put_node(0, "0-3,100-103", 1024);
    put_node(2, "4-7,104-107", 0);
    put_node(4, "", 1024);
    put_node(5, "", 1024);
    put_file("proc/self/status", "Mems_allowed:\t11\nMems_allowed_list:\t0,4\nSeccomp:\t0");
    return read_tree(mask, cpus);
}

/* Two cores with SMT, and a cluster of four small ones. */
static const struct machine *hybrid(void)
{
    start_tree();
    put_file("sys/devices/system/cpu/online", "0-7");
    for (unsigned cpu = 0; cpu < 8; cpu++) {
        const char *core = cpu < 2 ? "0-1" : cpu < 4 ? "2-3" : TEXT("%u", cpu);
        put_cpu(cpu, 0, core, cpu < 4 ? core : "4-7", "0-7");
        put_cpu_file(cpu, "cpu_capacity", "1024");
    }
    put_file("sys/devices/cpu_core/cpus", "0-3");
    put_file("sys/devices/cpu_atom/cpus", "4-7");
    return read_tree("0-7", NULL);
}

/* Each run as "PHRASE WORKERS STRESSORS", or the error. */
static const char *runs(const struct machine *machine, const char *option, size_t threads,
                        size_t stressors)
{
    struct placement_request request = {0};
    struct diag diag = {0};
    EXPECT(!option || placement_parse(option, &request));
    if (!placement_check(&scratch, machine, &request, &diag))
        return TEXT("%s: %s", diag.kind == DIAG_INPUT ? "error" : "undecided", diag.message);
    struct placements list = placement_list(&scratch, machine, &request, threads, stressors);
    struct text out = text_new(&scratch);
    for (const struct placement *it = list.items; it < list.items + list.count; it++) {
        text_printf(&out, "%s%s", out.length ? " | " : "", placement_phrase(&scratch, it));
        for (size_t i = 0; i < it->worker_count + it->stressor_count; i++)
            text_printf(&out, " %s%u", i < it->worker_count ? "" : "+", it->cpus[i].number);
    }
    return out.chars;
}

static void two_sockets_have_every_placement(void)
{
    const struct machine *machine = two_sockets("0-7,100-107", NULL);
    EXPECT(machine->cores == 8 && machine->threads == 16 && machine->numa_nodes == 4);
    EXPECT(machine->processors[0].caches[2].bytes == 512 << 10 && machine->kind_count == 0);
    EXPECT_TEXT(runs(machine, "all", 2, 0),
                "smt 0 100 | cache (L3) 0 1 | core 0 2 | package (also numa) 0 4");
    EXPECT_TEXT(runs(machine, "numa", 2, 0), "numa 0 4");
    EXPECT_TEXT(runs(machine, "all", 5, 0),
                "smt 0 100 | cache (L3) 0 1 | core 0 2 1 3 | package (also numa) 0 4");
    EXPECT_TEXT(runs(machine, "smt,package", 1, 0), "single 0");
    EXPECT_TEXT(runs(two_sockets("0-7,100-107", "0,4,100"), "pairs", 3, 0),
                "package 0 4 | smt 0 100 | package 4 100");
    EXPECT_PART(runs(two_sockets("0-7,100-107", "4"), "pairs", 2, 0), "only one CPU is usable");
}

static void the_default_is_labelled_by_what_it_is(void)
{
    const struct machine *machine = two_sockets("0-7,100-107", NULL);
    EXPECT_TEXT(runs(machine, NULL, 2, 2), "cache (L3) 0 1 +2 +3");
    EXPECT_TEXT(runs(machine, NULL, 3, 0), "core 0 1 2");
    EXPECT_TEXT(runs(machine, NULL, 5, 0), "mixed 0 1 2 3 4");
    EXPECT_TEXT(runs(two_sockets("3,103", NULL), NULL, 2, 2), "smt 3 103");
    EXPECT_TEXT(runs(two_sockets("3-4", NULL), NULL, 4, 2), "package 3 4");
    EXPECT_TEXT(runs(two_sockets("104", NULL), NULL, 2, 2), "single 104");
}

static void stressors_keep_off_the_cores_of_workers(void)
{
    const struct machine *machine = two_sockets("0-2,100-102", NULL);
    EXPECT_TEXT(runs(machine, NULL, 2, 2), "cache (L3) 0 1 +2 +102");
    EXPECT_TEXT(runs(machine, "core", 2, SIZE_MAX), "core 0 2 +1 +101 +100 +102");
}

static void a_lack_names_the_limit_that_causes_it(void)
{
    const struct machine *machine = two_sockets("0-3,100-103", "0,2");
    EXPECT_TEXT(runs(machine, "smt,core", 2, 0),
                "error: no placement 'smt': the machine has two hardware threads in one core, but "
                "--cpus leaves only CPUs 0,2; the usable CPUs have core");
    EXPECT_PART(runs(machine, "numa", 1, 0), "(taskset, or a cgroup) leaves only CPUs 0-3,100-103");
    EXPECT_TEXT(runs(machine, "all", 2, 0), "core 0 2");
    EXPECT_TEXT(runs(two_sockets("3-4", NULL), "all", 2, 0), "package (also core,numa) 3 4");
    EXPECT_PART(runs(hybrid(), "package", 2, 0), "the machine does not have two packages");
}

static void a_hybrid_runs_each_pairing_of_kinds(void)
{
    const struct machine *machine = hybrid();
    EXPECT_TEXT(runs(machine, "all", 2, 0),
                "smt (performance) 0 1 | cache (L2, efficiency; also core) 4 5 | "
                "core (L3, performance) 0 2 | core (L3, performance+efficiency) 0 4");
    EXPECT_PART(runs(machine, "all", 5, 0), "core (L3, performance+efficiency) 0 4 2 5 6");
    EXPECT_TEXT(runs(machine, "core", 2, 0), "core (L3, performance) 0 2");
    EXPECT_TEXT(runs(machine, "all", 1, 0), "single (performance) 0 | single (efficiency) 4");
}

static const char *kinds_of(const char *const *capacities, unsigned count)
{
    start_tree();
    for (unsigned cpu = 0; cpu < count; cpu++)
        put_cpu_file(cpu, "cpu_capacity", capacities[cpu]);
    const struct machine *machine = read_tree(TEXT("0-%u", count - 1), NULL);
    struct text out = text_new(&scratch);
    for (size_t i = 0; i < count && machine->kind_count; i++)
        text_printf(&out, "%s ", machine->kind_names[machine->processors[i].kind]);
    return out.chars;
}

static void kinds_follow_capacity(void)
{
    EXPECT_TEXT(kinds_of((const char *[]){"380", "760", "1002", "1024"}, 4),
                "efficiency middle performance performance ");
    EXPECT_TEXT(kinds_of((const char *[]){"1024", "", "446"}, 3),
                "performance unknown efficiency ");
    EXPECT_TEXT(kinds_of((const char *[]){"1024", "1002", ""}, 3), "");
}

static void without_sys_each_cpu_is_a_core(void)
{
    start_tree();
    const struct machine *machine = read_tree("2,9000", NULL);
    EXPECT_TEXT(runs(machine, "all", 2, 0), "core 2 9000");
    EXPECT_PART(runs(machine, "numa", 2, 0), "does not say whether it has CPUs in two NUMA nodes");
}

/* A tree with random branching: going down the list, each CPU starts new parts from some level. */
static const struct machine *random_machine(struct random *random)
{
    struct machine *machine = arena_alloc(&scratch, 1, sizeof *machine);
    struct processor next = {.strength = 1024};
    for (unsigned cpu = 0, count = 1 + (unsigned)(random_next(random) % 24); cpu < count; cpu++) {
        uint64_t level = cpu ? random_next(random) % 16 : 0;
        next.cpu = (struct cpu){3 * cpu, next.cpu.numa_node + (level < 2)};
        next.package += level < 1;
        for (unsigned i = 0; i < 3; i++)
            if (level < 9 - 3 * i)
                next.caches[i] = (struct cache){true, next.cpu.number, 0};
        if (level < 10) {
            next.core = next.cpu.number;
            next.strength = 1024U >> random_next(random) % 2;
        }
        next.access = cpu && random_next(random) % 4 == 0 ? ACCESS_NOT_IN_MASK : ACCESS_USABLE;
        *ARENA_APPEND(&scratch, machine->processors, machine->processor_count) = next;
    }
    struct diag diag = {0};
    EXPECT(units_settle(machine, &scratch, NULL, &diag));
    return machine;
}

static unsigned true_labels(const struct processor *a, const struct processor *b)
{
    bool apart = a->core != b->core;
    return (unsigned)(!apart << PLACE_SMT |
                      (apart && processors_shared_level(a, b)) << PLACE_CACHE |
                      apart << PLACE_CORE | (a->cpu.numa_node != b->cpu.numa_node) << PLACE_NUMA |
                      (a->package != b->package) << PLACE_PACKAGE);
}

static unsigned labels_of_any_pair(const struct machine *machine)
{
    unsigned labels = 0;
    for (size_t i = 0; i < machine->cpu_count; i++)
        for (size_t j = 0; j < i; j++)
            labels |= true_labels(&machine->processors[machine->cpus[i].number / 3],
                                  &machine->processors[machine->cpus[j].number / 3]);
    return labels;
}

/* Returns the labels that it claims. */
static unsigned expect_true(const struct machine *machine, const struct placement *placement)
{
    unsigned claimed = (1U << placement->label | placement->also) & ((1U << PLACE_CHOICES) - 1);
    EXPECT((placement->label == PLACE_SINGLE) == (placement->worker_count == 1));
    for (size_t i = 0; i < placement->worker_count + placement->stressor_count; i++) {
        const struct processor *a = &machine->processors[placement->cpus[i].number / 3];
        EXPECT(a->access == ACCESS_USABLE);
        for (size_t j = 0; j < i; j++) {
            const struct processor *b = &machine->processors[placement->cpus[j].number / 3];
            EXPECT(a != b && (i >= placement->worker_count || !(claimed & ~true_labels(a, b))));
        }
    }
    return claimed;
}

static void labels_are_true_and_none_is_missed(void)
{
    struct random random = {1};
    for (unsigned round = 0; round < 2000; round++) {
        const struct machine *machine = random_machine(&random);
        size_t threads = 2 + round % 5;
        struct placements all = placement_list(
            &scratch, machine, &(struct placement_request){.is_all = true}, threads, 2);
        unsigned claimed = 0;
        for (size_t i = 0; i < all.count; i++) {
            EXPECT(all.items[i].worker_count <= threads);
            claimed |= expect_true(machine, &all.items[i]);
        }
        EXPECT(all.count > 0 && claimed == labels_of_any_pair(machine));
        struct placement_request one = {.labels = round % 6 ? 1U << round / 6 % PLACE_CHOICES : 0};
        struct placements named = placement_list(&scratch, machine, &one, threads, 2);
        if (EXPECT(named.count == !(one.labels & ~claimed)) && named.count)
            expect_true(machine, named.items);
    }
}

static const char *memory_answer(const struct machine *machine, const char *option)
{
    struct memory_request request;
    struct diag diag = {0};
    if (!memory_request_parse(option, &request))
        return "bad";
    return nodes_check(&scratch, machine, &request, &diag)
               ? memory_request_string(&scratch, &request)
               : TEXT("%s", diag.message);
}

static void memory_requests_are_checked_against_the_nodes(void)
{
    struct machine machine = *two_sockets("0-7", NULL);
    machine.is_foreign = true;
    EXPECT_TEXT(memory_answer(&machine, "4,0"), "bind:0,4");
    EXPECT_TEXT(memory_answer(&machine, "interleave:0,4"), "interleave:0,4");
    EXPECT_PART(memory_answer(&machine, "bind:2"), "node 2 has no memory; this process may use "
                                                   "nodes 0,4");
    EXPECT_PART(memory_answer(&machine, "4-5"), "node 5 is not allowed by the cgroup");
    EXPECT_PART(memory_answer(&machine, "interleave:0-1"), "node 1 does not exist");
    const char *const bad[] = {"", "bind", "bind:", "local:0", "1-0", "1024", "-1", "0,", "bind:x"};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        EXPECT_TEXT(memory_answer(&machine, bad[i]), "bad");
    EXPECT_PART(memory_answer(hybrid(), "interleave"), "the kernel lists no NUMA nodes");
}

static void the_kernel_has_the_last_word_on_memory(void)
{
    enum {
        BYTES = 2 << 20
    };
    char *pages = mmap(NULL, BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    struct memory_request request;
    struct diag diag = {0};
    EXPECT(pages != MAP_FAILED && memory_request_parse("1023", &request));
    EXPECT(!nodes_apply(&(struct machine){0}, &request, pages, BYTES, &diag));
    EXPECT_PART(diag.message, "cannot apply --memory: mbind: ");

    struct residence residence;
    nodes_locate(pages, BYTES, &residence);
    EXPECT(!memchr(residence.nodes, true, MAX_NODES));
    pages[BYTES - 1] = 1;
    nodes_locate(pages, BYTES, &residence);
    EXPECT(residence.is_known ? memchr(residence.nodes, true, MAX_NODES) != NULL
                              : residence.error == ENOSYS || residence.error == EPERM);
    munmap(pages, BYTES);
}

static void placements_and_machines_cross_the_wire(void)
{
    struct machine machine = *hybrid(), far_machine = {0};
    struct placement_request all = {.is_all = true};
    struct placement sent = placement_list(&scratch, &machine, &all, 2, 2).items[1], got = {0};
    sent.memory = (struct residence){true, 0, {[3] = true}};
    struct text bytes = text_new(&scratch);
    struct wire wire = wire_writer(&bytes);
    wire_placement(&wire, &sent);
    wire_machine(&wire, &machine);
    wire = wire_reader(&scratch, bytes.chars, bytes.length);
    wire_placement(&wire, &got);
    wire_machine(&wire, &far_machine);
    EXPECT(wire_is_whole(&wire));
    struct text json = text_new(&scratch);
    put_placement_members(&json, &got);
    EXPECT_TEXT(json.chars, "\"placement\":\"cache\",\"also\":[\"core\"],\"cpus\":[4,5],"
                            "\"numa_nodes\":[null,null],\"cache_level\":2,"
                            "\"core_kinds\":[\"efficiency\",\"efficiency\"],\"stress_cpus\":[0,2],"
                            "\"memory_nodes\":[3],\"memory_nodes_reason\":null");
    EXPECT_TEXT(runs(&far_machine, "all", 3, 2), runs(&machine, "all", 3, 2));
}

void placement_tests(void)
{
    RUN(two_sockets_have_every_placement);
    RUN(the_default_is_labelled_by_what_it_is);
    RUN(stressors_keep_off_the_cores_of_workers);
    RUN(a_lack_names_the_limit_that_causes_it);
    RUN(a_hybrid_runs_each_pairing_of_kinds);
    RUN(kinds_follow_capacity);
    RUN(without_sys_each_cpu_is_a_core);
    RUN(labels_are_true_and_none_is_missed);
    RUN(memory_requests_are_checked_against_the_nodes);
    RUN(the_kernel_has_the_last_word_on_memory);
    RUN(placements_and_machines_cross_the_wire);
}
