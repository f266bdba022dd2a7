#include "cli/resume.h"

#include "arch/arch.h"
#include "cli/running.h"
#include "cli/terminal.h"
#include "harness/machine.h"
#include "results/words.h"

#include <string.h>

struct resumed *resume_open(const struct options *options, struct diag *diag)
{
    struct arena *arena = options->arena;
    struct resumed *resumed = arena_alloc(arena, 1, sizeof *resumed);
    struct diag warning = {0}, mended = {0};
    if (!options->output) {
        diag_set(diag, DIAG_INPUT, "--resume needs -o FILE: the result file to continue");
        return NULL;
    }
    if (!result_file_take(&resumed->file, options->output, &warning, diag) ||
        !result_file_mend(&resumed->file, &mended, diag))
        return NULL;
    print_warning(&warning);
    print_warning(&mended);
    const struct source *source = source_read_log(&resumed->reading, options->output, diag);
    if (!source) {
        arena_release(&resumed->reading);
        return NULL;
    }
    resumed->backlog = backlog_new(&resumed->reading, arena);
    struct diag damage = {0};
    for (struct reel reel = reel_start(&resumed->reading, source); reel_next(&reel, &damage);) {
        if (damage.kind == DIAG_NONE)
            backlog_take(&resumed->backlog, &reel);
        print_warning(&damage);
        damage.kind = DIAG_NONE;
    }
    return resumed;
}

/* A setting that the earlier release did not record is no difference. */
static void add_differences(struct arena *arena, struct names *names, struct span before,
                            struct span now)
{
    for (struct skimmer it = skim_into(before); skim_next(&it);) {
        const char *key = span_copy(arena, it.key);
        struct span value = skim_member(now, key);
        bool is_same =
            value.length ? span_hash(value) == span_hash(it.value) : span_is(it.value, "null");
        if (!is_same && strcmp(key, "cpus") != 0)
            names_add(arena, names, key);
    }
}

static void warn_of_other_settings(const struct resumed *resumed, const struct options *options)
{
    struct arena arena = {0};
    struct names names = {0};
    struct text line = text_new(&arena);
    struct run_header header = running_header(options, &(struct machine){0});
    json_write_run(&line, &header);
    struct span now = skim_member((struct span){line.chars, (int)line.length - 1}, "settings");
    const char *compared = NULL;
    for (const struct due *due = resumed->dues; due < resumed->dues + resumed->total; due++) {
        if (!due->found || due->found->run.start == compared)
            continue;
        compared = due->found->run.start;
        add_differences(&arena, &names, skim_member(due->found->run, "settings"), now);
    }
    if (names.count)
        fprintf(stderr,
                "ordeal: warning: tests that are done were run with other settings (%s), and are "
                "not run again\n",
                names_join(&arena, names, ", "));
    arena_release(&arena);
}

void resume_settle(struct resumed *resumed, struct options *options, struct due *dues, size_t count)
{
    struct backlog *backlog = &resumed->backlog;
    struct text words = text_new(options->arena);
    bool is_native = !options->host && !options->runner && !options->is_emulated &&
                     !machine_emulator(options->arena);
    struct whereabouts where = {options->host, options->runner,
                                is_native ? arch_host()->name : NULL};
    resumed->dues = dues;
    resumed->total = count;
    resumed->done = backlog_match(backlog, &where, dues, count);
    options->resumed = resumed;
    if (!options->has_seed && resumed->done > 0) {
        options->settings.seed = skim_count(backlog->last_run, "seed") & INT64_MAX;
        options->has_seed = true;
    }
    running_complete(options);
    if (backlog->last_run.length)
        fprintf(stderr, "ordeal: resuming: %s holds %s of %s\n", options->output,
                grouped(&words, resumed->done), counted(&words, count, "test"));
    if (backlog->unlike)
        fprintf(stderr,
                "ordeal: note: its records of %s are under another model, compiler, ISA, host or "
                "emulator, and do not count\n",
                counted(&words, backlog->unlike, "other"));
    warn_of_other_settings(resumed, options);
}

void resume_forget_records(struct resumed *resumed, struct arena *arena)
{
    struct backlog *backlog = &resumed->backlog;
    backlog->last_run.start = span_copy(arena, backlog->last_run);
    backlog->records = NULL;
    backlog->count = 0;
    resumed->dues = NULL;
    arena_release(&resumed->reading);
}
