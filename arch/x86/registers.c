/* The names of x86 registers. */
#include "arch/x86/x86.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum {
    HIGH_BYTE = 4
};

/* By the logarithm of the size, and then the second byte. */
static const char *const names[X86_GENERAL_COUNT][HIGH_BYTE + 1] = {
    {"al", "ax", "eax", "rax", "ah"}, {"bl", "bx", "ebx", "rbx", "bh"},
    {"cl", "cx", "ecx", "rcx", "ch"}, {"dl", "dx", "edx", "rdx", "dh"},
    {"sil", "si", "esi", "rsi"},      {"dil", "di", "edi", "rdi"},
    {"bpl", "bp", "ebp", "rbp"},      {"spl", "sp", "esp", "rsp"},
    {"r8b", "r8w", "r8d", "r8"},      {"r9b", "r9w", "r9d", "r9"},
    {"r10b", "r10w", "r10d", "r10"},  {"r11b", "r11w", "r11d", "r11"},
    {"r12b", "r12w", "r12d", "r12"},  {"r13b", "r13w", "r13d", "r13"},
    {"r14b", "r14w", "r14d", "r14"},  {"r15b", "r15w", "r15d", "r15"},
};

static bool is_vector_register(struct span name)
{
    static const char *const families[] = {"xmm", "ymm", "zmm", "mm", "k"};
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        int at = (int)strlen(families[i]);
        if (name.length <= at || strncasecmp(name.start, families[i], (size_t)at) != 0)
            continue;
        while (at < name.length && isdigit((unsigned char)name.start[at]))
            at++;
        return at == name.length;
    }
    return false;
}

bool x86_find_register(struct span name, struct x86_operand *operand)
{
    for (unsigned reg = 0; reg < X86_GENERAL_COUNT && name.length > 1; reg++) {
        for (unsigned part = 0; part <= HIGH_BYTE && names[reg][part]; part++) {
            if (!span_is_nocase(name, names[reg][part]))
                continue;
            operand->kind = X86_REGISTER;
            operand->reg = reg;
            operand->high_byte = part == HIGH_BYTE;
            operand->size = operand->high_byte ? 1 : 1U << part;
            return true;
        }
    }
    if (!is_vector_register(name))
        return false;
    operand->kind = X86_VECTOR;
    operand->name = name;
    return true;
}

const char *x86_register_name(unsigned reg, unsigned size, bool high_byte)
{
    return names[reg][high_byte ? HIGH_BYTE : __builtin_ctz(size)];
}
