/* POWER's barriers and dependencies, as additions to a test. */
#include "arch/strengthen.h"
#include "arch/power/power.h"

static const struct remedy remedies[] = {
    {"addr", REMEDY_DEPENDENCY, ORDER_ADDRESS, .cost = 2},
    {"data", REMEDY_DEPENDENCY, ORDER_DATA, .cost = 2},
    {"ctrl", REMEDY_DEPENDENCY, ORDER_CONTROL, .cost = 2},
    {"isync", REMEDY_FENCE, ORDER_FETCH, 12, "isync", POWER_TAG_ISYNC, false},
    {"ctrlisync", REMEDY_DEPENDENCY, ORDER_CONTROL | ORDER_FETCH, 14, .text = "isync"},
    {"lwsync", REMEDY_FENCE, ORDER_ALL & ~ORDER_WR, 15, "lwsync", POWER_TAG_LWSYNC, false},
    {"eieio", REMEDY_FENCE, ORDER_WW | ORDER_SYSTEM, 20, "eieio", POWER_TAG_EIEIO, false},
    {"sync", REMEDY_FENCE, ORDER_ALL | ORDER_SYSTEM, 50, "sync", POWER_TAG_SYNC, false},
};

static const char *operation(const struct weaken_site *site, const char *word, unsigned result,
                             unsigned a, unsigned b)
{
    return arena_printf(site->arena, "%s %s,%s,%s", weaken_word(site, word),
                        strengthen_register(site, result), strengthen_register(site, a),
                        strengthen_register(site, b));
}

static const char *make_zero(const struct weaken_site *site, unsigned reg, unsigned zero)
{
    return operation(site, "xor", zero, reg, reg);
}

static const char *add_zero(const struct weaken_site *site, unsigned reg, unsigned zero)
{
    return operation(site, "add", reg, reg, zero);
}

/* The comparison takes the first condition field that nothing reads later. */
static const char *branch_on(const struct weaken_site *site, unsigned reg, const char *label)
{
    register_set live = site->test->threads[site->thread].live[site->index + 1];
    const char *name = strengthen_register(site, reg);
    for (unsigned field = 0; field < POWER_FIELDS; field++) {
        if (live >> (POWER_FIRST_CONDITION + field * POWER_BITS_IN_FIELD) &
            ((1U << POWER_BITS_IN_FIELD) - 1))
            continue;
        const char *where = field ? arena_printf(site->arena, "cr%u,", field) : "";
        return arena_printf(site->arena, "%s %s%s,%s; %s %s%s", weaken_word(site, "cmpw"), where,
                            name, name, weaken_word(site, "beq"), where, label);
    }
    return NULL;
}

const struct strengthener power_strengthener = {
    .remedies = remedies,
    .remedy_count = COUNT_OF(remedies),
    .probe = "PPC probe { 0:r10=x; 0:r11=y; 0:r12=z; } P0;\n"
             "lwz r3,0(r10); stw r4,0(r11); lwz r5,0(r12); exists (y=0)\n",
    .carriers = UINT32_MAX,
    .spares = UINT32_MAX & ~(7U | 1U << 13), /* the ABI's, and r0, which may mean zero */
    .make_zero = make_zero,
    .branch_on = branch_on,
    .add_zero = add_zero,
};
