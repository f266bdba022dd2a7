/*
 * A thread of a test as a function that loops over instances (arch/batch.h).
 *
 * The harness adds no fence and no locked instruction, and between the test's instructions
 * touches nothing but its own block. There it must keep the flags too, so it counts with `loop`,
 * for which it borrows rcx.
 */
#include "arch/x86/emitter.h"

#include <inttypes.h>

static const unsigned callee_saved[] = {X86_RBX, X86_RBP, X86_R12, X86_R13, X86_R14, X86_R15};

static void emit_series(struct x86_emitter *emitter, size_t field, const char *into)
{
    listing_code(emitter->out, "movq %zu(%%%s), %%%s", field + offsetof(struct series, stride),
                 emitter->block, into);
    listing_code(emitter->out, "imulq %%%s, %%%s", emitter->instance, into);
    listing_code(emitter->out, "addq %zu(%%%s), %%%s", field + offsetof(struct series, base),
                 emitter->block, into);
}

static void emit_address(struct x86_emitter *emitter, size_t location, const char *into)
{
    emit_series(emitter, BLOCK_FIELD(locations) + location * sizeof(struct series), into);
    listing_note(emitter->out, "&%s", emitter->test->locations[location].name);
}

static void emit_entry(struct x86_emitter *emitter)
{
    for (size_t i = 0; i < COUNT_OF(callee_saved); i++)
        if (emitter->registers.taken & register_bit(callee_saved[i]))
            listing_code(emitter->out, "pushq %%%s", x86_wide_name(callee_saved[i]));
    listing_code(emitter->out, "movq %%rdi, %%%s", emitter->block);
    listing_note(emitter->out, "the thread's block");
    listing_code(emitter->out, "movq %zu(%%%s), %%%s", BLOCK_FIELD(first), emitter->block,
                 emitter->instance);
    listing_note(emitter->out, "the instance");
    listing_code(emitter->out, ".p2align 4");
    listing_label(emitter->out, ".L%s_next", emitter->symbol);
}

static void emit_noise(struct x86_emitter *emitter)
{
    struct listing *out = emitter->out;
    listing_comment(out, "Noise: a pause, then a store that may miss the cache.");
    listing_code(out, "movq %zu(%%%s), %%%s", BLOCK_FIELD(pause), emitter->block, emitter->scratch);
    listing_code(out, "1: decq %%%s", emitter->scratch);
    listing_code(out, "jns 1b");
    listing_code(out, "cmpq $0, %zu(%%%s)", BLOCK_FIELD(decoy.base), emitter->block);
    listing_code(out, "je 2f");
    emit_series(emitter, BLOCK_FIELD(decoy), emitter->scratch);
    listing_code(out, "movb $0, (%%%s)", emitter->scratch);
    listing_label(out, "2");
}

static void emit_addresses(struct x86_emitter *emitter)
{
    for (size_t i = 0; i < emitter->test->location_count; i++) {
        unsigned reg = emitter->registers.address[i];
        if (!emitter->registers.names[i])
            continue;
        emit_address(emitter, i, reg == X86_NONE ? emitter->scratch : x86_wide_name(reg));
        if (reg == X86_NONE)
            listing_code(emitter->out, "movq %%%s, %zu(%%%s)", emitter->scratch,
                         BLOCK_FIELD(addresses) + i * sizeof(uint64_t), emitter->block);
    }
}

static void emit_initial_state(struct x86_emitter *emitter)
{
    struct listing *out = emitter->out;
    register_set live = emitter->thread->live[0];
    listing_comment(out, "This instance's addresses and initial registers.");
    emit_addresses(emitter);
    for (unsigned reg = 0; reg < X86_GENERAL_COUNT; reg++) {
        if (!(live & emitter->registers.of_test & register_bit(reg)))
            continue;
        const char *name = x86_wide_name(x86_renamed(emitter, reg));
        struct value value = emitter->thread->initial[reg];
        if (value.kind == VALUE_ADDRESS)
            emit_address(emitter, value.location, name);
        if (value.kind != VALUE_ADDRESS || value.bits)
            listing_code(out, "%s $%" PRId64 ", %%%s",
                         value.kind == VALUE_ADDRESS ? "addq" : "movq", (int64_t)value.bits, name);
    }
    if (thread_has_loop(emitter->thread)) {
        listing_code(out, "movq %zu(%%%s), %%%s", BLOCK_FIELD(loop_limit), emitter->block,
                     emitter->scratch);
        listing_code(out, "movq %%%s, %zu(%%%s)", emitter->scratch, BLOCK_FIELD(spare),
                     emitter->block);
    }
    if (live >> X86_GENERAL_COUNT) {
        listing_code(out, "movq $1, %%%s", emitter->scratch);
        listing_code(out, "testq %%%s, %%%s", emitter->scratch, emitter->scratch);
        listing_note(out, "clears every flag, as the model assumes");
    }
}

static void emit_gap(struct x86_emitter *emitter, size_t index)
{
    listing_code(emitter->out, "movq %%rcx, %%%s", emitter->scratch);
    listing_code(emitter->out, "movq %zu(%%%s), %%rcx",
                 BLOCK_FIELD(gaps) + index % GAP_COUNT * sizeof(uint64_t), emitter->block);
    listing_code(emitter->out, "1: loop 1b");
    listing_code(emitter->out, "movq %%%s, %%rcx", emitter->scratch);
}

static void emit_labels_at(struct x86_emitter *emitter, size_t index)
{
    const struct label *label = thread_label_at(emitter->thread, index);
    if (!label)
        return;
    listing_label(emitter->out, ".L%s_at%zu", emitter->symbol, index);
    listing_note(emitter->out, "TEST  %s:", label->name[0] ? label->name : "the end");
}

static void emit_body(struct x86_emitter *emitter, bool gaps)
{
    listing_comment(emitter->out, "The test.");
    for (size_t i = 0; i < emitter->thread->instruction_count; i++) {
        if (gaps && i > 0)
            emit_gap(emitter, i);
        emit_labels_at(emitter, i);
        x86_emit_instruction(emitter, i);
    }
    emit_labels_at(emitter, emitter->thread->instruction_count);
}

static void emit_results(struct x86_emitter *emitter, size_t thread)
{
    const struct test *test = emitter->test;
    listing_comment(emitter->out, "Record the registers and go on.");
    for (size_t i = 0; i < test->slot_count; i++) {
        const struct slot *slot = &test->slots[i];
        if (slot->kind != SLOT_REGISTER || slot->thread != thread)
            continue;
        listing_code(emitter->out, "movq %%%s, %zu(%%%s,%%%s,8)",
                     x86_wide_name(x86_renamed(emitter, slot->reg)),
                     BLOCK_FIELD(results) + result_column(test, i) * sizeof(uint64_t[COLUMN_WORDS]),
                     emitter->block, emitter->instance);
        listing_note(emitter->out, "%zu:%s", thread, test->dialect->register_name(slot->reg));
    }
}

static void emit_exit(struct x86_emitter *emitter)
{
    struct listing *out = emitter->out;
    listing_label(out, ".L%s_done", emitter->symbol);
    listing_code(out, "incq %%%s", emitter->instance);
    listing_code(out, "cmpq %zu(%%%s), %%%s", BLOCK_FIELD(end), emitter->block, emitter->instance);
    listing_code(out, "jb .L%s_next", emitter->symbol);
    if (thread_unmodelled(emitter->thread)) {
        listing_code(out, "cld");
        listing_note(out, "as the ABI demands, whatever the test did");
    }
    for (size_t i = COUNT_OF(callee_saved); i-- > 0;)
        if (emitter->registers.taken & register_bit(callee_saved[i]))
            listing_code(out, "popq %%%s", x86_wide_name(callee_saved[i]));
    listing_code(out, "ret");
}

static void emit_loop_bound(struct x86_emitter *emitter, size_t index)
{
    struct listing *out = emitter->out;
    listing_label(out, ".L%s_back%zu", emitter->symbol, index);
    listing_note(out, "count a backward jump, and give up at the limit");
    listing_code(out, "movq %%rcx, %%%s", emitter->scratch);
    listing_code(out, "movq %zu(%%%s), %%rcx", BLOCK_FIELD(spare), emitter->block);
    listing_code(out, "loop 1f");
    listing_code(out, "movb $1, %zu(%%%s,%%%s)", BLOCK_FIELD(gave_up), emitter->block,
                 emitter->instance);
    listing_code(out, "jmp .L%s_done", emitter->symbol);
    listing_code(out, "1: movq %%rcx, %zu(%%%s)", BLOCK_FIELD(spare), emitter->block);
    listing_code(out, "movq %%%s, %%rcx", emitter->scratch);
    listing_code(out, "jmp .L%s_at%zu", emitter->symbol, jump_target(emitter->thread, index));
}

bool x86_emit_thread(struct listing *listing, const struct test *test, size_t thread,
                     unsigned variant, const char *symbol, struct diag *diag)
{
    struct x86_emitter emitter = {listing, test, &test->threads[thread], .symbol = symbol};
    if (!x86_allocate(&emitter.registers, test, thread, diag))
        return false;
    emitter.block = x86_wide_name(emitter.registers.block);
    emitter.instance = x86_wide_name(emitter.registers.instance);
    emitter.scratch = x86_wide_name(emitter.registers.scratch);

    emit_entry(&emitter);
    emit_noise(&emitter);
    emit_initial_state(&emitter);
    emit_body(&emitter, variant & VARIANT_GAPS);
    emit_results(&emitter, thread);
    emit_exit(&emitter);
    for (size_t i = 0; i < emitter.thread->instruction_count; i++)
        if (jumps_back(emitter.thread, i))
            emit_loop_bound(&emitter, i);
    return true;
}
