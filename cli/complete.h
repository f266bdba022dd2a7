/* `ordeal --complete WORDS`: what a shell may offer for the last word of a command line. */
#ifndef ORDEAL_CLI_COMPLETE_H
#define ORDEAL_CLI_COMPLETE_H

#include "core/text.h"

/*
 * The words follow `ordeal`, and end with NULL. The answer's first line is for the shell, which
 * lists paths itself: "none", "folders", "files", or "files" and their ending. Each other line is a
 * word that starts with the last one.
 */
struct text complete(struct arena *arena, char *const *words);

#endif
