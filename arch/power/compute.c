/* Arithmetic, rotations, comparisons and the condition register. */
#include "arch/power/semantics.h"

unsigned power_condition_bit(uint64_t field, unsigned bit)
{
    return POWER_FIRST_CONDITION + (unsigned)field * POWER_BITS_IN_FIELD + bit;
}

static void compare(struct risc_lowering *lowering, uint64_t field, struct operand a,
                    struct operand b, bool is_signed)
{
    enum alu less = is_signed ? ALU_LESS : ALU_BELOW;
    lower_assign(&lowering->uops, power_condition_bit(field, LESS), risc_alu(lowering, less, a, b));
    lower_assign(&lowering->uops, power_condition_bit(field, GREATER),
                 risc_alu(lowering, less, b, a));
    lower_assign(&lowering->uops, power_condition_bit(field, EQUAL),
                 risc_alu(lowering, ALU_EQUAL, a, b));
}

/* Arithmetic has one width for words and doublewords, so its result may be either. */
void power_set_result(struct risc_lowering *lowering, struct operand value)
{
    if ((lowering->suffix & POWER_RECORD) || (lowering->variant & RECORDS))
        compare(lowering, 0, value, operand_number(0), true);
    risc_write(lowering, lowering->arguments[0].reg, value, RISC_EITHER);
}

static unsigned operation_size(const struct risc_lowering *lowering)
{
    return lowering->variant & WORD ? 4 : 8;
}

static struct operand source(struct risc_lowering *lowering, size_t argument)
{
    return risc_extend(lowering, risc_value(lowering, argument), operation_size(lowering),
                       lowering->variant & SIGNED);
}

struct operand power_base_of(unsigned reg)
{
    return reg == 0 ? operand_number(0) : operand_register(reg);
}

static struct operand last_source(struct risc_lowering *lowering)
{
    uint64_t number = lowering->arguments[lowering->count - 1].number;
    if (lowering->variant & SHIFTED)
        return operand_number((lowering->variant & BASED ? sign_extend(number, 2) : number) << 16);
    struct operand value = source(lowering, lowering->count - 1);
    return lowering->variant & COMPLEMENTS ? risc_alu_number(lowering, ALU_XOR, value, UINT64_MAX)
                                           : value;
}

/* With two arguments, the first source is zero. */
void power_lower_arithmetic(struct risc_lowering *lowering)
{
    struct operand a = lowering->count == 2        ? operand_number(0)
                       : lowering->variant & BASED ? power_base_of(lowering->arguments[1].reg)
                                                   : source(lowering, 1);
    struct operand b = last_source(lowering);
    bool swapped = lowering->variant & SWAPPED;
    struct operand result =
        risc_alu(lowering, lowering->variant & LOW, swapped ? b : a, swapped ? a : b);
    power_set_result(lowering, lowering->variant & NEGATED
                                   ? risc_alu_number(lowering, ALU_XOR, result, UINT64_MAX)
                                   : result);
}

/*
 * A subtraction adds the complement of its first source, and 1 unless it takes the carry. With two
 * arguments the second source is 0, or with COMPLEMENTS -1.
 */
void power_lower_carrying(struct risc_lowering *lowering)
{
    const struct risc_argument *arguments = lowering->arguments;
    bool subtracts = (lowering->variant & LOW) == ALU_SUB, swapped = lowering->variant & SWAPPED;
    struct operand a = risc_value(lowering, swapped ? 2 : 1);
    struct operand b = lowering->count == 3
                           ? risc_value(lowering, swapped ? 1 : 2)
                           : operand_number(lowering->variant & COMPLEMENTS ? UINT64_MAX : 0);
    /* A register less itself is known, whatever it holds. */
    if (subtracts && b.is_register && arguments[1].reg == arguments[2].reg)
        a = b = risc_alu_number(lowering, ALU_AND, a, 0);
    if (subtracts)
        a = risc_alu_number(lowering, ALU_XOR, a, UINT64_MAX);
    struct operand part = risc_alu(lowering, ALU_ADD, a, b);
    struct operand sum = risc_alu(lowering, ALU_ADD, part,
                                  lowering->variant & CARRIES ? operand_register(POWER_CARRY)
                                                              : operand_number(subtracts));
    struct operand wrapped = risc_alu(lowering, ALU_BELOW, part, a);
    lower_assign(&lowering->uops, POWER_CARRY,
                 risc_alu(lowering, ALU_OR, wrapped, risc_alu(lowering, ALU_BELOW, sum, part)));
    power_set_result(lowering, sum);
}

/*
 * Whatever is undefined becomes a division by zero: an overflow, and a word's quotient if its upper
 * half is seen. That is so for cr0, and for the register where quotient.c finds it so.
 */
void power_lower_divide(struct risc_lowering *lowering)
{
    struct operand zero = operand_number(0), is_undefined = lower_copy(&lowering->uops, zero);
    struct operand a = source(lowering, 1), b = source(lowering, 2);
    if (lowering->variant & SIGNED) {
        uint64_t least = UINT64_MAX << (8 * operation_size(lowering) - 1);
        struct operand is_least = risc_alu_number(lowering, ALU_EQUAL, a, least);
        struct operand overflows = risc_alu(lowering, ALU_AND, is_least,
                                            risc_alu_number(lowering, ALU_EQUAL, b, UINT64_MAX));
        is_undefined = risc_alu(lowering, ALU_OR, is_undefined, overflows);
    }
    struct operand quotient = risc_alu(lowering, lowering->variant & LOW, a,
                                       lower_select(&lowering->uops, is_undefined, zero, b));
    if (!(lowering->variant & WORD)) {
        power_set_result(lowering, quotient);
        return;
    }
    if (lowering->suffix & POWER_RECORD)
        compare(lowering, 0, risc_alu(lowering, ALU_DIVIDE, quotient, zero), zero, true);
    risc_write(lowering, lowering->arguments[0].reg, quotient, RISC_NARROW);
}

void power_lower_unary(struct risc_lowering *lowering)
{
    unsigned size = lowering->variant & LOW;
    power_set_result(
        lowering,
        risc_alu_number(lowering, lowering->variant & SIGNED ? ALU_SIGN_EXTEND : ALU_LEADING_ZEROS,
                        risc_value(lowering, 1), size));
}

/* An algebraic shift carries if a negative number loses a bit that is set. */
static void set_shift_carry(struct risc_lowering *lowering, struct operand value,
                            struct operand restored, struct operand empties)
{
    struct operand kept = lower_select(&lowering->uops, empties, operand_number(0),
                                       risc_alu(lowering, ALU_EQUAL, restored, value));
    struct operand is_negative = risc_alu_number(lowering, ALU_LESS, value, 0);
    lower_assign(&lowering->uops, POWER_CARRY, risc_alu(lowering, ALU_BELOW, kept, is_negative));
}

/* A register may ask for up to twice the width, and then every bit is shifted out. */
void power_lower_shift(struct risc_lowering *lowering)
{
    unsigned size = operation_size(lowering), width = 8 * size;
    if (lowering->arguments[2].kind == RISC_NUMBER)
        risc_small(lowering, 2, width);
    struct operand value = source(lowering, 1), by = risc_value(lowering, 2);
    struct operand count = risc_alu_number(lowering, ALU_AND, by, width - 1);
    struct operand empties = risc_alu_number(lowering, ALU_AND, by, width);
    struct operand shifted = risc_alu(lowering, lowering->variant & LOW, value, count);
    struct operand emptied = operand_number(0);
    if (lowering->variant & SIGNED) {
        emptied = risc_alu_number(lowering, ALU_SHIFT_RIGHT_SIGNED, value, 63);
        set_shift_carry(lowering, value, risc_alu(lowering, ALU_SHIFT_LEFT, shifted, count),
                        empties);
    } else {
        shifted = risc_extend(lowering, shifted, size, false);
    }
    power_set_result(lowering, lower_select(&lowering->uops, empties, emptied, shifted));
}

/* Bits are numbered from the most significant, and a mask may wrap round. */
static uint64_t mask_of(unsigned first, unsigned last)
{
    uint64_t from = UINT64_MAX >> first, to = UINT64_MAX << (63 - last);
    return first <= last ? from & to : from | to;
}

static struct operand rotated(struct risc_lowering *lowering, unsigned by, uint64_t mask)
{
    unsigned size = operation_size(lowering);
    struct operand value = risc_extend(lowering, risc_value(lowering, 1), size, false);
    if (by)
        value = risc_rotate_right(lowering, value, operand_number(8 * size - by), size);
    if (size == 4 && mask >> 32)
        value =
            risc_alu(lowering, ALU_OR, value, risc_alu_number(lowering, ALU_SHIFT_LEFT, value, 32));
    return mask == UINT32_MAX ? risc_extend(lowering, value, 4, false)
                              : risc_alu_number(lowering, ALU_AND, value, mask);
}

/* With NEGATED, the destination keeps the bits outside the mask. */
static void set_rotated(struct risc_lowering *lowering, unsigned by, uint64_t mask)
{
    struct operand result = rotated(lowering, by, mask);
    if (lowering->variant & NEGATED)
        result = risc_alu(lowering, ALU_OR, result,
                          risc_alu_number(lowering, ALU_AND, risc_value(lowering, 0), ~mask));
    power_set_result(lowering, result);
}

/* The assembler takes a word's mask in place of its first and last bits. */
static uint64_t written_mask(struct risc_lowering *lowering)
{
    uint32_t mask = (uint32_t)lowering->arguments[3].number;
    uint32_t firsts = mask & ~(mask >> 1 | mask << 31), lasts = mask & ~(mask << 1 | mask >> 31);
    if (__builtin_popcount(firsts) == 1 && number_fits(lowering->arguments[3].number, 4))
        return mask_of(32 + (unsigned)__builtin_clz(firsts), 32 + (unsigned)__builtin_clz(lasts));
    if (lowering->arguments[3].number != UINT32_MAX)
        risc_reject(lowering, 3, "expected a mask of 32 bits whose ones are adjacent");
    return mask;
}

void power_lower_rotate_word(struct risc_lowering *lowering)
{
    uint64_t mask = lowering->count == 4 ? written_mask(lowering)
                                         : mask_of(32 + risc_small(lowering, 3, 32),
                                                   32 + risc_small(lowering, 4, 32));
    set_rotated(lowering, risc_small(lowering, 2, 32), mask);
}

/* The mask ends where the bits that came round begin. */
void power_lower_rotate_doubleword(struct risc_lowering *lowering)
{
    unsigned by = risc_small(lowering, 2, 64);
    set_rotated(lowering, by, mask_of(risc_small(lowering, 3, 64), 63 - by));
}

/* Rotates if it has four arguments. Then clears on the left, or with SWAPPED on the right. */
void power_lower_rotate_and_clear(struct risc_lowering *lowering)
{
    unsigned width = 8 * operation_size(lowering);
    unsigned edge = 64 - width + risc_small(lowering, lowering->count - 1, width);
    power_set_result(lowering,
                     rotated(lowering, lowering->count == 4 ? risc_small(lowering, 2, width) : 0,
                             lowering->variant & SWAPPED ? mask_of(0, edge) : mask_of(edge, 63)));
}

/* With SWAPPED, the number is of low bits to clear, and nothing is rotated. */
void power_lower_rotate_or_clear(struct risc_lowering *lowering)
{
    unsigned size = operation_size(lowering), number = risc_small(lowering, 2, 8 * size);
    uint64_t all = zero_extend(UINT64_MAX, size);
    power_set_result(lowering, lowering->variant & SWAPPED
                                   ? rotated(lowering, 0, all & all << number)
                                   : rotated(lowering, number, all));
}

/* With four arguments, the second says whether to compare doublewords. */
void power_lower_compare(struct risc_lowering *lowering)
{
    if (lowering->count == 4 && !risc_small(lowering, 1, 2))
        lowering->variant |= WORD;
    compare(lowering, lowering->count >= 3 ? lowering->arguments[0].number : 0,
            source(lowering, lowering->count - 2), source(lowering, lowering->count - 1),
            lowering->variant & SIGNED);
}

/* Each field has a fourth bit, for overflow, which is never known. */
struct operand power_numbered_bit(uint64_t bit)
{
    return bit % 4 == POWER_BITS_IN_FIELD ? operand_constant(value_unknown())
                                          : operand_register(power_condition_bit(bit / 4, bit % 4));
}

/* A source that is left out is the argument before it. */
void power_lower_condition_logic(struct risc_lowering *lowering)
{
    const struct risc_argument *arguments = lowering->arguments;
    struct operand a = power_numbered_bit(arguments[lowering->count > 1].number);
    struct operand b = power_numbered_bit(arguments[lowering->count - 1].number);
    if (lowering->variant & COMPLEMENTS)
        b = risc_alu_number(lowering, ALU_XOR, b, 1);
    struct operand result = risc_alu(lowering, lowering->variant & LOW, a, b);
    if (lowering->variant & NEGATED)
        result = risc_alu_number(lowering, ALU_XOR, result, 1);
    struct operand target = power_numbered_bit(arguments[0].number);
    if (target.is_register)
        lower_assign(&lowering->uops, target.reg, result);
}

void power_lower_move_field(struct risc_lowering *lowering)
{
    for (unsigned bit = 0; bit < POWER_BITS_IN_FIELD; bit++)
        lower_assign(&lowering->uops, power_condition_bit(lowering->arguments[0].number, bit),
                     operand_register(power_condition_bit(lowering->arguments[1].number, bit)));
}

/* The mask names one field, which keeps its place in the word. All other bits are undefined. */
void power_lower_move_from_field(struct risc_lowering *lowering)
{
    unsigned mask = risc_small(lowering, 1, 1 << POWER_FIELDS);
    if (__builtin_popcount(mask) != 1) {
        risc_reject(lowering, 1, "expected a mask with one bit set");
        return;
    }
    unsigned field = POWER_FIELDS - 1 - (unsigned)__builtin_ctz(mask);
    struct operand result = operand_constant(value_unknown());
    for (unsigned bit = 0; bit < POWER_BITS_IN_FIELD; bit++) {
        unsigned place = POWER_BITS - 1 - (4 * field + bit);
        struct operand rest = risc_alu_number(lowering, ALU_AND, result, ~((uint64_t)1 << place));
        result =
            risc_alu(lowering, ALU_OR, rest,
                     risc_alu_number(lowering, ALU_SHIFT_LEFT,
                                     operand_register(power_condition_bit(field, bit)), place));
    }
    power_set_result(lowering, result);
}

void power_lower_integer_select(struct risc_lowering *lowering)
{
    struct operand condition = power_numbered_bit(
        lowering->count == 4 ? lowering->arguments[3].number : lowering->variant);
    power_set_result(lowering, lower_select(&lowering->uops, condition,
                                            power_base_of(lowering->arguments[1].reg),
                                            risc_value(lowering, 2)));
}
