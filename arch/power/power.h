/* 64-bit little-endian POWER. power.c has its syntax, and mnemonics.c its table of instructions. */
#ifndef ORDEAL_ARCH_POWER_POWER_H
#define ORDEAL_ARCH_POWER_POWER_H

#include "arch/risc.h"

extern const struct arch power_arch;
extern const struct coder power_coder;
extern const struct phrasebook power_phrasebook;
extern const struct strengthener power_strengthener;
extern const struct tearing power_tearing;
extern const struct readback_rules power_readback;
extern const struct dialect power_dialect;

extern const struct risc_mnemonic power_mnemonics[];
extern const size_t power_mnemonic_count;

/* After the general registers. Each condition field is three: less, greater and equal. */
enum {
    POWER_GENERAL_COUNT = 32,
    POWER_LINK = POWER_GENERAL_COUNT,
    POWER_COUNTER,
    POWER_FIRST_CONDITION,
    POWER_FIELDS = 8,
    POWER_BITS_IN_FIELD = 3,
    POWER_BITS = 4 * POWER_FIELDS,
    POWER_CARRY = POWER_FIRST_CONDITION + POWER_FIELDS * POWER_BITS_IN_FIELD,
};

/* Kinds of argument, as their `number`: cr0 to cr7, and one of their 32 bits. */
#define POWER_FIELD 'c'
#define POWER_BIT 'b'

/* The bits of a uop's tags; power.c names them for models. */
enum power_tag {
    POWER_TAG_RESERVATION = 1 << 0,
    POWER_TAG_SYNC = 1 << 1,
    POWER_TAG_LWSYNC = 1 << 2,
    POWER_TAG_EIEIO = 1 << 3,
    POWER_TAG_ISYNC = 1 << 4,
};

/* What may follow a row's name, in this order, and what an instruction's suffix holds. */
enum power_suffix {
    POWER_UPDATE = 1 << 0,  /* "u": the address goes back into the base register */
    POWER_INDEXED = 1 << 1, /* "x" */
    POWER_RECORD = 1 << 2,  /* ".": the result is compared with zero, into cr0 */
    POWER_LIKELY = 1 << 3,
    POWER_UNLIKELY = 1 << 4,
};

/* Of the BO field of `bc`. The bits that these leave without a meaning are hints, or reserved. */
enum power_branch_option {
    POWER_AT_ZERO = 2,
    POWER_KEEPS_COUNTER = 4,
    POWER_IF_SET = 8,
    POWER_IGNORES_BIT = 16
};

/*
 * quotient.c: after each instruction is read. The first uop of a word's division copies a number,
 * which this sets to 1 if the quotient must be unknown.
 */
void power_review_quotients(struct thread *thread);

/* emit.c: the descriptor's. */
bool power_emit_thread(struct listing *listing, const struct test *test, size_t thread,
                       unsigned variant, const char *symbol, struct diag *diag);

#endif
