/* Finds out whether this CPU, and its kernel, let user code run an instruction. */
#ifndef ORDEAL_ARCH_PROBE_H
#define ORDEAL_ARCH_PROBE_H

#include <stdbool.h>

/* False if the call traps. It borrows the signal handlers, so no other thread may be running. */
bool probe_runs(void (*attempt)(unsigned argument), unsigned argument);

#endif
