/* The accesses that `characterize` tries to tear on this ISA. */
#include "arch/tearing.h"
#include "arch/x86/x86.h"

/* A vector is reduced to a bit for each byte or word. vzeroupper spares the runner a slow state. */
static const struct access_form forms[] = {
    {"movw", 2, "movw %ax,(%rsi)", "movzwl (%rsi),%eax", 0xffff,
     .load_again = "movzwl (%rsi),%edx"},
    {"movl", 4, "movl %eax,(%rsi)", "movl (%rsi),%eax", 0xffffffff,
     .load_again = "movl (%rsi),%edx"},
    {"movq", 8, "movq %rax,(%rsi)", "movq (%rsi),%rax", UINT64_MAX,
     .load_again = "movq (%rsi),%rdx"},
    {"xmm", 16, "pcmpeqd %xmm0,%xmm0;movups %xmm0,(%rsi)",
     "movups (%rsi),%xmm0;pmovmskb %xmm0,%eax", .ones = 0xffff},
    {"ymm", 32, "vcmptrueps %ymm0,%ymm0,%ymm0;vmovups %ymm0,(%rsi);vzeroupper",
     "vmovups (%rsi),%ymm0;vmovmskps %ymm0,%eax;vzeroupper", 0xff, .extension = "AVX"},
    {"zmm", 64, "vpternlogd $255,%zmm0,%zmm0,%zmm0;vmovups %zmm0,(%rsi);vzeroupper",
     "vmovups (%rsi),%zmm0;vptestmd %zmm0,%zmm0,%k1;kmovw %k1,%eax;vzeroupper", 0xffff,
     .extension = "AVX-512"},
    {0},
};

const struct tearing x86_tearing = {
    .dialect = "X86_64",
    .initial = "0:rsi=x; 1:rsi=x; int64_t 0:rax=-1;",
    .registers = {"1:rax", "1:rbx", "1:rdx"},
    .advance = "addq $@,%rsi",
    .peek = "movzbl (%rsi),%edx",
    .locate = "andl $4095,%esi",
    .located = "0:rsi",
    .forms = forms,
};
