/* RISC-V's fences, dependencies, `.aq` and `.rl`, as additions to a test. */
#include "arch/strengthen.h"
#include "arch/riscv/riscv.h"

enum {
    FENCE = RISCV_TAG_FIRST_FENCE
};

/*
 * The annotations of plain loads and stores need Zalasr. A CPU without it gets a fence instead, so
 * they are costed above that fence.
 */
static const struct remedy remedies[] = {
    {"addr", REMEDY_DEPENDENCY, ORDER_ADDRESS, .cost = 2},
    {"data", REMEDY_DEPENDENCY, ORDER_DATA, .cost = 2},
    {"ctrl", REMEDY_DEPENDENCY, ORDER_CONTROL, .cost = 2},
    {"load.aq", REMEDY_ANNOTATION, ORDER_ACQUIRE_PC, .cost = 10},
    {"store.rl", REMEDY_ANNOTATION, ORDER_RELEASE_PC, .cost = 10},
    {"aq", REMEDY_ANNOTATION, ORDER_ACQUIRE, .cost = 5},
    {"rl", REMEDY_ANNOTATION, ORDER_RELEASE, .cost = 7},
    {"fence.r.r", REMEDY_FENCE, ORDER_RR, 8, "fence r,r", FENCE << 0, false},
    {"fence.r.w", REMEDY_FENCE, ORDER_RW, 8, "fence r,w", FENCE << 1, false},
    {"fence.w.w", REMEDY_FENCE, ORDER_WW, 8, "fence w,w", FENCE << 4, false},
    {"fence.r.rw", REMEDY_FENCE, ORDER_RR | ORDER_RW, 9, "fence r,rw", FENCE << 2, false},
    {"fence.rw.w", REMEDY_FENCE, ORDER_RW | ORDER_WW, 9, "fence rw,w", FENCE << 7, false},
    {"fence.tso", REMEDY_FENCE, ORDER_ALL & ~ORDER_WR, 12, "fence.tso", RISCV_TAG_FENCE_TSO, false},
    {"fence.w.r", REMEDY_FENCE, ORDER_WR, 18, "fence w,r", FENCE << 3, false},
    {"fence.w.rw", REMEDY_FENCE, ORDER_WR | ORDER_WW, 19, "fence w,rw", FENCE << 5, false},
    {"fence.rw.r", REMEDY_FENCE, ORDER_RR | ORDER_WR, 19, "fence rw,r", FENCE << 6, false},
    {"fence.rw.rw", REMEDY_FENCE, ORDER_ALL, 20, "fence rw,rw", FENCE << 8, false},
    {"fence.i", REMEDY_FENCE, ORDER_FETCH, 60, "fence.i", RISCV_TAG_FENCE_I, true},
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

static const char *branch_on(const struct weaken_site *site, unsigned reg, const char *label)
{
    return arena_printf(site->arena, "%s %s,x0,%s", weaken_word(site, "bne"),
                        strengthen_register(site, reg), label);
}

static unsigned orders_of_suffix(unsigned suffix)
{
    bool is_atomic = suffix & RISCV_SIZE;
    unsigned acquire = is_atomic ? ORDER_ACQUIRE : ORDER_ACQUIRE_PC;
    unsigned release = is_atomic ? ORDER_RELEASE : ORDER_RELEASE_PC;
    return (suffix & RISCV_AQ ? acquire : 0) | (suffix & RISCV_RL ? release : 0);
}

static unsigned orders_of(const struct instruction *instruction)
{
    return orders_of_suffix(((const struct risc_instruction *)instruction->detail)->suffix);
}

/* Zalasr has only a load's acquire and a store's release, and neither takes an offset. */
static bool plain_access_takes(const struct instruction *instruction, unsigned marks)
{
    const struct risc_instruction *risc = instruction->detail;
    return marks == (risc->mnemonic->name[0] == 'l' ? RISCV_AQ : RISCV_RL) &&
           risc->arguments[1].kind == RISC_MEMORY && !risc->arguments[1].number;
}

static const char *annotate(const struct weaken_site *site, unsigned orders, unsigned spare)
{
    static const char *const sizes[] = {[0] = "", [1] = ".b", [2] = ".h", [4] = ".w", [8] = ".d"};
    const struct risc_instruction *risc = site->instruction->detail;
    unsigned size = risc->suffix & RISCV_SIZE;
    unsigned marks =
        (orders & ORDER_ACQUIRE ? RISCV_AQ : 0U) | (orders & ORDER_RELEASE ? RISCV_RL : 0U);
    (void)spare;
    if ((marks & ~risc->mnemonic->suffixes) || orders_of_suffix(size | marks) != orders ||
        (!size && !plain_access_takes(site->instruction, marks)))
        return NULL;
    marks |= risc->suffix;
    return weaken_respell(site, site->instruction->mnemonic.length,
                          arena_printf(site->arena, "%s%s%s%s", risc->mnemonic->name, sizes[size],
                                       marks & RISCV_AQ ? ".aq" : "",
                                       marks & RISCV_RL ? ".rl" : ""));
}

const struct strengthener riscv_strengthener = {
    .remedies = remedies,
    .remedy_count = COUNT_OF(remedies),
    .probe = "RISCV probe { 0:x10=x; 0:x11=y; 0:x12=z; 0:x13=w; } P0;\n"
             "lw x5,0(x10); sw x6,0(x11); lw x7,0(x12); amoor.w x8,x9,(x13); exists (y=0)\n",
    .carriers = UINT32_MAX & ~(1U << RISCV_ZERO),
    .spares = UINT32_MAX & ~0x1fU, /* the ABI reserves x1 to x4 */
    .orders_of = orders_of,
    .annotate = annotate,
    .make_zero = make_zero,
    .branch_on = branch_on,
    .add_zero = add_zero,
};
