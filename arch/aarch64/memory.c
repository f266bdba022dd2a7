/*
 * A64's loads, stores, atomics and barriers, after Arm's Architecture Reference Manual. For loads
 * and stores, the low bits of a row's variant are the access's tags.
 */
#include "arch/aarch64/semantics.h"

/* The memory that an instruction names, and the one or two registers that go with it. */
struct transfer {
    size_t first, count; /* of the registers, among the arguments */
    struct memory_operand halves[2];
    const struct risc_argument *memory;
    bool writes_back;
    struct operand new_base;
};

static size_t memory_argument(const struct risc_lowering *lowering)
{
    return lowering->count - 1 - (lowering->arguments[lowering->count - 1].kind == RISC_NUMBER);
}

static struct operand address_of(struct risc_lowering *lowering, const struct risc_argument *memory)
{
    struct operand base = operand_register(memory->reg);
    if (memory->index == RISC_NO_REGISTER)
        return risc_alu_number(lowering, ALU_ADD, base, memory->number);
    struct operand index =
        risc_extend(lowering, risc_register(lowering, memory->index), memory->index_size, false);
    return risc_alu(
        lowering, ALU_ADD, base,
        a64_modified(lowering, index, 8, memory->modifier, operand_number(memory->number)));
}

static void check_write_back(struct risc_lowering *lowering, const struct transfer *transfer,
                             size_t at)
{
    const struct risc_argument *memory = transfer->memory;
    bool follows = at + 1 < lowering->count;
    if (memory->index != RISC_NO_REGISTER || (follows && (memory->number || memory->writes_back)))
        risc_reject(lowering, at, "this address cannot be written back");
    for (size_t i = 0; i < transfer->count; i++)
        if (lowering->arguments[transfer->first + i].reg == memory->reg)
            risc_reject(lowering, at,
                        "a base that is written back must differ from the other registers");
}

/* Only plain accesses may be misaligned. The halves of a pair are separate accesses. */
static struct transfer transfer_of(struct risc_lowering *lowering, size_t first, size_t count,
                                   uint32_t tags)
{
    size_t at = memory_argument(lowering);
    struct transfer transfer = {first, count, .memory = &lowering->arguments[at]};
    unsigned suffix = lowering->suffix;
    unsigned size = suffix & A64_B   ? 1
                    : suffix & A64_H ? 2
                    : suffix & A64_W ? 4
                                     : lowering->arguments[first].size;
    if (!(suffix & (A64_B | A64_H)))
        a64_expect_size(lowering, first, at - first, suffix & A64_W ? 8 : size);
    unsigned traits = tags & ~(uint32_t)A64_TAG_NON_TEMPORAL ? 0 : ACCESS_MAY_TEAR;
    struct operand address = address_of(lowering, transfer.memory);
    transfer.halves[0] = (struct memory_operand){address, size, tags, traits};
    if (count == 2)
        transfer.halves[1] =
            (struct memory_operand){risc_offset(lowering, address, size), size, tags,
                                    traits | (lowering->variant & A64_ORDERED ? 0 : ACCESS_BESIDE)};

    bool follows = at + 1 < lowering->count;
    transfer.writes_back = follows || transfer.memory->writes_back;
    transfer.new_base =
        risc_offset(lowering, address, follows ? lowering->arguments[at + 1].number : 0);
    if (transfer.writes_back)
        check_write_back(lowering, &transfer, at);
    if ((tags & A64_TAG_ATOMIC) && (transfer.writes_back || transfer.memory->number ||
                                    transfer.memory->index != RISC_NO_REGISTER))
        risc_reject(lowering, at, "an exclusive or atomic instruction takes only a base register");
    return transfer;
}

static void write_back(struct risc_lowering *lowering, const struct transfer *transfer)
{
    if (transfer->writes_back)
        risc_write(lowering, transfer->memory->reg, transfer->new_base, RISC_WIDE);
}

static struct memory_operand half_of(const struct transfer *transfer, size_t half, unsigned traits)
{
    struct memory_operand memory = transfer->halves[half];
    memory.traits |= half ? traits : traits & ~(unsigned)ACCESS_JOINED;
    return memory;
}

/* The architecture leaves the register's value unpredictable. */
static void check_loaded_pair(struct risc_lowering *lowering, const struct transfer *transfer)
{
    if (transfer->count == 2 && lowering->arguments[0].reg == lowering->arguments[1].reg)
        risc_reject(lowering, 1, "the registers that a pair is loaded into must differ");
}

/* An exclusive pair of words is one access; of doublewords, only if its store succeeds. */
void a64_lower_load(struct risc_lowering *lowering)
{
    if (lowering->arguments[1].kind == A64_LITERAL) {
        a64_lower_address(lowering);
        return;
    }
    uint32_t tags = lowering->variant & A64_LOW;
    struct transfer from = transfer_of(lowering, 0, memory_argument(lowering), tags);
    check_loaded_pair(lowering, &from);
    unsigned traits = !(tags & A64_TAG_ATOMIC)
                          ? 0
                          : ACCESS_RESERVES | (from.halves[0].size == 4 ? ACCESS_JOINED : 0);
    for (size_t i = 0; i < from.count; i++) {
        struct operand value = lower_load(&lowering->uops, half_of(&from, i, traits));
        a64_set(lowering, i,
                lowering->suffix & A64_S ? risc_extend(lowering, value, from.halves[i].size, true)
                                         : value);
    }
    write_back(lowering, &from);
}

/* An ordered pair that decrements its base first stores its upper half first. */
void a64_lower_store(struct risc_lowering *lowering)
{
    struct transfer to =
        transfer_of(lowering, 0, memory_argument(lowering), lowering->variant & A64_LOW);
    size_t downwards = (lowering->variant & A64_ORDERED) && to.memory->writes_back;
    for (size_t i = 0; i < to.count; i++)
        lower_store(&lowering->uops, to.halves[i ^ downwards], risc_value(lowering, i ^ downwards));
    write_back(lowering, &to);
}

/* The status carries no dependency. */
void a64_lower_store_exclusive(struct risc_lowering *lowering)
{
    struct uop_builder *uops = &lowering->uops;
    struct transfer to =
        transfer_of(lowering, 1, memory_argument(lowering) - 1, lowering->variant & A64_LOW);
    struct operand succeeds = lower_decide(uops, lower_reservation(uops, to.halves[0].address));
    for (size_t i = 0; i < to.count; i++)
        lower_store_if(uops, half_of(&to, i, ACCESS_ATOMIC | ACCESS_JOINED),
                       risc_value(lowering, 1 + i), succeeds);
    a64_set(lowering, 0, risc_alu_number(lowering, ALU_XOR, succeeds, 1));
}

void a64_lower_clear_exclusive(struct risc_lowering *lowering)
{
    lower_assign(&lowering->uops, RESERVATION_REGISTER, operand_number(0));
}

/* A read whose value goes nowhere is no acquire, and a barrier for reads passes it over. */
static struct operand atomic_read(struct risc_lowering *lowering, struct memory_operand from,
                                  bool discards)
{
    from.tags |= discards ? A64_TAG_NO_RETURN : lowering->suffix & A64_A ? A64_TAG_ACQUIRE : 0;
    return lower_load(&lowering->uops, from);
}

static struct memory_operand atomic_target(const struct risc_lowering *lowering,
                                           const struct transfer *transfer, size_t half)
{
    struct memory_operand to = half_of(transfer, half, ACCESS_ATOMIC | ACCESS_JOINED);
    to.tags |= lowering->suffix & A64_L ? A64_TAG_RELEASE : 0;
    return to;
}

void a64_lower_atomic(struct risc_lowering *lowering)
{
    struct transfer memory = transfer_of(lowering, 0, 1, A64_TAG_ATOMIC);
    bool discards = lowering->count == 2 || lowering->arguments[1].reg == A64_ZERO;
    struct operand old = atomic_read(lowering, memory.halves[0], discards);
    lower_store(&lowering->uops, atomic_target(lowering, &memory, 0),
                risc_update(lowering, lowering->variant, old, risc_value(lowering, 0),
                            memory.halves[0].size));
    if (!discards)
        a64_set(lowering, 1, old);
}

/*
 * On success, the register may keep its own value, which equals the one read, with only a pick
 * dependency on the read. On failure, the value read may be written back. That adds an outcome only
 * if the read is discarded: a later load can then be forwarded the value, and nothing waits for the
 * read itself. Leaving it out elsewhere keeps CAS loops small.
 */
void a64_lower_compare_and_swap(struct risc_lowering *lowering)
{
    struct uop_builder *uops = &lowering->uops;
    size_t count = lowering->count / 2;
    bool discards = lowering->arguments[0].reg == A64_ZERO;
    struct transfer memory = transfer_of(lowering, 0, count, A64_TAG_ATOMIC);
    check_loaded_pair(lowering, &memory);
    struct operand old[2], expected[2], equal = operand_number(1);
    for (size_t i = 0; i < count; i++) {
        old[i] = atomic_read(lowering, half_of(&memory, i, ACCESS_JOINED), discards);
        expected[i] = risc_extend(lowering, risc_value(lowering, i), memory.halves[i].size, false);
        struct operand same = risc_alu(lowering, ALU_EQUAL, old[i], expected[i]);
        equal = i ? risc_alu(lowering, ALU_AND, equal, same) : same;
    }
    struct operand keeps = lower_choice(uops, discards ? operand_number(0) : equal);
    struct operand writes = equal;
    if (discards)
        writes = lower_pick(
            uops,
            lower_steer(uops, equal, operand_number(1),
                        lower_choice(uops, risc_alu_number(lowering, ALU_XOR, equal, 1))),
            equal);
    for (size_t i = 0; i < count; i++)
        lower_store_if(uops, atomic_target(lowering, &memory, i),
                       lower_steer(uops, equal, risc_value(lowering, count + i), old[i]), writes);
    for (size_t i = 0; i < count; i++)
        a64_set(lowering, i,
                lower_steer(uops, keeps, lower_pick(uops, expected[i], equal), old[i]));
}

void a64_lower_prefetch(struct risc_lowering *lowering)
{
    if (lowering->arguments[1].writes_back)
        risc_reject(lowering, 1, "this address cannot be written back");
}

/* A number is the CRm field: the domain, then the kinds of access, of which 0 is another barrier.
 */
static void lower_numbered_barrier(struct risc_lowering *lowering, uint32_t full_system)
{
    static const unsigned first_option[] = {6, 9, 3, 0}; /* of OSH, NSH, ISH and SY */
    unsigned field = risc_small(lowering, 0, 16);
    if (field % 4)
        lower_fence(&lowering->uops, full_system << (first_option[field / 4] + field % 4 % 3));
    else
        lowering->instruction->unmodelled = true;
}

static void lower_barrier(struct risc_lowering *lowering, uint32_t full_system)
{
    unsigned option = 0;
    if (lowering->arguments[0].kind == RISC_NUMBER)
        lower_numbered_barrier(lowering, full_system);
    else if (aarch64_find_barrier_option(lowering->arguments[0].text, &option))
        lower_fence(&lowering->uops, full_system << option);
    else
        risc_reject(lowering, 0,
                    "expected SY, LD, ST, or one of ISH, OSH and NSH with or without LD or ST");
}

void a64_lower_dmb(struct risc_lowering *lowering)
{
    lower_barrier(lowering, A64_TAG_DMB);
}

void a64_lower_dsb(struct risc_lowering *lowering)
{
    lower_barrier(lowering, A64_TAG_DSB);
}

void a64_lower_isb(struct risc_lowering *lowering)
{
    lower_fence(&lowering->uops, A64_TAG_ISB);
}
