#include "arch/riscv/riscv.h"

#include <elf.h>
#include <string.h>

/* In the order of enum riscv_tag, with herd7's names. No instruction is in Sc. */
static const struct event_set event_sets[] = {
    {"X", NULL},           {"AMO", NULL},        {"Acq", NULL},        {"Rel", NULL},
    {"AcqRel", NULL},      {"Sc", NULL},         {"Fence.tso", NULL},  {"Fence.i", NULL},
    {"Fence.r.r", NULL},   {"Fence.r.w", NULL},  {"Fence.r.rw", NULL}, {"Fence.w.r", NULL},
    {"Fence.w.w", NULL},   {"Fence.w.rw", NULL}, {"Fence.rw.r", NULL}, {"Fence.rw.w", NULL},
    {"Fence.rw.rw", NULL},
};

/* In the order of enum riscv_extension. */
static const char *const extensions[] = {"Zalasr", "Zacas", "Zabha", "Zicbom", "Zicond", "Zbb"};

const struct arch riscv_arch = {
    .name = "riscv64",
    .aliases = "riscv risc-v rv64 ",
    .default_model = "rvwmo",
    .default_mapping = "riscv-psabi",
    .event_sets = event_sets,
    .event_set_count = COUNT_OF(event_sets),
    .mixes_sizes = true,
    .tools = {"riscv64-linux-gnu", "riscv64-linux-gnu", "riscv64", "qemu-riscv64",
              (const char *const[]){"-march=rv64g", "-mabi=lp64d", "-mno-relax", NULL}},
    .elf_machine = EM_RISCV,
    .comment = "#",
    .emit_thread = riscv_emit_thread,
    .extensions = extensions,
    .extension_count = COUNT_OF(extensions),
    .demand_of = riscv_demand_of,
    .weakener = &riscv_weakener,
    .coder = &riscv_coder,
    .phrasebook = &riscv_phrasebook,
    .strengthener = &riscv_strengthener,
    .tearing = &riscv_tearing,
    .readback = &riscv_readback,
};

static const char *const names[][2] = {
    {"x0", "zero"}, {"x1", "ra"},  {"x2", "sp"},   {"x3", "gp"},   {"x4", "tp"},  {"x5", "t0"},
    {"x6", "t1"},   {"x7", "t2"},  {"x8", "s0"},   {"x9", "s1"},   {"x10", "a0"}, {"x11", "a1"},
    {"x12", "a2"},  {"x13", "a3"}, {"x14", "a4"},  {"x15", "a5"},  {"x16", "a6"}, {"x17", "a7"},
    {"x18", "s2"},  {"x19", "s3"}, {"x20", "s4"},  {"x21", "s5"},  {"x22", "s6"}, {"x23", "s7"},
    {"x24", "s8"},  {"x25", "s9"}, {"x26", "s10"}, {"x27", "s11"}, {"x28", "t3"}, {"x29", "t4"},
    {"x30", "t5"},  {"x31", "t6"},
};

static bool find_register(struct span name, unsigned *reg, unsigned *size)
{
    *size = 8;
    if (risc_numbered(name, "x", COUNT_OF(names), reg))
        return true;
    if (span_is_nocase(name, "fp"))
        name = (struct span){"s0", 2};
    for (*reg = 0; name.length && *reg < COUNT_OF(names); ++*reg)
        if ((name.start[0] | 0x20) == names[*reg][1][0] && span_is_nocase(name, names[*reg][1]))
            return true;
    return false;
}

static const char *register_name(unsigned reg)
{
    return names[reg][0];
}

static bool accept(const char **rest, const char *word)
{
    bool found = strncmp(*rest, word, strlen(word)) == 0;
    *rest += found ? strlen(word) : 0;
    return found;
}

/* suffix = [ "i" ] [ "w" ] | [ "." SIZE ] [ ".aq" ] [ ".rl" ] | [ "." SIZE ] ".aqrl" */
static bool read_suffix(const struct risc_mnemonic *row, const char *rest, unsigned *suffix)
{
    static const char *const sizes[] = {".b", ".h", ".w", ".d"};
    *suffix |= accept(&rest, "i") ? RISCV_IMMEDIATE : 0;
    *suffix |= accept(&rest, "w") ? RISCV_WORD : 0;
    for (unsigned i = 0; i < COUNT_OF(sizes) && !(*suffix & RISCV_SIZE); i++)
        *suffix |= accept(&rest, sizes[i]) ? 1U << i : 0;
    *suffix |= accept(&rest, ".aqrl") ? RISCV_AQ | RISCV_RL : 0;
    *suffix |= accept(&rest, ".aq") ? RISCV_AQ : 0;
    *suffix |= accept(&rest, ".rl") ? RISCV_RL : 0;
    return !*rest && !(*suffix & ~row->suffixes) &&
           !(row->suffixes & RISCV_SIZE) == !(*suffix & RISCV_SIZE);
}

static void read_argument(struct cell_reader *cell, struct risc_argument *argument)
{
    risc_read_displaced(cell, argument, false);
}

static void read_instruction(struct cell_reader *cell, struct instruction *instruction)
{
    /* To an emulator or a debugger, ebreak may be a call for semihosting. */
    static const char *const calls[] = {"ecall", "scall", "ebreak", "sbreak", "c.ebreak", NULL};
    const struct risc_syntax syntax = {
        riscv_mnemonics,         riscv_mnemonic_count,  read_suffix, read_argument,
        .other_registers = "fv", .system_calls = calls, ""};
    risc_read_instruction(&syntax, cell, instruction);
}

const struct dialect riscv_dialect = {
    .name = "RISCV",
    .arch = &riscv_arch,
    .pointer_size = 8,
    .has_symbols = true,
    .zero_registers = 1 << RISCV_ZERO,
    .find_register = find_register,
    .register_name = register_name,
    .read_instruction = read_instruction,
};
