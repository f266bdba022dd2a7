/*
 * A process that outlives this one only to clean up after it, as no signal handler can after
 * `kill -9`. It learns of a child or a temporary path before that can do or hold anything, so there
 * is no moment at which one would be missed. After a normal end it is gone before we are.
 */
#ifndef ORDEAL_GENERATOR_GUARDIAN_H
#define ORDEAL_GENERATOR_GUARDIAN_H

#include "core/arena.h"

#include <stdbool.h>
#include <sys/types.h>

/* Unless it runs already. On failure errno says why. */
bool guardian_start(void);

/* For a child, between fork and exec: it is to be killed, with the group that it leads. */
void guardian_mind_me(void);

/* Before the child is reaped, after which its number may become another's. */
void guardian_forget_child(pid_t child);

/* A new path in the folder, for the caller to create; or NULL, and errno says why. */
const char *temporary_path(struct arena *arena, const char *folder, const char *prefix);

/* Makes one in temporary_root(). NULL as above. */
const char *temporary_folder(struct arena *arena);
const char *temporary_root(void);

/* With all that it holds, if it exists. */
void temporary_remove(const char *path);

#endif
