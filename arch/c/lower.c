/* Lowers the threads of a C test: instructions, labels and statements. */
#include "arch/c/lowering.h"

void c_emit(struct c_lowering *lowering, struct span text)
{
    struct thread *thread = lowering->thread;
    struct arena *arena = lowering->reader->arena;
    if (lowering->uops.count == 0)
        return;
    if (thread->instruction_count == MAX_INSTRUCTIONS)
        scan_unsupported(&lowering->reader->scan, text.start, "more than %d operations in a thread",
                         MAX_INSTRUCTIONS);
    struct instruction *it = ARENA_APPEND(arena, thread->instructions, thread->instruction_count);
    it->text = it->mnemonic = text;
    it->unsequenced = lowering->unsequenced;
    lower_finish(&lowering->uops, arena, it);
    lowering->uops.count = lowering->uops.temporaries = 0;
}

size_t c_new_label(struct c_lowering *lowering)
{
    struct thread *thread = lowering->thread;
    ARENA_APPEND(lowering->reader->arena, thread->labels, thread->label_count)->name = "";
    return thread->label_count - 1;
}

void c_place_label(struct c_lowering *lowering, size_t label)
{
    lowering->thread->labels[label].target = lowering->thread->instruction_count;
}

void c_emit_branch(struct c_lowering *lowering, struct operand condition, size_t label,
                   struct span text)
{
    lower_branch(&lowering->uops, condition);
    c_emit(lowering, text);
    struct instruction *it =
        &lowering->thread->instructions[lowering->thread->instruction_count - 1];
    it->jumps = true;
    it->label = label;
}

unsigned c_new_scratch(struct c_lowering *lowering, struct span text)
{
    if (lowering->next_scratch < RESERVATION_REGISTER)
        return lowering->next_scratch++;
    scan_unsupported(&lowering->reader->scan, text.start,
                     "this expression is nested too deeply: with the locals, it holds more than %d "
                     "values at once",
                     RESERVATION_REGISTER);
    return 0;
}

struct operand c_keep(struct c_lowering *lowering, struct operand result, struct span text)
{
    if (result.is_register) {
        unsigned scratch = c_new_scratch(lowering, text);
        lower_assign(&lowering->uops, scratch, result);
        result = operand_register(scratch);
    }
    c_emit(lowering, text);
    return result;
}

void c_unsequence(struct c_lowering *lowering, size_t first)
{
    struct stretch earlier = {first, lowering->thread->instruction_count, lowering->unsequenced};
    if (earlier.first < earlier.end)
        lowering->unsequenced = arena_copy(lowering->reader->arena, &earlier, 1, sizeof earlier);
}

static struct operand evaluate(struct c_lowering *lowering, const struct c_expression *it)
{
    lowering->next_scratch = (unsigned)lowering->function->local_count;
    return c_lower_value(lowering, it);
}

static void branch_unless(struct c_lowering *lowering, const struct c_statement *it, size_t label)
{
    struct operand holds = evaluate(lowering, it->value);
    c_emit_branch(lowering, c_lower_alu(&lowering->uops, ALU_EQUAL, holds, operand_number(0)),
                  label, it->text);
}

static void lower_statement(struct c_lowering *lowering, const struct c_statement *it);

static void lower_if(struct c_lowering *lowering, const struct c_statement *it)
{
    size_t otherwise = c_new_label(lowering), end = c_new_label(lowering);
    branch_unless(lowering, it, otherwise);
    lower_statement(lowering, it->body);
    if (it->otherwise)
        c_emit_branch(lowering, operand_number(1), end, it->text);
    c_place_label(lowering, otherwise);
    if (it->otherwise)
        lower_statement(lowering, it->otherwise);
    c_place_label(lowering, end);
}

bool c_uses_only_locals(const struct c_expression *it)
{
    return !it || (it->kind != C_DEREFERENCE && it->kind != C_CALL && c_uses_only_locals(it->a) &&
                   c_uses_only_locals(it->b) && c_uses_only_locals(it->c));
}

/*
 * In `while (!r) r = load(x)`, a test at the head would keep `r` live there with a new dependency
 * in each turn, and no turn could be idle. So a test of locals is made before, and at the foot.
 */
static void lower_loop(struct c_lowering *lowering, const struct c_statement *it)
{
    size_t head = c_new_label(lowering), step = c_new_label(lowering), end = c_new_label(lowering);
    size_t outer_break = lowering->on_break, outer_continue = lowering->on_continue;
    lowering->on_break = end;
    lowering->on_continue = step;
    bool is_rotated = it->kind == C_WHILE && c_uses_only_locals(it->value);
    if (is_rotated)
        branch_unless(lowering, it, end);
    c_place_label(lowering, head);
    if (it->kind == C_WHILE && !is_rotated)
        branch_unless(lowering, it, end);
    lower_statement(lowering, it->body);
    c_place_label(lowering, step);
    if (it->step)
        evaluate(lowering, it->step);
    if (it->kind == C_DO || is_rotated)
        branch_unless(lowering, it, end);
    c_emit_branch(lowering, operand_number(1), head, it->text);
    c_place_label(lowering, end);
    lowering->on_break = outer_break;
    lowering->on_continue = outer_continue;
}

static void lower_statement(struct c_lowering *lowering, const struct c_statement *it)
{
    switch (it->kind) {
    case C_BLOCK:
        for (it = it->body; it && !scan_failed(&lowering->reader->scan); it = it->next)
            lower_statement(lowering, it);
        break;
    case C_EVALUATE:
        evaluate(lowering, it->value);
        break;
    case C_IF:
        lower_if(lowering, it);
        break;
    case C_WHILE:
    case C_DO:
        lower_loop(lowering, it);
        break;
    default:
        c_emit_branch(lowering, operand_number(1),
                      it->kind == C_BREAK      ? lowering->on_break
                      : it->kind == C_CONTINUE ? lowering->on_continue
                                               : lowering->end,
                      it->text);
    }
}

/* A pointer that was computed may be to any location whose address is a value. */
static void note_uses(struct test *test, const struct c_use *uses)
{
    for (size_t i = 0; i < test->location_count; i++) {
        struct location *location = &test->locations[i];
        struct c_use own = uses[i], more = uses[location->address_taken ? C_ANYWHERE : i];
        uint32_t all = own.all | more.all;
        location->is_private = !(all & (all - 1));
        location->may_race = !location->is_private && (own.plain | more.plain);
        location->lookers = own.lookers | more.lookers;
    }
}

void c_lower(struct c_reader *reader)
{
    struct c_lowering lowering = {.reader = reader};
    for (size_t t = 0; t < reader->test->thread_count; t++) {
        const struct c_function *function = lowering.function = &reader->program->functions[t];
        lowering.thread = &reader->test->threads[t];
        lowering.thread_bit = (uint32_t)1 << t;
        lowering.thread_tags = function->is_handler ? C_TAG_HANDLER
                               : function->is_host  ? C_TAG_HOST
                                                    : 0;
        lowering.end = c_new_label(&lowering);
        lower_statement(&lowering, function->body);
        c_place_label(&lowering, lowering.end);
    }
    note_uses(reader->test, lowering.uses);
}
