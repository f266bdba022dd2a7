/* Words for a POSIX shell. */
#ifndef ORDEAL_CORE_QUOTE_H
#define ORDEAL_CORE_QUOTE_H

#include "core/text.h"

/* A terminal would act on such a character when it is pasted. */
bool quote_is_control(char c);

/* Appends a space and the word, quoted if it needs to be, and with no such character as itself. */
void quote_word(struct text *out, const char *word);

#endif
