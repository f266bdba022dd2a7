/* The search, profiles, the budget and the statistics, on made-up machines. */
#include "tests/unit/unit.h"

#include "harness/budget.h"
#include "harness/profile.h"
#include "harness/tuner.h"
#include "results/statistics.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    BATCHES = 20000,
    ALL = 0xff,
    COMMON = 1,
    RARE = 3
};

static const double BATCH_SECONDS = 1e-5;

struct trial {
    struct tuner *tuner;
    struct census census;
    struct random noise;
    uint64_t sought, rare;
    unsigned activities[ACTIVITY_COUNT];
};

static struct trial *start_trial(enum search search)
{
    struct trial *trial = arena_alloc(&scratch, 1, sizeof *trial);
    struct tuner *tuner = trial->tuner = arena_alloc(&scratch, 1, sizeof *tuner);
    trial->census = census_new(&scratch);
    tuner->frame = (struct plan_frame){ALL, ALL, 2, 2, 2, .latency = 200};
    tuner->search = search;
    tuner->horizon = BATCHES * BATCH_SECONDS;
    tuner->random.state = 1;
    tuner->champions.census = &trial->census;
    return trial;
}

/* A machine says how often a plan reaches the condition, and a rare state, in a batch. */
static void run_trial(struct trial *trial, uint64_t (*sought)(const struct plan *plan),
                      uint64_t (*rare)(const struct plan *plan))
{
    struct plan plan = {0};
    for (unsigned batch = 0; batch < BATCHES; batch++) {
        struct choice choice = tuner_choose(trial->tuner, &plan);
        struct yield yields[] = {{census_enter(&trial->census, COMMON, 0), 100}, {0, rare(&plan)}};
        uint64_t hits = sought(&plan) * (80 + random_below(&trial->noise, 41)) / 100;
        struct batch_result result = {BATCH_SECONDS, hits, yields, yields[1].count ? 2 : 1, 100};
        yields[1].state = yields[1].count ? census_enter(&trial->census, RARE, 0) : 0;
        for (size_t i = 0; i < result.yield_count; i++)
            census_count(&trial->census, yields[i].state, yields[i].count, 100);
        tuner_learn(trial->tuner, &plan, choice, &result);
        trial->sought += hits;
        trial->rare += yields[1].count;
        trial->activities[choice.activity]++;
    }
}

static uint64_t never(const struct plan *plan)
{
    (void)plan;
    return 0;
}

/* Shared lines give a little at once. The peak is in another style, beyond any fresh plan. */
static uint64_t two_hills(const struct plan *plan)
{
    if (plan->sharing == SHARING_LINE)
        return 300;
    uint64_t distance = (uint64_t)labs((long)plan->lanes[0].offset - 2000);
    return plan->chunk == 1 && plan->period && distance < 2000 ? (2000 - distance) / 2 : 0;
}

static uint64_t one_corner(const struct plan *plan)
{
    return plan->locations[0].warmth == WARM_CLEAN && plan->lanes[1].has_decoy;
}

static void the_search_climbs_past_a_lesser_hill_and_keeps_exploring(void)
{
    struct trial *learned = start_trial(SEARCH_LEARN), *random = start_trial(SEARCH_RANDOM);
    run_trial(learned, two_hills, never);
    run_trial(random, two_hills, never);
    EXPECT(two_hills(&favourites_best(&learned->tuner->favourites, 0)->plan) > 600);
    EXPECT(learned->sought > 6 * random->sought);
    EXPECT(learned->activities[ACTIVITY_EXPLORE] > BATCHES / 25);
    EXPECT(random->activities[ACTIVITY_EXPLORE] == BATCHES);
}

static void a_rare_state_is_rewarded_without_a_condition(void)
{
    struct trial *learned = start_trial(SEARCH_LEARN), *random = start_trial(SEARCH_RANDOM);
    run_trial(learned, never, one_corner);
    run_trial(random, never, one_corner);
    EXPECT(random->rare > 0 && learned->rare > 20 * random->rare);
    struct lessons lessons = tuner_lessons(&scratch, learned->tuner);
    if (EXPECT(lessons.sought_count == 0 && lessons.count == 2))
        EXPECT_PART(lessons.plans[0], "location0.warmth=clean");
}

static uint64_t needle(const struct plan *plan)
{
    return plan->lanes[1].offset == 12345 ? 100 : 0;
}

static void an_inherited_plan_is_used_and_alone_replayed(void)
{
    struct plan plans[2] = {{.lanes[1].offset = 12345}, {.count = 7}};
    for (enum search search = SEARCH_LEARN; search < SEARCH_COUNT; search++) {
        struct trial *trial = start_trial(search);
        plan_fit(&trial->tuner->frame, &plans[0]);
        plan_fit(&trial->tuner->frame, &plans[1]);
        trial->tuner->heirlooms = plans;
        trial->tuner->heirloom_count = 2;
        trial->tuner->own_count = 1;
        run_trial(trial, needle, never);
        uint64_t percent = trial->sought / BATCHES;
        EXPECT(search == SEARCH_LEARN    ? percent > 60
               : search == SEARCH_REPLAY ? percent >= 99
                                         : percent == 0);
    }
}

static struct profile profile_of(const char *text, struct diag *diag)
{
    struct profile profile = {.arena = &scratch};
    profile_read(
        &profile,
        arena_copy(&scratch, &(struct source){"p", text, strlen(text)}, 1, sizeof(struct source)),
        diag);
    return profile;
}

static const char *joined(struct lessons lessons)
{
    struct text out = text_new(&scratch);
    for (size_t i = 0; i < lessons.count; i++)
        text_printf(&out, "%s%s;", i < lessons.sought_count ? "*" : "", lessons.plans[i]);
    return out.chars;
}

static void learn(struct profile *profile, const struct test *test, enum placement_label label,
                  const char *plan)
{
    struct observed part = {.placement = {label, .worker_count = 2},
                            .lessons = {(const char *[]){plan, "count=9"}, 2, 1}};
    profile_add(profile, test, &(struct observed){.parts = &part, .part_count = 1});
}

static void advice_comes_from_the_test_its_control_and_its_like(void)
{
    const struct test *a = test_of("X86_64 a {} P0 | P1; locations [x]");
    const struct test *b = test_of("X86_64 b {} P0 | P1; locations [x]");
    const struct test *three = test_of("X86_64 c {} P0 | P1 | P2; locations [x]");
    struct placement smt = {PLACE_SMT, .worker_count = 2};
    struct profile learned = {.arena = &scratch};
    learn(&learned, a, PLACE_SMT, "count=1");
    learn(&learned, a, PLACE_CORE, "count=2");
    learn(&learned, three, PLACE_SMT, "count=3");
    learn(&learned, b, PLACE_CORE, "count=4");
    struct advice advice = profile_advise(&scratch, &learned, a, NULL, &smt, SEARCH_LEARN);
    EXPECT_TEXT(joined(advice.own), "*count=1;count=9;");
    EXPECT_TEXT(joined(advice.others), "*count=4;");
    advice = profile_advise(&scratch, &learned, a, b, &smt, SEARCH_LEARN);
    EXPECT_TEXT(joined(advice.own), "*count=1;*count=4;count=9;count=9;");
    EXPECT(!profile_advise(&scratch, &learned, a, NULL, &smt, SEARCH_REPLAY).own.count);

    struct text file = text_new(&scratch);
    struct diag diag = {0};
    profile_write(&file, &learned);
    struct profile stored = profile_of(file.chars, &diag);
    for (int i = 0; i < 1000; i++)
        learn(&stored, three, PLACE_SMT, "count=3");
    for (enum search search = SEARCH_LEARN; search < SEARCH_COUNT; search++)
        EXPECT_TEXT(joined(profile_advise(&scratch, &stored, a, NULL, &smt, search).own),
                    search == SEARCH_RANDOM || search == SEARCH_SWEEP ? "" : "*count=1;count=9;");
}

static void a_faulty_profile_is_refused_at_its_place(void)
{
#define ENTRY "ordeal-profile 1\ntest 0x1 threads=2 lanes=2 placement=core\n"
    static const char *const cases[][2] = {
        {"", "p: this is not a profile"},
        {"# a note\n{\"type\":\"run\"}", "p:2:1: this is not a profile"},
        {"ordeal-profile 2", "p:1:16: this profile is of format 2"},
        {"ordeal-profile 1\nsought count=1", "p:2:8: a plan must follow"},
        {"ordeal-profile 1\ntest 1 threads=99", "p:2:16: expected a number from 1 to 32"},
        {"ordeal-profile 1\ntest 1 threads=2 lanes=2 placement=far",
         "p:2:36: expected a placement"},
        {ENTRY "rare count=4097", "p:3:12: expected a number from 0 to 4096"},
        {ENTRY "rare cuont=1", "p:3:6: a plan has no setting 'cuont'"},
        {ENTRY "rare lane32.offset=1", "p:3:10: expected a number from 0 to 31"},
        {ENTRY "rare location0.warmth=hot", "p:3:23: 'hot' is no warmth"},
        {ENTRY "rare lanes=0|0", "p:3:14: thread 0 is in the lanes twice"},
        {ENTRY "rare count=\nrare count=1", "p:3:12: expected a number"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct diag diag = {0};
        profile_of(arena_printf(&scratch, "%s\n", cases[i][0]), &diag);
        EXPECT(diag.kind == DIAG_INPUT);
        EXPECT_PART(diag_string(&scratch, &diag), cases[i][1]);
    }
}

static void a_profile_may_be_cut_anywhere(void)
{
    static const char whole[] = ENTRY "rare count=1\n",
                      more[] = ENTRY "rare location0.warmth=clean";
    for (int length = 0; length < (int)sizeof more; length++) {
        struct diag diag = {0};
        struct profile profile =
            profile_of(arena_printf(&scratch, "%s%.*s\n%s", whole, length, more, whole), &diag);
        EXPECT(diag.kind == DIAG_NONE && profile.count >= 2 &&
               profile.entries[0].lessons.count == 1 &&
               profile.entries[profile.count - 1].lessons.count == 1);
    }
}

/* Every `period`th test misses an outcome for ever. Returns their mean time over the others'. */
static double spend(size_t count, size_t period, size_t phase)
{
    struct budget budget = {0};
    double left = 100, sums[2] = {0}, tests[2] = {0};
    for (size_t i = 0; i < count; i++) {
        bool misses = i % period == phase;
        struct allowance allowance = budget_grant(&budget, left, count - i);
        double taken = misses ? allowance.most : allowance.enough;
        EXPECT(allowance.enough > 100 / (double)count / 10 && taken <= left + 1e-9);
        left -= taken;
        sums[misses] += taken;
        tests[misses]++;
    }
    EXPECT(left < 1e-9);
    return sums[1] / tests[1] / (sums[0] / tests[0]);
}

static void the_budget_is_spent_whole_and_where_outcomes_are_missing(void)
{
    EXPECT(spend(2, 2, 0) > 1.9 && spend(2, 2, 1) > 1.9);
    EXPECT(spend(100, 10, 3) > 6 && spend(1000, 2, 0) > 6);
    EXPECT(isnan(spend(1, 1, 0)) && isnan(spend(100, 1, 0)) && isnan(spend(100, 1, 1)));
    struct allowance late = budget_grant(&(struct budget){0}, -5, 10);
    EXPECT(late.enough == 0.001 && late.most == 0.001);
}

static void intervals_of_independent_counts_are_wilsons(void)
{
    static const double cases[][4] = {
        {81, 263, 0.2535, 0.3682}, {15, 148, 0.0598, 0.1644}, {1, 29, 0.0018, 0.1963}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct estimate it =
            estimate_of(&(struct observed){0}, 1, (uint64_t)cases[i][0], (uint64_t)cases[i][1]);
        EXPECT(fabs(it.low - cases[i][2]) < 1e-4 && fabs(it.high - cases[i][3]) < 1e-4);
    }
    EXPECT(estimate_of(&(struct observed){0}, 1, 10, 10).high == 1);
}

/* One batch in fifty shows a state, and then about 200 times. */
static void intervals_cover_the_rate_of_a_state_that_comes_in_bursts(void)
{
    enum {
        RUNS = 400,
        RUN_BATCHES = 1000,
        SIZE = 1000
    };
    const double rate = 0.02 * 200 / SIZE;
    struct random random = {6};
    unsigned covered = 0, naively = 0;
    for (unsigned run = 0; run < RUNS; run++) {
        struct observed observed = {.census = census_new(&scratch), .seconds = 2};
        size_t index = census_enter(&observed.census, RARE, 0.5);
        observed.census.squares = (double)RUN_BATCHES * SIZE * SIZE;
        for (unsigned batch = 0; batch < RUN_BATCHES; batch++)
            if (random_percent(&random, 2))
                census_count(&observed.census, index, 100 + random_below(&random, 201), SIZE);
        uint64_t count = observed.census.ids.counts[index], trials = (uint64_t)RUN_BATCHES * SIZE;
        struct estimate it = estimate_of(&observed, RARE, count, trials);
        struct estimate naive = estimate_of(&(struct observed){0}, RARE, count, trials);
        covered += it.low < rate && rate < it.high;
        naively += naive.low < rate && rate < naive.high;
        EXPECT(it.first_seen == 0.5 && fabs(it.again * (double)it.batches - 2 * 2.9957) < 1e-3);
    }
    EXPECT(covered >= RUNS * 94 / 100 && covered < RUNS && naively < RUNS / 4);
}

void search_tests(void)
{
    RUN(the_search_climbs_past_a_lesser_hill_and_keeps_exploring);
    RUN(a_rare_state_is_rewarded_without_a_condition);
    RUN(an_inherited_plan_is_used_and_alone_replayed);
    RUN(advice_comes_from_the_test_its_control_and_its_like);
    RUN(a_faulty_profile_is_refused_at_its_place);
    RUN(a_profile_may_be_cut_anywhere);
    RUN(the_budget_is_spent_whole_and_where_outcomes_are_missing);
    RUN(intervals_of_independent_counts_are_wilsons);
    RUN(intervals_cover_the_rate_of_a_state_that_comes_in_bursts);
}
