/* What the harness must get right whatever the plan: folding, layout, reset and counting. */
#include "tests/unit/unit.h"

#include "harness/runner.h"

#include <string.h>

enum {
    PLANS = 300,
    ALL = 0xff
};

static struct planner planner_for(size_t threads, size_t locations, size_t workers)
{
    return (struct planner){{4}, ALL, ALL, threads, locations, workers, .latency = 200};
}

static void folding_runs_each_thread_once_in_every_order(void)
{
    struct planner planner = planner_for(4, 2, 2);
    struct outcomes foldings = outcomes_new(&scratch, 1);
    struct plan plan = {0};
    for (int i = 0; i < 10 * PLANS; i++) {
        plan_draw(&planner, &plan);
        uint64_t seen = 0, key = plan.share[1];
        for (size_t t = 0; t < 4; t++) {
            seen |= 1U << plan.order[t];
            key = key * 4 + plan.order[t];
        }
        EXPECT(seen == 0xf && plan.share[0] == 0 && plan.share[2] == 4);
        EXPECT(plan.share[1] > 0 && plan.share[1] < 4);
        outcomes_add(&foldings, &key, 1);
    }
    EXPECT(foldings.count == 72); /* 4! orders, cut in one of three places */
}

static void plans_follow_the_seed_and_the_switches(void)
{
    struct planner a = planner_for(2, 2, 2), b = a, other = a, quiet = a;
    other.random.state++;
    quiet.stress = quiet.noise = 0;
    unsigned differences = 0;
    for (int i = 0; i < PLANS; i++) {
        struct plan first = {0}, second = {0}, third = {0}, plain = {0};
        plan_draw(&a, &first);
        plan_draw(&b, &second);
        plan_draw(&other, &third);
        plan_draw(&quiet, &plain);
        EXPECT(first.count == second.count && first.period == second.period &&
               first.offsets[1] == second.offsets[1]);
        differences += first.offsets[1] != third.offsets[1];
        EXPECT(!plain.period && !plain.offsets[0] && !plain.interleaved &&
               !plain.locations[1].owner && !plain.threads[0].has_gaps &&
               !plain.threads[0].has_decoy && !plain.threads[0].pause);
    }
    EXPECT(differences > PLANS / 2);
}

static void claim(const struct memory *memory, unsigned char *claimed, const unsigned char *at,
                  size_t size)
{
    size_t offset = (size_t)(at - memory->start);
    if (EXPECT(offset + size <= memory->size) && EXPECT(!memchr(claimed + offset, 1, size)))
        memset(claimed + offset, 1, size);
}

static void check_instance(const struct memory *memory, const struct layout *layout, size_t n,
                           unsigned char *claimed)
{
    const struct test *test = memory->test;
    for (size_t i = 0; i < test->location_count; i++) {
        const unsigned char *copy = series_at(layout->locations[i], n);
        EXPECT((uintptr_t)copy % test->locations[i].type.size == 0);
        claim(memory, claimed, copy, location_size(&test->locations[i]));
    }
    for (size_t t = 0; t < test->thread_count; t++)
        if (layout->decoys[t].base)
            claim(memory, claimed, series_at(layout->decoys[t], n), 1);
    uint64_t pointer;
    memcpy(&pointer, series_at(layout->locations[3], n), sizeof pointer);
    EXPECT(*series_at(layout->locations[0], n) == 7 && *series_at(layout->locations[1], n) == 0);
    EXPECT(pointer == (uintptr_t)series_at(layout->locations[2], n) + 2);
}

static void instances_are_apart_aligned_and_reset(void)
{
    const struct test *test =
        test_of("X86_64 t { char a=7; long b; short c[50]; int *p=&c[1]; } P0 | P1; locations [a]");
    struct planner planner = planner_for(2, test->location_count, 2);
    struct memory memory;
    struct diag diag = {0};
    if (!EXPECT(memory_map(&memory, test, false, &diag)))
        return;
    unsigned char *claimed = arena_alloc(&scratch, memory.size, 1);
    struct plan plan = {0};
    struct layout layout;
    for (int i = 0; i < PLANS; i++) {
        plan_draw(&planner, &plan);
        memory_lay_out(&memory, &plan, &layout);
        memset(memory.start, 0xee, layout.extent);
        memset(claimed, 0, layout.extent);
        memory_reset(&memory, &plan, &layout, 0);
        memory_reset(&memory, &plan, &layout, 1);
        for (size_t n = 0; n < plan.count; n++)
            check_instance(&memory, &layout, n, claimed);
    }
    memory_unmap(&memory);
}

/* Far more states than the cache has entries, and values on both sides of what packs. */
static void the_tally_counts_every_instance_exactly(void)
{
    const struct test *test = test_of("X86_64 t { long x; int8_t y; } P0; exists (x=1 /\\ y=-1)");
    int64_t xs[BATCH_MAX];
    int8_t ys[BATCH_MAX];
    struct layout layout = {
        .locations = {{(uintptr_t)xs, sizeof *xs}, {(uintptr_t)ys, sizeof *ys}}};
    struct outcomes expected = outcomes_new(&scratch, 2);
    struct random random = {5};
    struct tally tally;
    tally_init(&tally, &scratch, test, NULL);
    for (unsigned batch = 0; batch < 60; batch++) {
        uint64_t hits = 0;
        for (size_t n = 0; n < BATCH_MAX; n++) {
            xs[n] =
                random_below(&random, 1U << batch % 10) + (batch % 3 == 0 && n == 9 ? 1 << 16 : 0);
            ys[n] = (int8_t)((int)random_below(&random, 4) - 2);
            outcomes_add(&expected, (uint64_t[]){(uint64_t)xs[n], (uint64_t)ys[n]}, 1);
            hits += xs[n] == 1 && ys[n] == -1;
        }
        EXPECT(tally_batch(&tally, &layout, 0, 100) +
                   tally_batch(&tally, &layout, 100, BATCH_MAX) ==
               hits);
    }
    tally_flush(&tally);
    EXPECT(tally.states.count == expected.count && expected.count > 1 << TALLY_CACHE_BITS);
    for (size_t i = 0; i < expected.count; i++) {
        size_t found = outcomes_find(&tally.states, outcomes_state(&expected, i));
        EXPECT(found != OUTCOME_ABSENT && tally.states.counts[found] == expected.counts[i]);
    }
}

/* On a made-up machine where only interleaved layouts, one plan in seven, reach the condition. */
static void the_tuner_replays_what_works_and_keeps_exploring(void)
{
    struct tuner *tuner = arena_alloc(&scratch, 1, sizeof *tuner);
    tuner->planner = planner_for(2, 2, 2);
    struct plan plan = {0};
    unsigned good = 0, fresh = 0, batches = 10 * PLANS;
    for (unsigned i = 0; i < batches; i++) {
        size_t choice = tuner_choose(tuner, &plan);
        tuner_learn(tuner, &plan, choice, (struct effort){1e-5, 100, plan.interleaved ? 10 : 0});
        good += plan.interleaved;
        fresh += choice == TUNER_FRESH;
    }
    EXPECT(good > batches * 6 / 10);
    EXPECT(fresh >= batches / 3);
}

void harness_tests(void)
{
    RUN(folding_runs_each_thread_once_in_every_order);
    RUN(plans_follow_the_seed_and_the_switches);
    RUN(instances_are_apart_aligned_and_reset);
    RUN(the_tally_counts_every_instance_exactly);
    RUN(the_tuner_replays_what_works_and_keeps_exploring);
}
