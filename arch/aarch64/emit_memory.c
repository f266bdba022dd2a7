/*
 * A64's accesses as assembly. The model takes any address with any instruction; one that has no
 * encoding is computed first, and the access then takes a bare base.
 */
#include "arch/aarch64/emitter.h"
#include "arch/aarch64/semantics.h"

#include <inttypes.h>
#include <string.h>

enum {
    UXTW = A64_UXTB + 2,
    UXTX = A64_UXTB + 3,
    SXTW = A64_SXTB + 2,
    SXTX = A64_SXTB + 3
};

struct access {
    struct a64_draft *draft;
    struct risc_argument *memory;
    size_t at;     /* of `memory`, and so the count of registers before it */
    unsigned size; /* of what one register moves */
    bool follows;  /* a number after the address is added to the base afterwards */
};

static bool is_named(const struct access *access, const char *name)
{
    return strcmp(access->draft->row->name, name) == 0;
}

/* herd7 takes either name of a register where the size is clear without. */
static void fit_sizes(struct access *access)
{
    struct a64_draft *draft = access->draft;
    bool has_status = draft->row->lower == a64_lower_store_exclusive;
    unsigned suffix = draft->suffix;
    access->size = suffix & A64_B ? 1 : suffix & A64_H ? 2 : suffix & A64_W ? 4 : 0;
    for (size_t i = 0; i < access->at; i++)
        if ((access->size && !(suffix & A64_S)) || (has_status && i == 0))
            draft->arguments[i].size = 4;
    access->size = access->size ? access->size : draft->arguments[has_status].size;

    struct risc_argument *memory = access->memory;
    if (memory->index == RISC_NO_REGISTER)
        return;
    if (memory->modifier >= A64_UXTB && memory->modifier % 4 != 3)
        memory->index_size = 4;
    else if (memory->modifier >= A64_UXTB || memory->modifier == A64_LSL)
        memory->modifier = memory->index_size == 4    ? UXTW
                           : memory->modifier == UXTX ? A64_LSL
                                                      : memory->modifier;
}

static bool is_encodable(const struct access *access)
{
    const struct risc_argument *memory = access->memory;
    uint64_t offset = access->follows ? memory[1].number : memory->number;
    bool is_plain = is_named(access, "ldr") || is_named(access, "str");
    bool moves_base = access->follows || memory->writes_back, is_aligned = !(offset % access->size);
    if (memory->index != RISC_NO_REGISTER)
        return is_plain && (offset == 0 || (uint64_t)1 << offset == access->size) &&
               (memory->modifier == A64_LSL || memory->modifier == UXTW ||
                memory->modifier == SXTW || memory->modifier == SXTX);
    if (is_plain)
        return risc_fits_signed(offset, 9) ||
               (!moves_base && is_aligned && offset / access->size < 4096);
    if (is_named(access, "ldp") || is_named(access, "stp") ||
        (!moves_base && (is_named(access, "ldnp") || is_named(access, "stnp"))))
        return is_aligned && risc_fits_signed(offset, access->size == 8 ? 10 : 9);
    return !moves_base &&
           (strstr(access->draft->row->name, "ur") ? risc_fits_signed(offset, 9) : offset == 0);
}

/* Binutils 2.40 lacks both. A store that moves its base writes the upper half first. */
static void put_ordered_pair(const struct access *access, bool downwards)
{
    const struct a64_draft *draft = access->draft;
    uint32_t word = 0x99000800 | (uint32_t)(access->size == 8) << 30 |
                    (uint32_t)is_named(access, "ldiapp") << 22 | (uint32_t)!downwards << 12 |
                    (access->memory->reg << 5);
    for (unsigned i = 0; i < 2; i++)
        word |= (draft->arguments[i].reg == A64_ZERO ? 31 : draft->arguments[i].reg) << 16 * i;
    risc_put_test(draft->emitter, draft->index, ".inst 0x%08" PRIx32, word);
}

static void put_access(const struct access *access)
{
    if (access->draft->row->variant & A64_ORDERED)
        put_ordered_pair(access, false);
    else
        a64_put_draft(access->draft);
}

static void compute_address(const struct access *access)
{
    struct risc_emitter *emitter = access->draft->emitter;
    struct risc_argument *memory = access->memory;
    unsigned to = memory->writes_back ? memory->reg : emitter->scratch;
    if (memory->index != RISC_NO_REGISTER) {
        struct risc_argument index = *memory;
        index.reg = memory->index;
        index.size = memory->index_size;
        a64_put_modified(access->draft, index, 8);
        risc_put(emitter, emitter->isa->add, FIELDS(to, memory->reg, .b = emitter->scratch));
    } else {
        risc_put_sum(emitter, to, memory->reg, memory->number, emitter->scratch);
    }
    *memory = (struct risc_argument){RISC_MEMORY, .reg = to, .index = RISC_NO_REGISTER};
}

static void emit_in_steps(struct access *access)
{
    struct risc_emitter *emitter = access->draft->emitter;
    unsigned base = access->memory->reg;
    if (access->follows) {
        access->draft->count--;
        put_access(access);
        risc_put_sum(emitter, base, base, access->memory[1].number, emitter->scratch);
    } else if (is_named(access, "stilp") && access->memory->writes_back) {
        risc_put_sum(emitter, base, base, access->memory->number + 2 * access->size,
                     emitter->scratch);
        put_ordered_pair(access, true);
    } else {
        compute_address(access);
        put_access(access);
    }
}

/* The architecture leaves a store unpredictable whose status is one of its other registers. */
static void emit_store_exclusive(struct access *access)
{
    struct a64_draft *draft = access->draft;
    unsigned status = draft->arguments[0].reg;
    bool overlaps = false;
    for (size_t i = 1; i <= access->at; i++)
        overlaps |= draft->arguments[i].reg == status;
    if (overlaps)
        draft->arguments[0].reg = draft->emitter->scratch;
    a64_put_draft(draft);
    if (overlaps)
        listing_code(draft->emitter->out, "mov %s, w%u", a64_name(draft, status, 4),
                     draft->emitter->scratch);
}

static bool is_pair(const struct risc_argument *first)
{
    return first->reg < A64_STACK && first->reg % 2 == 0 &&
           first[1].reg == (first->reg == A64_LINK ? A64_ZERO : first->reg + 1);
}

/* By the test's own names, since registers that are renamed make a pair only by chance. */
static bool needs_pairs(const struct thread *thread, size_t index)
{
    const struct risc_instruction *risc = risc_at(thread, index);
    return !thread->instructions[index].unmodelled && strcmp(risc->mnemonic->name, "casp") == 0 &&
           !(is_pair(risc->arguments) && is_pair(risc->arguments + 2));
}

bool a64_prepare(struct risc_emitter *emitter, struct diag *diag)
{
    const struct thread *thread = emitter->thread;
    size_t wanted = 0, found = 0;
    for (size_t i = 0; i < thread->instruction_count; i++)
        wanted = needs_pairs(thread, i) ? COUNT_OF(emitter->pairs) : wanted;
    for (unsigned reg = 0; reg < A64_LINK && found < wanted; reg += 2) {
        if (emitter->used >> reg & 3)
            continue;
        emitter->used |= (register_set)3 << reg;
        emitter->pairs[found++] = reg;
    }
    return found == wanted || diag_at(diag, DIAG_UNDECIDED, emitter->test->source, NULL,
                                      "P%td leaves no two pairs of registers free for its CASP",
                                      thread - emitter->test->threads);
}

static void emit_through_pairs(struct a64_draft *draft)
{
    struct risc_emitter *emitter = draft->emitter;
    const char *own[4], *lent[4];
    for (unsigned i = 0; i < COUNT_OF(own); i++) {
        struct risc_argument *it = &draft->arguments[i];
        own[i] = a64_name(draft, it->reg, it->size);
        it->reg = emitter->pairs[i / 2] + i % 2;
        lent[i] = a64_name(draft, it->reg, it->size);
        listing_code(emitter->out, "mov %s, %s", lent[i], own[i]);
    }
    a64_put_draft(draft);
    for (unsigned i = 0; i < 2; i++)
        listing_code(emitter->out, "mov %s, %s", own[i], lent[i]);
}

bool a64_emit_access(struct a64_draft *draft)
{
    size_t at = 0;
    while (at < draft->count && draft->arguments[at].kind != RISC_MEMORY)
        at++;
    if (at == draft->count)
        return false;
    struct access access = {draft, &draft->arguments[at], at, .follows = at + 1 < draft->count};
    if (draft->arguments[0].kind != RISC_REGISTER)
        draft->arguments[0].size = 8; /* the operation of a prefetch */
    fit_sizes(&access);
    if (draft->row->lower == a64_lower_store_exclusive)
        emit_store_exclusive(&access);
    else if (needs_pairs(draft->emitter->thread, draft->index))
        emit_through_pairs(draft);
    else if (is_encodable(&access))
        put_access(&access);
    else
        emit_in_steps(&access);
    return true;
}
