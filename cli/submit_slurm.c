#include "cli/submit_slurm.h"

#include "generator/toolchain.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define PACKAGE "slurm-client"

bool slurm_is_there(struct arena *arena, struct diag *diag)
{
    static const char *const names[] = {"sbatch", "squeue"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (!tool_is_there(arena, names[i]))
            return diag_set(diag, DIAG_UNDECIDED,
                            "Slurm's '%s' is not on PATH: install the package " PACKAGE, names[i]);
    return true;
}

/* To sbatch, its variables count for more than a script's directives. */
static void clear_overrides(const struct submit_options *submit)
{
    const char *names[] = {"SBATCH_ARRAY_INX",
                           "SBATCH_EXCLUSIVE",
                           "SBATCH_NO_REQUEUE",
                           "SBATCH_OUTPUT",
                           "SBATCH_SIGNAL",
                           "SBATCH_WAIT",
                           submit->partition ? "SBATCH_PARTITION" : NULL,
                           submit->time_limit ? "SBATCH_TIMELIMIT" : NULL,
                           submit->constraint ? "SBATCH_CONSTRAINT" : NULL};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (names[i])
            unsetenv(names[i]);
}

static struct names lines_of(struct arena *arena, const char *output)
{
    struct names lines = {0};
    for (char *rest = arena_printf(arena, "%s", output), *line;
         (line = strtok_r(rest, "\n", &rest));)
        names_add(arena, &lines, line);
    return lines;
}

const char *slurm_submit(const struct options *options, const char *script_path, struct diag *diag)
{
    struct arena *arena = options->arena;
    const char *output, *job = NULL;
    clear_overrides(&options->submit);
    struct tool sbatch = {"command", PACKAGE, ARGUMENTS("sbatch", "--parsable", "--", script_path)};
    enum tool_status status = tool_run(arena, sbatch, &output, diag);
    struct names lines = lines_of(arena, output);
    for (size_t i = 0; status == TOOL_SUCCEEDED && i < lines.count; i++) {
        size_t digits = strspn(lines.items[i], "0123456789");
        if (digits && strchr(";", lines.items[i][digits]))
            job = lines.items[i];
        else
            fprintf(stderr, "%s\n", lines.items[i]); /* a site's warning */
    }
    if (!job)
        diag_set(diag, strstr(output, "Unable to contact") ? DIAG_UNDECIDED : DIAG_INPUT,
                 "no job was submitted: %.450s", names_join(arena, lines, " / "));
    return job;
}

/* The user's defaults for squeue could hide the job. */
static void clear_filters(struct arena *arena)
{
    struct names names = {0};
    for (char **it = environ; *it; it++)
        if (strncmp(*it, "SQUEUE_", strlen("SQUEUE_")) == 0)
            names_add(arena, &names, arena_string(arena, *it, strcspn(*it, "=")));
    for (size_t i = 0; i < names.count; i++)
        unsetenv(names.items[i]);
}

enum job_state slurm_state(const char *job, struct diag *diag)
{
    struct arena arena = {0};
    int digits = (int)strcspn(job, ";");
    const char *output,
        *cluster = job[digits] ? arena_printf(&arena, "--clusters=%s", job + digits + 1) : NULL;
    clear_filters(&arena);
    struct tool squeue = {"command", PACKAGE,
                          ARGUMENTS("squeue", "--noheader", "--all", "--format=task:%i",
                                    arena_printf(&arena, "--jobs=%.*s", digits, job), cluster)};
    enum tool_status status = tool_run(&arena, squeue, &output, diag);
    enum job_state state = strstr(output, "task:") ? JOB_QUEUED
                           : status == TOOL_SUCCEEDED || strstr(output, "Invalid job id")
                               ? JOB_GONE
                               : JOB_UNKNOWN;
    if (state == JOB_UNKNOWN)
        diag_set(diag, DIAG_UNDECIDED, "cannot tell whether job %.100s is still queued: %.350s",
                 job, names_join(&arena, lines_of(&arena, output), " / "));
    arena_release(&arena);
    return state;
}
