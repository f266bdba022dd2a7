/* Kernels, medians and sweeps. Nothing here is timed. */
#include "tests/unit/unit.h"

#include "generator/costing.h"
#include "generator/kernels.h"
#include "generator/menu.h"
#include "harness/plan.h"
#include "results/costs.h"

#include <math.h>
#include <string.h>

enum {
    ALL = 0xff,
    COPIES = 16
};

static const struct mapping *mapping_named(const char *name)
{
    return mapping_load(&scratch, name, &(struct diag){0});
}

static size_t count_of_word(const struct test *test, const char *word)
{
    size_t count = 0;
    for (size_t i = 0; test && i < test->threads->instruction_count; i++)
        count += strncasecmp(test->threads->instructions[i].text.start, word, strlen(word)) == 0;
    return count;
}

static void a_kernel_has_its_operation_sixteen_times(void)
{
    static const struct {
        const char *mapping;
        enum operation operation;
        enum ordering ordering;
        const char *word;
    } rows[] = {
        {"x86", OPERATION_STORE, ORDERING_SEQ_CST, "mfence"},
        {"x86", OPERATION_TRYLOCK, ORDERING_PLAIN, "lock cmpxchg"},
        {"aarch64", OPERATION_LOAD, ORDERING_ACQUIRE, "ldar"},
        {"aarch64", OPERATION_COMPARE_EXCHANGE, ORDERING_RELEASE, "stlxr"},
        {"aarch64", OPERATION_LOCK, ORDERING_PLAIN, "stlr"},
        {"riscv-psabi", OPERATION_FETCH_ADD, ORDERING_SEQ_CST, "amoadd.w.aqrl"},
        {"power-leading", OPERATION_FENCE, ORDERING_RELEASE, "lwsync"},
    };
    for (size_t i = 0; i < 2 * COUNT_OF(rows); i++) {
        struct kernel_order order = {mapping_named(rows[i / 2].mapping), rows[i / 2].operation,
                                     rows[i / 2].ordering, .has_pending_store = i % 2};
        struct kernel kernel = kernel_write(&scratch, order, &(struct diag){0});
        EXPECT(count_of_word(kernel.test, rows[i / 2].word) == COPIES);
        EXPECT(kernel.workload.copies == COPIES);
        EXPECT(__builtin_popcount(kernel.workload.shared) == 1 + order.has_pending_store);
    }
}

static void each_fence_stands_before_each_load(void)
{
    for (const struct arch *const *arch = arch_all; *arch; arch++) {
        const struct strengthener *all = (*arch)->strengthener;
        struct kernel_order order = {mapping_named((*arch)->default_mapping), OPERATION_LOAD,
                                     .ordering = ORDERING_PLAIN};
        for (size_t i = 0; i < 2 * all->remedy_count; i++) {
            order.fence = &all->remedies[i / 2];
            order.has_pending_store = i % 2;
            if (order.fence->kind != REMEDY_FENCE)
                continue;
            struct kernel kernel = kernel_write(&scratch, order, &(struct diag){0});
            const char *text = order.fence->text ? order.fence->text : "lock add";
            EXPECT(count_of_word(kernel.test, text) == COPIES);
            EXPECT(__builtin_popcount(kernel.workload.shared) == 1 + order.has_pending_store);
        }
    }
}

static size_t count_in_group(const struct cost_sheet *sheet, enum cost_group group)
{
    size_t count = 0;
    for (size_t i = 0; i < sheet->cost_count; i++)
        count += sheet->costs[i].group == group;
    return count;
}

static void every_row_of_every_mapping_has_a_kernel(void)
{
    for (const char *const *name = mapping_shipped_names(&scratch); *name; name++) {
        const struct mapping *mapping = mapping_named(*name);
        struct costing costing = {&scratch, mapping->dialect->arch, &mapping, 1,
                                  .sheet.groups = 1U << COST_MAPPING | 1U << COST_REMEDY};
        costing_list(&costing);
        size_t rows = 0;
        for (size_t i = 0; i < mapping->row_count; i++)
            rows += !mapping->rows[i]->is_absent;
        EXPECT(count_in_group(&costing.sheet, COST_MAPPING) == 2 * rows);
        EXPECT(count_in_group(&costing.sheet, COST_REMEDY) ==
               costing.arch->strengthener->remedy_count);
        for (size_t i = 0; i < costing.sheet.gauge_count; i++)
            EXPECT(!costing.sheet.gauges[i].unmeasured);
    }
}

/* The ranks are those of the tables of the sign test. */
static void a_median_has_the_interval_of_its_ranks(void)
{
    static const struct {
        size_t count, low_rank;
    } rows[] = {{1, 0}, {5, 0}, {6, 1}, {9, 2}, {15, 4}, {20, 6}, {100, 40}, {10000, 4902}};
    for (size_t r = 0; r < COUNT_OF(rows); r++) {
        size_t count = rows[r].count;
        double *samples = arena_alloc(&scratch, count, sizeof *samples);
        for (size_t i = 0; i < count; i++)
            samples[i] = (double)(count - i);
        struct median median = median_of(samples, count);
        EXPECT(median.is_known && median.value == (double)(count + 1) / 2);
        EXPECT(median.has_interval == (rows[r].low_rank > 0));
        EXPECT(!median.has_interval || (median.low == (double)rows[r].low_rank &&
                                        median.high == (double)(count + 1 - rows[r].low_rank)));
    }
    EXPECT(!median_of(NULL, 0).is_known);
}

static void a_cost_is_paired_with_its_baseline_in_its_dearest_place(void)
{
    struct gauge gauges[] = {{.samples = (double[]){1, 2, 10}, .sample_count = 3},
                             {.samples = (double[]){2, 3, 11}, .sample_count = 3},
                             {.samples = (double[]){3, 6, 30}, .sample_count = 3}};
    struct cost cost = {.gauge = 1, .gauge_count = 2, .baseline = "plain"};
    struct cost_sheet sheet = {.gauges = gauges, .gauge_count = 3};
    struct cost_figures figures = cost_figures_of(&scratch, &sheet, &cost);
    EXPECT(figures.gauge == &gauges[2] && figures.nanoseconds.value == 6);
    EXPECT(figures.relative.value == 3 && figures.added.value == 4);

    gauges[1] = (struct gauge){.unmeasured = "it crashed", .has_failed = true};
    figures = cost_figures_of(&scratch, &sheet, &cost);
    EXPECT(figures.gauge == &gauges[1] && !figures.nanoseconds.is_known && !figures.added.is_known);
}

static double rate_in(const struct stratum *stratum)
{
    return (double)stratum->count / (double)stratum->trials;
}

/* On this machine the outcome needs P1 to start 128 ticks late, and a store that misses. */
static void a_sweep_finds_what_matters_and_nothing_else(void)
{
    struct plan_frame frame = {ALL, ALL, 2, 2, 2, .latency = 200};
    struct sensitivity seen = {0};
    struct random random = {1};
    struct plan plan = {0};
    for (unsigned batch = 0; batch < 40000; batch++) {
        plan_sweep(&frame, &random, &plan);
        const struct lane_plan *first = &plan.lanes[plan.order[0] != 0];
        const struct lane_plan *second = &plan.lanes[plan.order[0] == 0];
        bool hits = second->offset - first->offset == 128 && (first->ballast || first->has_decoy);
        plan_stratify(&frame, &plan, hits, 1, &seen);
    }
    for (size_t i = 0; i < OFFSET_COUNT; i++)
        EXPECT(seen.offsets[i].trials > 1500 &&
               (seen.offsets[i].count > 0) == (sensitivity_offsets[i] == 128));
    for (size_t kind = 0; kind < STRESS_COUNT; kind++) {
        double without = rate_in(&seen.stress[kind][0]), with = rate_in(&seen.stress[kind][1]);
        EXPECT(seen.stress[kind][1].trials > 19000 && seen.stress[kind][0].trials > 19000);
        EXPECT(kind == STRESS_MISSES ? without == 0 && with > 0.03 : fabs(with - without) < 0.005);
    }
    EXPECT(sensitivity_offsets[sensitivity_offset_index(-9999)] == -2048);
    EXPECT(sensitivity_offsets[sensitivity_offset_index(170)] == 192);
}

void cost_tests(void)
{
    RUN(a_kernel_has_its_operation_sixteen_times);
    RUN(each_fence_stands_before_each_load);
    RUN(every_row_of_every_mapping_has_a_kernel);
    RUN(a_median_has_the_interval_of_its_ranks);
    RUN(a_cost_is_paired_with_its_baseline_in_its_dearest_place);
    RUN(a_sweep_finds_what_matters_and_nothing_else);
}
