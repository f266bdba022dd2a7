/*
 * RISC-V assembly. A number that an instruction cannot hold goes through the scratch register.
 * What binutils 2.40 lacks is spelt with .insn, from the encodings in the ISA manual.
 */
#include "arch/risc_emitter.h"
#include "arch/riscv/riscv.h"

#include <inttypes.h>
#include <string.h>

enum {
    ORDERING = RISCV_AQ | RISCV_RL,
    NUMBER_BITS = 12
};

static bool is_one_of(const char *name, const char *words)
{
    for (size_t length = strlen(name); *words; words += strcspn(words, " ") + 1)
        if (strncmp(words, name, length) == 0 && words[length] == ' ')
            return true;
    return false;
}

static bool is_load(const char *name)
{
    return is_one_of(name, "lb lh lw ld lbu lhu lwu ");
}

static bool is_store(const char *name)
{
    return is_one_of(name, "sb sh sw sd ");
}

static bool is_zbb(const char *name)
{
    return is_one_of(name, "min max minu maxu andn orn xnor ");
}

static void name_register(struct text *out, unsigned reg, unsigned size)
{
    (void)size;
    text_printf(out, "x%u", reg);
}

static void put_constant(struct risc_emitter *emitter, unsigned reg, uint64_t value)
{
    listing_code(emitter->out, "li x%u, %" PRId64, reg, (int64_t)value);
}

static void put_draft(const struct risc_draft *draft, const char *mnemonic)
{
    struct risc_emitter *emitter = draft->emitter;
    struct text operands = text_new(emitter->out->text.arena);
    for (size_t i = 0; i < draft->count; i++) {
        const struct risc_argument *it = &draft->arguments[i];
        text_puts(&operands, i ? ", " : " ");
        if (i + 1 == draft->count && emitter->thread->instructions[draft->index].jumps)
            text_puts(&operands, risc_jump_label(emitter, draft->index));
        else if (it->kind == RISC_REGISTER)
            name_register(&operands, it->reg, 8);
        else if (it->kind == RISC_MEMORY)
            text_printf(&operands, "%" PRId64 "(x%u)", (int64_t)it->number, it->reg);
        else
            text_printf(&operands, "%" PRId64, (int64_t)it->number);
    }
    risc_put_test(emitter, draft->index, "%s%s", mnemonic, operands.chars);
}

/*
 * Whether a release may come before this acquire, or an acquire after this release. Zalasr orders
 * such a pair, which the fences that make an acquire and a release do not. A store leaves that to a
 * later load, which is replaced whenever it is; a load that releases is replaced even alone.
 */
static bool has_partner(const struct thread *thread, size_t index, bool before)
{
    bool is_left_to_loads = !before && is_store(risc_at(thread, index)->mnemonic->name);
    for (size_t i = 0; i < thread->instruction_count; i++) {
        const struct risc_instruction *other = risc_at(thread, i);
        bool is_on_that_side = (before ? i < index : i > index) || thread_has_loop(thread);
        if (is_on_that_side && !thread->instructions[i].unmodelled &&
            (other->suffix & (before ? RISCV_RL : RISCV_AQ)) &&
            !(is_left_to_loads && is_load(other->mnemonic->name)))
            return true;
    }
    return false;
}

/* The fences, each NULL or not, between which a plain access is as strong as an annotated one. */
struct fences {
    const char *before, *after;
};

static struct fences fences_for(const struct thread *thread, size_t index)
{
    const struct risc_instruction *risc = risc_at(thread, index);
    bool loads = is_load(risc->mnemonic->name);
    bool acquires = risc->suffix & RISCV_AQ, releases = risc->suffix & RISCV_RL;
    bool leads = releases || (acquires && has_partner(thread, index, true));
    bool trails = acquires || (releases && has_partner(thread, index, false));
    return (struct fences){!leads  ? NULL
                           : loads ? "fence rw,r"
                                   : "fence rw,w",
                           !trails ? NULL
                           : loads ? "fence r,rw"
                                   : "fence w,rw"};
}

/* Zalasr has loads that acquire and stores that release, and either may also do the other. */
static bool is_in_zalasr(const char *name, unsigned suffix)
{
    return suffix & (is_load(name) ? RISCV_AQ : RISCV_RL);
}

/* The R format of the atomics, whose `funct7` ends in the two ordering bits. */
static void put_atomic(const struct risc_draft *draft, unsigned operation, unsigned size,
                       unsigned to, unsigned from)
{
    unsigned ordering = (draft->suffix & RISCV_AQ ? 2 : 0) | (draft->suffix & RISCV_RL ? 1 : 0);
    risc_put_test(draft->emitter, draft->index, ".insn r 0x2f, %d, 0x%02x, x%u, x%u, x%u",
                  __builtin_ctz(size), operation << 2 | ordering, to,
                  draft->arguments[draft->count - 1].reg, from);
}

static void put_shift_pair(const struct risc_draft *draft, unsigned from, unsigned size,
                           bool is_signed)
{
    unsigned to = draft->arguments[0].reg, by = 64 - 8 * size;
    risc_put_test(draft->emitter, draft->index, "slli x%u, x%u, %u", to, from, by);
    risc_put_test(draft->emitter, draft->index, "%s x%u, x%u, %u", is_signed ? "srai" : "srli", to,
                  to, by);
}

static unsigned size_of_letter(char letter)
{
    return letter == 'b' ? 1 : letter == 'h' ? 2 : letter == 'w' ? 4 : 8;
}

/* Leaves two arguments, of which the second is an address that the instruction can hold. */
static void fit_address(struct risc_draft *draft, bool takes_offset)
{
    struct risc_emitter *emitter = draft->emitter;
    struct risc_argument *memory = &draft->arguments[1];
    if (memory->kind != RISC_MEMORY)
        risc_put_named(emitter, draft->index, emitter->scratch);
    else if (takes_offset ? !risc_fits_signed(memory->number, NUMBER_BITS) : memory->number != 0)
        risc_put_sum(emitter, emitter->scratch, memory->reg, memory->number, emitter->scratch);
    else
        return;
    *memory = (struct risc_argument){RISC_MEMORY, .reg = emitter->scratch};
    draft->count = 2;
}

static void emit_plain_access(struct risc_draft *draft)
{
    struct risc_emitter *emitter = draft->emitter;
    bool is_exact =
        is_in_zalasr(draft->name, draft->suffix) && !(emitter->variant & VARIANT_STAND_INS);
    unsigned size = size_of_letter(draft->name[1]), reg = draft->arguments[0].reg;
    fit_address(draft, !is_exact);
    if (is_exact && is_store(draft->name)) {
        put_atomic(draft, 0x07, size, RISCV_ZERO, reg);
    } else if (is_exact) {
        put_atomic(draft, 0x06, size, reg, RISCV_ZERO);
        if (draft->name[2] == 'u')
            put_shift_pair(draft, reg, size, false);
    } else {
        struct fences fences = fences_for(emitter->thread, draft->index);
        if (fences.before)
            risc_put_test(emitter, draft->index, "%s", fences.before);
        put_draft(draft, draft->name);
        if (fences.after)
            risc_put_test(emitter, draft->index, "%s", fences.after);
    }
}

static void emit_atomic(const struct risc_draft *draft)
{
    static const struct {
        const char *name;
        unsigned operation;
    } operations[] = {{"amoadd", 0x00},  {"amoswap", 0x01}, {"amoxor", 0x04}, {"amocas", 0x05},
                      {"amoor", 0x08},   {"amoand", 0x0c},  {"amomin", 0x10}, {"amomax", 0x14},
                      {"amominu", 0x18}, {"amomaxu", 0x1c}};
    static const char *const orderings[] = {"", ".aq", ".rl", ".aqrl"};
    unsigned size = draft->suffix & RISCV_SIZE;
    if (size >= 4 && strcmp(draft->name, "amocas") != 0) {
        put_draft(draft, arena_printf(draft->emitter->out->text.arena, "%s.%c%s", draft->name,
                                      size == 4 ? 'w' : 'd',
                                      orderings[(draft->suffix & ORDERING) / RISCV_AQ]));
        return;
    }
    for (size_t i = 0; i < COUNT_OF(operations); i++)
        if (strcmp(draft->name, operations[i].name) == 0)
            put_atomic(draft, operations[i].operation, size, draft->arguments[0].reg,
                       draft->arguments[1].reg);
}

static void emit_fence(const struct risc_draft *draft)
{
    struct text sets = text_new(draft->emitter->out->text.arena);
    for (size_t i = 0; i < draft->count; i++) {
        struct span given = draft->arguments[i].text;
        text_puts(&sets, i ? "," : " ");
        for (const char *letter = "iorw"; *letter; letter++)
            if (memchr(given.start, *letter, (size_t)given.length) ||
                memchr(given.start, *letter ^ 0x20, (size_t)given.length))
                text_append(&sets, letter, 1);
    }
    risc_put_test(draft->emitter, draft->index, "fence%s", sets.chars);
}

/* The "i" goes by the operand, as in the assembler. */
static void emit_operation(struct risc_draft *draft)
{
    struct risc_argument *last = &draft->arguments[2];
    if (last->kind == RISC_NUMBER && !risc_fits_signed(last->number, NUMBER_BITS)) {
        put_constant(draft->emitter, draft->emitter->scratch, last->number);
        *last = (struct risc_argument){RISC_REGISTER, .reg = draft->emitter->scratch};
    }
    bool is_unsigned = is_one_of(draft->name, "sltu sltiu ");
    put_draft(draft,
              arena_printf(draft->emitter->out->text.arena, "%s%s%s",
                           is_unsigned ? "slt" : draft->name, last->kind == RISC_NUMBER ? "i" : "",
                           is_unsigned                  ? "u"
                           : draft->suffix & RISCV_WORD ? "w"
                                                        : ""));
}

static void emit_indirect_jump(const struct risc_draft *draft)
{
    const struct risc_argument *arguments = draft->arguments;
    const struct risc_instruction *risc = risc_at(draft->emitter->thread, draft->index);
    bool names_link = draft->count >= 2 && arguments[1].kind != RISC_NUMBER;
    unsigned link = names_link ? arguments[0].reg : risc->mnemonic->variant;
    unsigned base = draft->count ? arguments[names_link].reg : RISCV_LINK;
    risc_guard_jump(draft->emitter, base == RISCV_LINK && link == RISCV_ZERO ? &base : NULL);
    risc_put_test(draft->emitter, draft->index, "jalr x%u, %" PRId64 "(x%u)", link,
                  draft->count ? (int64_t)arguments[draft->count - 1].number : 0, base);
}

static void with_extensions(struct risc_emitter *emitter, const char *extensions)
{
    listing_code(emitter->out, ".option push");
    listing_code(emitter->out, ".option arch, %s", extensions);
}

static void emit_other(struct risc_draft *draft)
{
    struct risc_emitter *emitter = draft->emitter;
    const char *name = draft->name;
    struct risc_argument *arguments = draft->arguments;
    if (is_one_of(name, "la lla ")) {
        risc_put_named(emitter, draft->index, arguments[0].reg);
        listing_origin(emitter->out, &emitter->thread->instructions[draft->index]);
    } else if (is_one_of(name, "sext.b sext.h zext.h zext.w ")) {
        put_shift_pair(draft, arguments[1].reg, size_of_letter(name[5]), name[0] == 's');
    } else if (is_one_of(name, "czero.eqz czero.nez ")) {
        risc_put_test(emitter, draft->index, ".insn r 0x33, %d, 0x07, x%u, x%u, x%u",
                      name[6] == 'e' ? 5 : 7, arguments[0].reg, arguments[1].reg, arguments[2].reg);
    } else if (is_zbb(name)) {
        with_extensions(emitter, "+zbb");
        put_draft(draft, name);
        listing_code(emitter->out, ".option pop");
    } else if (strcmp(name, "pause") == 0) {
        risc_put_test(emitter, draft->index, ".insn i 0x0f, 0, x0, x0, 0x10");
    } else {
        arguments[1].number &= strcmp(name, "lui") == 0 ? 0xfffff : UINT64_MAX;
        put_draft(draft,
                  strcmp(name, "call") == 0 ? "jal" : risc_mnemonic_of(emitter, draft->index));
    }
}

static void emit_instruction(struct risc_emitter *emitter, size_t index)
{
    const struct instruction *instruction = &emitter->thread->instructions[index];
    const struct risc_instruction *risc = instruction->detail;
    if (instruction->unmodelled) {
        with_extensions(emitter, "+v,+zba,+zbb,+zbc,+zbs,+zfh,+zicbom,+zicbop,+zicboz");
        risc_emit_unknown(emitter, index);
        listing_code(emitter->out, ".option pop");
        return;
    }
    struct risc_draft draft = {emitter, index, risc->mnemonic->name, risc->suffix,
                               .count = risc->count};
    risc_rename_arguments(emitter, index, draft.arguments);
    if (is_load(draft.name) || is_store(draft.name))
        emit_plain_access(&draft);
    else if (risc->suffix & RISCV_SIZE)
        emit_atomic(&draft);
    else if (strcmp(draft.name, "fence") == 0)
        emit_fence(&draft);
    else if (instruction->jumps_indirectly)
        emit_indirect_jump(&draft);
    else if (strstr(risc->mnemonic->patterns, "rri"))
        emit_operation(&draft);
    else
        emit_other(&draft);
}

/* gp and tp come last. Nothing that needs them runs before they are restored. */
static const unsigned choices[] = {31, 30, 29, 28, 17, 16, 15, 14, 13, 12, 11, 10, 7, 6, 5,
                                   27, 26, 25, 24, 23, 22, 21, 20, 19, 18, 9,  8,  1, 3, 4};

enum {
    SAVED = 0x0ffc0300 /* s0 to s11, and fs0 to fs11 */
};

static const struct risc_bank floating_banks[] = {
    {"fsd f$d, $n(x$a)", "fld f$d, $n(x$a)", SAVED, 8}, {0}};

#define LOAD "ld x$d, $n(x$a)"
#define STORE "sd x$d, $n(x$a)"

static const struct risc_spelling spelling = {
    .choices = choices,
    .choice_count = COUNT_OF(choices),
    .general = UINT32_MAX - 1,
    .renamed = 1 << 2 | 1 << 3 | 1 << 4,
    .argument = 10,
    .link = RISCV_LINK,
    .kept = {STORE, LOAD, SAVED | 1 << RISCV_LINK | 1 << 3 | 1 << 4, 8},
    .other_banks = floating_banks,
    .load = LOAD,
    .store = STORE,
    .store_byte = "sb x$d, $n(x$a)",
    .add = "add x$d, x$a, x$b",
    .subtract = "sub x$d, x$a, x$b",
    .multiply = "mul x$d, x$a, x$b",
    .add_number = "addi x$d, x$a, $n",
    .shift_left = "slli x$d, x$a, $n",
    .move = "mv x$d, x$a",
    .jump = "j $l",
    .jump_if_zero = "beqz x$a, $l",
    .jump_unless_zero = "bnez x$a, $l",
    .load_label = "lla x$d, $l",
    .finish = "ret",
    .clear_reservation = "sc.d x0, x0, (x$a)",
    .constant = put_constant,
    .name_register = name_register,
    .instruction = emit_instruction,
};

bool riscv_emit_thread(struct listing *listing, const struct test *test, size_t thread,
                       unsigned variant, const char *symbol, struct diag *diag)
{
    return risc_emit_thread((struct risc_emitter){&spelling, listing, test, &test->threads[thread],
                                                  symbol, .variant = variant},
                            diag);
}

struct demand riscv_demand_of(struct arena *arena, const struct thread *thread, size_t index)
{
    const struct instruction *instruction = &thread->instructions[index];
    const struct risc_instruction *risc = instruction->detail;
    if (instruction->unmodelled) {
        bool manages_cache = span_is_nocase(instruction->mnemonic, "cbo.flush") ||
                             span_is_nocase(instruction->mnemonic, "cbo.clean") ||
                             span_is_nocase(instruction->mnemonic, "cbo.inval");
        return (struct demand){.extensions = manages_cache ? RISCV_ZICBOM : 0};
    }
    const char *name = risc->mnemonic->name;
    if ((is_load(name) || is_store(name)) && (risc->suffix & ORDERING)) {
        struct fences fences = fences_for(thread, index);
        const char *stand_in = arena_printf(
            arena, "%s%s%s%s%s", fences.before ? fences.before : "", fences.before ? "; " : "",
            name, fences.after ? "; " : "", fences.after ? fences.after : "");
        return (struct demand){is_in_zalasr(name, risc->suffix) ? RISCV_ZALASR : 0,
                               .stand_in = stand_in};
    }
    uint32_t extensions = (strcmp(name, "amocas") == 0 ? RISCV_ZACAS : 0U) |
                          (risc->suffix & (1 | 2) ? RISCV_ZABHA : 0U) |
                          (is_one_of(name, "czero.eqz czero.nez ") ? RISCV_ZICOND : 0U) |
                          (is_zbb(name) ? RISCV_ZBB : 0U);
    return (struct demand){.extensions = extensions};
}
