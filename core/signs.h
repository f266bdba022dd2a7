/*
 * What word processors, PDF viewers and terminals put in the place of ASCII, and the way back.
 *
 * The common signs are replaced in every source. Result files and profiles hold hashes of that
 * text, so their list is closed. The rarer ones are for a second reading, of a text that makes no
 * sense with them: a dash in a comment then stays what it was, and so does the hash.
 */
#ifndef ORDEAL_CORE_SIGNS_H
#define ORDEAL_CORE_SIGNS_H

#include "core/source.h"

/* Of valid UTF-8. Rewrites in place, since nothing becomes longer, and returns the new length. */
size_t signs_replace_common(char *text);

/* Both kinds replaced, in a copy. */
char *signs_replace_all(struct arena *arena, const char *text);

/* The same source with the rarer signs replaced too; NULL if it has none. */
const struct source *source_plain(struct arena *arena, const struct source *source);

/* Whether a rarer sign in the word would pass unseen: a blank, a ligature, an invisible mark. */
bool signs_hide_in(const char *word);

#endif
