/* The top of the page: the verdict, and what qualifies it. */
#include "plots/page_parts.h"
#include "results/words.h"

#include <string.h>

enum {
    NAMED_MODELS = 6
};

const struct mark_row page_marks[MARK_COUNT] = {
    [MARK_EMULATED] = {"emulated", "emulated", "ran in an emulator, and not on a CPU"},
    [MARK_CONTROL] = {"control", "violation",
                      "had a control, a copy without its ordering, that showed a forbidden state"},
    [MARK_INTERRUPTED] = {"interrupted", "undecided", "did not run to the end"},
    [MARK_DISTURBED] = {"disturbed", "plain",
                        "lost CPU time to other work, so rare outcomes had fewer chances"},
    [MARK_FOLDED] = {"folded", "plain",
                     "had more threads than CPUs; threads that share a CPU do not race"},
    [MARK_RACY] = {"racy", "undecided", "had a data race"},
    [MARK_UNDEFINED] = {"undefined", "undecided",
                        "had undefined behaviour, for which the model forbids nothing"},
    [MARK_SUBSTITUTED] = {"substituted", "undecided",
                          "ran a stronger form in the place of some instruction"},
};

static bool is_of(const struct stored_run *run, const struct stored_machine *machine)
{
    return !machine || (run && run->machine == machine);
}

struct page_totals page_total(const struct page *page, const struct stored_machine *machine)
{
    const struct archive *archive = page->archive;
    struct page_totals totals = {0};
    for (size_t i = 0; i < archive->test_count; i++) {
        if (!is_of(archive->tests[i].telling->run, machine))
            continue;
        totals.tests[archive->tests[i].telling->verdict]++;
        totals.iterations += archive->tests[i].iterations;
        for (unsigned mark = 0; mark < MARK_COUNT; mark++)
            totals.marks[mark] += page->marks[i] >> mark & 1;
    }
    for (size_t i = 0; i < archive->characterization_count; i++)
        if (is_of(archive->characterizations[i].run, machine))
            totals.portraits[page_portrait_verdict(page->portraits[i])]++;
    for (size_t i = 0; i < archive->cost_count; i++)
        totals.costs += is_of(archive->costs[i].run, machine);
    return totals;
}

/* A damaged line may have been of any machine. */
const char *page_verdict(const struct page *page, const struct stored_machine *machine)
{
    const struct archive *archive = page->archive;
    struct page_totals totals = page_total(page, machine);
    size_t doubts = totals.tests[VERDICT_UNDECIDED] + totals.portraits[VERDICT_UNDECIDED] +
                    totals.marks[MARK_INTERRUPTED] + archive->fault_count;
    for (size_t i = 0; i < archive->error_count; i++)
        doubts += !archive->errors[i].run || is_of(archive->errors[i].run, machine);
    if (totals.tests[VERDICT_VIOLATION] + totals.portraits[VERDICT_VIOLATION])
        return verdict_name(VERDICT_VIOLATION);
    if (doubts)
        return verdict_name(VERDICT_UNDECIDED);
    return totals.tests[VERDICT_OK] + totals.portraits[VERDICT_OK] ? verdict_name(VERDICT_OK)
                                                                   : NULL;
}

const char *page_counts_phrase(const struct text *out, const size_t *verdicts)
{
    return arena_printf(out->arena, "%s, %s undecided, %s ok",
                        counted(out, verdicts[VERDICT_VIOLATION], "violation"),
                        grouped(out, verdicts[VERDICT_UNDECIDED]),
                        grouped(out, verdicts[VERDICT_OK]));
}

static const char *models_phrase(const struct text *out, const struct archive *archive)
{
    struct lexicon models = lexicon_new(out->arena);
    for (size_t i = 0; i < archive->test_count; i++)
        lexicon_enter(&models, archive->tests[i].model, strlen(archive->tests[i].model));
    return models.words.count > NAMED_MODELS ? counted(out, models.words.count, "model")
                                             : names_join(out->arena, models.words, ", ");
}

static const char *meaning_of(const char *verdict, const struct page_totals *totals)
{
    if (!verdict)
        return "No test was run, so there is nothing to judge.";
    if (totals->tests[VERDICT_VIOLATION] + totals->portraits[VERDICT_VIOLATION])
        return "Outcomes were seen that the model forbids.";
    if (strcmp(verdict, verdict_name(VERDICT_OK)) != 0)
        return "Not everything was read, run to its end and judged.";
    return totals->marks[MARK_CONTROL]
               ? "No test showed what its model forbids, but a control did: see Violations."
               : "Nothing was seen that the model forbids. That is evidence, and no proof.";
}

static void write_counts(struct text *out, const struct page *page,
                         const struct page_totals *totals)
{
    const struct archive *archive = page->archive;
    html(out, "<ul>\n");
    if (archive->test_count)
        html(out, "<li><b>%s</b> under <span class=\"name\">%s</span>, in %s: %s\n",
             counted(out, archive->test_count, "test"), models_phrase(out, archive),
             counted(out, totals->iterations, "iteration"), page_counts_phrase(out, totals->tests));
    if (archive->characterization_count)
        html(out, "<li><b>%s</b>: %s\n",
             counted(out, archive->characterization_count, "characterization"),
             page_counts_phrase(out, totals->portraits));
    if (archive->error_count)
        html(out, "<li><b>%s</b> gave no test\n", counted(out, archive->error_count, "input"));
    if (archive->fault_count)
        html(out, "<li><b>%s</b> in the result files: what was lost may have been a violation\n",
             counted(out, archive->fault_count, "fault"));
    if (archive->cost_count)
        html(out, "<li><b>%s</b>\n", counted(out, archive->cost_count, "cost"));
    html(out, "</ul>\n");
}

void page_write_verdict(struct text *out, const struct page *page)
{
    const struct archive *archive = page->archive;
    struct page_totals totals = page_total(page, NULL);
    const char *verdict = page_verdict(page, NULL);
    for (size_t i = 0; i < archive->machine_count; i++)
        if (archive->machines[i]->emulator)
            html(out,
                 "<p class=\"alert emulated\"><b>EMULATED, not a CPU’s results:</b> <span "
                 "class=\"name\">%s</span>. An emulator shows its host’s ordering and its own "
                 "faults.</p>\n",
                 archive->machines[i]->label);
    html(out,
         "<section id=\"verdict\" class=\"%s\"><h2>Verdict: %s</h2>\n<p class=\"lead\">%s</p>\n",
         verdict ? verdict : "plain", verdict ? verdict : "none", meaning_of(verdict, &totals));
    write_counts(out, page, &totals);
    html(out, "<ul class=\"marks\">");
    for (size_t i = 0; i < MARK_COUNT; i++) {
        if (totals.marks[i] == 0)
            continue;
        html(out, "<li>");
        html_badge(out, page_marks[i].tone, page_marks[i].word);
        html(out, "%s %s.\n", counted(out, totals.marks[i], "test"), page_marks[i].meaning);
    }
    html(out, "</ul></section>\n");
}
