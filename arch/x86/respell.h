/* Pieces of instructions in a test's own syntax, for weaken.c and strengthen.c. */
#ifndef ORDEAL_ARCH_X86_RESPELL_H
#define ORDEAL_ARCH_X86_RESPELL_H

#include "arch/x86/x86.h"

#define X86_FLAGS (register_bit(X86_NONE) - register_bit(X86_CF))

const char *x86_register_text(const struct weaken_site *site, unsigned reg, unsigned size,
                              bool high_byte);

/* One of the two operands of the site's instruction, as written. The destination is 0. */
const char *x86_operand_text(const struct weaken_site *site, size_t operand);

const char *x86_operation_text(const struct weaken_site *site, const char *word, unsigned size,
                               const char *to, const char *from);

#endif
