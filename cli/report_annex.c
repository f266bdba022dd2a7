#include "cli/report_annex.h"

#include "arch/printer.h"
#include "cli/jobs.h"
#include "cli/models.h"
#include "core/litmus.h"
#include "generator/assembly.h"
#include "generator/build.h"

#include <inttypes.h>
#include <string.h>

struct annexer {
    struct arena *arena;
    const struct archive *archive;
    struct models *sequential;
    struct annex *annexes;
    struct known_model {
        const char *name, *hash;
        const struct arch *arch;
    } * known;
    size_t known_count;
};

struct draft {
    struct annex annex;
    const struct arch *arch; /* NULL if the source cannot be read */
};

static void add_listing(struct arena *arena, const struct test *test, struct annex *annex)
{
    const struct arch *arch = test->dialect->arch;
    struct diag fault = {0};
    struct listing listing = build_start_listing(arena, arch);
    annex->is_language = arch->is_language;
    if ((arch->printer ? arch->printer->add_plain : assembly_add_plain)(&listing, test, 0, &fault))
        annex->listing = arena_string(arena, listing.text.chars, listing.text.length - 1);
    else
        annex->why_no_listing = arena_printf(arena, "%s", fault.message);
}

static void judge_by_sc(const struct annexer *annexer, struct arena *arena,
                        const struct stored_test *stored, const struct test *test,
                        struct annex *annex)
{
    struct diag fault = {0};
    const struct model *model = models_for(annexer->sequential, test->dialect->arch, &fault);
    if (!model) {
        annex->why_not_judged = arena_printf(arena, "%s", fault.message);
        return;
    }
    const struct permitted *permitted = models_check(annexer->sequential, arena, model, test);
    if (!stored_test_judge(arena, stored, test, permitted, annex->under_sc))
        annex->why_not_judged = "a state does not fit the source";
    for (size_t i = 0; i < stored->outcome_count && !annex->why_not_judged; i++)
        if (annex->under_sc[i] == STANDING_UNKNOWN)
            annex->why_not_judged =
                permitted->is_sample ? SAMPLE_REASON : permitted->incomplete.message;
}

static void *work(void *context, size_t index, struct arena *arena)
{
    const struct annexer *annexer = context;
    const struct stored_test *stored = &annexer->archive->tests[index];
    struct draft *draft = arena_alloc(arena, 1, sizeof *draft);
    struct annex *annex = &draft->annex;
    struct diag fault = {0};
    annex->under_sc = stored_test_unjudged(arena, stored);
    const struct test *test = litmus_read(arena, &stored->source, arch_dialects, &fault);
    if (!test) {
        annex->why_no_listing = annex->why_not_judged =
            arena_printf(arena, "the stored source cannot be read: %s", fault.message);
        return draft;
    }
    draft->arch = test->dialect->arch;
    add_listing(arena, test, annex);
    judge_by_sc(annexer, arena, stored, test, annex);
    return draft;
}

/* A result file can name any path, so only a shipped model is opened. */
static const char *hash_of_model(struct annexer *annexer, const char *name, const struct arch *arch)
{
    struct arena *arena = annexer->arena;
    for (size_t i = 0; i < annexer->known_count; i++)
        if (annexer->known[i].arch == arch && strcmp(annexer->known[i].name, name) == 0)
            return annexer->known[i].hash;
    struct diag fault = {0};
    const char *path = arena_printf(arena, SHIPPED_PREFIX "model/cat/%s.cat", name);
    const struct source *source = shipped_find(path) ? source_read(arena, path, &fault) : NULL;
    const struct model *model =
        source ? model_compile(arena, name, source, arch, (struct variants){0}, &fault) : NULL;
    const char *hash = model ? arena_printf(arena, "%016" PRIx64, model->hash) : NULL;
    *ARENA_APPEND(arena, annexer->known, annexer->known_count) =
        (struct known_model){name, hash, arch};
    return hash;
}

static const char *kept(struct arena *arena, const char *string)
{
    return string ? arena_string(arena, string, strlen(string)) : NULL;
}

static bool deliver(void *context, size_t index, struct arena *own, void *result)
{
    struct annexer *annexer = context;
    struct arena *arena = annexer->arena;
    const struct stored_test *stored = &annexer->archive->tests[index];
    const struct draft *draft = result;
    const struct annex *it = &draft->annex;
    (void)own;
    annexer->annexes[index] =
        (struct annex){kept(arena, it->listing),
                       kept(arena, it->why_no_listing),
                       it->is_language,
                       arena_copy(arena, it->under_sc, stored->outcome_count, sizeof *it->under_sc),
                       kept(arena, it->why_not_judged),
                       draft->arch ? hash_of_model(annexer, stored->model, draft->arch) : NULL};
    return true;
}

struct annex *annexes_make(struct arena *arena, const struct options *options,
                           const struct archive *archive, struct diag *diag)
{
    struct options sequential = *options;
    sequential.model = SHIPPED_PREFIX "model/cat/sc.cat";
    struct annexer annexer = {arena, archive, models_open(arena, &sequential, diag),
                              .annexes =
                                  arena_alloc(arena, archive->test_count, sizeof(struct annex))};
    if (!annexer.sequential)
        return NULL;
    bool ran = jobs_run(&(struct jobs){archive->test_count, 0, work, deliver, &annexer}, diag);
    models_close(annexer.sequential);
    return ran ? annexer.annexes : NULL;
}
