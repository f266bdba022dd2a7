/* Reads an instruction of a load-store ISA, by its table. */
#include "arch/risc.h"

#include "arch/vet.h"

#include <ctype.h>
#include <string.h>

enum {
    MAX_MNEMONIC = 24
};

bool risc_numbered(struct span name, const char *prefix, unsigned count, unsigned *number)
{
    int at = 0;
    for (; prefix[at]; at++)
        if (at == name.length || (name.start[at] | 0x20) != prefix[at])
            return false;
    if (name.length == at || name.length > at + 2)
        return false;
    for (*number = 0; at < name.length; at++) {
        if (!isdigit((unsigned char)name.start[at]))
            return false;
        *number = 10 * *number + (unsigned)(name.start[at] - '0');
    }
    return *number < count;
}

bool risc_find_word(struct span name, const char *const *words, unsigned count, unsigned *index)
{
    for (*index = 0; name.length && *index < count; ++*index)
        if ((name.start[0] | 0x20) == words[*index][0] && span_is_nocase(name, words[*index]))
            return true;
    return false;
}

static bool is_declared_symbol(const struct cell_reader *cell, struct span name)
{
    const char *text = span_copy(cell->arena, name);
    for (size_t i = 0; i < cell->test->symbol_count; i++)
        if (span_is(cell->test->symbols[i].name, text))
            return true;
    for (size_t i = 0; i < cell->thread->symbol_count; i++)
        if (span_is(name, cell->thread->symbols[i] + 1))
            return true;
    return false;
}

/* After the '%', which assemblers also take in front of an ordinary register. */
static void read_marked_register(struct cell_reader *cell, struct risc_argument *argument)
{
    struct scanner ahead = cell->scan;
    struct span name = scan_name(&ahead);
    argument->kind = RISC_REGISTER;
    if (!is_declared_symbol(cell, name) &&
        cell->test->dialect->find_register(name, &argument->reg, &argument->size)) {
        cell->scan = ahead;
        return;
    }
    argument->reg = thread_symbolic_register(cell->test, cell->thread, cell->arena, &cell->scan);
    argument->size = 8;
}

/* simple = LOCAL-LABEL | NUMBER | [ "%" ] REGISTER | "%" NAME | [ "." ] NAME | ( "." | "$" ) NUMBER
 */
void risc_read_simple(struct cell_reader *cell, struct risc_argument *argument)
{
    struct scanner *scan = &cell->scan;
    const char *start = scan_here(scan);
    *argument = (struct risc_argument){RISC_NUMBER, {start, 0}, .index = RISC_NO_REGISTER};
    bool is_local = scan_local_label(scan);
    if (!is_local && scan_number(scan, &argument->number))
        return;
    if (!is_local && scan_accept(scan, "%")) {
        read_marked_register(cell, argument);
        return;
    }
    bool is_whole = is_local || ((scan_accept(scan, ".") || scan_accept(scan, "$")) &&
                                 scan_number(scan, &argument->number));
    if (!is_whole && (*start == '$' || !scan_name(scan).length)) {
        scan_expected(scan, "a register, a number, an address or a label");
        return;
    }
    argument->text.length = (int)(scan->at - start);
    argument->kind =
        cell->test->dialect->find_register(argument->text, &argument->reg, &argument->size)
            ? RISC_REGISTER
            : RISC_NAME;
}

static bool fits(const struct risc_syntax *syntax, struct risc_argument *argument, char kind)
{
    if (kind == RISC_LABEL || kind == RISC_NAME)
        return argument->text.length &&
               (argument->kind == RISC_NAME || argument->kind == RISC_REGISTER);
    return argument->kind == kind || (syntax->convert && syntax->convert(argument, kind));
}

/* displaced = simple | [ NUMBER ] "(" REGISTER ")" */
void risc_read_displaced(struct cell_reader *cell, struct risc_argument *argument, bool bare)
{
    struct scanner *scan = &cell->scan;
    *argument =
        (struct risc_argument){RISC_NUMBER, {scan_here(scan), 0}, .index = RISC_NO_REGISTER};
    if (scan_peek(scan) != '(')
        risc_read_simple(cell, argument);
    if (argument->kind != RISC_NUMBER || !scan_accept(scan, "("))
        return;
    struct risc_argument base;
    risc_read_simple(cell, &base);
    if (bare && base.kind == RISC_NUMBER && base.number < 32)
        base.reg = (unsigned)base.number;
    else if (base.kind != RISC_REGISTER)
        scan_fail(scan, base.text.start, "expected a register that holds an address");
    scan_expect(scan, ")");
    argument->kind = RISC_MEMORY;
    argument->reg = base.reg;
}

static bool find_mnemonic(const struct risc_syntax *syntax, struct span name,
                          struct risc_instruction *risc)
{
    char lower[MAX_MNEMONIC] = {0};
    if (name.length >= MAX_MNEMONIC)
        return false;
    for (int i = 0; i < name.length; i++)
        lower[i] = (char)tolower((unsigned char)name.start[i]);
    const struct risc_mnemonic *end = syntax->mnemonics + syntax->mnemonic_count;
    for (const struct risc_mnemonic *row = syntax->mnemonics; row < end; row++) {
        size_t same = 0;
        while (row->name[same] && row->name[same] == lower[same])
            same++;
        if (row->name[same])
            continue;
        risc->mnemonic = row;
        risc->suffix = 0;
        if (row->suffixes ? syntax->read_suffix(row, lower + same, &risc->suffix) : !lower[same])
            return true;
    }
    return false;
}

/* Returns the pattern that the arguments fit, having converted them to its kinds; or NULL. */
static const char *match(const struct risc_syntax *syntax, struct risc_instruction *risc)
{
    for (const char *pattern = risc->mnemonic->patterns;; pattern += strcspn(pattern, "|") + 1) {
        struct risc_argument converted[RISC_MAX_ARGUMENTS];
        size_t i = 0;
        for (; i < risc->count && pattern[i] && pattern[i] != '|'; i++) {
            converted[i] = risc->arguments[i];
            if (!fits(syntax, &converted[i], pattern[i]))
                break;
        }
        if (i == risc->count && (!pattern[i] || pattern[i] == '|')) {
            memcpy(risc->arguments, converted, i * sizeof *converted);
            return pattern;
        }
        if (!strchr(pattern, '|'))
            return NULL;
    }
}

/* Whether a word of the instruction is like "v0", "d12" or "ft3". */
static bool names_other_register(const struct risc_syntax *syntax, struct span text)
{
    for (const char *at = text.start + 1; at + 1 < text.start + text.length; at++)
        if (!isalnum((unsigned char)at[-1]) &&
            strchr(syntax->other_registers, tolower((unsigned char)*at)) &&
            isdigit((unsigned char)at[1]))
            return true;
    return false;
}

/* arguments = [ argument { "," argument } ] */
static const char *read_arguments(const struct risc_syntax *syntax, struct cell_reader *cell,
                                  struct risc_instruction *risc)
{
    struct scanner *scan = &cell->scan;
    struct risc_argument arguments[RISC_MAX_ARGUMENTS];
    while (!scan_done(scan) && risc->count < RISC_MAX_ARGUMENTS &&
           (risc->count == 0 || scan_expect(scan, ",")))
        syntax->read_argument(cell, &arguments[risc->count++]);
    if (!scan_done(scan))
        scan_expected(scan, "the end of the instruction");
    risc->arguments = arena_copy(cell->arena, arguments, risc->count, sizeof *arguments);
    return scan_failed(scan) ? NULL : match(syntax, risc);
}

/* ".+8" counts bytes from this instruction, which means something only if all have one size. */
static void find_target(const struct risc_syntax *syntax, struct cell_reader *cell,
                        struct instruction *instruction, const struct risc_argument *target)
{
    if (!strchr(".$", target->text.start[0]) || !strchr("+-", target->text.start[1])) {
        instruction->label = thread_label(cell->thread, cell->arena, target->text);
        return;
    }
    int64_t bytes = (int64_t)target->number, size = syntax->instruction_bytes;
    int64_t index = size ? (int64_t)cell->thread->instruction_count - 1 + bytes / size : 0;
    if (!size)
        scan_unsupported(&cell->scan, target->text.start,
                         "instructions differ in size, so a jump needs a label");
    else if (bytes % size || index < 0 || index > MAX_INSTRUCTIONS)
        scan_fail(&cell->scan, target->text.start, "there is no instruction at this distance");
    else
        instruction->label =
            thread_numbered_label(cell->thread, cell->arena, (size_t)index, target->text.start);
}

static void lower(struct cell_reader *cell, struct instruction *instruction)
{
    const struct risc_instruction *risc = instruction->detail;
    /* Field by field, since clearing the builder's array would cost more than all the rest. */
    struct risc_lowering lowering;
    lowering.cell = cell;
    lowering.instruction = instruction;
    lowering.arguments = risc->arguments;
    lowering.count = risc->count;
    lowering.variant = risc->mnemonic->variant;
    lowering.suffix = risc->suffix;
    lowering.uops.count = lowering.uops.temporaries = 0;
    risc->mnemonic->lower(&lowering);
    lower_finish(&lowering.uops, cell->arena, instruction);
}

/* An instruction that we cannot read may be the first to name a symbolic register. */
static void note_symbols(const struct cell_reader *cell, const struct instruction *instruction)
{
    const char *end = instruction->text.start + instruction->text.length;
    struct cell_reader copy = *cell;
    copy.scan.diag = &(struct diag){0};
    for (const char *at = instruction->text.start; (at = memchr(at, '%', (size_t)(end - at)));) {
        copy.scan.at = ++at;
        read_marked_register(&copy, &(struct risc_argument){0});
    }
}

static void pass_through(const struct risc_syntax *syntax, struct cell_reader *cell,
                         const struct instruction *instruction)
{
    struct span name = instruction->mnemonic;
    if (vet_operands(&cell->scan, name.start + name.length, syntax->signs))
        note_symbols(cell, instruction);
}

/* instruction = MNEMONIC arguments; a branch hint, '+' or '-', is part of the mnemonic */
void risc_read_instruction(const struct risc_syntax *syntax, struct cell_reader *cell,
                           struct instruction *instruction)
{
    struct scanner *scan = &cell->scan;
    struct risc_instruction *risc = arena_alloc(cell->arena, 1, sizeof *risc);
    vet_statement(scan);
    struct span name = scan_name(scan);
    if (!name.length) {
        scan_expected(scan, "an instruction");
        return;
    }
    if (scan->at < scan->end && (*scan->at == '+' || *scan->at == '-')) {
        scan->at++;
        name.length++;
    }
    instruction->detail = risc;
    instruction->mnemonic = name;
    instruction->unmodelled = instruction->unknown_mnemonic = !find_mnemonic(syntax, name, risc);
    if (instruction->unmodelled) {
        if (vet_is_among(name, syntax->system_calls))
            vet_refuse_call(scan, name);
        else
            pass_through(syntax, cell, instruction);
        return;
    }

    const char *pattern = read_arguments(syntax, cell, risc);
    if (!pattern && names_other_register(syntax, instruction->text)) {
        scan->diag->kind = DIAG_NONE;
        instruction->unmodelled = true;
        pass_through(syntax, cell, instruction);
    } else if (!pattern) {
        scan_fail(scan, name.start, "'%.*s' does not take these operands", name.length, name.start);
    } else {
        instruction->jumps = risc->count && pattern[risc->count - 1] == RISC_LABEL;
        if (instruction->jumps)
            find_target(syntax, cell, instruction, &risc->arguments[risc->count - 1]);
        lower(cell, instruction);
    }
}
