/*
 * Keeps a child that runs a test's code from asking the kernel for anything but memory, time and
 * counters. docs/safety.md says what that does not protect.
 */
#ifndef ORDEAL_HARNESS_CONFINE_H
#define ORDEAL_HARNESS_CONFINE_H

#include "core/diag.h"

/* Why no process can be confined here, or NULL. */
const char *confine_obstacle(struct arena *arena);

/*
 * For a new child: closes every descriptor but one. With `may_read`, those that can only read a
 * file stay, since some of PAPI's components count that way.
 */
void confine_descriptors(int kept, bool may_read);

/*
 * For all threads of this process, and for good: any other call raises SIGSYS. Where there is an
 * obstacle it does nothing; any other failure is a fault, so that no record claims it falsely.
 */
bool confine_calls(bool may_read, struct diag *diag);

#endif
