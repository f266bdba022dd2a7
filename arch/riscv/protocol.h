/* The sequences that order the harness on RISC-V; see arch/host.h. */
#ifndef ORDEAL_ARCH_RISCV_PROTOCOL_H
#define ORDEAL_ARCH_RISCV_PROTOCOL_H

#define RISCV_PUBLISH "fence rw,w; sd %[value], 0(%[at])"
#define RISCV_OBSERVE "ld %[value], 0(%[at]); fence r,rw"

/* To a fence, cbo.flush is a store. */
#define RISCV_FENCE "fence rw,rw"

#endif
