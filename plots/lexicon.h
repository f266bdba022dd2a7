/* Numbers each different string, from 0 and in order of arrival. It keeps copies, in its arena. */
#ifndef ORDEAL_PLOTS_LEXICON_H
#define ORDEAL_PLOTS_LEXICON_H

#include "core/outcome.h"
#include "core/text.h"

struct lexicon {
    struct outcomes hashes;
    struct names words;
};

struct lexicon lexicon_new(struct arena *arena);
size_t lexicon_enter(struct lexicon *lexicon, const char *word, size_t length);

#endif
