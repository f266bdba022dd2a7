/* What the harness must get right whatever the plan: folding, layout, reset and counting. */
#include "tests/unit/unit.h"

#include "harness/confine.h"
#include "harness/runner.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

enum {
    PLANS = 300,
    ALL = 0xff
};

static struct plan_frame frame_for(size_t threads, size_t locations, size_t lanes)
{
    struct plan_frame frame = {ALL, ALL, threads, locations, lanes, true, .latency = 200};
    for (size_t t = 0; t < threads; t++)
        frame.instruction_counts[t] = 3;
    return frame;
}

static void folding_runs_each_thread_once_in_every_order(void)
{
    struct plan_frame frame = frame_for(4, 2, 2);
    struct outcomes foldings = outcomes_new(&scratch, 1);
    struct random random = {4};
    struct plan plan = {0};
    frame.noise = 0;
    for (int i = 0; i < 10 * PLANS; i++) {
        (i % 2 ? plan_mutate : plan_draw)(&frame, &random, &plan);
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

/* The names of all settings that many plans have, but for the three that each must have. */
static const char *settings_used(unsigned stress, unsigned noise)
{
    static const char *const names[] = {
        " skip=",    " period=",    " jitter=",  " sharing=",  " rotation=",  " traffic=",
        "0.offset=", "0.pause=",    "0.decoy=",  "0.ballast=", "0.pages=",    "0.traffic=",
        "0.gap1=",   "n0.spacing=", "n0.owner=", "n0.warmth=", "0.fetchers=", "lanes=1|0"};
    struct plan_frame frame = frame_for(2, 2, 2);
    struct text all = text_new(&scratch), used = text_new(&scratch);
    struct random random = {4};
    struct plan plan = {0};
    frame.stress = stress;
    frame.noise = noise;
    for (int i = 0; i < 4 * PLANS; i++) {
        (i % 2 ? plan_mutate : plan_draw)(&frame, &random, &plan);
        plan_write(&all, &frame, &plan);
    }
    for (size_t i = 0; i < COUNT_OF(names); i++)
        text_puts(&used, strstr(all.chars, names[i]) ? names[i] : "");
    return used.chars;
}

static void each_kind_has_its_own_knobs(void)
{
    EXPECT_TEXT(settings_used(0, 0), "");
    EXPECT_TEXT(settings_used(1 << STRESS_LAYOUT, 0), " sharing=n0.spacing=");
    EXPECT_TEXT(settings_used(1 << STRESS_CACHE, 0), "n0.owner=n0.warmth=0.fetchers=");
    EXPECT_TEXT(settings_used(1 << STRESS_MISSES, 0), "0.decoy=0.ballast=");
    EXPECT_TEXT(settings_used(1 << STRESS_THREADS, 0), " traffic=0.traffic=");
    EXPECT_TEXT(settings_used(1 << STRESS_ORDER, 0), " skip=");
    EXPECT_TEXT(settings_used(1 << STRESS_TLB, 0), "0.pages=");
    EXPECT_TEXT(settings_used(0, 1 << NOISE_OFFSET), " jitter=0.offset=");
    EXPECT_TEXT(settings_used(0, 1 << NOISE_PACE), " period=0.pause=");
    EXPECT_TEXT(settings_used(0, 1 << NOISE_GAPS), "0.gap1=");
    EXPECT_TEXT(settings_used(0, 1 << NOISE_ROTATION), " rotation=lanes=1|0");
}

static void plans_follow_the_seed_and_survive_as_text(void)
{
    struct plan_frame frame = frame_for(3, 2, 2);
    struct random a = {4}, b = a, other = {5};
    for (int i = 0; i < PLANS; i++) {
        struct plan first = {0}, second = {0}, third = {0}, read;
        plan_draw(&frame, &a, &first);
        plan_draw(&frame, &b, &second);
        plan_draw(&frame, &other, &third);
        EXPECT(plans_are_equal(&frame, &first, &second) &&
               !plans_are_equal(&frame, &first, &third));

        struct text line = text_new(&scratch);
        struct diag diag = {0};
        plan_mutate(&frame, &other, &first);
        plan_write(&line, &frame, &first);
        struct source source = {"", line.chars, line.length};
        struct scanner scan = scan_start(&source, &diag);
        EXPECT(plan_read(&scan, &read) && plans_are_equal(&frame, &first, &read));
    }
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
    for (size_t l = 0; l < memory->lane_count; l++)
        if (layout->decoys[l].base)
            claim(memory, claimed, series_at(layout->decoys[l], n), sizeof(uint64_t));
    uint64_t pointer;
    memcpy(&pointer, series_at(layout->locations[3], n), sizeof pointer);
    EXPECT(*series_at(layout->locations[0], n) == 7 && *series_at(layout->locations[1], n) == 0);
    EXPECT(pointer == (uintptr_t)series_at(layout->locations[2], n) + 2);
}

/* What stress may write: the bytes beside locations, and the ballast. */
static void claim_stress(const struct memory *memory, const struct plan *plan,
                         const struct layout *layout, unsigned char *claimed)
{
    for (size_t i = 0; i < memory->test->location_count; i++) {
        struct series padding = layout_padding(memory, plan, layout, i);
        for (size_t n = 0; padding.base && n < plan->count; n++)
            claim(memory, claimed, series_at(padding, n), 1);
    }
    for (const struct ballast *it = layout->ballast; it < layout->ballast + memory->lane_count;
         it++)
        for (size_t n = 0; n < it->rows * it->columns; n++)
            claim(memory, claimed, ballast_at(it, n % it->rows, n / it->rows), 1);
}

/* Half of the plans are random bytes, as a profile might hold anything. */
static void instances_are_apart_aligned_and_reset(void)
{
    const struct test *test =
        test_of("X86_64 t { char a=7; long b; short c[50]; int *p=&c[1]; } P0 | P1; locations [a]");
    struct plan_frame frame = frame_for(2, test->location_count, 2);
    struct random random = {4};
    struct memory memory;
    struct diag diag = {0};
    if (!EXPECT(memory_map(&memory, test, 2, true, &diag)))
        return;
    unsigned char *claimed = arena_alloc(&scratch, memory.size, 1);
    struct plan plan = {0};
    struct layout layout;
    for (int i = 0; i < PLANS; i++) {
        plan_draw(&frame, &random, &plan);
        for (size_t at = 0; i % 2 && at < sizeof plan; at++)
            ((unsigned char *)&plan)[at] =
                (unsigned char)random_below(&random, at % 2 && i % 4 == 1 ? 1
                                                     : i % 3              ? 6
                                                                          : 256);
        plan_fit(&frame, &plan);
        size_t capacity = layout_capacity(&memory, &plan, i % 16 == 3 ? SIZE_MAX : 1 << 18);
        plan.count = plan.count < capacity ? plan.count : (knob)capacity;
        layout_make(&memory, &plan, &layout);
        memset(memory.start, 0xee, layout.extent);
        memset(claimed, 0, memory.size);
        memory_reset(&memory, &plan, &layout, 0);
        memory_reset(&memory, &plan, &layout, 1);
        for (size_t n = 0; n < plan.count; n++)
            check_instance(&memory, &layout, n, claimed);
        claim_stress(&memory, &plan, &layout, claimed);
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
    struct sightings *sightings = (struct sightings[2]){0};
    struct journal *journal = arena_alloc(&scratch, 1, sizeof *journal);
    tally_init(&tally, &scratch, test, NULL);
    journal_start(journal, &scratch, test, NULL);
    for (unsigned batch = 0; batch < 60; batch++) {
        uint64_t hits = 0;
        for (size_t n = 0; n < BATCH_MAX; n++) {
            xs[n] =
                random_below(&random, 1U << batch % 10) + (batch % 3 == 0 && n == 9 ? 1 << 16 : 0);
            ys[n] = (int8_t)((int)random_below(&random, 4) - 2);
            outcomes_add(&expected, (uint64_t[]){(uint64_t)xs[n], (uint64_t)ys[n]}, 1);
            hits += xs[n] == 1 && ys[n] == -1;
        }
        tally_batch(&tally, &layout, 0, 100, &sightings[0]);
        tally_batch(&tally, &layout, 100, BATCH_MAX, &sightings[1]);
        EXPECT(journal_enter(journal, sightings, 2, batch).sought == hits);
    }
    EXPECT(tally.states.count == expected.count && expected.count > 1 << TALLY_CACHE_BITS);
    for (size_t i = 0; i < expected.count; i++) {
        size_t found = outcomes_find(&tally.states, outcomes_state(&expected, i));
        EXPECT(found != OUTCOME_ABSENT && tally.states.counts[found] == expected.counts[i]);
        uint64_t id = census_id(test, outcomes_state(&expected, i));
        found = outcomes_find(&journal->census.ids, &id);
        EXPECT(found != OUTCOME_ABSENT && journal->census.ids.counts[found] == expected.counts[i]);
    }
}

/* A system call that a confined child makes, in a thread that did not install the filter. */
struct attempt {
    long call, arguments[4];
    long answer; /* or minus errno */
    pthread_barrier_t threads;
};

static void *make_call(void *context)
{
    struct attempt *it = context;
    const long *with = it->arguments;
    child_confine(&it->threads, NULL);
    it->answer = syscall(it->call, with[0], with[1], with[2], with[3], -1L, 0L);
    it->answer = it->answer < 0 ? -errno : it->answer;
    return NULL;
}

static void attempt_in_child(void *context, struct vital_signs *signs, struct wire *report)
{
    struct attempt *it = context;
    pthread_t thread;
    (void)signs;
    pthread_barrier_init(&it->threads, NULL, 2);
    pthread_create(&thread, NULL, make_call, it);
    child_confine(&it->threads, &(struct diag){0});
    pthread_join(thread, NULL);
    WIRE(report, it->answer);
}

static bool read_attempt(void *context, struct wire *report)
{
    WIRE(report, ((struct attempt *)context)->answer);
    return wire_is_whole(report);
}

/* "forbidden" if the fault names this call; else any other fault, or the call's answer. */
static const char *fate_of(struct attempt it)
{
    struct diag fault = {0};
    child_run(&scratch,
              &(struct errand){attempt_in_child, read_attempt, .context = &it, .patience = 60},
              &fault);
    if (fault.kind == DIAG_NONE)
        return it.answer < 0 ? strerrorname_np((int)-it.answer) : "done";
    return strstr(fault.message, arena_printf(&scratch, "system call %ld,", it.call))
               ? "forbidden"
               : arena_printf(&scratch, "%s", fault.message);
}

#define FATE(number, ...) fate_of((struct attempt){number, .arguments = {__VA_ARGS__}})

static void a_confined_child_makes_only_listed_calls(void)
{
    const long private = MAP_PRIVATE | MAP_ANONYMOUS;
    const char *forbidden = confine_obstacle(&scratch) ? "done" : "forbidden";
    EXPECT_TEXT(FATE(SYS_getpid, 0), "done");
    EXPECT_TEXT(FATE(SYS_getppid, 0), forbidden);
    EXPECT_TEXT(FATE(SYS_prctl, PR_GET_DUMPABLE), forbidden);
    EXPECT_TEXT(FATE(SYS_mmap, 0, 4096, PROT_READ | PROT_WRITE, private), "done");
    EXPECT_TEXT(FATE(SYS_mmap, 0, 4096, PROT_READ | PROT_EXEC, private), forbidden);
    EXPECT_TEXT(FATE(SYS_openat, AT_FDCWD, (long)"/dev/null", O_WRONLY), forbidden);
    EXPECT_TEXT(FATE(SYS_openat, AT_FDCWD, (long)"/dev/null", O_RDWR), forbidden);
    EXPECT_TEXT(FATE(SYS_tgkill, getpid(), getpid(), 0), forbidden);
}

static void a_child_holds_none_of_our_descriptors(void)
{
    int low = open("/dev/null", O_WRONLY), high = fcntl(low, F_DUPFD, 200);
    EXPECT(low >= 0 && high >= 0);
    EXPECT_TEXT(FATE(SYS_write, low, (long)"", 0), "EBADF");
    EXPECT_TEXT(FATE(SYS_write, high, (long)"", 0), "EBADF");
    EXPECT_TEXT(FATE(SYS_write, STDOUT_FILENO, (long)"", 0), "EBADF");
    close(low);
    close(high);
}

void harness_tests(void)
{
    RUN(folding_runs_each_thread_once_in_every_order);
    RUN(each_kind_has_its_own_knobs);
    RUN(plans_follow_the_seed_and_survive_as_text);
    RUN(instances_are_apart_aligned_and_reset);
    RUN(the_tally_counts_every_instance_exactly);
    RUN(a_confined_child_makes_only_listed_calls);
    RUN(a_child_holds_none_of_our_descriptors);
}
