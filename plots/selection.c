/* Which tests and machines a figure shows, and what it calls them. */
#include "plots/figure_parts.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

enum {
    SHORT_HASH = 6
};

/* Names may hold a pattern's characters, so one that is a name is not also taken as a pattern. */
static bool is_a_name(const struct archive *archive, const char *text)
{
    for (size_t i = 0; i < archive->test_count; i++)
        if (strcmp(archive->tests[i].name, text) == 0)
            return true;
    for (size_t i = 0; i < archive->check_count; i++)
        if (strcmp(archive->checks[i].name, text) == 0)
            return true;
    return false;
}

static bool matches(const struct archive *archive, const char *wanted, const char *name,
                    const char *path, const char *hash)
{
    size_t length = strlen(wanted);
    return strcmp(wanted, name) == 0 ||
           ((fnmatch(wanted, name, 0) == 0 || strcmp(wanted, path) == 0 ||
             (hash && length >= SHORT_HASH && strncmp(wanted, hash, length) == 0)) &&
            !is_a_name(archive, wanted));
}

bool selection_has_name(const struct figure *figure, const char *name, const char *path,
                        const char *hash)
{
    const struct figure_request *request = figure->request;
    for (size_t i = 0; i < request->tests.count; i++)
        if (matches(request->archive, request->tests.items[i], name, path, hash))
            return true;
    return request->tests.count == 0;
}

/* A whole label picks that machine alone, though it may be a part of another's. */
bool selection_has_machine(const struct figure *figure, const struct stored_machine *machine)
{
    const struct archive *archive = figure->request->archive;
    const char *wanted = figure->request->machine;
    for (size_t i = 0; wanted && i < archive->machine_count; i++)
        if (strcmp(archive->machines[i]->label, wanted) == 0)
            return archive->machines[i] == machine;
    return !wanted || strcasestr(machine->label, wanted);
}

static bool check_machine(struct figure *figure)
{
    const struct archive *archive = figure->request->archive;
    struct text labels = text_new(figure->arena);
    for (size_t i = 0; i < archive->machine_count; i++) {
        if (selection_has_machine(figure, archive->machines[i]))
            return true;
        text_printf(&labels, "%s'%s'", i ? ", " : "", archive->machines[i]->label);
    }
    return diag_set(figure->fault, DIAG_INPUT, "no machine's name holds '%s'; the results have %s",
                    figure->request->machine, labels.length ? labels.chars : "no machine");
}

static bool check_test(struct figure *figure, const char *wanted)
{
    const struct archive *archive = figure->request->archive;
    for (size_t i = 0; i < figure->test_count; i++) {
        const struct stored_test *it = figure->tests[i];
        if (matches(archive, wanted, it->name, it->source.path, it->hash))
            return true;
    }
    for (size_t i = 0; i < archive->check_count; i++) {
        const struct stored_check *it = &archive->checks[i];
        if (matches(archive, wanted, it->name, it->path, it->hash))
            return true;
    }
    return diag_set(
        figure->fault, DIAG_INPUT,
        "no test in the results%s matches '%s'; `--kind matrix --format csv` lists them",
        figure->request->machine ? " of that machine" : "", wanted);
}

bool selection_apply(struct figure *figure)
{
    const struct figure_request *request = figure->request;
    const struct archive *archive = request->archive;
    figure->tests = arena_alloc(figure->arena, archive->test_count, sizeof(struct stored_test *));
    for (size_t i = 0; i < archive->test_count; i++) {
        const struct stored_test *it = &archive->tests[i];
        if (selection_has_machine(figure, it->machine) &&
            selection_has_name(figure, it->name, it->source.path, it->hash))
            figure->tests[figure->test_count++] = it;
    }
    if (request->machine && !check_machine(figure))
        return false;
    for (size_t i = 0; i < request->tests.count; i++)
        if (!check_test(figure, request->tests.items[i]))
            return false;
    return true;
}

struct candidate {
    const struct stored_test *test;
    int standing; /* all that counts before a weak outcome does */
};

static int compare_candidates(const void *a, const void *b)
{
    const struct candidate *left = a, *right = b;
    if (left->standing != right->standing)
        return right->standing - left->standing;
    if (left->test->sought.rate != right->test->sought.rate)
        return left->test->sought.rate < right->test->sought.rate ? 1 : -1;
    return (left->test > right->test) - (left->test < right->test);
}

static bool showed_weak_outcome(const struct figure *figure, const struct stored_test *test)
{
    struct opinion sc = figure->request->ask(figure->request->context, SC_MODEL, test);
    for (size_t i = 0; i < test->outcome_count; i++)
        if (test->outcomes[i].share.count > 0 && sc.standings[i] == STANDING_FORBIDDEN)
            return true;
    return false;
}

const struct stored_test *selection_choose(struct figure *figure,
                                           int (*merit)(const struct stored_test *test))
{
    struct candidate *all = arena_alloc(figure->arena, figure->test_count, sizeof *all);
    size_t count = 0;
    for (size_t i = 0; i < figure->test_count; i++) {
        const struct stored_test *test = figure->tests[i];
        struct subject subject;
        int standing = 100 * is_violated(test) + 2 * merit(test) + !test->machine->emulator;
        if (merit(test) > 0)
            all[count++] =
                (struct candidate){test, 1000 * subject_find(figure, test, &subject) + standing};
    }
    if (count < 2)
        return count ? all[0].test : NULL;
    qsort(all, count, sizeof *all, compare_candidates);
    size_t best = 0;
    while (best < count && all[best].standing == all[0].standing &&
           !showed_weak_outcome(figure, all[best].test))
        best++;
    const struct stored_test *test =
        all[best < count && all[best].standing == all[0].standing ? best : 0].test;
    figure_remark(figure,
                  "of %zu tests this shows '%s' (hash %.*s) on %s; choose another with --test "
                  "NAME, --test HASH or --machine TEXT",
                  count, test->name, SHORT_HASH, test->hash, test->machine->label);
    return test;
}

static const char *label_of(struct arena *arena, const struct stored_test *const *tests,
                            size_t count, const struct stored_test *test)
{
    bool machines = false, texts = false, models = false, compilers = false;
    for (size_t i = 0; i < count; i++) {
        const struct stored_test *it = tests[i];
        machines |= it->machine != test->machine;
        if (it->machine != test->machine || strcmp(it->name, test->name) != 0)
            continue;
        texts |= strcmp(it->hash, test->hash) != 0;
        models |= strcmp(it->model, test->model) != 0;
        compilers |=
            strcmp(or_empty(it->telling->compiler), or_empty(test->telling->compiler)) != 0;
    }
    struct text label = text_new(arena);
    text_puts(&label, test->name);
    if (texts)
        text_printf(&label, " [%.*s]", SHORT_HASH, test->hash);
    if (models)
        text_printf(&label, ", %s", test->model);
    if (compilers)
        text_printf(&label, ", %s", or_empty(test->telling->compiler));
    if (machines)
        text_printf(&label, " on %s", test->machine->label);
    return label.chars;
}

const char **selection_labels(struct figure *figure, const struct stored_test *const *tests,
                              size_t count)
{
    const char **labels = arena_alloc(figure->arena, count, sizeof *labels);
    for (size_t i = 0; i < count; i++)
        labels[i] = label_of(figure->arena, tests, count, tests[i]);
    return labels;
}

size_t selection_rank(const struct stored_test *test)
{
    return is_violated(test)                             ? 0
           : test->telling->verdict == VERDICT_UNDECIDED ? 1
           : test->sought.count > 0                      ? 2
                                                         : 3;
}
