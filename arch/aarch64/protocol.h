/* The sequences that order the harness on AArch64; see arch/host.h. */
#ifndef ORDEAL_ARCH_AARCH64_PROTOCOL_H
#define ORDEAL_ARCH_AARCH64_PROTOCOL_H

#define A64_PUBLISH "stlr %[value], [%[at]]"
#define A64_OBSERVE "ldar %[value], [%[at]]"

/* It orders cache maintenance too. */
#define A64_FENCE "dmb sy"

#endif
