/* The batch script of a campaign, and the names of the files that its tasks write. */
#ifndef ORDEAL_CLI_SUBMIT_SCRIPT_H
#define ORDEAL_CLI_SUBMIT_SCRIPT_H

#include "cli/cli.h"
#include "core/text.h"

/* Between the two stands the shard's index. */
#define SHARD_STEM "shard-"
#define SHARD_RESULTS ".jsonl"
#define SHARD_LOG ".log"
#define SHARD_CODE \
    ".exit" /* the exit code of its run; it is there once the task has ended by itself */

/* The options need their shards and their seed. */
bool submit_script(struct text *script, const struct options *options, struct diag *diag);

#endif
