/* Reads a lowered test back, and ties its locations and slots to those of its source. */
#include "generator/lowered_writer.h"

#include "core/condition.h"
#include "core/litmus.h"

const struct dialect *lowered_dialect(const struct arch *arch)
{
    const struct dialect *const *dialect = arch_dialects;
    while ((*dialect)->arch != arch)
        dialect++;
    return *dialect;
}

static size_t find_slot(const struct lowered *lowered, const struct slot *wanted)
{
    const struct test *test = lowered->test;
    unsigned element = lowered_extent(lowered->source, wanted).first;
    const struct slot *slot = test->slots;
    if (wanted->kind == SLOT_REGISTER)
        while (slot->kind != SLOT_REGISTER || slot->thread != wanted->thread ||
               slot->reg != lowered->threads[wanted->thread].homes[wanted->reg])
            slot++;
    else
        while (slot->kind == SLOT_REGISTER || slot->element != element ||
               lowered->locations[slot->location] != wanted->location)
            slot++;
    return (size_t)(slot - test->slots);
}

static const struct lowered *read_back(struct lowered_writer *writer, struct diag *diag)
{
    struct arena *arena = writer->out.arena;
    const struct test *source = writer->source;
    struct source text = {arena_printf(arena, "%s, lowered", source->source->path),
                          writer->out.chars, writer->out.length};
    struct diag fault = {0};
    struct lowered lowered = {
        source, litmus_read(arena, arena_copy(arena, &text, 1, sizeof text), arch_dialects, &fault),
        .threads = writer->threads};
    if (!lowered.test) {
        if (diag->kind == DIAG_NONE) {
            *diag = fault;
            diag->kind = DIAG_UNDECIDED;
        }
        return NULL;
    }
    lowered.locations = arena_alloc(arena, MAX_LOCATIONS, sizeof *lowered.locations);
    for (unsigned i = 0; i < MAX_LOCATIONS; i++)
        lowered.locations[i] = MAX_LOCATIONS;
    for (unsigned i = 0, own; i < source->location_count; i++)
        if (test_find_location(lowered.test, span_of(writer->names[i]), &own))
            lowered.locations[own] = i;
    for (size_t i = 0; i < lowered.test->location_count; i++)
        lowered.test->locations[i].is_stack =
            lowered_is_stack(writer, lowered.test->locations[i].name);
    lowered.slots = arena_alloc(arena, source->slot_count, sizeof *lowered.slots);
    for (size_t i = 0; i < source->slot_count; i++)
        lowered.slots[i] = find_slot(&lowered, &source->slots[i]);
    return arena_copy(arena, &lowered, 1, sizeof lowered);
}

const struct lowered *lowered_make(struct arena *arena, const struct test *source,
                                   const struct arch *arch, const struct code *threads,
                                   struct provenance provenance, struct diag *diag)
{
    struct lowered_writer writer = {text_new(arena), source, lowered_dialect(arch),
                                    .threads = threads};
    lowered_write(&writer, provenance);
    const struct lowered *lowered = read_back(&writer, diag);
    for (size_t i = 0; lowered && provenance.has_sound_locks && i < lowered->test->location_count;
         i++) {
        struct location *location = &lowered->test->locations[i];
        if (lowered->locations[i] < source->location_count) {
            location->inherits_lookers = true;
            location->lookers = source->locations[lowered->locations[i]].lookers;
        }
    }
    return lowered;
}

/* A member's elements are neighbours among the slots too. */
static struct value value_at(const struct lowered *lowered, const uint64_t *state, size_t index)
{
    const struct slot *slot = &lowered->source->slots[index];
    const uint64_t *words = state + lowered->slots[index];
    if (word_is_address(*words)) {
        struct value address = word_address(*words);
        if (address.location < MAX_LOCATIONS)
            address.location = lowered->locations[address.location];
        return address;
    }
    if (slot->kind != SLOT_MEMBER)
        return value_number(*words);
    struct member member = slot_storage(lowered->source, slot);
    unsigned size = lowered->source->locations[slot->location].type.size;
    uint64_t bits = 0;
    for (unsigned i = member.size, at; i-- > 0;) {
        at = member.offset % size + i;
        bits = bits << 8 | (words[at / size] >> 8 * (at % size) & UINT8_MAX);
    }
    return member_value(member, value_number(bits));
}

bool lowered_raise(const struct lowered *lowered, const uint64_t *state, uint64_t *raised)
{
    const struct test *source = lowered->source;
    for (size_t i = 0; i < source->slot_count; i++)
        raised[i] = word_of(value_at(lowered, state, i), source->slots[i].type);
    return state_passes_filter(source, raised);
}
