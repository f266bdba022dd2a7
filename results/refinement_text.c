/* The answer of `refines` for a person. */
#include "results/explanation.h"
#include "results/races.h"
#include "results/refinement.h"
#include "results/words.h"

enum {
    MAX_LISTED_STATES = 10
};

static void write_version(struct text *out, const char *title, const struct test *test,
                          const struct permitted *permitted, size_t count, bool colour)
{
    text_printf(out, "%-7s ", title);
    paint(out, colour, INK_BOLD, test->name);
    text_puts(out, "  ");
    paint(out, colour, INK_FAINT, test->source->path);
    text_puts(out, "\n        ");
    bool is_all = permitted_is_settled(permitted) && !permitted->is_sample;
    if (permitted->undefined)
        text_printf(out, "%s leaves it undefined (%s)", permitted->model, permitted->undefined);
    else
        text_printf(out, "%s permits %s%s", permitted->model, is_all ? "" : "at least ",
                    counted(out, count, "state"));
    text_puts(out, permitted->never_ends ? ": it never ends" : "");
    for (size_t i = 0; i < permitted->flag_count && !permitted->undefined; i++)
        text_printf(out, "; flag: %s", permitted->flags[i]);
    text_puts(out, "\n");
}

static void write_names(struct text *out, const char *lead, const struct names *names,
                        const char *tail)
{
    for (size_t i = 0; i < names->count; i++)
        text_printf(out, "%s%s", i ? ", " : lead, names->items[i]);
    if (names->count)
        text_printf(out, "%s\n", tail);
}

static void write_view(struct text *out, const struct view *view)
{
    write_names(out, "Compared: ", &view->places,
                view->is_of_memory ? " (all common locations, as no common place is shown)" : "");
    if (view->filter)
        text_printf(out, "Only executions that pass the filter %s\n", view->filter);
    write_names(out, "Not compared: ", &view->temporaries, " (new in AFTER)");
    write_names(out, "Not compared: ", &view->unobserved, " (shown by neither)");
    text_puts(out, "\n");
}

static void write_findings(struct text *out, const struct refinement *it)
{
    size_t count = it->new_states.count;
    if (count)
        text_printf(out, "AFTER has %s that BEFORE lacks:\n", counted(out, count, "state"));
    for (size_t i = 0; i < count && i < MAX_LISTED_STATES; i++)
        text_printf(out, "    %s\n", it->new_states.items[i]);
    if (count > MAX_LISTED_STATES)
        text_printf(out, "    and %s more\n", grouped(out, count - MAX_LISTED_STATES));
    if (it->state_witness)
        explanation_write_text(out, it->state_witness);
    if (!it->race_witness)
        return;
    text_puts(out, "AFTER races where BEFORE does not:\n");
    explanation_write_text(out, it->race_witness);
    if (it->new_race_count > 1) {
        text_puts(out, "It also has:\n");
        races_write(out, "  ", it->new_races + 1, it->new_race_count - 1);
        text_puts(out, "\n");
    }
}

static void write_violation(struct text *out, const struct refinement *it)
{
    const char *other = it->new_race_count      ? "a race"
                        : it->becomes_undefined ? "undefined behaviour"
                                                : NULL;
    text_printf(out, ". Under %s, AFTER adds %s%s%s", it->after->model,
                it->new_states.count ? "an outcome" : "",
                it->new_states.count && other ? " and " : "", other ? other : "");
    text_puts(out,
              it->new_race_count && it->becomes_undefined ? ", and so is undefined.\n" : ".\n");
}

static void write_verdict(struct text *out, const struct refinement *it, bool colour)
{
    static const char *const excuses[] = {
        [VACUITY_BEFORE_UNDEFINED] = "BEFORE IS UNDEFINED, so any program refines it",
        [VACUITY_NEVER_ENDS] = "AFTER NEVER ENDS, so it has no outcome to add",
        [VACUITY_ALL_FILTERED] = "NO EXECUTION OF AFTER PASSES THE FILTER",
    };
    text_puts(out, "Verdict: ");
    if (it->verdict == VERDICT_VIOLATION) {
        paint(out, colour, INK_RED, "UNSAFE");
        write_violation(out, it);
    } else if (it->verdict == VERDICT_UNDECIDED) {
        paint(out, colour, INK_YELLOW, "undecided");
        text_printf(out, ". %s\n", diag_string(out->arena, &it->reason));
    } else if (it->vacuity != VACUITY_NONE) {
        paint(out, colour, INK_YELLOW, "refines");
        text_printf(out, ", but only because under %s ", it->after->model);
        paint(out, colour, INK_YELLOW, excuses[it->vacuity]);
        text_puts(out, ".\n");
    } else {
        paint(out, colour, INK_GREEN, "refines");
        text_printf(out, ". Under %s, AFTER adds no outcome%s.\n", it->after->model,
                    it->knows_races ? " and no race" : "");
    }
}

void refinement_write_text(struct text *out, const struct refinement *it, bool colour)
{
    write_version(out, "BEFORE", it->view->before, it->before, it->before_count, colour);
    write_version(out, "AFTER", it->view->after, it->after, it->after_count, colour);
    write_view(out, it->view);
    if (it->vacuity == VACUITY_BEFORE_UNDEFINED && it->before->race_count) {
        text_puts(out, "BEFORE races:\n");
        races_write(out, "  ", it->before->races, it->before->race_count);
        text_puts(out, "\n");
    }
    write_findings(out, it);
    write_verdict(out, it, colour);
}
