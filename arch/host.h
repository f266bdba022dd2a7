/*
 * The few instructions that the precompiled runner needs of the ISA that it runs on:
 *
 *   host_ticks()     the time base
 *   host_relax()     one turn of a spin loop
 *   host_fence()     orders every earlier access, of any kind, before every later one
 *   host_flush(p)    evicts a line from every cache
 *   host_prefetch(p) starts to fetch a line for writing
 *   host_is_emulated()
 *   HOST_LINE_BYTES, HOST_TIMER (its name in results), HOST_ARCH (the descriptor)
 */
#ifndef ORDEAL_ARCH_HOST_H
#define ORDEAL_ARCH_HOST_H

#if defined(__x86_64__)
#include "arch/x86/host.h"
#else
#error "Ordeal builds on x86-64 only"
#endif

#endif
