/* Addresses, loads and stores, reservations and barriers. */
#include "arch/power/semantics.h"

/* `offset(base)`; herd7's `offset,base`; or `base,index`, where the form must be `indexed`. */
static struct operand address_of(struct risc_lowering *lowering, bool indexed, unsigned *base)
{
    const struct risc_argument *first = &lowering->arguments[1];
    if (indexed && first->kind == RISC_NUMBER)
        *base = risc_small(lowering, 1, POWER_GENERAL_COUNT);
    else if (indexed == (first->kind == RISC_REGISTER))
        *base = first[first->kind == RISC_NUMBER].reg;
    else
        risc_reject(lowering, 1,
                    indexed ? "expected a base and an index register"
                            : "expected 'offset(register)'");
    if (!indexed)
        return risc_offset(lowering, power_base_of(*base), first->number);
    return risc_alu(lowering, ALU_ADD, power_base_of(*base),
                    risc_value(lowering, lowering->count > 2 ? 2 : 0));
}

void power_lower_load_address(struct risc_lowering *lowering)
{
    unsigned base = 0;
    power_set_result(lowering, address_of(lowering, false, &base));
}

static struct memory_operand memory_of(struct risc_lowering *lowering, uint32_t tags,
                                       unsigned traits, unsigned *base)
{
    bool indexed = tags || (lowering->suffix & POWER_INDEXED) || (lowering->variant & REVERSED);
    struct operand address = lower_copy(&lowering->uops, address_of(lowering, indexed, base));
    return (struct memory_operand){address, lowering->variant & LOW, tags, traits};
}

static struct operand in_memory_order(struct risc_lowering *lowering, struct operand value)
{
    return lowering->variant & REVERSED
               ? risc_alu_number(lowering, ALU_REVERSE_BYTES, value, lowering->variant & LOW)
               : value;
}

static void load(struct risc_lowering *lowering, uint32_t tags, unsigned traits)
{
    unsigned base = 0, target = lowering->arguments[0].reg;
    struct memory_operand from = memory_of(lowering, tags, traits, &base);
    struct operand value = in_memory_order(lowering, lower_load(&lowering->uops, from));
    bool is_signed = lowering->variant & SIGNED;
    risc_write(lowering, target, is_signed ? risc_extend(lowering, value, from.size, true) : value,
               from.size == 8 || is_signed ? RISC_WIDE : RISC_NARROW);
    if (!(lowering->suffix & POWER_UPDATE))
        return;
    if (base == 0 || base == target)
        risc_reject(lowering, 1, "the base of a load with update cannot be r0 or the target");
    risc_write(lowering, base, from.address, RISC_WIDE);
}

void power_lower_plain_load(struct risc_lowering *lowering)
{
    load(lowering, 0, 0);
}

void power_lower_load_reserved(struct risc_lowering *lowering)
{
    if (lowering->count == 4)
        risc_small(lowering, 3, 2);
    load(lowering, POWER_TAG_RESERVATION, ACCESS_RESERVES);
}

void power_lower_plain_store(struct risc_lowering *lowering)
{
    unsigned base = 0;
    struct memory_operand to = memory_of(lowering, 0, 0, &base);
    lower_store(&lowering->uops, to, in_memory_order(lowering, risc_value(lowering, 0)));
    if ((lowering->suffix & POWER_UPDATE) && base == 0)
        risc_reject(lowering, 1, "the base of a store with update cannot be r0");
    if (lowering->suffix & POWER_UPDATE)
        risc_write(lowering, base, to.address, RISC_WIDE);
}

/* cr0 is set when the instruction completes: after its operands, and a success after its load. */
void power_lower_store_conditional(struct risc_lowering *lowering)
{
    struct uop_builder *uops = &lowering->uops;
    unsigned base = 0;
    struct memory_operand to = memory_of(lowering, POWER_TAG_RESERVATION, ACCESS_ATOMIC, &base);
    struct operand value = risc_value(lowering, 0), succeeds = lower_reservation(uops, to.address);
    lower_store_if(uops, to, value, lower_decide(uops, succeeds));
    succeeds = lower_depend(uops, lower_depend(uops, succeeds, value), to.address);
    struct operand zero = risc_alu_number(lowering, ALU_AND, succeeds, 0);
    lower_assign(uops, power_condition_bit(0, LESS), zero);
    lower_assign(uops, power_condition_bit(0, GREATER), zero);
    lower_assign(uops, power_condition_bit(0, EQUAL), succeeds);
}

/* `sync 1` is lwsync; 0 and 2 are the heavyweight forms. */
void power_lower_barrier(struct risc_lowering *lowering)
{
    bool light = lowering->count && risc_small(lowering, 0, 3) == 1;
    lower_fence(&lowering->uops, light ? POWER_TAG_LWSYNC : lowering->variant);
}
