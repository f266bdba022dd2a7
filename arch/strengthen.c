#include "arch/strengthen.h"

#include <ctype.h>

const struct remedy *strengthen_find_fence(const struct strengthener *strengthener,
                                           const struct instruction *instruction)
{
    if (instruction->uop_count != 1 || instruction->uops->kind != UOP_FENCE)
        return NULL;
    for (size_t i = 0; i < strengthener->remedy_count; i++)
        if (strengthener->remedies[i].tags == instruction->uops->tags)
            return &strengthener->remedies[i];
    return NULL;
}

const char *strengthen_register(const struct weaken_site *site, unsigned reg)
{
    if (reg >= FIRST_SYMBOLIC_REGISTER)
        return site->test->threads[site->thread].symbols[reg - FIRST_SYMBOLIC_REGISTER];
    struct span text = site->instruction->text;
    for (const char *at = text.start, *end = at + text.length; at < end; at++) {
        struct span word = {at, 0};
        unsigned found, size;
        for (; at < end && isalnum((unsigned char)*at); at++)
            word.length++;
        if (word.length && site->test->dialect->find_register(word, &found, &size) && found == reg)
            return span_copy(site->arena, word);
    }
    return site->test->dialect->register_name(reg);
}
