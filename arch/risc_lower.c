/* The pieces from which the load-store ISAs build their uops. */
#include "arch/risc.h"

#include <ctype.h>
#include <string.h>

void risc_reject(struct risc_lowering *lowering, size_t argument, const char *message)
{
    scan_fail(&lowering->cell->scan, lowering->arguments[argument].text.start, "%s", message);
}

unsigned risc_small(struct risc_lowering *lowering, size_t argument, unsigned limit)
{
    if (lowering->arguments[argument].number < limit)
        return (unsigned)lowering->arguments[argument].number;
    risc_reject(lowering, argument,
                arena_printf(lowering->cell->arena, "expected a number from 0 to %u", limit - 1));
    return 0;
}

static bool is_zero_register(const struct risc_lowering *lowering, unsigned reg)
{
    return lowering->cell->test->dialect->zero_registers & register_bit(reg);
}

struct operand risc_register(const struct risc_lowering *lowering, unsigned reg)
{
    return is_zero_register(lowering, reg) ? operand_number(0) : operand_register(reg);
}

struct operand risc_value(const struct risc_lowering *lowering, size_t argument)
{
    const struct risc_argument *it = &lowering->arguments[argument];
    return it->kind == RISC_NUMBER ? operand_number(it->number) : risc_register(lowering, it->reg);
}

/* The label may be defined further down, so look for "NAME:" in the text. */
static bool names_a_label(const struct cell_reader *cell, struct span name)
{
    for (size_t i = 0; i < cell->thread->label_count; i++)
        if (span_is(name, cell->thread->labels[i].name))
            return true;
    const char *word = span_copy(cell->arena, name);
    for (const char *at = name.start; (at = strstr(at + 1, word));) {
        const char *after = at + name.length;
        if (!isalnum((unsigned char)at[-1]) && at[-1] != '_' && after[strspn(after, " \t")] == ':')
            return true;
    }
    return false;
}

struct operand risc_address_of(struct risc_lowering *lowering, size_t argument)
{
    struct cell_reader *cell = lowering->cell;
    struct span name = lowering->arguments[argument].text;
    if (strchr(".$", name.start[0]) && strchr("+-", name.start[1]))
        scan_unsupported(&cell->scan, name.start, "only a jump takes a distance; use a label");
    bool is_location = false;
    for (size_t i = 0; i < cell->test->location_count; i++)
        is_location |= span_is(name, cell->test->locations[i].name);
    if (!is_location && (isdigit((unsigned char)*name.start) || names_a_label(cell, name)))
        return operand_constant(test_label_address(cell->test, cell->thread,
                                                   thread_label(cell->thread, cell->arena, name)));
    unsigned location = test_location(cell->test, cell->arena, &cell->scan, name);
    cell->test->locations[location].address_taken = true;
    return operand_constant(value_address(location, 0));
}

void risc_write(struct risc_lowering *lowering, unsigned reg, struct operand value,
                enum risc_width width)
{
    if (is_zero_register(lowering, reg))
        return;
    lowering->instruction->written_narrow |= width & RISC_NARROW ? register_bit(reg) : 0;
    lowering->instruction->written_wide |= width & RISC_WIDE ? register_bit(reg) : 0;
    lower_assign(&lowering->uops, reg, value);
}

void risc_link(struct risc_lowering *lowering, unsigned reg)
{
    struct cell_reader *cell = lowering->cell;
    if (is_zero_register(lowering, reg))
        return;
    size_t next = thread_numbered_label(cell->thread, cell->arena, cell->thread->instruction_count,
                                        lowering->instruction->text.start);
    risc_write(lowering, reg, operand_constant(test_label_address(cell->test, cell->thread, next)),
               RISC_WIDE);
}

void risc_jump(struct risc_lowering *lowering, struct operand target, bool returns)
{
    struct cell_reader *cell = lowering->cell;
    if (returns) {
        struct value end =
            test_label_address(cell->test, cell->thread,
                               thread_label(cell->thread, cell->arena, (struct span){"", 0}));
        target = lower_select(&lowering->uops, target, target, operand_constant(end));
    }
    lowering->instruction->jumps_indirectly = true;
    lower_jump(&lowering->uops, target);
}

struct operand risc_update(struct risc_lowering *lowering, enum risc_update update,
                           struct operand old, struct operand given, unsigned size)
{
    static const enum alu ops[] = {[RISC_ADD] = ALU_ADD,
                                   [RISC_AND] = ALU_AND,
                                   [RISC_CLEAR] = ALU_AND,
                                   [RISC_OR] = ALU_OR,
                                   [RISC_XOR] = ALU_XOR};
    if (update == RISC_SWAP)
        return given;
    if (update == RISC_CLEAR)
        given = risc_alu_number(lowering, ALU_XOR, given, UINT64_MAX);
    if (update <= RISC_XOR)
        return risc_alu(lowering, ops[update], old, given);

    bool is_signed = update == RISC_MAX || update == RISC_MIN;
    bool keeps_larger = update == RISC_MAX || update == RISC_MAX_UNSIGNED;
    old = risc_extend(lowering, old, size, is_signed);
    given = risc_extend(lowering, given, size, is_signed);
    struct operand less = risc_alu(lowering, is_signed ? ALU_LESS : ALU_BELOW, old, given);
    return lower_select(&lowering->uops, less, keeps_larger ? given : old,
                        keeps_larger ? old : given);
}

struct operand risc_rotate_right(struct risc_lowering *lowering, struct operand value,
                                 struct operand by, unsigned size)
{
    value = risc_extend(lowering, value, size, false);
    struct operand back = risc_alu(lowering, ALU_SUB, operand_number(8 * size), by);
    struct operand low = risc_alu(lowering, ALU_SHIFT_RIGHT, value, by);
    struct operand both =
        risc_alu(lowering, ALU_OR, low, risc_alu(lowering, ALU_SHIFT_LEFT, value, back));
    return risc_extend(lowering, both, size, false);
}

void risc_lower_nothing(struct risc_lowering *lowering)
{
    (void)lowering;
}
