/* Generated tests for RISC-V. */
#include "arch/phrasebook.h"
#include "arch/riscv/riscv.h"

#include <inttypes.h>

enum {
    AQ = 1,
    RL = 2,
    AR = AQ | RL,
    SC_SHIFT = 2, /* a pair's code has those bits for its LR, and these for its SC */
    PAIR = 16,
    FIRST_REGISTER = 5, /* the ABI has a use for those before it */
    LARGEST_IMMEDIATE = 2047
};

static const struct fence_phrase fences[] = {
    {"Fence.rw.rw", "fence.rw.rw", "fence rw,rw", ORDERS_ALL, true},
    {"Fence.r.rw", "fence.r.rw", "fence r,rw", ORDERS_RR | ORDERS_RW, true},
    {"Fence.rw.w", "fence.rw.w", "fence rw,w", ORDERS_RW | ORDERS_WW, true},
    {"Fence.r.r", "fence.r.r", "fence r,r", ORDERS_RR, false},
    {"Fence.r.w", "fence.r.w", "fence r,w", ORDERS_RW, false},
    {"Fence.w.r", "fence.w.r", "fence w,r", ORDERS_WR, false},
    {"Fence.w.w", "fence.w.w", "fence w,w", ORDERS_WW, false},
    {"Fence.w.rw", "fence.w.rw", "fence w,rw", ORDERS_WR | ORDERS_WW, false},
    {"Fence.rw.r", "fence.rw.r", "fence rw,r", ORDERS_RR | ORDERS_WR, false},
    {"Fence.tso", "fence.tso", "fence.tso", ORDERS_ALL & ~ORDERS_WR, false},
    {"Fence.iorw.iorw", "fence.iorw.iorw", "fence iorw,iorw", ORDERS_ALL | ORDERS_MORE, false},
    {"Fence.i", "fence.i", "fence.i", 0, false},
    {0},
};

static const struct dependency_phrase dependencies[] = {
    {"Addr", "addr", DEPENDS_BY_ADDRESS, NULL, false},
    {"Data", "data", DEPENDS_BY_DATA, NULL, false},
    {"Ctrl", "ctrl", DEPENDS_BY_BRANCH, NULL, false},
    {"CtrlFenceI", "ctrlfencei", DEPENDS_BY_BRANCH, "fence.i", false},
    {0},
};

static const struct mark_phrase marks[] = {
    {"P", "p", ON_BOTH | ON_UPDATES, 0, true, false},
    {"Aq", "aq", ON_READS | ON_UPDATES, AQ, true, false},
    {"Rl", "rl", ON_WRITES | ON_UPDATES, RL, true, false},
    {"AR", "ar", ON_BOTH | ON_UPDATES, AR, false, true},
    {"X", "x", ON_BOTH, PAIR, false, true},
    {"XPAq", "xpaq", ON_BOTH, PAIR | AQ << SC_SHIFT, false, true},
    {"XPRl", "xprl", ON_BOTH, PAIR | RL << SC_SHIFT, false, true},
    {"XPAR", "xpar", ON_BOTH, PAIR | AR << SC_SHIFT, false, true},
    {"XAqP", "xaqp", ON_BOTH, PAIR | AQ, false, true},
    {"XAqAq", "xaqaq", ON_BOTH, PAIR | AQ | AQ << SC_SHIFT, false, true},
    {"XAqRl", "xaqrl", ON_BOTH, PAIR | AQ | RL << SC_SHIFT, false, true},
    {"XAqAR", "xaqar", ON_BOTH, PAIR | AQ | AR << SC_SHIFT, false, true},
    {"XRlP", "xrlp", ON_BOTH, PAIR | RL, false, true},
    {"XRlAq", "xrlaq", ON_BOTH, PAIR | RL | AQ << SC_SHIFT, false, true},
    {"XRlRl", "xrlrl", ON_BOTH, PAIR | RL | RL << SC_SHIFT, false, true},
    {"XRlAR", "xrlar", ON_BOTH, PAIR | RL | AR << SC_SHIFT, false, true},
    {"XARP", "xarp", ON_BOTH, PAIR | AR, false, true},
    {"XARAq", "xaraq", ON_BOTH, PAIR | AR | AQ << SC_SHIFT, false, true},
    {"XARRl", "xarrl", ON_BOTH, PAIR | AR | RL << SC_SHIFT, false, true},
    {"XARAR", "xarar", ON_BOTH, PAIR | AR | AR << SC_SHIFT, false, true},
    {0},
};

static const struct update_phrase updates[] = {
    {"Rmw", "rmw", "amoswap", UPDATE_STORES, false},
    {"Exch", "rmw", "amoswap", UPDATE_STORES, false},
    {"LxSx", "lxsx", NULL, UPDATE_STORES, false},
    {"Amo.Add", "amo.add", "amoadd", UPDATE_ADDS, false},
    {"Amo.Xor", "amo.xor", "amoxor", UPDATE_FLIPS_BITS, false},
    {"Amo.Or", "amo.or", "amoor", UPDATE_SETS_BITS, false},
    {0},
};

static const char *const orderings[] = {"", ".aq", ".rl", ".aq.rl"};

static const char *register_name(struct arena *arena, unsigned reg, unsigned size)
{
    (void)size;
    return arena_printf(arena, "x%u", reg + FIRST_REGISTER);
}

static const char *name(const struct script *script, unsigned reg)
{
    return script_name(script, reg, 8);
}

static char size_letter(const struct access *access)
{
    return "bhwd"[__builtin_ctz(access->size)];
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
    const char *label = script_label(script, "LC");
    script_say(script, "bne %s,x0,%s", name(script, access->source->result), label);
    script_say(script, "%s:", label);
    if (access->dependency->after_branch)
        script_say(script, "%s", access->dependency->after_branch);
}

/* Only a plain access can add an offset to its base. */
static const char *place(struct script *script, const struct access *access)
{
    const char *base = name(script, script_address(script, access->location));
    unsigned offset = access->offset;
    if (access_depends(access, DEPENDS_BY_ADDRESS)) {
        const char *zero = dependent_zero(script, access);
        script_say(script, "add %s,%s,%s", zero, base, zero);
        base = zero;
    }
    if (offset && (access_is_atomic(access) || access_code(access))) {
        const char *sum = name(script, script_scratch(script, SCRATCH_ADDRESS));
        script_say(script, "addi %s,%s,%u", sum, base, offset);
        base = sum;
        offset = 0;
    }
    return arena_printf(script->arena, "%u(%s)", offset, base);
}

static const char *stored_value(struct script *script, const struct access *access)
{
    const char *large = access->operand > LARGEST_IMMEDIATE
                            ? name(script, script_number(script, access->operand))
                            : NULL;
    if (access_depends(access, DEPENDS_BY_DATA)) {
        const char *zero = dependent_zero(script, access);
        if (large)
            script_say(script, "or %s,%s,%s", zero, zero, large);
        else
            script_say(script, "ori %s,%s,%" PRIu64, zero, zero, access->operand);
        return zero;
    }
    if (large)
        return large;
    const char *reg = name(script, script_scratch(script, SCRATCH_VALUE));
    script_say(script, "li %s,%" PRIu64, reg, access->operand);
    return reg;
}

static void write_pair(struct script *script, struct access *access, const char *value,
                       const char *memory)
{
    unsigned code = access_code(access);
    unsigned first = access->update ? access->read_mark->code : code & AR;
    unsigned second = access->update ? access->write_mark->code : code >> SC_SHIFT & AR;
    const char *result = name(script, access->result);
    access->status = script_fresh(script);
    script_say(script, "lr.%c%s %s,%s", size_letter(access), orderings[first], result, memory);
    script_say(script, "sc.%c%s %s,%s,%s", size_letter(access), orderings[second],
               name(script, access->status), value ? value : result, memory);
}

static void write_access(struct script *script, struct access *access)
{
    unsigned code = access_code(access);
    bool is_pair = access->update ? !access->update->text : code & PAIR;
    if (access_depends(access, DEPENDS_BY_BRANCH))
        write_branch(script, access);
    if (access->reads || is_pair)
        access->result = script_fresh(script);
    const char *result = access->reads ? name(script, access->result) : "x0";
    const char *value = access->writes ? stored_value(script, access) : NULL;
    const char *memory = place(script, access);
    if (is_pair)
        write_pair(script, access, value, memory);
    else if (access_is_atomic(access))
        script_say(script, "%s.%c%s %s,%s,%s",
                   access->update ? access->update->text
                   : value        ? "amoswap"
                                  : "amoor",
                   size_letter(access), orderings[code], result, value ? value : "x0", memory);
    else
        script_say(script, "%c%c%s %s,%s", value ? 's' : 'l', size_letter(access), orderings[code],
                   value ? value : result, memory);
}

const struct phrasebook riscv_phrasebook = {
    .name = "riscv64",
    .dialect = "RISCV",
    .fences = fences,
    .dependencies = dependencies,
    .marks = marks,
    .updates = updates,
    .has_common_dependencies = true,
    .sizes = 1 | 2 | 4 | 8,
    .atomic_sizes = 4 | 8,
    .register_count = 32 - FIRST_REGISTER,
    .register_name = register_name,
    .write_access = write_access,
};
