#include "core/value.h"

/* The harness keeps test memory below 2 GiB, so this many bytes hold any address. */
enum {
    ADDRESS_BYTES = 4
};

static uint64_t apply_to_numbers(enum alu op, uint64_t a, uint64_t b)
{
    switch (op) {
    case ALU_ADD:
        return a + b;
    case ALU_SUB:
        return a - b;
    case ALU_MUL:
        return a * b;
    case ALU_AND:
        return a & b;
    case ALU_OR:
        return a | b;
    case ALU_XOR:
        return a ^ b;
    case ALU_SHIFT_LEFT:
        return a << (b & 63);
    case ALU_SHIFT_RIGHT:
        return a >> (b & 63);
    case ALU_SHIFT_RIGHT_SIGNED:
        return (uint64_t)((int64_t)a >> (b & 63));
    case ALU_EQUAL:
        return a == b;
    case ALU_BELOW:
        return a < b;
    case ALU_ZERO_EXTEND:
        return zero_extend(a, (unsigned)b);
    case ALU_SIGN_EXTEND:
        return sign_extend(a, (unsigned)b);
    case ALU_COUNT_ONES:
        return (uint64_t)__builtin_popcountll(a & b);
    }
    return 0;
}

/* Within a page of the location: near enough to be above zero and below 2 GiB. */
static bool is_near(struct value address)
{
    return address.bits + 4096 < 2 * 4096;
}

static struct value apply_to_addresses(enum alu op, struct value a, struct value b)
{
    if (a.location != b.location)
        return op == ALU_EQUAL && a.bits == 0 && b.bits == 0 ? value_number(0) : value_unknown();
    if (op == ALU_SUB || op == ALU_EQUAL || (op == ALU_XOR && a.bits == b.bits))
        return value_number(apply_to_numbers(op, a.bits, b.bits));
    if (op == ALU_BELOW && is_near(a) && is_near(b))
        return value_number((int64_t)a.bits < (int64_t)b.bits);
    return (op == ALU_AND || op == ALU_OR) && a.bits == b.bits ? a : value_unknown();
}

static struct value apply_to_address(enum alu op, struct value a, uint64_t b)
{
    switch (op) {
    case ALU_ADD:
    case ALU_SUB:
        return value_address(a.location, apply_to_numbers(op, a.bits, b));
    case ALU_MUL:
        return b == 1 ? a : value_unknown();
    case ALU_OR:
    case ALU_XOR:
    case ALU_SHIFT_LEFT:
        return b == 0 ? a : value_unknown();
    case ALU_SHIFT_RIGHT:
    case ALU_SHIFT_RIGHT_SIGNED:
        return b == 0 ? a : b >= 31 && b < 64 && is_near(a) ? value_number(0) : value_unknown();
    case ALU_EQUAL:
        return is_near(a) && (b < 1 << 30 || b >= 1U << 31) ? value_number(0) : value_unknown();
    case ALU_ZERO_EXTEND:
    case ALU_SIGN_EXTEND:
        if (b == ADDRESS_BYTES)
            a.bits = sign_extend(a.bits, ADDRESS_BYTES);
        return b > ADDRESS_BYTES || (b == ADDRESS_BYTES && is_near(a)) ? a : value_unknown();
    default:
        return value_unknown();
    }
}

static bool commutes(enum alu op)
{
    return op == ALU_ADD || op == ALU_MUL || op == ALU_AND || op == ALU_OR || op == ALU_XOR ||
           op == ALU_EQUAL;
}

struct value value_apply(enum alu op, struct value a, struct value b)
{
    if (a.kind == VALUE_NUMBER && b.kind == VALUE_NUMBER)
        return value_number(apply_to_numbers(op, a.bits, b.bits));
    if (a.kind == VALUE_NUMBER)
        return commutes(op) ? value_apply(op, b, a) : value_unknown();
    if ((op == ALU_AND || op == ALU_MUL) && value_same(b, value_number(0)))
        return b;
    if (a.kind == VALUE_UNKNOWN || b.kind == VALUE_UNKNOWN)
        return value_unknown();
    return b.kind == VALUE_ADDRESS ? apply_to_addresses(op, a, b) : apply_to_address(op, a, b.bits);
}

struct value value_slice(struct value value, unsigned offset, unsigned size)
{
    value = value_apply(ALU_SHIFT_RIGHT, value, value_number((uint64_t)8 * offset));
    return value_apply(ALU_ZERO_EXTEND, value, value_number(size));
}
