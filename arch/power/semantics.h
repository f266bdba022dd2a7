/*
 * Private to arch/power/: instructions as uops, after Books I and II of the Power ISA, in 64-bit
 * mode. The rows of mnemonics.c point at these functions.
 */
#ifndef ORDEAL_ARCH_POWER_SEMANTICS_H
#define ORDEAL_ARCH_POWER_SEMANTICS_H

#include "arch/power/power.h"

/* Added to an enum alu, a size or a condition's bit, these make a row's variant. */
enum {
    LOW = 0xff,
    SIGNED = 1 << 8,
    WORD = 1 << 9,
    SWAPPED = 1 << 10,     /* the operands change places */
    NEGATED = 1 << 11,     /* the result's bits, or a branch's condition */
    COMPLEMENTS = 1 << 12, /* the second operand's bits */
    SHIFTED = 1 << 13,     /* the number goes into the second halfword */
    BASED = 1 << 14,       /* r0 as the first source means zero */
    RECORDS = 1 << 15,     /* whatever its suffix */
    LINKS = 1 << 16,
    REVERSED = 1 << 17, /* the bytes in memory */
    CARRIES = 1 << 18,  /* the carry is added in */
};

/* The bits of a condition field. */
enum {
    LESS,
    GREATER,
    EQUAL
};

/* The register that holds it. */
unsigned power_condition_bit(uint64_t field, unsigned bit);
/* By its number among all 32. */
struct operand power_numbered_bit(uint64_t bit);
/* As a base, r0 means zero. */
struct operand power_base_of(unsigned reg);
/* Writes the first argument, and cr0 if the instruction records. */
void power_set_result(struct risc_lowering *lowering, struct operand value);

/* compute.c */
void power_lower_arithmetic(struct risc_lowering *lowering);
void power_lower_carrying(struct risc_lowering *lowering);
void power_lower_divide(struct risc_lowering *lowering);
void power_lower_unary(struct risc_lowering *lowering);
void power_lower_shift(struct risc_lowering *lowering);
void power_lower_rotate_word(struct risc_lowering *lowering);
void power_lower_rotate_doubleword(struct risc_lowering *lowering);
void power_lower_rotate_and_clear(struct risc_lowering *lowering);
void power_lower_rotate_or_clear(struct risc_lowering *lowering);
void power_lower_compare(struct risc_lowering *lowering);
void power_lower_condition_logic(struct risc_lowering *lowering);
void power_lower_move_field(struct risc_lowering *lowering);
void power_lower_move_from_field(struct risc_lowering *lowering);
void power_lower_integer_select(struct risc_lowering *lowering);

/* control.c */
void power_lower_conditional_branch(struct risc_lowering *lowering);
void power_lower_counted_branch(struct risc_lowering *lowering);
void power_lower_general_branch(struct risc_lowering *lowering);
void power_lower_direct_jump(struct risc_lowering *lowering);
void power_lower_indirect_jump(struct risc_lowering *lowering);
void power_lower_move_to_special(struct risc_lowering *lowering);
void power_lower_move_from_special(struct risc_lowering *lowering);

/* memory.c */
void power_lower_load_address(struct risc_lowering *lowering);
void power_lower_plain_load(struct risc_lowering *lowering);
void power_lower_load_reserved(struct risc_lowering *lowering);
void power_lower_plain_store(struct risc_lowering *lowering);
void power_lower_store_conditional(struct risc_lowering *lowering);
void power_lower_barrier(struct risc_lowering *lowering);

#endif
