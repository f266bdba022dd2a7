/*
 * Types for what a test does not declare. herd7 takes everything undeclared for an `int`; so do
 * we, unless the test uses it at another width, where an `int` would hide part of the value.
 */
#include "core/litmus_reader.h"

enum {
    INT_BYTES = 4
};

/* The widest access to each location that the program text shows, and to any other address. */
struct widths {
    unsigned direct[MAX_LOCATIONS];
    unsigned indirect;
};

static unsigned wider(unsigned a, unsigned b)
{
    return a > b ? a : b;
}

/* Propagates constants down the thread, as if no branch were taken. */
static void measure_accesses(const struct thread *thread, struct widths *widths)
{
    struct value registers[MAX_REGISTERS + MAX_TEMPORARIES] = {{0}};
    for (unsigned r = 0; r < MAX_REGISTERS; r++)
        registers[r] = thread->initial[r];

    for (size_t i = 0; i < thread->instruction_count; i++) {
        const struct instruction *instruction = &thread->instructions[i];
        for (size_t u = 0; u < instruction->uop_count; u++) {
            const struct uop *uop = &instruction->uops[u];
            struct value a = uop->a.is_register ? registers[uop->a.reg] : uop->a.constant;
            struct value b = uop->b.is_register ? registers[uop->b.reg] : uop->b.constant;
            if (uop->kind == UOP_LOAD || uop->kind == UOP_STORE) {
                unsigned *width =
                    a.kind == VALUE_ADDRESS ? &widths->direct[a.location] : &widths->indirect;
                *width = wider(*width, uop->size);
            }
            if (uop_has_result(uop))
                registers[uop->result] = uop->kind == UOP_MOVE  ? a
                                         : uop->kind == UOP_ALU ? value_apply(uop->op, a, b)
                                                                : value_unknown();
        }
    }
}

/* The type of `size` bytes or more that shows the initial value whole. */
static struct type type_for(unsigned size, struct value initial)
{
    if (initial.kind == VALUE_ADDRESS)
        size = wider(size, INT_BYTES);
    while (!number_fits(initial.bits, size))
        size *= 2;
    /* Bytes and half-words read best as unsigned, which is also how herd7 shows them. */
    return (struct type){size, size >= INT_BYTES || (int64_t)initial.bits < 0};
}

static void infer_location(struct location *location, unsigned direct, unsigned indirect)
{
    location->cell = location->type.size;
    if (location->type.size)
        return;
    unsigned size = direct ? direct : location->address_taken && indirect ? indirect : INT_BYTES;
    location->type = type_for(size, location->initial[0]);
    /* An access through a pointer may be wider than any that we saw: leave it room. */
    location->cell =
        location->address_taken ? wider(location->type.size, indirect) : location->type.size;
}

static struct type register_type(const struct thread *thread, unsigned reg)
{
    if (thread->types[reg].size)
        return thread->types[reg];
    unsigned size = INT_BYTES;
    for (size_t i = 0; i < thread->instruction_count; i++)
        if (thread->instructions[i].written_wide & register_bit(reg))
            size = 8;
    return type_for(size, thread->initial[reg]);
}

void infer_types(struct test *test)
{
    struct widths widths = {{0}, 0};
    for (size_t t = 0; t < test->thread_count; t++)
        measure_accesses(&test->threads[t], &widths);
    for (size_t i = 0; i < test->location_count; i++)
        infer_location(&test->locations[i], widths.direct[i], widths.indirect);
    for (size_t i = 0; i < test->slot_count; i++) {
        struct slot *slot = &test->slots[i];
        slot->type = slot->kind == SLOT_REGISTER
                         ? register_type(&test->threads[slot->thread], slot->reg)
                         : test->locations[slot->location].type;
    }
}
