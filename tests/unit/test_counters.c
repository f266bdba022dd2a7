/* The arithmetic of counters, the names of events, and one thread's readings. */
#include "tests/unit/unit.h"

#include "core/wire.h"
#include "harness/counters_sources.h"
#include "results/counters.h"

#include <linux/perf_event.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* A child with one event and one worker, or two that read the same. */
static struct counter_readings child_of(size_t workers, struct counter_sample sample,
                                        uint64_t switches)
{
    struct counter_sample samples[] = {sample, sample}, others[] = {{switches, 0, 0}, {0}};
    struct counter event = {"e", .source = COUNTER_FROM_PERF, .event = "r0001",
                            .samples = arena_copy(&scratch, samples, 2, sizeof sample),
                            .worker_count = workers};
    struct counter switched = {"context-switches", .worker_count = workers,
                               .samples = arena_copy(&scratch, others, 2, sizeof sample)};
    return (struct counter_readings){
        arena_copy(&scratch, &event, 1, sizeof event), 1, switched,
        .migrations = {"cpu-migrations", .unavailable = "no accounts"}};
}

static const char *json_of(const struct counter_readings *readings)
{
    struct text out = text_new(&scratch);
    put_counters(&out, readings, 1);
    return out.chars;
}

static void multiplexed_counts_are_scaled_after_summing(void)
{
    struct counter_readings sum = {0}, crashed = {0};
    struct counter_readings starved = child_of(1, (struct counter_sample){0, 100, 0}, 1);
    struct counter_readings served = child_of(2, (struct counter_sample){30, 300, 100}, 2);
    counters_add(&scratch, &sum, &starved);
    EXPECT_PART(json_of(&sum), "never scheduled");
    EXPECT_PART(json_of(&sum), "\"total\":null,\"workers\":null");
    counters_add(&scratch, &sum, &crashed);
    counters_add(&scratch, &sum, &served);
    EXPECT_PART(json_of(&sum),
                "\"total\":210,\"workers\":[120,90],\"multiplexed\":true,\"coverage\":0.285714");
    EXPECT(counter_total(&sum.switches) == 3);
    EXPECT(served.events->samples->enabled == 300);
}

static void one_childs_failure_spoils_the_sum(void)
{
    struct counter_readings sum = {0}, good = child_of(1, (struct counter_sample){5, 0, 0}, 0);
    struct counter_readings bad = child_of(1, (struct counter_sample){0}, 0);
    bad.events->unavailable = "busy";
    counters_add(&scratch, &sum, &good);
    counters_add(&scratch, &sum, &bad);
    counters_add(&scratch, &sum, &good);
    EXPECT_PART(json_of(&sum), "\"status\":\"unavailable\",\"reason\":\"busy\"");
    EXPECT_TEXT(json_of(&(struct counter_readings){0}),
                "\"counters\":[],\"context_switches\":null,\"migrations\":null,"
                "\"lost_seconds\":null,\"disturbed\":null");
}

/* A bundle's sums arrive by the wire, with lists that have no room. */
static void a_sum_shares_no_memory(void)
{
    struct counter_sample neighbour = {.count = 7};
    struct counter_readings sum = {.switches.samples = &neighbour};
    struct counter_readings part = child_of(1, (struct counter_sample){5, 0, 0}, 2);
    char name[] = "mine";
    part.events->name = name;
    counters_add(&scratch, &sum, &part);
    name[0] = 'w';
    EXPECT(neighbour.count == 7 && counter_total(&sum.switches) == 2);
    EXPECT_TEXT(sum.events->name, "mine");
}

static void disturbance_goes_by_time_lost(void)
{
    struct counter_readings few = child_of(2, (struct counter_sample){30, 0, 0}, 4);
    struct counter_readings many = child_of(2, (struct counter_sample){30, 0, 0}, 60);
    few.lost_seconds = 0.001;
    many.lost_seconds = 0.5;
    EXPECT(!counters_show_disturbance(&few, 0.001));
    EXPECT(!counters_show_disturbance(&many, 10));
    struct text out = text_new(&scratch);
    report_counters(&out, &many, &many, 40, 1);
    EXPECT_TEXT(out.chars,
                "  per iteration: 1.5 e\n  disturbed: 500 ms off the CPU, 60 context switches\n");
    few.migrations = few.switches;
    EXPECT(counters_show_disturbance(&few, 10));
}

static void readings_cross_the_wire(void)
{
    struct counter_readings sent = child_of(2, (struct counter_sample){30, 300, 100}, 2);
    struct text bytes = text_new(&scratch);
    struct wire wire = wire_writer(&bytes);
    wire_counters(&wire, &sent);
    for (size_t size = 0; size <= bytes.length; size++) {
        struct counter_readings got = {0};
        wire = wire_reader(&scratch, bytes.chars, size);
        wire_counters(&wire, &got);
        EXPECT(wire_is_whole(&wire) == (size == bytes.length));
        if (size == bytes.length)
            EXPECT_TEXT(json_of(&got), json_of(&sent));
    }
}

static void names_have_the_kernels_codes(void)
{
    static const struct {
        const char *name;
        uint32_t type;
        uint64_t config;
    } cases[] = {
        {"cycles:u", PERF_TYPE_HARDWARE, 0},
        {"PAPI_TOT_INS", PERF_TYPE_HARDWARE, 1},
        {"perf::PERF_COUNT_HW_CACHE_MISSES", PERF_TYPE_HARDWARE, 3},
        {"branch-misses", PERF_TYPE_HARDWARE, 5},
        {"perf::TASK-CLOCK", PERF_TYPE_SOFTWARE, 1},
        {"PAPI_L1_LDM", PERF_TYPE_HW_CACHE, 0x10000},
        {"LLC-stores", PERF_TYPE_HW_CACHE, 0x102},
        {"node-prefetch-misses", PERF_TYPE_HW_CACHE, 0x10206},
        {"r1000002C3", PERF_TYPE_RAW, 0x1000002c3},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct event_meaning meaning;
        EXPECT(event_look_up(&scratch, cases[i].name, &meaning) && meaning.perf_name &&
               meaning.perf.type == cases[i].type && meaning.perf.config[0] == cases[i].config);
    }
}

static void expect_made_up_pmu(const char *folder)
{
    static const char *const same[] = {"clears", "unit/clears/",
                                       "unit/event=0x1c3,umask=2,exact/u"};
    static const char *const wrong[] = {"other",        "unit/other/",    "unit/umask=256/",
                                        "unit/umask=/", "unit/umask=1x/", "unit/clears/k"};
    struct event_meaning meaning;
    for (size_t i = 0; i < COUNT_OF(same); i++)
        EXPECT(event_in_sysfs(&scratch, folder, same[i], &meaning) && meaning.perf.type == 9 &&
               meaning.perf.config[0] == 0x1000002c3 && meaning.perf.config[1] == 8);
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        EXPECT(!event_in_sysfs(&scratch, folder, wrong[i], &meaning));
    EXPECT(event_in_sysfs(&scratch, folder, "absent/clears/", &meaning) && meaning.no_perf);
}

static void sysfs_describes_events(void)
{
    static const char *const files[][2] = {
        {"unit"},
        {"unit/events"},
        {"unit/format"},
        {"unit/type", "9\n"},
        {"unit/events/clears", "event=0x1c3,umask=0x02,exact\n"},
        {"unit/format/event", "config:0-7,32-35\n"},
        {"unit/format/umask", "config:8-15\n"},
        {"unit/format/exact", "config1:3\n"},
    };
    char folder[] = P_tmpdir "/ordeal-XXXXXX";
    if (!EXPECT(mkdtemp(folder)))
        return;
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        const char *path = arena_printf(&scratch, "%s/%s", folder, files[i][0]);
        FILE *file = files[i][1] ? fopen(path, "w") : NULL;
        EXPECT(file ? fputs(files[i][1], file) >= 0 && fclose(file) == 0 : mkdir(path, 0700) == 0);
    }
    expect_made_up_pmu(folder);
    for (size_t i = COUNT_OF(files); i-- > 0;)
        remove(arena_printf(&scratch, "%s/%s", folder, files[i][0]));
    remove(folder);
}

static void fault_pages(size_t count)
{
    size_t size = (size_t)sysconf(_SC_PAGESIZE);
    for (size_t i = 0; i < count; i++) {
        char *page = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        *(volatile char *)page = 1;
        munmap(page, size);
    }
}

/* Returns how many CPUs the thread went to. */
static uint64_t visit_two_cpus(void)
{
    cpu_set_t allowed, one;
    uint64_t visited = 0;
    sched_getaffinity(0, sizeof allowed, &allowed);
    for (size_t cpu = 0; cpu < CPU_SETSIZE && visited < 2; cpu++) {
        CPU_ZERO(&one);
        CPU_SET(cpu, &one);
        visited += CPU_ISSET(cpu, &allowed) && sched_setaffinity(0, sizeof one, &one) == 0;
    }
    sched_setaffinity(0, sizeof allowed, &allowed);
    return visited;
}

static void only_what_is_between_start_and_stop_counts(void)
{
    struct diag diag = {0};
    struct thread_counters counters;
    struct counter_readings readings = {0};
    counters_open(&counters, counters_choose(&scratch, "page-faults", false, &diag));
    fault_pages(1000);
    counters_start(&counters);
    fault_pages(100);
    uint64_t visited = visit_two_cpus();
    usleep(10000);
    counters_stop(&counters);
    fault_pages(1000);
    counters_gather(&scratch, &readings, &counters);
    if (!EXPECT(readings.event_count == 1))
        return;
    uint64_t faults = counter_total(readings.events);
    EXPECT(counter_unavailable(readings.events) || (faults >= 100 && faults < 1000));
    EXPECT(counter_total(&readings.switches) >= 1);
    EXPECT(readings.migrations.unavailable || counter_total(&readings.migrations) >= visited - 1);
}

void counters_tests(void)
{
    RUN(multiplexed_counts_are_scaled_after_summing);
    RUN(one_childs_failure_spoils_the_sum);
    RUN(a_sum_shares_no_memory);
    RUN(disturbance_goes_by_time_lost);
    RUN(readings_cross_the_wire);
    RUN(names_have_the_kernels_codes);
    RUN(sysfs_describes_events);
    RUN(only_what_is_between_start_and_stop_counts);
}
