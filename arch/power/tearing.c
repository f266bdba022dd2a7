/* The accesses that `characterize` tries to tear on this ISA. */
#include "arch/tearing.h"
#include "arch/power/power.h"

/* lq and stq take an even register and the next. */
static const struct access_form forms[] = {
    {"lhz", 2, "sth r4,0(r8)", "lhz r4,0(r8)", 0xffff, .load_again = "lhz r6,0(r8)"},
    {"lwz", 4, "stw r4,0(r8)", "lwz r4,0(r8)", 0xffffffff, .load_again = "lwz r6,0(r8)"},
    {"ld", 8, "std r4,0(r8)", "ld r4,0(r8)", UINT64_MAX, .load_again = "ld r6,0(r8)"},
    {"lq", 16, "mr r5,r4;stq r4,0(r8)", "lq r4,0(r8)", UINT64_MAX, .fills_two = true,
     .must_be_aligned = true},
    {"lxvd2x", 16, "mtvsrd 0,r4;xxspltd vs0,vs0,0;stxvd2x 0,0,r8",
     "lxvd2x 0,0,r8;mfvsrd r4,0;xxswapd vs0,vs0;mfvsrd r5,0", UINT64_MAX, .fills_two = true},
    {0},
};

const struct tearing power_tearing = {
    .dialect = "PPC",
    .initial = "0:r8=x; 1:r8=x; int64_t 0:r4=-1;",
    .registers = {"1:r4", "1:r5", "1:r6"},
    .advance = "addi r8,r8,@",
    .peek = "lbz r6,0(r8)",
    .locate = "clrldi r8,r8,52",
    .located = "0:r8",
    .forms = forms,
};
