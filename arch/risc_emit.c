/*
 * A thread of a test as a function that loops over instances (arch/batch.h).
 *
 * The harness adds no fence and no atomic, and between the test's instructions only loads from its
 * own block. Nothing that it computes there comes from the test's registers, so it adds no
 * dependency either.
 */
#include "arch/risc_emitter.h"

#include "core/outcome.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

enum {
    NEAR_BITS = 12, /* of a signed number that every ISA's `add_number` and `load` can hold */
    SPECIAL_WORDS = 2
};

static void expand(const struct risc_emitter *emitter, struct text *line, char field,
                   struct risc_fields fields)
{
    if (field == 'l')
        text_puts(line, fields.l);
    else if (field == 'n')
        text_printf(line, "%" PRId64, fields.n);
    else
        text_number(line, field == 'd'   ? fields.d
                          : field == 'a' ? fields.a
                          : field == 'b' ? fields.b
                                         : emitter->field);
}

void risc_put(struct risc_emitter *emitter, const char *template, struct risc_fields fields)
{
    for (const char *at = template; *(at += strspn(at, "; "));) {
        struct text line = text_new(emitter->out->text.arena);
        while (*at && *at != ';') {
            size_t plain = strcspn(at, "$;");
            text_append(&line, at, plain);
            at += plain;
            if (*at == '$') {
                expand(emitter, &line, at[1], fields);
                at += 2;
            }
        }
        listing_code(emitter->out, "%s", line.chars);
    }
}

void risc_put_sum(struct risc_emitter *emitter, unsigned to, unsigned from, uint64_t number,
                  unsigned free)
{
    if (risc_fits_signed(number, NEAR_BITS)) {
        risc_put(emitter, emitter->isa->add_number, FIELDS(to, from, .n = (int64_t)number));
        return;
    }
    emitter->isa->constant(emitter, free, number);
    risc_put(emitter, emitter->isa->add, FIELDS(to, from, .b = free));
}

void risc_put_test(struct risc_emitter *emitter, size_t index, const char *format, ...)
{
    struct text line = text_new(emitter->out->text.arena);
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&line, format, arguments);
    va_end(arguments);
    listing_code(emitter->out, "%s", line.chars);
    listing_origin(emitter->out, &emitter->thread->instructions[index]);
}

const char *risc_mnemonic_of(const struct risc_emitter *emitter, size_t index)
{
    char *name = span_copy(emitter->out->text.arena, emitter->thread->instructions[index].mnemonic);
    for (char *c = name; *c; c++)
        *c = (char)tolower((unsigned char)*c);
    return name;
}

static const char *label(const struct risc_emitter *emitter, const char *name)
{
    return arena_printf(emitter->out->text.arena, ".L%s_%s", emitter->symbol, name);
}

const char *risc_label_at(const struct risc_emitter *emitter, size_t index)
{
    return arena_printf(emitter->out->text.arena, ".L%s_at%zu", emitter->symbol, index);
}

const char *risc_jump_label(const struct risc_emitter *emitter, size_t index)
{
    return jumps_back(emitter->thread, index)
               ? arena_printf(emitter->out->text.arena, ".L%s_back%zu", emitter->symbol, index)
               : risc_label_at(emitter, jump_target(emitter->thread, index));
}

/* A far offset is added up in the destination, which must then be the harness's own. */
static void load_field(struct risc_emitter *emitter, unsigned reg, size_t offset)
{
    bool is_near = risc_fits_signed(offset, NEAR_BITS);
    if (!is_near)
        risc_put_sum(emitter, reg, emitter->block, offset, reg);
    risc_put(emitter, emitter->isa->load,
             FIELDS(reg, is_near ? emitter->block : reg, .n = is_near ? (int64_t)offset : 0));
}

/* An instruction whose result goes to a zero register has no uop to name anything. */
void risc_put_named(struct risc_emitter *emitter, size_t index, unsigned reg)
{
    const struct thread *thread = emitter->thread;
    struct value named = risc_named_value(&thread->instructions[index]);
    if (named.kind == VALUE_CODE)
        risc_put(emitter, emitter->isa->load_label,
                 FIELDS(reg, .l = risc_label_at(emitter, thread->labels[named.bits].target)));
    else if (emitter->addresses[named.location])
        risc_put(emitter, emitter->isa->move, FIELDS(reg, .a = emitter->addresses[named.location]));
    else
        load_field(emitter, reg, BLOCK_FIELD(addresses) + named.location * sizeof(uint64_t));
}

void risc_rename_arguments(const struct risc_emitter *emitter, size_t index,
                           struct risc_argument *arguments)
{
    const struct risc_instruction *risc = risc_at(emitter->thread, index);
    for (size_t i = 0; i < risc->count; i++) {
        struct risc_argument *it = memcpy(&arguments[i], &risc->arguments[i], sizeof *it);
        if (it->kind == RISC_REGISTER || it->kind == RISC_MEMORY)
            it->reg = risc_renamed(emitter, it->reg);
        if (it->kind == RISC_MEMORY && it->index != RISC_NO_REGISTER)
            it->index = risc_renamed(emitter, it->index);
    }
}

static void count_turn(struct risc_emitter *emitter)
{
    risc_put(emitter, emitter->isa->add_number,
             FIELDS(emitter->counter, emitter->counter, .n = -1));
    risc_put(emitter, emitter->isa->jump_if_zero,
             FIELDS(.a = emitter->counter, .l = label(emitter, "give_up")));
}

void risc_guard_jump(struct risc_emitter *emitter, const unsigned *link)
{
    if (link)
        risc_put(
            emitter, emitter->isa->jump_if_zero,
            FIELDS(.a = *link, .l = risc_label_at(emitter, emitter->thread->instruction_count)));
    count_turn(emitter);
}

/* Returns the offset after the bank's last. */
static size_t move_bank(struct risc_emitter *emitter, const struct risc_bank *bank,
                        uint32_t members, size_t offset, unsigned base, bool saves)
{
    offset = (offset + bank->bytes - 1) / bank->bytes * bank->bytes;
    for (unsigned reg = 0; reg < 32; reg++) {
        if (!(bank->members & members & 1U << reg))
            continue;
        risc_put(emitter, saves ? bank->save : bank->restore,
                 FIELDS(reg, base, emitter->scratch, .n = (int64_t)offset));
        offset += bank->bytes;
    }
    return offset;
}

/* All that the caller is owed but the general registers, which must be saved first. */
static void move_special_state(struct risc_emitter *emitter, size_t offset, bool saves)
{
    const struct risc_spelling *isa = emitter->isa;
    if (isa->enter)
        risc_put(emitter, saves ? isa->enter : isa->leave,
                 FIELDS(emitter->scratch, emitter->block, .n = (int64_t)offset));
    offset += SPECIAL_WORDS * sizeof(uint64_t);
    for (const struct risc_bank *bank = isa->other_banks;
         bank->members && thread_unmodelled(emitter->thread); bank++)
        offset = move_bank(emitter, bank, UINT32_MAX, offset, emitter->block, saves);
}

/* Registers are saved in the block, so the stack pointer never moves. Returns where they end. */
static size_t emit_entry(struct risc_emitter *emitter)
{
    const struct risc_spelling *isa = emitter->isa;
    size_t end = move_bank(emitter, &isa->kept, (uint32_t)emitter->taken, BLOCK_FIELD(saved),
                           isa->argument, true);
    risc_put(emitter, isa->move, FIELDS(emitter->block, .a = isa->argument));
    listing_note(emitter->out, "the thread's block");
    move_special_state(emitter, end, true);
    load_field(emitter, emitter->instance, BLOCK_FIELD(first));
    listing_note(emitter->out, "the instance");
    listing_label(emitter->out, "%s", label(emitter, "next"));
    return end;
}

/* Of this instance's copy, plus an offset. */
static void emit_series(struct risc_emitter *emitter, unsigned reg, size_t field, uint64_t offset)
{
    unsigned scratch = emitter->scratch, spare = emitter->counter;
    load_field(emitter, scratch, field + offsetof(struct series, stride));
    risc_put(emitter, emitter->isa->multiply, FIELDS(scratch, scratch, .b = emitter->instance));
    if (offset)
        risc_put_sum(emitter, scratch, scratch, offset, spare);
    load_field(emitter, spare, field + offsetof(struct series, base));
    risc_put(emitter, emitter->isa->add, FIELDS(reg, scratch, .b = spare));
}

static void emit_address(struct risc_emitter *emitter, unsigned reg, struct value address)
{
    emit_series(emitter, reg, BLOCK_FIELD(locations) + address.location * sizeof(struct series),
                address.bits);
    listing_note(emitter->out, "&%s", emitter->test->locations[address.location].name);
}

/* Spins for as many turns as `scratch` holds, at least one. */
static void emit_delay(struct risc_emitter *emitter)
{
    listing_label(emitter->out, "1");
    risc_put(emitter, emitter->isa->add_number,
             FIELDS(emitter->scratch, emitter->scratch, .n = -1));
    risc_put(emitter, emitter->isa->jump_unless_zero, FIELDS(.a = emitter->scratch, .l = "1b"));
}

static void emit_noise(struct risc_emitter *emitter)
{
    const struct risc_spelling *isa = emitter->isa;
    unsigned scratch = emitter->scratch;
    listing_comment(emitter->out, "Noise: a pause, then a store that may miss the cache.");
    load_field(emitter, scratch, BLOCK_FIELD(pause));
    risc_put(emitter, isa->jump_if_zero, FIELDS(.a = scratch, .l = "2f"));
    emit_delay(emitter);
    listing_label(emitter->out, "2");
    load_field(emitter, scratch, BLOCK_FIELD(decoy.base));
    risc_put(emitter, isa->jump_if_zero, FIELDS(.a = scratch, .l = "3f"));
    emit_series(emitter, scratch, BLOCK_FIELD(decoy), 0);
    risc_put(emitter, isa->store, FIELDS(scratch, .a = scratch));
    listing_label(emitter->out, "3");
}

static void emit_named_addresses(struct risc_emitter *emitter)
{
    bool done[MAX_LOCATIONS] = {0};
    for (size_t i = 0; i < emitter->thread->instruction_count; i++) {
        struct value named = risc_named_value(&emitter->thread->instructions[i]);
        if (named.kind != VALUE_ADDRESS || done[named.location])
            continue;
        done[named.location] = true;
        if (emitter->addresses[named.location]) {
            emit_address(emitter, emitter->addresses[named.location], named);
            continue;
        }
        emit_address(emitter, emitter->scratch, named);
        size_t field = BLOCK_FIELD(addresses) + named.location * sizeof(uint64_t);
        risc_put(emitter, emitter->isa->store,
                 FIELDS(emitter->scratch, emitter->block, .n = (int64_t)field));
    }
}

static void emit_initial_value(struct risc_emitter *emitter, unsigned reg, struct value value)
{
    unsigned scratch = emitter->scratch;
    if (value.kind == VALUE_ADDRESS) {
        emit_address(emitter, reg, value);
    } else if (value.kind == VALUE_CODE) {
        load_field(emitter, scratch, BLOCK_FIELD(code) + value.location * sizeof(uint64_t));
        risc_put_sum(emitter, scratch, scratch,
                     offsetof(struct thread_code, labels) + value.bits * sizeof(uint64_t),
                     emitter->counter);
        risc_put(emitter, emitter->isa->load, FIELDS(reg, .a = scratch));
    } else {
        emitter->isa->constant(emitter, reg, value.bits);
    }
}

static void emit_initial_state(struct risc_emitter *emitter)
{
    const struct risc_spelling *isa = emitter->isa;
    const struct thread *thread = emitter->thread;
    register_set live = thread->live[0], reservation = register_bit(RESERVATION_REGISTER);
    register_set flags =
        (reservation - 1) & ~isa->general & ~emitter->test->dialect->zero_registers;
    listing_comment(emitter->out, "This instance's addresses and initial registers.");
    emit_named_addresses(emitter);
    if (live & reservation) {
        risc_put_sum(emitter, emitter->scratch, emitter->block, BLOCK_FIELD(spare),
                     emitter->counter);
        risc_put(emitter, isa->clear_reservation, FIELDS(.a = emitter->scratch));
        listing_note(emitter->out, "no earlier instance or thread lends its reservation");
    }
    if ((live & flags) && isa->clear_flags) {
        risc_put(emitter, isa->clear_flags, FIELDS(.d = emitter->scratch));
        listing_note(emitter->out, "flags start at 0, as the model assumes");
    }
    for (unsigned reg = 0; reg < MAX_REGISTERS; reg++)
        if (live & emitter->used & register_bit(reg))
            emit_initial_value(emitter, risc_renamed(emitter, reg), thread->initial[reg]);
    if (thread_has_loop(thread))
        load_field(emitter, emitter->counter, BLOCK_FIELD(loop_limit));
}

/*
 * A label comes before the gap, since it may be the return address of the instruction before. No
 * gap falls within a reservation, where a loop could make the conditional store fail for ever.
 */
static void emit_body(struct risc_emitter *emitter)
{
    const struct thread *thread = emitter->thread;
    listing_comment(emitter->out, "The test.");
    for (size_t i = 0;; i++) {
        const struct label *it = thread_label_at(thread, i);
        if (it) {
            listing_label(emitter->out, "%s", risc_label_at(emitter, i));
            listing_note(emitter->out, "TEST  %s:", it->name[0] ? it->name : "the end");
        }
        if (i == thread->instruction_count)
            return;
        if ((emitter->variant & VARIANT_GAPS) && i > 0 &&
            !(thread->live[i] & register_bit(RESERVATION_REGISTER))) {
            load_field(emitter, emitter->scratch,
                       BLOCK_FIELD(gaps) + i % GAP_COUNT * sizeof(uint64_t));
            emit_delay(emitter);
        }
        emitter->isa->instruction(emitter, i);
    }
}

static void emit_results(struct risc_emitter *emitter)
{
    const struct risc_spelling *isa = emitter->isa;
    const struct test *test = emitter->test;
    size_t thread = (size_t)(emitter->thread - test->threads), step = BLOCK_FIELD(results);
    unsigned cell = emitter->scratch, spare = emitter->counter;
    listing_comment(emitter->out, "Record the registers and go on.");
    risc_put(emitter, isa->shift_left, FIELDS(cell, emitter->instance, .n = 3));
    risc_put(emitter, isa->add, FIELDS(cell, cell, .b = emitter->block));
    for (const struct slot *slot = test->slots; slot < test->slots + test->slot_count; slot++) {
        if (slot->kind != SLOT_REGISTER || slot->thread != thread)
            continue;
        bool is_zero = test->dialect->zero_registers & register_bit(slot->reg);
        risc_put_sum(emitter, cell, cell, step, spare);
        if (is_zero)
            isa->constant(emitter, spare, 0);
        risc_put(emitter, isa->store,
                 FIELDS(is_zero ? spare : risc_renamed(emitter, slot->reg), .a = cell));
        struct text name = text_new(emitter->out->text.arena);
        slot_format(&name, test, slot);
        listing_note(emitter->out, "%s", name.chars);
        step = sizeof(uint64_t[COLUMN_WORDS]);
    }
}

static void emit_exit(struct risc_emitter *emitter, size_t saved_end)
{
    const struct risc_spelling *isa = emitter->isa;
    unsigned scratch = emitter->scratch, instance = emitter->instance;
    listing_label(emitter->out, "%s", label(emitter, "done"));
    risc_put(emitter, isa->add_number, FIELDS(instance, instance, .n = 1));
    load_field(emitter, scratch, BLOCK_FIELD(end));
    risc_put(emitter, isa->subtract, FIELDS(scratch, scratch, .b = instance));
    risc_put(emitter, isa->jump_if_zero, FIELDS(.a = scratch, .l = "1f"));
    risc_put(emitter, isa->jump, FIELDS(.l = label(emitter, "next")));
    listing_label(emitter->out, "1");
    move_special_state(emitter, saved_end, false);
    risc_put(emitter, isa->move, FIELDS(isa->argument, .a = emitter->block));
    move_bank(emitter, &isa->kept, (uint32_t)emitter->taken, BLOCK_FIELD(saved), isa->argument,
              false);
    risc_put(emitter, isa->finish, FIELDS(0));
}

static void emit_loop_bounds(struct risc_emitter *emitter)
{
    const struct risc_spelling *isa = emitter->isa;
    const struct thread *thread = emitter->thread;
    listing_comment(emitter->out, "Count each backward jump, and give up at the limit.");
    for (size_t i = 0; i < thread->instruction_count; i++) {
        if (!jumps_back(thread, i))
            continue;
        listing_label(emitter->out, "%s", risc_jump_label(emitter, i));
        count_turn(emitter);
        risc_put(emitter, isa->jump, FIELDS(.l = risc_label_at(emitter, jump_target(thread, i))));
    }
    listing_label(emitter->out, "%s", label(emitter, "give_up"));
    risc_put_sum(emitter, emitter->scratch, emitter->instance, BLOCK_FIELD(gave_up),
                 emitter->counter);
    risc_put(emitter, isa->add, FIELDS(emitter->scratch, emitter->scratch, .b = emitter->block));
    isa->constant(emitter, emitter->counter, 1);
    risc_put(emitter, isa->store_byte, FIELDS(emitter->counter, .a = emitter->scratch));
    risc_put(emitter, isa->jump, FIELDS(.l = label(emitter, "done")));
}

bool risc_emit_thread(struct risc_emitter emitter, struct diag *diag)
{
    if (!risc_allocate(&emitter, diag))
        return false;
    size_t saved_end = emit_entry(&emitter);
    emit_noise(&emitter);
    emit_initial_state(&emitter);
    emit_body(&emitter);
    emit_results(&emitter);
    emit_exit(&emitter, saved_end);
    if (thread_has_loop(emitter.thread))
        emit_loop_bounds(&emitter);
    return true;
}
