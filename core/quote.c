#include "core/quote.h"

#include <string.h>

bool quote_is_control(char c)
{
    return ((unsigned char)c < ' ' && c != '\n') || c == 0x7f;
}

void quote_word(struct text *out, const char *word)
{
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                "0123456789+,-./:_";
    if (word[0] && !word[strspn(word, plain)]) {
        text_printf(out, " %s", word);
        return;
    }
    text_puts(out, " '");
    for (; *word; word++) {
        if (*word == '\'')
            text_puts(out, "'\\''");
        else if (quote_is_control(*word))
            text_printf(out, "'\"$(printf '\\%03o')\"'", (unsigned)*word);
        else
            text_append(out, word, 1);
    }
    text_puts(out, "'");
}
