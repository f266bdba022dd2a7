/*
 * Micro-operations: what an instruction means, in terms that no ISA owns. An ISA lowers each
 * instruction to a few of them when it reads it; the model executes nothing else.
 */
#ifndef ORDEAL_CORE_UOP_H
#define ORDEAL_CORE_UOP_H

#include "core/value.h"

enum {
    MAX_REGISTERS = 64,   /* architectural ones, flags included: a set of them is a uint64_t */
    MAX_TEMPORARIES = 96, /* numbered from MAX_REGISTERS; they live for one instruction */
};

struct operand {
    bool is_register;
    unsigned reg;
    struct value constant;
};

enum uop_kind {
    UOP_MOVE,   /* result = a */
    UOP_ALU,    /* result = a `op` b */
    UOP_SELECT, /* result = a ? b : c */
    UOP_LOAD,   /* result = the `size` bytes at address a, zero-extended */
    UOP_STORE,  /* the `size` bytes at address a = b */
    UOP_FENCE,
    UOP_BRANCH, /* if a is not zero, go to the instruction's label; always its last uop */
};

struct uop {
    enum uop_kind kind;
    enum alu op;
    unsigned result;
    struct operand a, b, c;
    unsigned size;
    uint32_t tags; /* bit n puts the event in the ISA's event set n */
    bool atomic;   /* a store that is one read-modify-write with the load before it */
};

static inline struct operand operand_register(unsigned reg)
{
    return (struct operand){.is_register = true, .reg = reg};
}

static inline struct operand operand_constant(struct value value)
{
    return (struct operand){.constant = value};
}

static inline struct operand operand_number(uint64_t bits)
{
    return operand_constant(value_number(bits));
}

static inline bool uop_has_result(const struct uop *uop)
{
    return uop->kind <= UOP_LOAD;
}

static inline uint64_t register_bit(unsigned reg)
{
    return reg < MAX_REGISTERS ? (uint64_t)1 << reg : 0;
}

#endif
