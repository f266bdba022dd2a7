/* The text of a lowered test. */
#include "generator/lowered_writer.h"

#include "core/condition.h"
#include "generator/rewrite.h"

#include <inttypes.h>

static const char *unused_name(struct arena *arena, const struct test *source, const char *name)
{
    unsigned location;
    while (test_find_location(source, span_of(name), &location))
        name = arena_printf(arena, "%s_", name);
    return name;
}

const char *lowered_location_name(struct arena *arena, const struct dialect *dialect,
                                  const struct test *source, unsigned location)
{
    const char *name = source->locations[location].name;
    unsigned reg, size;
    return dialect->find_register(span_of(name), &reg, &size) ? unused_name(arena, source, name)
                                                              : name;
}

static bool has_elements(const struct location *location)
{
    return location->is_array || location->length > 1;
}

static void write_type(struct lowered_writer *writer, struct type type)
{
    text_puts(&writer->out, type.is_signed ? " int" : " uint");
    if (type.size != sizeof(int32_t) || !type.is_signed)
        text_printf(&writer->out, "%u_t", 8 * type.size);
    text_puts(&writer->out, " ");
}

static void write_value(struct lowered_writer *writer, struct value value)
{
    if (value.kind == VALUE_ADDRESS)
        text_puts(&writer->out, writer->names[value.location]);
    if (value.kind != VALUE_ADDRESS || value.bits)
        text_printf(&writer->out, "%s%" PRId64, value.kind == VALUE_ADDRESS ? "+" : "",
                    (int64_t)value.bits);
}

static void write_location(struct lowered_writer *writer, unsigned index)
{
    const struct location *location = &writer->source->locations[index];
    struct text *out = &writer->out;
    size_t given = location->length;
    while (given > 0 && value_same(location->initial[given - 1], value_number(0)))
        given--;
    write_type(writer, location->type);
    text_puts(out, writer->names[index]);
    if (has_elements(location))
        text_printf(out, "[%u]", location->length);
    for (size_t i = 0; given && i < location->length; i++) {
        text_puts(out, i ? "," : has_elements(location) ? "={" : "=");
        write_value(writer, location->initial[i]);
    }
    text_puts(out, given && has_elements(location) ? "};" : ";");
}

static void write_register(struct lowered_writer *writer, size_t thread, unsigned reg)
{
    text_number(&writer->out, thread);
    text_puts(&writer->out, ":");
    text_puts(&writer->out, writer->dialect->register_name(reg));
}

static const char *stack_name(const struct lowered_writer *writer, size_t thread)
{
    struct arena *arena = writer->out.arena;
    return unused_name(arena, writer->source, arena_printf(arena, "stack%zu", thread));
}

bool lowered_is_stack(const struct lowered_writer *writer, const char *name)
{
    for (size_t t = 0; t < writer->source->thread_count; t++)
        if (writer->threads[t].stack_size && strcmp(name, stack_name(writer, t)) == 0)
            return true;
    return false;
}

static void write_stack(struct lowered_writer *writer, size_t thread)
{
    const struct code *code = &writer->threads[thread];
    struct text *out = &writer->out;
    const char *name = stack_name(writer, thread);
    size_t below = code->stack_size / sizeof(uint64_t);
    text_printf(out, " uint64_t %s[%zu];", name,
                below + (code->frame_count ? code->frame_count : 1));
    for (size_t i = 0; i < code->frame_count; i++) {
        if (value_same(code->frame[i], value_number(0)))
            continue;
        text_printf(out, " %s[%zu]=", name, below + i);
        write_value(writer, code->frame[i]);
        text_puts(out, ";");
    }
    text_puts(out, " ");
    write_register(writer, thread, code->stack_register);
    text_printf(out, "=%s+%u;", name, code->stack_size);
}

static void write_thread_state(struct lowered_writer *writer, size_t thread)
{
    const struct test *source = writer->source;
    const struct code *code = &writer->threads[thread];
    struct text *out = &writer->out;
    size_t before = out->length;
    for (const struct slot *slot = source->slots; slot < source->slots + source->slot_count;
         slot++) {
        if (slot->kind != SLOT_REGISTER || slot->thread != thread)
            continue;
        write_type(writer, slot->type);
        write_register(writer, thread, code->homes[slot->reg]);
        text_puts(out, ";");
    }
    for (size_t i = 0; i < code->preset_count; i++) {
        text_puts(out, " ");
        write_register(writer, thread, code->presets[i].reg);
        text_puts(out, "=");
        write_value(writer, code->presets[i].value);
        text_puts(out, ";");
    }
    if (code->stack_size)
        write_stack(writer, thread);
    text_puts(out, out->length > before ? "\n" : "");
}

static void write_program(struct lowered_writer *writer)
{
    struct arena *arena = writer->out.arena;
    struct column columns[MAX_THREADS];
    for (size_t t = 0; t < writer->source->thread_count; t++) {
        const struct code *code = &writer->threads[t];
        columns[t].count = code->line_count;
        columns[t].cells = arena_alloc(arena, code->line_count, sizeof(struct span));
        for (size_t i = 0; i < code->line_count; i++)
            columns[t].cells[i] = span_of(code->lines[i].text);
    }
    rewrite_table(&writer->out, columns, writer->source->thread_count);
}

struct extent lowered_extent(const struct test *source, const struct slot *slot)
{
    if (slot->kind == SLOT_REGISTER)
        return (struct extent){0, 1};
    struct member storage = slot_storage(source, slot);
    unsigned size = source->locations[slot->location].type.size, first = storage.offset / size;
    return (struct extent){first, (storage.offset + storage.size - 1) / size - first + 1};
}

static void write_place(struct lowered_writer *writer, const struct slot *slot, unsigned element)
{
    if (slot->kind == SLOT_REGISTER)
        write_register(writer, slot->thread, writer->threads[slot->thread].homes[slot->reg]);
    else if (has_elements(&writer->source->locations[slot->location]))
        text_printf(&writer->out, "%s[%u]", writer->names[slot->location], element);
    else
        text_puts(&writer->out, writer->names[slot->location]);
}

/* False for a member that is not one whole element. */
static bool write_slot(struct lowered_writer *writer, size_t index)
{
    const struct test *source = writer->source;
    const struct slot *slot = &source->slots[index];
    write_place(writer, slot, lowered_extent(source, slot).first);
    return slot->kind != SLOT_MEMBER ||
           (!slot_storage(source, slot).width &&
            slot->type.size == source->locations[slot->location].type.size);
}

static bool write_proposition(struct lowered_writer *writer, const struct proposition *it,
                              bool bracketed)
{
    static const char *const signs[] = {" \\/ ", " /\\ ", " => ", "not ", "true", "false"};
    const char *sign = it->kind < COUNT_OF(signs) ? signs[it->kind] : "";
    bool is_written = true;
    text_puts(&writer->out, bracketed ? "(" : "");
    if (it->kind >= PROPOSITION_HOLDS) {
        is_written = write_slot(writer, it->slot);
        text_puts(&writer->out, "=");
        if (it->kind == PROPOSITION_SAME)
            is_written &= write_slot(writer, it->other);
        else
            write_value(writer, it->value);
    } else if (it->kind >= PROPOSITION_NOT) {
        text_puts(&writer->out, sign);
    }
    for (const struct proposition *operand = it->first; operand; operand = operand->next) {
        is_written &= write_proposition(writer, operand, operand->first != NULL);
        text_puts(&writer->out, operand->next ? sign : "");
    }
    text_puts(&writer->out, bracketed ? ")" : "");
    return is_written;
}

static void write_question(struct lowered_writer *writer, const char *word,
                           const struct proposition *it)
{
    size_t before = writer->out.length;
    text_puts(&writer->out, word);
    if (!write_proposition(writer, it, true)) {
        writer->out.length = before;
        text_printf(&writer->out, "(* The source's '%s(...)' names a part of an element. *)", word);
    }
    text_puts(&writer->out, "\n");
}

static void write_ending(struct lowered_writer *writer)
{
    static const char *const quantifiers[] = {"exists ", "~exists ", "forall "};
    const struct test *source = writer->source;
    text_puts(&writer->out, "\nlocations [");
    for (size_t i = 0; i < source->slot_count; i++) {
        struct extent extent = lowered_extent(source, &source->slots[i]);
        for (unsigned n = 0; n < extent.count; n++) {
            text_puts(&writer->out, i || n ? " " : "");
            write_place(writer, &source->slots[i], extent.first + n);
            text_puts(&writer->out, ";");
        }
    }
    text_puts(&writer->out, "]\n");
    if (source->filter)
        write_question(writer, "filter ", source->filter);
    write_question(writer, quantifiers[source->quantifier], source->condition);
}

void lowered_write(struct lowered_writer *writer, struct provenance provenance)
{
    struct arena *arena = writer->out.arena;
    const struct test *source = writer->source;
    for (unsigned i = 0; i < source->location_count; i++)
        writer->names[i] = lowered_location_name(arena, writer->dialect, source, i);
    text_printf(&writer->out, "%s %s\n\"Lowered by ", writer->dialect->name, source->name);
    for (const char *how = provenance.how; *how; how++)
        text_append(&writer->out, strchr("\"\n", *how) ? "'" : how, 1);
    text_puts(&writer->out, "\"\n");
    for (size_t i = 0; i < COUNT_OF(provenance.variants); i++)
        if (provenance.variants[i])
            text_printf(&writer->out, "%s%s",
                        i && *provenance.variants ? "," : "Variant=", provenance.variants[i]);
    text_puts(&writer->out, provenance.variants[0] || provenance.variants[1] ? "\n{\n" : "{\n");
    for (unsigned i = 0; i < source->location_count; i++)
        write_location(writer, i);
    text_puts(&writer->out, "\n");
    for (size_t t = 0; t < source->thread_count; t++)
        write_thread_state(writer, t);
    text_puts(&writer->out, "}");
    write_program(writer);
    write_ending(writer);
}
