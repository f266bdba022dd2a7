/* The sequences that order the harness on x86-64; see arch/host.h. */
#ifndef ORDEAL_ARCH_X86_PROTOCOL_H
#define ORDEAL_ARCH_X86_PROTOCOL_H

#define X86_PUBLISH "movq %[value], (%[at])"
#define X86_OBSERVE "movq (%[at]), %[value]"

/* Not the locked instruction that compilers prefer: only mfence is sure to order clflush. */
#define X86_FENCE "mfence"

#endif
