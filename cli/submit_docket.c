#include "cli/submit_docket.h"

#include "cli/files.h"
#include "cli/option_values.h"
#include "cli/submit_script.h"
#include "core/source.h"
#include "generator/save.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

static const char *path_in(struct arena *arena, const char *folder)
{
    return arena_printf(arena, "%s/campaign.txt", folder);
}

/* Some clusters' file systems have no locks. That is no reason to refuse them. */
int docket_lock(struct arena *arena, const char *folder, struct diag *diag)
{
    if (!make_folder(arena, folder, diag))
        return -1;
    int lock = open(arena_printf(arena, "%s/.lock", folder), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (lock < 0) {
        diag_in_file(diag, DIAG_INPUT, folder, "cannot write in this folder: %s", strerror(errno));
    } else if (flock(lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        diag_in_file(diag, DIAG_INPUT, folder, "another `ordeal submit` is at work on this folder");
        close(lock);
        return -1;
    }
    return lock;
}

/* They would be merged with the campaign's, or taken for its shards. */
static bool holds_results(const char *folder)
{
    DIR *listing = opendir(folder);
    bool holds = false;
    for (struct dirent *entry; listing && !holds && (entry = readdir(listing));)
        holds = fnmatch("*" SHARD_RESULTS, entry->d_name, FNM_PERIOD) == 0;
    if (listing)
        closedir(listing);
    return holds;
}

bool docket_read(struct docket *docket, struct arena *arena, const char *folder, struct diag *diag)
{
    const char *path = path_in(arena, folder);
    *docket = (struct docket){0};
    if (access(path, F_OK) != 0)
        return !holds_results(folder) ||
               diag_in_file(diag, DIAG_INPUT, folder,
                            "this folder holds results, but no campaign.txt: give -o another");
    const struct source *source = source_read(arena, path, diag);
    char shards[32], seed[32];
    return source && ((sscanf(source->text, " shards %31s seed %31s job %127s", shards, seed,
                              docket->job) == 3 &&
                       parse_positive(shards, MAX_SHARDS, &docket->shards) &&
                       parse_whole(seed, INT64_MAX, &docket->seed)) ||
                      diag_in_file(diag, DIAG_INPUT, path,
                                   "expected the lines 'shards N', 'seed S' and 'job ID'"));
}

bool docket_write(const struct docket *docket, struct arena *arena, const char *folder,
                  struct diag *diag)
{
    struct text lines = text_new(arena);
    text_printf(&lines, "shards %u\nseed %" PRIu64 "\njob %s\n", docket->shards, docket->seed,
                docket->job);
    return text_save(&lines, path_in(arena, folder), 0666, diag);
}
