#include "plots/lexicon.h"

#include <string.h>

struct lexicon lexicon_new(struct arena *arena)
{
    return (struct lexicon){.hashes = outcomes_new(arena, 2)};
}

/* The key's second word tells apart strings that have one hash. */
size_t lexicon_enter(struct lexicon *lexicon, const char *word, size_t length)
{
    struct arena *arena = lexicon->hashes.arena;
    struct names *words = &lexicon->words;
    for (uint64_t key[] = {bytes_hash(word, length), 0};; key[1]++) {
        size_t index = outcomes_add(&lexicon->hashes, key, 0);
        if (index == words->count)
            *ARENA_APPEND(arena, words->items, words->count) = arena_string(arena, word, length);
        if (strncmp(words->items[index], word, length) == 0 && !words->items[index][length])
            return index;
    }
}
