#include "arch/x86/respell.h"

#include <ctype.h>
#include <string.h>

/* herd7 takes Intel's names only in capitals, whatever the case of the mnemonic. */
const char *x86_register_text(const struct weaken_site *site, unsigned reg, unsigned size,
                              bool high_byte)
{
    const char *name = x86_register_name(reg, size, high_byte);
    char *text = arena_printf(site->arena, "%s%s", x86_is_intel(site->test) ? "" : "%", name);
    for (char *at = text; *at && x86_is_intel(site->test); at++)
        *at = (char)toupper((unsigned char)*at);
    return text;
}

/* It is first or last, on the other side of a comma from the other one. */
const char *x86_operand_text(const struct weaken_site *site, size_t operand)
{
    const struct x86_instruction *x86 = site->instruction->detail;
    const char *start = x86->operands[operand].at, *end = x86->operands[!operand].at;
    if (end < start)
        end = site->instruction->text.start + site->instruction->text.length;
    else
        end = memrchr(start, ',', (size_t)(end - start));
    return arena_string(site->arena, start, (size_t)(end - start));
}

const char *x86_operation_text(const struct weaken_site *site, const char *word, unsigned size,
                               const char *to, const char *from)
{
    if (x86_is_intel(site->test))
        return arena_printf(site->arena, "%s %s,%s", weaken_word(site, word), to, from);
    const char *sized = arena_printf(site->arena, "%s%c", word, "bwlq"[__builtin_ctz(size)]);
    return arena_printf(site->arena, "%s %s,%s", weaken_word(site, sized), from, to);
}
