/* A builder of uops, with which an ISA writes down what one instruction does. */
#ifndef ORDEAL_ARCH_LOWER_H
#define ORDEAL_ARCH_LOWER_H

#include "core/test.h"

struct uop_builder {
    struct uop uops[2 * MAX_TEMPORARIES];
    size_t count;
    unsigned temporaries;
};

/* These put their result in a new temporary, and return it. */
struct operand lower_copy(struct uop_builder *builder, struct operand a);
struct operand lower_alu(struct uop_builder *builder, enum alu op, struct operand a,
                         struct operand b);
struct operand lower_alu_number(struct uop_builder *builder, enum alu op, struct operand a,
                                uint64_t b);
struct operand lower_select(struct uop_builder *builder, struct operand condition,
                            struct operand if_set, struct operand if_zero);
struct operand lower_load(struct uop_builder *builder, struct operand address, unsigned size,
                          uint32_t tags);

void lower_assign(struct uop_builder *builder, unsigned reg, struct operand value);
void lower_effect(struct uop_builder *builder, struct uop uop);

void lower_finish(const struct uop_builder *builder, struct arena *arena,
                  struct instruction *instruction);

#endif
