#include "arch/x86/x86.h"

#include <elf.h>

/* In the order of enum x86_tag. X, NT and the fences have herd7's names. */
static const struct event_set event_sets[] = {
    {"X", NULL},
    {"MFENCE", NULL},
    {"LFENCE", NULL},
    {"SFENCE", NULL},
    {"NT", "non-temporal stores"},
    {"CLFLUSH", "cache-line flushes"},
    {"CLFLUSHOPT", "optimized cache-line flushes and write-backs"},
};

const struct arch x86_arch = {
    .name = "x86_64",
    .aliases = "x86-64 x86 amd64 ",
    .default_model = "tso",
    .default_mapping = "x86",
    .event_sets = event_sets,
    .event_set_count = COUNT_OF(event_sets),
    .mixes_sizes = true,
    .tools = {"x86_64-linux-gnu", "x86-64-linux-gnu", "amd64", "qemu-x86_64",
              (const char *const[]){"--64", NULL}},
    .elf_machine = EM_X86_64,
    .comment = "#",
    .emit_thread = x86_emit_thread,
    .weakener = &x86_weakener,
    .coder = &x86_coder,
    .phrasebook = &x86_phrasebook,
    .strengthener = &x86_strengthener,
    .tearing = &x86_tearing,
    .readback = &x86_readback,
};

static bool find_register(struct span name, unsigned *reg, unsigned *size)
{
    struct x86_operand found = {0};
    if (!x86_find_register(name, &found) || found.kind != X86_REGISTER || found.high_byte)
        return false;
    *reg = found.reg;
    *size = found.size;
    return true;
}

static const char *att_register_name(unsigned reg)
{
    return x86_register_name(reg, 8, false);
}

static const char *intel_register_name(unsigned reg)
{
    static const char *const names[] = {"EAX", "EBX", "ECX", "EDX", "ESI", "EDI", "EBP", "ESP"};
    return reg < COUNT_OF(names) ? names[reg] : att_register_name(reg);
}

const struct dialect x86_att_dialect = {
    .name = "X86_64",
    .arch = &x86_arch,
    .pointer_size = 8,
    .find_register = find_register,
    .register_name = att_register_name,
    .is_prefix = x86_is_prefix,
    .read_instruction = x86_read_instruction,
};

/* Tests for 32-bit x86, which run in 64-bit mode. */
const struct dialect x86_intel_dialect = {
    .name = "X86",
    .arch = &x86_arch,
    .pointer_size = 4,
    .find_register = find_register,
    .register_name = intel_register_name,
    .is_prefix = x86_is_prefix,
    .read_instruction = x86_read_instruction,
};
