/* Generated tests for x86-64, in as much of the AT&T syntax as herd7 reads. */
#include "arch/phrasebook.h"
#include "arch/x86/x86.h"

#include <inttypes.h>

enum {
    NON_TEMPORAL = 1
};

static const struct fence_phrase fences[] = {
    {"MFence", "mfence", "mfence", ORDERS_ALL, true},
    {"SFence", "sfence", "sfence", ORDERS_WW, false},
    {"LFence", "lfence", "lfence", ORDERS_RR, false},
    {0},
};

static const struct dependency_phrase dependencies[] = {
    {"Addr", "addr", DEPENDS_BY_ADDRESS, NULL, false},
    {"Data", "data", DEPENDS_BY_DATA, NULL, false},
    {"Ctrl", "ctrl", DEPENDS_BY_BRANCH, NULL, false},
    {0},
};

static const struct mark_phrase marks[] = {
    {"P", "p", ON_BOTH | ON_UPDATES, 0, true, false},
    {"A", "a", ON_WRITES, 0, false, true},
    {"NT", "nt", ON_WRITES | ON_WORDS_ONLY, NON_TEMPORAL, false, false},
    {0},
};

static const struct update_phrase updates[] = {
    {"Rmw", "rmw", "xchg", UPDATE_STORES, false},
    {"Exch", "rmw", "xchg", UPDATE_STORES, false},
    {0},
};

/* By size; the numbered registers follow. */
static const char *const old_registers[][4] = {
    {"al", "ax", "eax", "rax"}, {"bl", "bx", "ebx", "rbx"},  {"cl", "cx", "ecx", "rcx"},
    {"dl", "dx", "edx", "rdx"}, {"sil", "si", "esi", "rsi"}, {"dil", "di", "edi", "rdi"},
};

static const char *register_name(struct arena *arena, unsigned reg, unsigned size)
{
    static const char *const endings[] = {"b", "w", "d", ""};
    int rank = __builtin_ctz(size);
    return reg < COUNT_OF(old_registers)
               ? old_registers[reg][rank]
               : arena_printf(arena, "r%zu%s", reg - COUNT_OF(old_registers) + 8, endings[rank]);
}

static const char *operand(const struct script *script, unsigned reg, unsigned size)
{
    return arena_printf(script->arena, "%%%s", script_name(script, reg, size));
}

/* `xor` of a register with itself would be recognised, and wait for nothing. */
static unsigned dependent_zero(struct script *script, const struct access *access)
{
    unsigned zero = script_scratch(script, SCRATCH_ZERO);
    const char *source = operand(script, access->source->result, 4);
    script_say(script, "movl %s,%s", source, operand(script, zero, 4));
    script_say(script, "xorl %s,%s", source, operand(script, zero, 4));
    return zero;
}

static const char *place(struct script *script, const struct access *access)
{
    bool depends = access_depends(access, DEPENDS_BY_ADDRESS);
    if (!depends && !access->offset)
        return arena_printf(script->arena, "(%s)", access->location);
    unsigned base = script_address(script, access->location);
    if (depends) {
        unsigned zero = dependent_zero(script, access);
        script_say(script, "addq %s,%s", operand(script, base, 8), operand(script, zero, 8));
        base = zero;
    }
    return arena_printf(script->arena, "%.0u(%s)", access->offset, operand(script, base, 8));
}

static const char *stored_value(struct script *script, const struct access *access, char suffix)
{
    const char *value = access->operand > INT32_MAX
                            ? operand(script, script_number(script, access->operand), access->size)
                            : arena_printf(script->arena, "$%" PRIu64, access->operand);
    if (!access_depends(access, DEPENDS_BY_DATA))
        return value;
    const char *zero = operand(script, dependent_zero(script, access), access->size);
    script_say(script, "add%c %s,%s", suffix, value, zero);
    return zero;
}

static void write_access(struct script *script, struct access *access)
{
    char suffix = "bwlq"[__builtin_ctz(access->size)];
    if (access_depends(access, DEPENDS_BY_BRANCH)) {
        const char *label = script_label(script, "LC");
        script_say(script, "cmpl $0,%s", operand(script, access->source->result, 4));
        script_say(script, "jne %s", label);
        script_say(script, "%s:", label);
    }
    if (access->reads || access_is_atomic(access))
        access->result = script_fresh(script);
    const char *memory = place(script, access);
    if (!access->writes) {
        script_say(script, "mov%c %s,%s", suffix, memory,
                   operand(script, access->result, access->size));
        return;
    }
    const char *value = stored_value(script, access, suffix);
    if (!access_is_atomic(access) && !(access_code(access) & NON_TEMPORAL)) {
        script_say(script, "mov%c %s,%s", suffix, value, memory);
        return;
    }
    unsigned reg =
        access_is_atomic(access) ? access->result : script_scratch(script, SCRATCH_VALUE);
    script_say(script, "mov%c %s,%s", suffix, value, operand(script, reg, access->size));
    script_say(script, "%s%c %s,%s", access_is_atomic(access) ? "xchg" : "movnti", suffix,
               operand(script, reg, access->size), memory);
}

const struct phrasebook x86_phrasebook = {
    .name = "x86_64",
    .dialect = "X86_64",
    .fences = fences,
    .dependencies = dependencies,
    .marks = marks,
    .updates = updates,
    .sizes = 1 | 2 | 4 | 8,
    .atomic_sizes = 1 | 2 | 4 | 8,
    .register_count = 12, /* the harness needs the rest */
    .register_name = register_name,
    .write_access = write_access,
};
