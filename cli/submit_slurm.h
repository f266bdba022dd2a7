/* Slurm, by way of its own commands. */
#ifndef ORDEAL_CLI_SUBMIT_SLURM_H
#define ORDEAL_CLI_SUBMIT_SLURM_H

#include "cli/cli.h"

/* A job is named as by `sbatch --parsable`: its number, then perhaps ';' and its cluster. */
enum job_state {
    JOB_QUEUED, /* some task is pending, running or being requeued */
    JOB_GONE,
    JOB_UNKNOWN /* the diagnostic says why */
};

bool slurm_is_there(struct arena *arena, struct diag *diag);

/* The job, or NULL. */
const char *slurm_submit(const struct options *options, const char *script_path, struct diag *diag);

enum job_state slurm_state(const char *job, struct diag *diag);

#endif
