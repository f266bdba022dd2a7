/* Generated tests for POWER. */
#include "arch/phrasebook.h"
#include "arch/power/power.h"

#include <inttypes.h>

enum {
    RESERVES = 1,
    FIRST_REGISTER = 3, /* r0 is no base, and the ABI has a use for the next two */
    LARGEST_IMMEDIATE = 32767
};

static const struct fence_phrase fences[] = {
    {"Sync", "sync", "sync", ORDERS_ALL, true},
    {"LwSync", "lwsync", "lwsync", ORDERS_ALL & ~ORDERS_WR, true},
    {"Eieio", "eieio", "eieio", ORDERS_WW, false},
    {"ISync", "isync", "isync", 0, false},
    {0},
};

static const struct dependency_phrase dependencies[] = {
    {"Addr", "addr", DEPENDS_BY_ADDRESS, NULL, false},
    {"Data", "data", DEPENDS_BY_DATA, NULL, false},
    {"Ctrl", "ctrl", DEPENDS_BY_BRANCH, NULL, false},
    {"CtrlIsync", "ctrlisync", DEPENDS_BY_BRANCH, "isync", false},
    {0},
};

static const struct mark_phrase marks[] = {
    {"P", "p", ON_BOTH | ON_UPDATES, 0, true, false},
    {"R", "r", ON_READS, RESERVES, false, false},
    {"A", "a", ON_BOTH, 0, false, true},
    {0},
};

static const struct update_phrase updates[] = {
    {"Rmw", "rmw", NULL, UPDATE_STORES, false},
    {"LxSx", "rmw", NULL, UPDATE_STORES, false},
    {0},
};

static const char *register_name(struct arena *arena, unsigned reg, unsigned size)
{
    (void)size;
    return arena_printf(arena, "r%u", reg + FIRST_REGISTER);
}

static const char *name(const struct script *script, unsigned reg)
{
    return script_name(script, reg, 8);
}

static const char *dependent_zero(struct script *script, const struct access *access)
{
    const char *zero = name(script, script_scratch(script, SCRATCH_ZERO));
    const char *source = name(script, access->source->result);
    script_say(script, "xor %s,%s,%s", zero, source, source);
    return zero;
}

static void write_branch(struct script *script, const struct access *access)
{
    const char *label = script_label(script, "LC"), *source = name(script, access->source->result);
    script_say(script, "cmpw %s,%s", source, source);
    script_say(script, "beq %s", label);
    script_say(script, "%s:", label);
    if (access->dependency->after_branch)
        script_say(script, "%s", access->dependency->after_branch);
}

/* The two registers of an indexed form. */
static const char *indexed_place(struct script *script, const struct access *access)
{
    const char *base = name(script, script_address(script, access->location));
    if (access->offset) {
        const char *sum = name(script, script_scratch(script, SCRATCH_ADDRESS));
        script_say(script, "addi %s,%s,%u", sum, base, access->offset);
        base = sum;
    }
    return arena_printf(
        script->arena, "%s,%s",
        access_depends(access, DEPENDS_BY_ADDRESS) ? dependent_zero(script, access) : "r0", base);
}

static const char *stored_value(struct script *script, const struct access *access)
{
    bool depends = access_depends(access, DEPENDS_BY_DATA);
    if (access->operand > LARGEST_IMMEDIATE) {
        const char *large = name(script, script_number(script, access->operand));
        const char *reg = depends ? dependent_zero(script, access) : large;
        if (depends)
            script_say(script, "add %s,%s,%s", reg, reg, large);
        return reg;
    }
    const char *reg = depends ? dependent_zero(script, access)
                              : name(script, script_scratch(script, SCRATCH_VALUE));
    if (depends)
        script_say(script, "addi %s,%s,%" PRIu64, reg, reg, access->operand);
    else
        script_say(script, "li %s,%" PRIu64, reg, access->operand);
    return reg;
}

/* A failed store leaves no register that a condition could name, so it is tried again. */
static void write_reservation(struct script *script, const struct access *access, const char *value,
                              char size)
{
    const char *memory = indexed_place(script, access), *result = name(script, access->result);
    const char *label = access_is_atomic(access) ? script_label(script, "Loop") : NULL;
    if (label)
        script_say(script, "%s:", label);
    script_say(script, "l%carx %s,%s", size, result, memory);
    if (label) {
        script_say(script, "st%ccx. %s,%s", size, value ? value : result, memory);
        script_say(script, "bne %s", label);
    }
}

static void write_access(struct script *script, struct access *access)
{
    char size = "bhwd"[__builtin_ctz(access->size)];
    if (access_depends(access, DEPENDS_BY_BRANCH))
        write_branch(script, access);
    if (access->reads || access_is_atomic(access))
        access->result = script_fresh(script);
    const char *value = access->writes ? stored_value(script, access) : NULL;
    if (access_is_atomic(access) || access_code(access) & RESERVES) {
        write_reservation(script, access, value, size);
        return;
    }
    const char *mnemonic = value
                               ? arena_printf(script->arena, "st%c", size)
                               : arena_printf(script->arena, "l%c%s", size, size == 'd' ? "" : "z");
    const char *reg = value ? value : name(script, access->result);
    if (access_depends(access, DEPENDS_BY_ADDRESS))
        script_say(script, "%sx %s,%s", mnemonic, reg, indexed_place(script, access));
    else
        script_say(script, "%s %s,%u(%s)", mnemonic, reg, access->offset,
                   name(script, script_address(script, access->location)));
}

const struct phrasebook power_phrasebook = {
    .name = "ppc64le",
    .dialect = "PPC",
    .fences = fences,
    .dependencies = dependencies,
    .marks = marks,
    .updates = updates,
    .has_common_dependencies = true,
    .sizes = 1 | 2 | 4 | 8,
    .atomic_sizes = 1 | 2 | 4 | 8,
    .register_count = 32 - FIRST_REGISTER,
    .register_name = register_name,
    .write_access = write_access,
};
