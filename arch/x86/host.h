/* arch/host.h for x86-64. */
#ifndef ORDEAL_ARCH_X86_HOST_H
#define ORDEAL_ARCH_X86_HOST_H

#include <cpuid.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define HOST_ARCH x86_arch
#define HOST_TIMER "rdtsc"

enum {
    HOST_LINE_BYTES = 64
};

static inline uint64_t host_ticks(void)
{
    return __builtin_ia32_rdtsc();
}

static inline void host_relax(void)
{
    __builtin_ia32_pause();
}

/* Not the locked instruction that compilers prefer: only mfence is sure to order clflush. */
static inline void host_fence(void)
{
    __asm__ volatile("mfence" ::: "memory");
}

static inline void host_prefetch(const void *address)
{
    __asm__ volatile("prefetchw (%0)" ::"r"(address));
}

static inline void host_flush(const void *address)
{
    __asm__ volatile("clflush (%0)" ::"r"(address) : "memory");
}

/* QEMU's translator gives its name where a hypervisor would. */
static inline bool host_is_emulated(void)
{
    unsigned words[4];
    __cpuid(0x40000000, words[0], words[1], words[2], words[3]);
    return memcmp(words + 1, "TCGTCGTCGTCG", 12) == 0;
}

#endif
