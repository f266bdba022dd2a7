/*
 * What the precompiled runner needs of the ISA that it runs on. Each ISA's host.h has:
 *
 *   host_ticks()       the time base; it may trap
 *   host_relax()       one turn of a spin loop
 *   host_prefetch(p)   starts to fetch a line for writing
 *   host_flush(p)      evicts a line from every cache, given the extensions HOST_FLUSH_NEEDS
 *   host_extensions()  a bit for each of the descriptor's extensions that this CPU has
 *   host_is_emulated() whether the CPU says that it is QEMU's
 *   HOST_ARCH, HOST_LINE_BYTES; HOST_TIMER and HOST_FLUSH, for results; HOST_CPU_KEYS, the lines
 *   of /proc/cpuinfo that name the CPU; HOST_PUBLISH, HOST_OBSERVE and HOST_FENCE.
 *
 * Those three come from the ISA's protocol.h. Nothing else orders the harness's own accesses, and
 * tests/protocol/ proves them as litmus tests. %[at] holds an address, and %[value] 64 bits.
 */
#ifndef ORDEAL_ARCH_HOST_H
#define ORDEAL_ARCH_HOST_H

#include <stdbool.h>
#include <stdint.h>

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__ || __SIZEOF_POINTER__ != 8
#error "Ordeal needs a little-endian 64-bit target"
#elif defined(__x86_64__)
#include "arch/x86/host.h"
#elif defined(__aarch64__)
#include "arch/aarch64/host.h"
#elif defined(__riscv)
#include "arch/riscv/host.h"
#elif defined(__powerpc64__)
#include "arch/power/host.h"
#else
#error "Ordeal builds for x86-64, AArch64, RISC-V and POWER; see docs/porting.md"
#endif

/* Where any register can hold an address. */
#ifndef HOST_ADDRESS
#define HOST_ADDRESS "r"
#endif

/* A store that follows every earlier access. */
// NOLINTNEXTLINE(readability-non-const-parameter): the analyser cannot read the assembly
static inline void host_publish(volatile uint64_t *at, uint64_t value)
{
    __asm__ volatile(HOST_PUBLISH ::[at] HOST_ADDRESS(at), [value] "r"(value) : "memory");
}

/* A load that precedes every later access. */
static inline uint64_t host_observe(const volatile uint64_t *at)
{
    uint64_t value;
    __asm__ volatile(HOST_OBSERVE : [value] "=r"(value) : [at] HOST_ADDRESS(at) : "memory");
    return value;
}

/* Orders every earlier access, of any kind, before every later one. */
static inline void host_fence(void)
{
    __asm__ volatile(HOST_FENCE ::: "memory");
}

#endif
