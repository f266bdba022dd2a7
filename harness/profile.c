#include "harness/profile.h"

#include "harness/plan.h"

#include <inttypes.h>
#include <string.h>

enum {
    PROFILE_FORMAT = 1,
    MAX_PLANS = 1000,     /* of one entry */
    RECENT_ENTRIES = 256, /* beyond these, only a stored entry of the very test is looked for */
    PASSED_ON_ENTRIES = 32,
    OTHER_FAVOURITES = 16,
    OTHER_CHAMPIONS = 4
};

static void add_plan(struct arena *arena, struct lessons *lessons, const char *plan, bool is_sought)
{
    const char **last = ARENA_APPEND(arena, lessons->plans, lessons->count);
    const char **place = is_sought ? &lessons->plans[lessons->sought_count++] : last;
    memmove(place + 1, place, (size_t)(last - place) * sizeof *place);
    *place = plan;
}

static struct profile_entry entry_of(const struct test *test, const struct observed *part)
{
    return (struct profile_entry){source_hash(test->source), test->thread_count,
                                  part->placement.worker_count, part->placement.label,
                                  part->lessons};
}

void profile_add(struct profile *profile, const struct test *test, const struct observed *observed)
{
    struct arena *arena = profile->arena;
    for (size_t p = 0; p < observed->part_count; p++) {
        const struct lessons *lessons = &observed->parts[p].lessons;
        struct profile_entry entry = entry_of(test, &observed->parts[p]);
        entry.lessons = (struct lessons){0};
        for (size_t i = 0; i < lessons->count; i++)
            add_plan(arena, &entry.lessons, arena_printf(arena, "%s", lessons->plans[i]),
                     i < lessons->sought_count);
        if (lessons->count)
            *ARENA_APPEND(arena, profile->entries, profile->count) = entry;
    }
}

/* The latest of this test on as many lanes; one of this placement, if there is one. */
static void advise_own(struct arena *arena, const struct profile *profile, size_t end,
                       struct profile_entry like, struct lessons *own)
{
    const struct profile_entry *found = NULL;
    for (size_t i = end; i-- > 0 && !(found && found->placement == like.placement);) {
        const struct profile_entry *it = &profile->entries[i];
        if (it->hash == like.hash && it->lanes == like.lanes &&
            (!found || it->placement == like.placement))
            found = it;
        if (i + RECENT_ENTRIES < end && i > profile->stored_count)
            i = profile->stored_count;
    }
    for (size_t i = 0; found && i < found->lessons.count; i++)
        add_plan(arena, own, found->lessons.plans[i], i < found->lessons.sought_count);
}

static void advise_others(struct arena *arena, const struct profile *profile, size_t end,
                          struct profile_entry like, struct lessons *others)
{
    for (size_t i = end; i-- > 0 && others->sought_count < OTHER_FAVOURITES;) {
        const struct profile_entry *it = &profile->entries[i];
        bool is_sought = it->lessons.sought_count > 0;
        if (it->threads == like.threads && it->lanes == like.lanes && it->hash != like.hash &&
            it->lessons.count > 0 &&
            (is_sought || others->count - others->sought_count < OTHER_CHAMPIONS))
            add_plan(arena, others, it->lessons.plans[0], is_sought);
        if (i + RECENT_ENTRIES < end && i > profile->stored_count)
            i = profile->stored_count;
    }
}

struct advice profile_advise(struct arena *arena, const struct profile *profile,
                             const struct test *test, const struct test *control,
                             const struct placement *placement, enum search search)
{
    struct advice advice = {0};
    size_t end = search == SEARCH_LEARN    ? profile->count
                 : search == SEARCH_REPLAY ? profile->stored_count
                                           : 0;
    struct profile_entry like = entry_of(test, &(struct observed){.placement = *placement});
    advise_own(arena, profile, end, like, &advice.own);
    advise_others(arena, profile, end, like, &advice.others);
    if (control) {
        like.hash = source_hash(control->source);
        advise_own(arena, profile, end, like, &advice.own);
    }
    return advice;
}

void profile_write_heading(struct text *out, const struct machine *machine)
{
    text_printf(out, PROFILE_MARK " %d", PROFILE_FORMAT);
    if (machine)
        text_printf(out, "  # %s (%s)", machine->cpu, machine->arch);
    text_puts(out, "\n");
}

static void write_entry(struct text *out, const struct profile_entry *entry, const char *name)
{
    text_printf(out, "test 0x%016" PRIx64 " threads=%zu lanes=%zu placement=%s%s%s\n", entry->hash,
                entry->threads, entry->lanes, placement_names[entry->placement], name ? "  # " : "",
                name ? name : "");
    for (size_t i = 0; i < entry->lessons.count; i++)
        text_printf(out, "  %s %s\n", i < entry->lessons.sought_count ? "sought" : "rare",
                    entry->lessons.plans[i]);
}

void profile_write_run(struct text *out, const struct test *test, const struct observed *observed)
{
    for (size_t p = 0; p < observed->part_count; p++) {
        struct profile_entry entry = entry_of(test, &observed->parts[p]);
        if (entry.lessons.count)
            write_entry(out, &entry, test->name);
    }
}

void profile_write(struct text *out, const struct profile *profile)
{
    profile_write_heading(out, NULL);
    for (size_t i = 0; i < profile->count; i++)
        if (i < profile->stored_count || i + PASSED_ON_ENTRIES >= profile->count)
            write_entry(out, &profile->entries[i], NULL);
}

/* heading = "ordeal-profile" NUMBER, of which the first word has been read */
static void read_heading(struct scanner *scan)
{
    const char *at = scan_here(scan);
    uint64_t format;
    if (!scan_number(scan, &format))
        scan_expected(scan, "the format's number");
    else if (format != PROFILE_FORMAT)
        scan_fail(scan, at, "this profile is of format %" PRIu64 ", and this Ordeal reads only %d",
                  format, PROFILE_FORMAT);
}

static bool read_key(struct scanner *scan, const char *key)
{
    return scan_keyword(scan, key) ? scan_expect(scan, "=")
                                   : scan_fail(scan, scan_here(scan), "expected '%s='", key);
}

static size_t read_count(struct scanner *scan, const char *key)
{
    uint64_t count = 0;
    const char *at = read_key(scan, key) ? scan_here(scan) : NULL;
    if (at && (!scan_number(scan, &count) || count < 1 || count > MAX_THREADS))
        scan_fail(scan, at, "expected a number from 1 to %d", MAX_THREADS);
    return count;
}

/* entry = "test" HASH "threads=" NUMBER "lanes=" NUMBER "placement=" NAME, likewise */
static void read_entry(struct scanner *scan, struct profile_entry *entry)
{
    if (!scan_number(scan, &entry->hash))
        scan_expected(scan, "the test's hash");
    entry->threads = read_count(scan, "threads");
    entry->lanes = read_count(scan, "lanes");
    read_key(scan, "placement");
    while (entry->placement < PLACE_COUNT && !scan_keyword(scan, placement_names[entry->placement]))
        entry->placement++;
    if (entry->placement == PLACE_COUNT)
        scan_expected(scan, "a placement, such as 'core'");
}

static void read_lesson(struct scanner *scan, struct profile *profile, bool is_sought)
{
    const char *start = scan_here(scan);
    struct plan plan;
    if (profile->count == 0)
        scan_fail(scan, start, "a plan must follow a 'test' line");
    else if (profile->entries[profile->count - 1].lessons.count == MAX_PLANS)
        scan_fail(scan, start, "this test has more than the limit of %d plans", MAX_PLANS);
    else if (plan_read(scan, &plan))
        add_plan(profile->arena, &profile->entries[profile->count - 1].lessons,
                 arena_string(profile->arena, start, (size_t)(scan->end - start)), is_sought);
}

/* line = heading | entry | ( "sought" | "rare" ) plan. Returns whether it is a heading. */
static bool read_line(struct scanner *scan, struct profile *profile, bool is_first)
{
    bool is_sought = false, is_heading = scan_keyword(scan, PROFILE_MARK) && !scan_done(scan);
    if (is_heading)
        read_heading(scan);
    else if (is_first)
        scan_fail(scan, scan->at, "this is not a profile: one starts with '" PROFILE_MARK "'");
    else if (scan_keyword(scan, "test"))
        read_entry(scan, ARENA_APPEND(profile->arena, profile->entries, profile->count));
    else if ((is_sought = scan_keyword(scan, "sought")) || scan_keyword(scan, "rare"))
        read_lesson(scan, profile, is_sought);
    else
        scan_expected(scan, "'test', 'sought' or 'rare'");
    if (!scan_done(scan))
        scan_expected(scan, "the end of the line");
    return is_heading;
}

/* A run that is cut off leaves half a line: at the end, or before the next run's heading. */
static bool may_be_cut(const char *line_end)
{
    return !*line_end || strncmp(line_end + 1, PROFILE_MARK, strlen(PROFILE_MARK)) == 0;
}

/* Each line is a source of its own, or each cut one would cost a pass over the file to number it.
 */
bool profile_read(struct profile *profile, const struct source *source, struct diag *diag)
{
    bool is_first = true;
    unsigned number = 0;
    for (const char *line = source->text, *end; *line && diag->kind == DIAG_NONE;
         line = end + (*end == '\n')) {
        end = line + strcspn(line, "\n");
        number++;
        struct source own = {.path = source->path, .text = line, .length = strcspn(line, "#\n")};
        struct scanner scan = scan_start(&own, diag);
        scan.is_one_line = true;
        scan.name_marks = "-";
        size_t count = profile->count;
        bool is_blank = scan_done(&scan);
        bool is_heading = !is_blank && read_line(&scan, profile, is_first);
        if (scan_failed(&scan))
            diag->line = number;
        if (scan_failed(&scan) && !is_first && !is_heading && may_be_cut(end)) {
            profile->cut_line = number;
            profile->count = count;
            *diag = (struct diag){0};
        }
        is_first &= is_blank;
    }
    if (is_first)
        diag_in_file(diag, DIAG_INPUT, source->path, "this is not a profile: it is empty");
    profile->stored_count = profile->count;
    return diag->kind == DIAG_NONE;
}
