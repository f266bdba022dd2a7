#include "arch/lower.h"

#include <assert.h>

void lower_effect(struct uop_builder *builder, struct uop uop)
{
    assert(builder->count < COUNT_OF(builder->uops));
    builder->uops[builder->count++] = uop;
}

static struct operand into_temporary(struct uop_builder *builder, struct uop uop)
{
    assert(builder->temporaries < MAX_TEMPORARIES);
    uop.result = MAX_REGISTERS + builder->temporaries++;
    lower_effect(builder, uop);
    return operand_register(uop.result);
}

struct operand lower_copy(struct uop_builder *builder, struct operand a)
{
    return into_temporary(builder, (struct uop){.kind = UOP_MOVE, .a = a});
}

struct operand lower_alu(struct uop_builder *builder, enum alu op, struct operand a,
                         struct operand b)
{
    return into_temporary(builder, (struct uop){.kind = UOP_ALU, .op = op, .a = a, .b = b});
}

struct operand lower_alu_number(struct uop_builder *builder, enum alu op, struct operand a,
                                uint64_t b)
{
    return lower_alu(builder, op, a, operand_number(b));
}

struct operand lower_select(struct uop_builder *builder, struct operand condition,
                            struct operand if_set, struct operand if_zero)
{
    return into_temporary(
        builder, (struct uop){.kind = UOP_SELECT, .a = condition, .b = if_set, .c = if_zero});
}

struct operand lower_load(struct uop_builder *builder, struct operand address, unsigned size,
                          uint32_t tags)
{
    return into_temporary(builder,
                          (struct uop){.kind = UOP_LOAD, .a = address, .size = size, .tags = tags});
}

void lower_assign(struct uop_builder *builder, unsigned reg, struct operand value)
{
    lower_effect(builder, (struct uop){.kind = UOP_MOVE, .result = reg, .a = value});
}

void lower_finish(const struct uop_builder *builder, struct arena *arena,
                  struct instruction *instruction)
{
    instruction->uops = arena_copy(arena, builder->uops, builder->count, sizeof *builder->uops);
    instruction->uop_count = builder->count;
}
