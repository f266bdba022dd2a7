/*
 * Takes the place of arch/host.h, whose guard it defines. The Makefile includes it ahead of each
 * harness file that is traced, so those are compiled unchanged. trace.c has the functions.
 */
#ifndef ORDEAL_ARCH_HOST_H
#define ORDEAL_ARCH_HOST_H

#include <stdint.h>

void host_publish(volatile uint64_t *at, uint64_t value);
uint64_t host_observe(const volatile uint64_t *at);
void host_fence(void);
uint64_t host_ticks(void);
void host_relax(void);

#endif
