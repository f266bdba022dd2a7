/* Targets for what runs leave behind: logs, result files and profiles. */
#include "tests/fuzz/fuzz.h"

#include "harness/plan.h"
#include "harness/profile.h"
#include "results/archive.h"
#include "results/ledger.h"

#include <string.h>

/* A log or a result file; then another, to compare it with. */
void fuzz_log(struct arena *arena)
{
    static const char text[] = "X86_64 SB {} P0 | P1; movl $1,(x) | movl $1,(y); "
                               "movl (y),%eax | movl (x),%eax; exists (0:rax=0 /\\ 1:rax=0)";
    const struct test *test = fuzz_test_of(arena, text);
    const struct logbook *logs[] = {logbook_read(arena, "0"), logbook_read(arena, "1")};
    FUZZ_REQUIRE(logs[0]->entry_count || logs[0]->fault_count);
    for (size_t i = 0; i < logs[0]->entry_count; i++)
        comparison_observe(arena, &logs[0]->entries[i], test);
    struct differences differences = differences_find(arena, logs, COUNT_OF(logs));
    struct text out = text_new(arena);
    ledger_write_differences(&out, logs, COUNT_OF(logs), &differences, false);
}

void fuzz_results(struct arena *arena)
{
    logbook_read(arena, "0");
    archive_read(arena, (const char *[]){"0"}, 1);
}

static void use_plan(struct arena *arena, const struct profile_entry *entry, const char *text)
{
    struct plan_frame frame = {(1U << STRESS_COUNT) - 1,
                               (1U << NOISE_COUNT) - 1,
                               entry->threads,
                               .location_count = 2,
                               .lane_count =
                                   entry->lanes < entry->threads ? entry->lanes : entry->threads,
                               .latency = 100};
    struct diag diag = {0};
    struct source source = {"plan", text, strlen(text)};
    struct scanner scan = scan_start(&source, &diag);
    struct plan plan;
    FUZZ_REQUIRE(plan_read(&scan, &plan));
    plan_fit(&frame, &plan);
    struct text out = text_new(arena);
    plan_write(&out, &frame, &plan);
}

/* What is read must be read again once it has been written, as a bundle does. */
void fuzz_profile(struct arena *arena)
{
    struct diag diag = {0};
    struct profile profile = {.arena = arena}, again = {.arena = arena};
    const struct source *source = source_read_log(arena, "0", &diag);
    if (!fuzz_is_read(source && profile_read(&profile, source, &diag), &diag))
        return;
    for (size_t i = 0; i < profile.count; i++)
        for (size_t p = 0; p < profile.entries[i].lessons.count; p++)
            use_plan(arena, &profile.entries[i], profile.entries[i].lessons.plans[p]);
    struct text out = text_new(arena);
    profile_write(&out, &profile);
    FUZZ_REQUIRE(profile_read(&again, &(struct source){"again", out.chars, out.length}, &diag));
    FUZZ_REQUIRE(again.count == profile.count && !again.cut_line);
}
