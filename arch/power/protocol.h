/* The sequences that order the harness on POWER; see arch/host.h. */
#ifndef ORDEAL_ARCH_POWER_PROTOCOL_H
#define ORDEAL_ARCH_POWER_PROTOCOL_H

#define POWER_PUBLISH "lwsync; std %[value], 0(%[at])"
#define POWER_OBSERVE "ld %[value], 0(%[at]); lwsync"

/* It orders dcbf too. */
#define POWER_FENCE "sync"

#endif
