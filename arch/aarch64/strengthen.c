/* A64's barriers, dependencies, acquires and releases, as additions to a test. */
#include "arch/strengthen.h"
#include "arch/aarch64/semantics.h"

#include <string.h>

enum {
    LOADS = ORDER_RR | ORDER_RW,
    WAITS = ORDER_SYSTEM | ORDER_COMPLETES,
    PLATFORM_REGISTER = 18
};

/* A barrier's tag is shifted by its option: sy, ld, st, ish, ishld, ishst. */
static const struct remedy remedies[] = {
    {"addr", REMEDY_DEPENDENCY, ORDER_ADDRESS, .cost = 2},
    {"data", REMEDY_DEPENDENCY, ORDER_DATA, .cost = 2},
    {"ctrl", REMEDY_DEPENDENCY, ORDER_CONTROL, .cost = 2},
    {"acqpc", REMEDY_ANNOTATION, ORDER_ACQUIRE_PC, 4, .is_on_request = true},
    {"acq", REMEDY_ANNOTATION, ORDER_ACQUIRE, .cost = 5},
    {"rel", REMEDY_ANNOTATION, ORDER_RELEASE, .cost = 9},
    {"dmb.ishld", REMEDY_FENCE, LOADS, 8, "dmb ishld", A64_TAG_DMB << 4, true},
    {"dmb.ishst", REMEDY_FENCE, ORDER_WW, 8, "dmb ishst", A64_TAG_DMB << 5, true},
    {"dmb.ish", REMEDY_FENCE, ORDER_ALL, 20, "dmb ish", A64_TAG_DMB << 3, true},
    {"dmb.ld", REMEDY_FENCE, LOADS | ORDER_SYSTEM, 8, "dmb ld", A64_TAG_DMB << 1, false},
    {"dmb.st", REMEDY_FENCE, ORDER_WW | ORDER_SYSTEM, 8, "dmb st", A64_TAG_DMB << 2, false},
    {"dmb.sy", REMEDY_FENCE, ORDER_ALL | ORDER_SYSTEM, 20, "dmb sy", A64_TAG_DMB, false},
    {"isb", REMEDY_FENCE, ORDER_FETCH, 24, "isb", A64_TAG_ISB, false},
    {"ctrlisb", REMEDY_DEPENDENCY, ORDER_CONTROL | ORDER_FETCH, 26, .text = "isb"},
    {"dsb.ld", REMEDY_FENCE, LOADS | WAITS, 40, "dsb ld", A64_TAG_DSB << 1, true},
    {"dsb.st", REMEDY_FENCE, ORDER_WW | ORDER_WR | WAITS, 40, "dsb st", A64_TAG_DSB << 2, true},
    {"dsb.ish", REMEDY_FENCE, ORDER_ALL | ORDER_COMPLETES, 60, "dsb ish", A64_TAG_DSB << 3, true},
    {"dsb.sy", REMEDY_FENCE, ORDER_ALL | WAITS, 60, "dsb sy", A64_TAG_DSB, true},
};

static const struct {
    const char *plain, *ordered;
    unsigned orders;
} forms[] = {
    {"ldr", "ldapr", ORDER_ACQUIRE_PC}, {"ldur", "ldapr", ORDER_ACQUIRE_PC},
    {"ldr", "ldar", ORDER_ACQUIRE},     {"ldur", "ldar", ORDER_ACQUIRE},
    {"ldapr", "ldar", ORDER_ACQUIRE},   {"ldapur", "ldar", ORDER_ACQUIRE},
    {"ldxr", "ldaxr", ORDER_ACQUIRE},   {"ldxp", "ldaxp", ORDER_ACQUIRE},
    {"str", "stlr", ORDER_RELEASE},     {"stur", "stlr", ORDER_RELEASE},
    {"stxr", "stlxr", ORDER_RELEASE},   {"stxp", "stlxp", ORDER_RELEASE},
};

static const char *register_text(const struct weaken_site *site, unsigned reg, bool is_narrow)
{
    if (reg >= FIRST_SYMBOLIC_REGISTER)
        return arena_printf(site->arena, "%s%s", is_narrow ? "W" : "",
                            strengthen_register(site, reg));
    if (reg == A64_STACK)
        return weaken_word(site, "sp");
    return weaken_word(site, arena_printf(site->arena, "%c%u", is_narrow ? 'w' : 'x', reg));
}

/* Whether the instruction names only its lower half. */
static bool names_narrow(const struct weaken_site *site, unsigned reg)
{
    const struct risc_instruction *risc = site->instruction->detail;
    bool is_narrow = false;
    for (const struct risc_argument *it = risc->arguments; it < risc->arguments + risc->count; it++)
        if (it->kind == RISC_REGISTER && it->reg == reg)
            is_narrow = it->size == 4;
        else if (it->kind == RISC_MEMORY && it->reg == reg)
            return false;
    return is_narrow;
}

static bool may_be_wide(const struct thread *thread, unsigned reg)
{
    register_set wide = 0;
    for (size_t i = 0; i < thread->instruction_count; i++)
        wide |= thread->instructions[i].written_wide;
    return (wide & register_bit(reg)) || thread->initial[reg].kind != VALUE_NUMBER ||
           thread->initial[reg].bits > UINT32_MAX;
}

static const char *make_zero(const struct weaken_site *site, unsigned reg, unsigned zero)
{
    bool is_narrow = names_narrow(site, reg);
    const char *name = register_text(site, reg, is_narrow);
    return arena_printf(site->arena, "%s %s,%s,%s", weaken_word(site, "eor"),
                        register_text(site, zero, is_narrow), name, name);
}

static const char *branch_on(const struct weaken_site *site, unsigned reg, const char *label)
{
    return arena_printf(site->arena, "%s %s,%s", weaken_word(site, "cbnz"),
                        register_text(site, reg, names_narrow(site, reg)), label);
}

/* Adding to a W register clears the upper half, so that is done only where there is none. */
static const char *add_zero(const struct weaken_site *site, unsigned reg, unsigned zero)
{
    bool is_narrow =
        names_narrow(site, reg) && !may_be_wide(&site->test->threads[site->thread], reg);
    const char *name = register_text(site, reg, is_narrow);
    return arena_printf(site->arena, "%s %s,%s,%s", weaken_word(site, "add"), name, name,
                        register_text(site, zero, is_narrow));
}

static unsigned orders_of(const struct instruction *instruction)
{
    const struct risc_instruction *risc = instruction->detail;
    uint32_t tags = 0;
    for (size_t u = 0; u < instruction->uop_count; u++)
        tags |= instruction->uops[u].tags;
    bool acquires = (tags & A64_TAG_ACQUIRE) || (risc->suffix & A64_A);
    return (acquires ? ORDER_ACQUIRE : 0U) | (tags & A64_TAG_ACQUIRE_PC ? ORDER_ACQUIRE_PC : 0U) |
           (tags & A64_TAG_RELEASE ? ORDER_RELEASE : 0U);
}

static const char *annotate_atomic(const struct weaken_site *site, unsigned orders)
{
    const struct risc_instruction *risc = site->instruction->detail;
    unsigned marks = (orders & ORDER_ACQUIRE ? A64_A : 0U) | (orders & ORDER_RELEASE ? A64_L : 0U);
    unsigned old = risc->suffix & (A64_A | A64_L);
    if ((orders & ORDER_ACQUIRE) == ORDER_ACQUIRE_PC || (marks & ~risc->mnemonic->suffixes))
        return NULL;
    marks |= old;
    return weaken_respell(site, (int)strlen(risc->mnemonic->name) + __builtin_popcount(old),
                          arena_printf(site->arena, "%s%s%s", risc->mnemonic->name,
                                       marks & A64_A ? "a" : "", marks & A64_L ? "l" : ""));
}

/* An acquire or a release takes only a base register, so any other address is computed first. */
static const char *with_plain_address(const struct weaken_site *site, const char *text,
                                      unsigned spare)
{
    const struct risc_instruction *risc = site->instruction->detail;
    const struct risc_argument *memory = &risc->arguments[risc->count - 1];
    if (memory->kind != RISC_MEMORY || memory->writes_back || (risc->suffix & A64_S))
        return NULL;
    if (memory->index == RISC_NO_REGISTER && !memory->number)
        return text;
    if (spare == MAX_REGISTERS)
        return NULL;
    const char *inside = strchr(text, '[') + 1, *base = register_text(site, spare, false);
    return arena_printf(site->arena, "%s %s,%.*s; %.*s%s]", weaken_word(site, "add"), base,
                        (int)strcspn(inside, "]"), inside, (int)(inside - text), text, base);
}

static const char *annotate(const struct weaken_site *site, unsigned orders, unsigned spare)
{
    const struct risc_mnemonic *row =
        ((const struct risc_instruction *)site->instruction->detail)->mnemonic;
    if (row->suffixes & A64_L)
        return annotate_atomic(site, orders);
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        if (forms[i].orders == orders && strcmp(forms[i].plain, row->name) == 0)
            return with_plain_address(
                site, weaken_respell(site, (int)strlen(row->name), forms[i].ordered), spare);
    return NULL;
}

const struct strengthener aarch64_strengthener = {
    .remedies = remedies,
    .remedy_count = COUNT_OF(remedies),
    .probe = "AArch64 probe { 0:X1=x; 0:X2=y; 0:X3=z; } P0;\n"
             "LDR W4,[X1]; STR W5,[X2]; LDR W6,[X3]; exists (y=0)\n",
    .carriers = ((register_set)1 << A64_ZERO) - 1,
    .spares = ((1U << (A64_LINK - 1)) - 1) & ~(1U << PLATFORM_REGISTER),
    .orders_of = orders_of,
    .annotate = annotate,
    .make_zero = make_zero,
    .branch_on = branch_on,
    .add_zero = add_zero,
};
