/* x86's locked instructions, each of which is a full fence, as unlocked ones. */
#include "arch/x86/allocate.h"
#include "arch/x86/respell.h"
#include "arch/x86/semantics.h"

#include <inttypes.h>
#include <string.h>

static const char *move(const struct weaken_site *site, unsigned size, const char *to,
                        const char *from)
{
    return x86_operation_text(site, "mov", size, to, from);
}

static register_set live_after(const struct weaken_site *site)
{
    return site->test->threads[site->thread].live[site->index + 1];
}

static const char *exchange_as_moves(const struct weaken_site *site,
                                     const struct x86_instruction *x86)
{
    const struct x86_operand *given = &x86->operands[1];
    const char *memory = x86_operand_text(site, 0);
    const char *reg = x86_register_text(site, given->reg, x86->size, given->high_byte);
    const char *store = move(site, x86->size, memory, reg);
    if (!(live_after(site) & register_bit(given->reg)))
        return site->kinds & WEAKEN_ANNOTATIONS ? store : NULL;
    unsigned unused = x86_unused_register(site->test, site->thread);
    if (!(site->kinds & WEAKEN_ATOMICITY) || unused == X86_NONE)
        return NULL;
    const char *spare = x86_register_text(site, unused, x86->size, false);
    return arena_printf(site->arena, "%s; %s; %s", move(site, x86->size, spare, memory), store,
                        move(site, x86->size, reg, spare));
}

/* Whether it stores what it loaded, and nothing reads its flags. */
static bool is_idle(const struct weaken_site *site, const struct x86_instruction *x86)
{
    const struct x86_mnemonic *row = x86->mnemonic;
    const struct x86_operand *source = &x86->operands[1];
    if ((row->lower != x86_lower_arithmetic && row->lower != x86_lower_logic) ||
        (row->variant & X86_CARRIES) || source->kind != X86_IMMEDIATE || source->has_location)
        return false;
    uint64_t change = row->variant == ALU_AND ? ~source->number : source->number;
    return zero_extend(change, x86->size) == 0 && !(live_after(site) & X86_FLAGS);
}

/* The location that syntax.c provides exists only while an instruction names it. */
static bool is_on_own_stack(const struct weaken_site *site, const struct x86_operand *memory)
{
    struct value pointer = site->test->threads[site->thread].initial[X86_RSP];
    return memory->base == X86_RSP && pointer.kind == VALUE_ADDRESS &&
           strchr(site->test->locations[pointer.location].name, '@');
}

static const char *plain_form(const struct weaken_site *site)
{
    const struct x86_instruction *x86 = site->instruction->detail;
    if (x86->mnemonic->lower == x86_lower_exchange && x86->operands[0].kind == X86_MEMORY)
        return exchange_as_moves(site, x86);
    if (!x86->locked)
        return NULL;
    bool is_private = is_on_own_stack(site, &x86->operands[0]);
    if (!is_private && (site->kinds & WEAKEN_IDLE_ATOMICS) && is_idle(site, x86))
        return "";
    unsigned kind = is_private ? WEAKEN_ANNOTATIONS : WEAKEN_ATOMICITY;
    return site->kinds & kind ? weaken_respell(site, 0, "") : NULL;
}

static const char *move_number(const struct weaken_site *site, unsigned reg, uint64_t number)
{
    const struct x86_instruction *x86 = site->instruction->detail;
    if (x86->operands[0].kind != X86_REGISTER || x86->operands[0].reg != reg || x86->size < 4)
        return NULL;
    return move(site, x86->size, x86_register_text(site, reg, x86->size, false),
                arena_printf(site->arena, "$%" PRId64, (int64_t)sign_extend(number, x86->size)));
}

const struct weakener x86_weakener = {plain_form, move_number, "nop"};
