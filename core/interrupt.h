/* Whether the user has asked the command to stop. cli/ sets it; whatever may wait long reads it. */
#ifndef ORDEAL_CORE_INTERRUPT_H
#define ORDEAL_CORE_INTERRUPT_H

#include <signal.h>

extern volatile sig_atomic_t interrupted;

#endif
