/* Lowers what C does to memory: plain accesses, atomic operations, fences and mutexes. */
#include "arch/c/lowering.h"

static struct memory_operand access_to(struct c_lowering *lowering, struct c_pointer at,
                                       unsigned size, uint32_t tags)
{
    struct c_use *use = &lowering->uses[at.location];
    use->all |= lowering->thread_bit;
    use->plain |= tags & C_TAG_PLAIN ? lowering->thread_bit : 0;
    use->lookers |= tags & (C_TAG_LOCK | C_TAG_UNLOCK | C_TAG_HELD) ? 0 : lowering->thread_bit;
    return (struct memory_operand){at.address, size, .tags = tags | lowering->thread_tags};
}

static struct memory_operand plain_access(struct c_lowering *lowering,
                                          const struct c_expression *place, struct c_pointer at)
{
    const struct c_type *type = place->type;
    const struct c_member *field = c_bit_field_of(place);
    bool is_wide = !field && type->kind == C_INTEGER && type->size == sizeof(uint64_t);
    struct memory_operand memory =
        access_to(lowering, at, field ? field->run_size : type->size,
                  C_TAG_PLAIN | (type->qualifiers & C_VOLATILE ? C_TAG_VOLATILE : 0U) |
                      (is_wide ? C_TAG_WIDE : 0U));
    memory.traits = field ? ACCESS_UNALIGNED : 0;
    return memory;
}

/* From the bytes that a load gives. */
static struct operand extended(struct uop_builder *uops, struct operand bytes,
                               const struct c_type *type)
{
    return type->is_signed ? c_lower_conversion(uops, bytes, type) : bytes;
}

static struct operand field_at(struct uop_builder *uops, struct operand bits,
                               const struct c_member *field, unsigned bit)
{
    bits = c_lower_alu(uops, ALU_SHIFT_LEFT, bits, operand_number(64 - bit - field->width));
    return c_lower_alu(uops, field->type->is_signed ? ALU_SHIFT_RIGHT_SIGNED : ALU_SHIFT_RIGHT,
                       bits, operand_number(64 - field->width));
}

struct operand c_lower_read(struct c_lowering *lowering, const struct c_expression *place,
                            struct c_pointer at)
{
    struct uop_builder *uops = &lowering->uops;
    if (place->kind == C_LOCAL)
        return operand_register((unsigned)place->index);
    const struct c_member *field = c_bit_field_of(place);
    struct operand bytes = lower_load(uops, plain_access(lowering, place, at));
    return field ? field_at(uops, bytes, field, field->bit) : extended(uops, bytes, place->type);
}

struct operand c_lower_write(struct c_lowering *lowering, const struct c_expression *place,
                             struct c_pointer at, struct operand value, struct span text)
{
    struct uop_builder *uops = &lowering->uops;
    const struct c_member *field = c_bit_field_of(place);
    if (place->kind == C_LOCAL) {
        lower_assign(uops, (unsigned)place->index, value);
    } else if (!field) {
        lower_store(uops, plain_access(lowering, place, at), value);
    } else {
        struct memory_operand run = plain_access(lowering, place, at);
        uint64_t mask = UINT64_MAX >> (64 - field->width) << field->bit;
        struct operand others = lower_alu_number(uops, ALU_AND, lower_load(uops, run), ~mask);
        struct operand own = c_lower_alu(uops, ALU_SHIFT_LEFT, value, operand_number(field->bit));
        own = c_lower_alu(uops, ALU_AND, own, operand_number(mask));
        lower_store(uops, run, lower_alu(uops, ALU_OR, others, own));
    }
    c_emit(lowering, text);
    return field ? field_at(uops, value, field, 0) : value;
}

/* A call whose operands have been evaluated. */
struct call {
    struct c_lowering *lowering;
    const struct c_expression *node;
    const struct c_type *object;
    struct c_pointer at, expected_at;
    struct operand value, expected;
};

static struct memory_operand atomic_access(const struct call *call, uint32_t tags, unsigned traits)
{
    struct memory_operand memory =
        access_to(call->lowering, call->at, call->object->size, C_TAG_ATOMIC | tags);
    memory.traits = traits;
    return memory;
}

static uint32_t tag_of(enum c_order order)
{
    return (uint32_t)C_TAG_RELAXED << order;
}

static struct operand lower_simple(const struct call *call)
{
    struct uop_builder *uops = &call->lowering->uops;
    enum c_operation operation = call->node->call.operation;
    uint32_t tags = tag_of(call->node->call.order);
    if (operation == C_STORE) {
        lower_store(uops, atomic_access(call, tags, 0), call->value);
        return operand_number(0);
    }
    struct operand old =
        extended(uops, lower_load(uops, atomic_access(call, tags, 0)), call->object);
    if (operation != C_LOAD)
        lower_store(uops, atomic_access(call, tags, ACCESS_ATOMIC | ACCESS_FUSED),
                    operation == C_EXCHANGE
                        ? call->value
                        : c_lower_operator(uops, call->node->op, old, call->value, call->object));
    return old;
}

/* No branch is taken on the result, so only the test's own make control dependencies. */
static struct operand lower_compare(const struct call *call)
{
    struct c_lowering *lowering = call->lowering;
    struct uop_builder *uops = &lowering->uops;
    const struct c_expression *node = call->node, *place = node->c;
    bool has_place = node->call.operation == C_COMPARE_EXCHANGE;
    struct operand expected =
        has_place ? c_keep(lowering, c_lower_read(lowering, place, call->expected_at), node->text)
                  : call->expected;
    struct operand old =
        extended(uops, lower_load(uops, atomic_access(call, tag_of(node->call.failure_order), 0)),
                 place->type);
    struct operand same = lower_alu(uops, ALU_EQUAL, old, expected);
    struct operand swaps = lower_store_if(
        uops, atomic_access(call, tag_of(node->call.order), ACCESS_ATOMIC | ACCESS_FUSED),
        call->value, node->call.is_weak ? lower_choice(uops, same) : same);
    if (!has_place)
        return old;
    struct operand result = lower_depend(uops, swaps, old);
    /* After a spurious failure the value is plainly as it was, so a loop's turn is plainly idle. */
    struct operand kept = lower_steer(uops, swaps, expected, lower_depend(uops, expected, old));
    struct operand seen = lower_steer(uops, same, kept, old);
    if (place->kind == C_LOCAL)
        lower_assign(uops, (unsigned)place->index, seen);
    else
        lower_store_if(uops, plain_access(lowering, place, call->expected_at), seen,
                       lower_alu_number(uops, ALU_EQUAL, swaps, 0));
    return result;
}

/* Gives 1 if it took the mutex. */
static struct operand lower_acquisition(const struct call *call, bool waits)
{
    struct uop_builder *uops = &call->lowering->uops;
    struct operand held = lower_load(uops, atomic_access(call, C_TAG_HELD | C_TAG_RELAXED, 0));
    struct operand is_free = lower_alu_number(uops, ALU_EQUAL, held, 0);
    if (waits)
        lower_wait(uops, is_free);
    else
        call->lowering->uses[call->at.location].lookers |= call->lowering->thread_bit;
    struct memory_operand mutex = atomic_access(call, C_TAG_LOCK | C_TAG_ACQUIRE,
                                                ACCESS_ATOMIC | ACCESS_FUSED | ACCESS_LOCKS);
    return lower_depend(uops, lower_store_if(uops, mutex, operand_number(1), is_free), held);
}

static struct operand lower_trylock(const struct call *call)
{
    struct c_lowering *lowering = call->lowering;
    struct span text = call->node->text;
    size_t spurious = c_new_label(lowering), end = c_new_label(lowering);
    unsigned result = c_new_scratch(lowering, text);
    c_emit_branch(lowering, lower_choice(&lowering->uops, operand_number(1)), spurious, text);
    lower_assign(&lowering->uops, result, lower_acquisition(call, false));
    c_emit_branch(lowering, operand_number(1), end, text);
    c_place_label(lowering, spurious);
    lower_fence(&lowering->uops, C_TAG_SPURIOUS | lowering->thread_tags);
    lower_assign(&lowering->uops, result, operand_number(0));
    c_emit(lowering, text);
    c_place_label(lowering, end);
    return operand_register(result);
}

static uint32_t fence_tags(struct c_call call)
{
    static const uint32_t of_compiler[] = {
        [C_CONSUME] = C_TAG_SIGNAL_ACQUIRE,
        [C_ACQUIRE] = C_TAG_SIGNAL_ACQUIRE,
        [C_RELEASE] = C_TAG_SIGNAL_RELEASE,
        [C_ACQ_REL] = C_TAG_SIGNAL_ACQUIRE | C_TAG_SIGNAL_RELEASE,
        [C_SEQ_CST] = C_TAG_SIGNAL_ACQUIRE | C_TAG_SIGNAL_RELEASE | C_TAG_SIGNAL_SEQ_CST,
    };
    return call.operation == C_FENCE ? tag_of(call.order) : of_compiler[call.order];
}

static struct call evaluate_operands(struct c_lowering *lowering, const struct c_expression *it)
{
    const struct stretch *outer = lowering->unsequenced;
    size_t first = lowering->thread->instruction_count;
    struct call call = {lowering, it, it->a->type->target, .at = c_lower_pointer(lowering, it->a)};
    c_unsequence(lowering, first);
    if (it->call.operation == C_COMPARE_EXCHANGE)
        call.expected_at = c_lower_place(lowering, it->c);
    else if (it->c)
        call.expected = c_lower_value(lowering, it->c);
    c_unsequence(lowering, first);
    if (it->b)
        call.value = c_lower_value(lowering, it->b);
    lowering->unsequenced = outer;
    return call;
}

struct operand c_lower_call(struct c_lowering *lowering, const struct c_expression *it)
{
    struct uop_builder *uops = &lowering->uops;
    enum c_operation operation = it->call.operation;
    if (operation == C_KILL_DEPENDENCY)
        return lower_forget(uops, c_lower_value(lowering, it->a));
    if (!it->a) {
        lower_fence(uops, fence_tags(it->call) | lowering->thread_tags);
        return operand_number(0);
    }
    struct call call = evaluate_operands(lowering, it);
    if (operation < C_COMPARE_EXCHANGE)
        return lower_simple(&call);
    if (operation < C_LOCK)
        return lower_compare(&call);
    if (operation == C_TRYLOCK)
        return lower_trylock(&call);
    if (operation == C_LOCK)
        lower_acquisition(&call, true);
    else
        lower_store(uops, atomic_access(&call, C_TAG_UNLOCK | C_TAG_RELEASE, ACCESS_UNLOCKS),
                    operand_number(0));
    return operand_number(0);
}
