/*
 * A test runs natively, and an instruction that we do not know goes to the assembler as written.
 * These checks keep it one instruction, and one that stays out of the kernel. They are made as a
 * test is read, so they hold for every command. Each returns false after a fault.
 */
#ifndef ORDEAL_ARCH_VET_H
#define ORDEAL_ARCH_VET_H

#include "core/scan.h"

/* At the start of an instruction: it is no directive, and assigns to no symbol. */
bool vet_statement(struct scanner *scan);

/* Says that the mnemonic is a way into the kernel. */
bool vet_refuse_call(struct scanner *scan, struct span mnemonic);

/* For operands that pass through, from `start`. `signs` are those that the ISA's may hold. */
bool vet_operands(struct scanner *scan, const char *start, const char *signs);

/* In either letter case. `words` ends with NULL. */
bool vet_is_among(struct span word, const char *const *words);

#endif
