/* Translates what C does to memory, by the caller's templates. */
#include "arch/c/translator.h"

#include <string.h>

/* One use of a template. */
struct use {
    struct request request;
    unsigned size;
    struct operand at, value, expected;
};

enum ordering ordering_join(enum ordering a, enum ordering b)
{
    enum ordering weaker = a < b ? a : b, stronger = a < b ? b : a;
    bool acquires = weaker == ORDERING_CONSUME || weaker == ORDERING_ACQUIRE;
    return acquires && stronger == ORDERING_RELEASE ? ORDERING_ACQ_REL : stronger;
}

/* Whether each mention is "(address)", for which a location's name can stand. */
static bool only_accesses_address(const struct template *template)
{
    for (const struct span *it = template->pieces; it < template->pieces + template->count; it++) {
        for (const char *at = it->start, *end = at + it->length; at < end;) {
            struct span word = template_word(&at, end);
            if (span_is(word, "address") &&
                (word.start - it->start < 2 || word.start[-1] != '(' || at == end || *at != ')' ||
                 !strchr(" \t,", word.start[-2])))
                return false;
        }
    }
    return true;
}

static struct binding bind_address(struct c_translator *it, const struct template *template,
                                   struct operand at)
{
    if (!at.is_register && at.constant.kind == VALUE_ADDRESS && it->coder->names_memory &&
        only_accesses_address(template))
        return (struct binding){"address", .text = c_constant_text(it, C_WIDE, at.constant)};
    return (struct binding){"address", .reg = c_in_register(it, C_WIDE, at), .size = C_WIDE};
}

static void soil(struct c_translator *it, register_set registers)
{
    for (unsigned reg = 0; it->job->soils && reg < MAX_REGISTERS; reg++)
        if (registers & register_bit(reg))
            c_put_move(it, C_WORD, operand_number(TRANSLATION_JUNK), reg);
}

/* A template may overwrite `value`, so that is a copy. Gives the register of `result`. */
static struct operand put_use(struct c_translator *it, struct use use, unsigned into)
{
    static const struct binding spares[] = {
        {"tmp", .size = 0}, {"tmp2", .size = 0}, {"status", .size = C_WORD}};
    const struct template *template = it->job->choose(it->job->context, use.request, it->diag);
    if (!template)
        return operand_number(0);
    enum operation operation = use.request.operation;
    unsigned width = use.size == C_WIDE ? C_WIDE : C_WORD;
    struct binding bindings[4 + COUNT_OF(spares)], *next = bindings;
    bool has_result = template_mentions(template, "result");
    if (has_result)
        *next++ = (struct binding){"result", .reg = into = c_take_register(it, into)};
    unsigned mark = it->next;
    if (operation != OPERATION_FENCE)
        *next++ = bind_address(it, template, use.at);
    if (template_mentions(template, "value"))
        *next++ =
            (struct binding){"value", .reg = c_put_move(it, width, use.value, C_ANY_REGISTER)};
    if (template_mentions(template, "expected"))
        *next++ = (struct binding){"expected", .reg = c_in_register(it, width, use.expected)};
    register_set unset = it->named | (has_result ? register_bit(into) : 0);
    for (size_t i = 0; i < COUNT_OF(spares); i++) {
        if (!template_mentions(template, spares[i].name))
            continue;
        *next = spares[i];
        next->reg = c_take_register(it, C_ANY_REGISTER);
        unset |= register_bit(next++->reg);
    }
    soil(it, unset);
    struct filling filling = {
        .bindings = bindings, .binding_count = (size_t)(next - bindings), .size = use.size};
    if (operation_is_fetch(operation))
        filling.op = it->coder->operators[operation - OPERATION_FETCH_ADD];
    c_put_template(it, template, template, filling);
    it->next = mark;
    return has_result ? operand_register(into) : operand_number(0);
}

static struct operand wide(struct c_translator *it, enum form form, struct operand a, uint64_t b)
{
    return c_put_form(it, form, C_WIDE, a, operand_number(b), C_ANY_REGISTER);
}

/* Where no aligned access has just a run of bit-fields, each byte of a field has its own. */
static bool goes_by_bytes(const struct c_member *field)
{
    return field && ((field->run_size & (field->run_size - 1)) || field->offset % field->run_size);
}

static struct use plain_use(struct c_translator *it, const struct c_expression *place,
                            enum operation operation, struct operand at, unsigned byte)
{
    const struct c_member *field = c_bit_field_of(place);
    if (byte && !at.is_register)
        at.constant.bits += byte;
    else if (byte)
        at = wide(it, FORM_ADD, at, byte);
    return (struct use){
        {operation, ORDERING_PLAIN, place->type->qualifiers & C_VOLATILE, place->text.start},
        goes_by_bytes(field) ? 1
        : field              ? field->run_size
                             : place->type->size,
        .at = at};
}

static struct operand read_bytes(struct c_translator *it, const struct c_expression *place,
                                 struct operand at)
{
    const struct c_member *field = place->member;
    struct operand all =
        operand_register(c_put_move(it, C_WIDE, operand_number(0), C_ANY_REGISTER));
    unsigned mark = it->next;
    for (unsigned byte = field->bit / 8; 8 * byte < field->bit + field->width; byte++) {
        struct operand one =
            put_use(it, plain_use(it, place, OPERATION_LOAD, at, byte), C_ANY_REGISTER);
        one = wide(it, FORM_SHIFT_LEFT, wide(it, FORM_AND, one, UINT8_MAX), (uint64_t)8 * byte);
        c_put_form(it, FORM_OR, C_WIDE, all, one, all.reg);
        it->next = mark;
    }
    return all;
}

/* Puts `own`, which has only bits of the mask, in the access that starts at that byte. */
static void write_bits(struct c_translator *it, const struct c_expression *place, struct operand at,
                       unsigned byte, struct operand own, uint64_t mask)
{
    unsigned mark = it->next;
    struct use store = plain_use(it, place, OPERATION_STORE, at, byte), load = store;
    load.request.operation = OPERATION_LOAD;
    struct operand all = put_use(it, load, C_ANY_REGISTER);
    c_put_form(it, FORM_AND, C_WIDE, all, operand_number(~(mask >> 8 * byte)), all.reg);
    own = byte ? wide(it, FORM_SHIFT_RIGHT, own, (uint64_t)8 * byte) : own;
    store.value = c_put_form(it, FORM_OR, C_WIDE, all, own, all.reg);
    put_use(it, store, C_ANY_REGISTER);
    it->next = mark;
}

static struct operand field_at(struct c_translator *it, struct operand bits,
                               const struct c_member *field, unsigned bit)
{
    bits = wide(it, FORM_SHIFT_LEFT, bits, 64 - bit - field->width);
    bits = wide(it, FORM_SHIFT_RIGHT + field->type->is_signed, bits, 64 - field->width);
    return field->type->size == C_WIDE ? bits
                                       : c_put_form(it, FORM_TO_WORD, C_WORD, bits, bits, bits.reg);
}

struct operand c_translate_read(struct c_translator *it, const struct c_expression *place,
                                struct operand at, unsigned into)
{
    if (place->kind == C_LOCAL)
        return operand_register(it->code->homes[place->index]);
    const struct c_member *field = c_bit_field_of(place);
    struct operand bytes = goes_by_bytes(field)
                               ? read_bytes(it, place, at)
                               : put_use(it, plain_use(it, place, OPERATION_LOAD, at, 0), into);
    return field ? field_at(it, bytes, field, field->bit)
                 : c_put_extension(it, place->type, bytes, bytes.reg);
}

struct operand c_translate_write(struct c_translator *it, const struct c_expression *place,
                                 struct operand at, struct operand value)
{
    if (place->kind == C_LOCAL)
        return operand_register(
            c_put_move(it, c_width(place->type), value, it->code->homes[place->index]));
    const struct c_member *field = c_bit_field_of(place);
    unsigned mark = it->next;
    if (field) {
        uint64_t mask = UINT64_MAX >> (64 - field->width) << field->bit;
        struct operand own = wide(it, FORM_SHIFT_LEFT, value, field->bit);
        c_put_form(it, FORM_AND, C_WIDE, own, operand_number(mask), own.reg);
        unsigned end = goes_by_bytes(field) ? field->bit + field->width : 1;
        for (unsigned byte = goes_by_bytes(field) ? field->bit / 8 : 0; 8 * byte < end; byte++)
            write_bits(it, place, at, byte, own, mask);
    } else {
        struct use store = plain_use(it, place, OPERATION_STORE, at, 0);
        store.value = value;
        put_use(it, store, C_ANY_REGISTER);
    }
    it->next = mark;
    return field ? field_at(it, value, field, 0) : value;
}

static enum operation operation_of(const struct c_expression *node)
{
    static const enum operation operations[] = {
        [C_LOAD] = OPERATION_LOAD,
        [C_STORE] = OPERATION_STORE,
        [C_EXCHANGE] = OPERATION_EXCHANGE,
        [C_FETCH] = OPERATION_FETCH_ADD,
        [C_COMPARE_EXCHANGE] = OPERATION_COMPARE_EXCHANGE,
        [C_COMPARE_SWAP] = OPERATION_COMPARE_EXCHANGE,
        [C_FENCE] = OPERATION_FENCE,
        [C_LOCK] = OPERATION_LOCK,
        [C_UNLOCK] = OPERATION_UNLOCK,
        [C_TRYLOCK] = OPERATION_TRYLOCK,
    };
    if (node->call.operation == C_FETCH && node->op >= C_BIT_AND)
        return OPERATION_FETCH_AND + (node->op - C_BIT_AND);
    return operations[node->call.operation];
}

/* A weak one never fails spuriously, which C allows. */
static struct operand translate_compare(struct c_translator *it, const struct c_expression *node,
                                        struct use use, unsigned into, bool is_wanted)
{
    const struct c_expression *place = node->c;
    const struct c_type *object = node->a->type->target;
    bool has_place = node->call.operation == C_COMPARE_EXCHANGE;
    struct operand at = has_place ? c_translate_place(it, place) : use.at;
    struct operand expected = has_place ? c_translate_read(it, place, at, C_ANY_REGISTER)
                                        : c_translate_value(it, place, C_ANY_REGISTER);
    use.expected = c_put_extension(it, &(struct c_type){C_INTEGER, .size = object->size}, expected,
                                   C_ANY_REGISTER);
    use.request.ordering = ordering_join(
        use.request.ordering, (enum ordering)(ORDERING_RELAXED + node->call.failure_order));
    struct operand old = put_use(it, use, has_place ? C_ANY_REGISTER : into);
    old = c_put_extension(it, has_place ? place->type : object, old, old.reg);
    if (!has_place)
        return old;
    struct operand same = is_wanted
                              ? c_put_form(it, FORM_EQUAL, c_width(object), old, expected, into)
                              : operand_number(0);
    const char *end = place->kind == C_LOCAL ? NULL : c_take_label(it);
    if (end)
        c_put_branch(it, FORM_IF_EQUAL, c_width(object), old, expected, end);
    c_translate_write(it, place, at, old);
    if (end)
        c_put_label(it, end);
    return same;
}

static struct operand translate_mutex(struct c_translator *it, struct use use, unsigned into,
                                      bool is_wanted)
{
    use.request.ordering = ORDERING_PLAIN;
    use.value = operand_number(use.request.operation != OPERATION_UNLOCK);
    struct operand old = put_use(it, use, C_ANY_REGISTER);
    if (use.request.operation != OPERATION_TRYLOCK || !is_wanted)
        return operand_number(0);
    return c_put_form(it, FORM_EQUAL, C_WORD, old, operand_number(0), into);
}

struct operand c_translate_call(struct c_translator *it, const struct c_expression *node,
                                unsigned into, bool is_wanted)
{
    if (node->call.operation == C_KILL_DEPENDENCY)
        return c_translate_value(it, node->a, into);
    if (node->call.operation == C_COMPILER_FENCE)
        return operand_number(0);
    struct use use = {{operation_of(node), (enum ordering)(ORDERING_RELAXED + node->call.order),
                       .origin = node->text.start},
                      .size = C_WORD};
    if (!node->a)
        return put_use(it, use, into);
    const struct c_type *object = node->a->type->target;
    use.at = c_translate_value(it, node->a, C_ANY_REGISTER);
    if (use.request.operation >= OPERATION_LOCK)
        return translate_mutex(it, use, into, is_wanted);
    use.size = object->size;
    if (node->b)
        use.value = c_translate_value(it, node->b, C_ANY_REGISTER);
    if (node->call.operation == C_FETCH && node->op == C_SUBTRACT)
        use.value = c_put_form(it, FORM_SUBTRACT, c_width(object), operand_number(0), use.value,
                               C_ANY_REGISTER);
    if (use.request.operation == OPERATION_COMPARE_EXCHANGE)
        return translate_compare(it, node, use, into, is_wanted);
    struct operand old = put_use(it, use, into);
    return use.request.operation == OPERATION_STORE ? operand_number(0)
                                                    : c_put_extension(it, object, old, old.reg);
}
