/* Branches, and the link and count registers that they use. */
#include "arch/power/semantics.h"

void power_lower_conditional_branch(struct risc_lowering *lowering)
{
    uint64_t field = lowering->count == 2 ? lowering->arguments[0].number : 0;
    struct operand holds = operand_register(power_condition_bit(field, lowering->variant & LOW));
    lower_branch(&lowering->uops, lowering->variant & NEGATED
                                      ? risc_alu_number(lowering, ALU_XOR, holds, 1)
                                      : holds);
}

static struct operand count_down(struct risc_lowering *lowering, bool holds_at_zero)
{
    struct operand left = risc_alu_number(lowering, ALU_SUB, operand_register(POWER_COUNTER), 1);
    lower_assign(&lowering->uops, POWER_COUNTER, left);
    return holds_at_zero ? risc_alu_number(lowering, ALU_EQUAL, left, 0) : left;
}

void power_lower_counted_branch(struct risc_lowering *lowering)
{
    lower_branch(&lowering->uops, count_down(lowering, lowering->variant & NEGATED));
}

/* The first argument is the BO field. */
void power_lower_general_branch(struct risc_lowering *lowering)
{
    unsigned options = risc_small(lowering, 0, 32);
    struct operand holds = options & POWER_KEEPS_COUNTER
                               ? operand_number(1)
                               : count_down(lowering, options & POWER_AT_ZERO);
    if (!(options & POWER_IGNORES_BIT)) {
        struct operand bit = power_numbered_bit(lowering->arguments[1].number);
        holds = risc_alu(lowering, ALU_MUL, holds,
                         options & POWER_IF_SET ? bit : risc_alu_number(lowering, ALU_XOR, bit, 1));
    }
    lower_branch(&lowering->uops, holds);
}

void power_lower_direct_jump(struct risc_lowering *lowering)
{
    if (lowering->variant & LINKS)
        risc_link(lowering, POWER_LINK);
    lower_branch(&lowering->uops, operand_number(1));
}

void power_lower_indirect_jump(struct risc_lowering *lowering)
{
    struct operand target = lower_copy(&lowering->uops, operand_register(lowering->variant & LOW));
    if (lowering->variant & LINKS)
        risc_link(lowering, POWER_LINK);
    risc_jump(lowering, target, lowering->variant == POWER_LINK);
}

void power_lower_move_to_special(struct risc_lowering *lowering)
{
    lower_assign(&lowering->uops, lowering->variant, risc_value(lowering, 0));
}

void power_lower_move_from_special(struct risc_lowering *lowering)
{
    risc_write(lowering, lowering->arguments[0].reg, operand_register(lowering->variant),
               RISC_WIDE);
}
