/* The accesses that `characterize` tries to tear on this ISA. */
#include "arch/tearing.h"
#include "arch/riscv/riscv.h"

/* Every CPU with the V extension has vectors of 16 bytes or more. */
static const struct access_form forms[] = {
    {"lh", 2, "sh x10,0(x14)", "lhu x10,0(x14)", 0xffff, .load_again = "lhu x12,0(x14)"},
    {"lw", 4, "sw x10,0(x14)", "lwu x10,0(x14)", 0xffffffff, .load_again = "lwu x12,0(x14)"},
    {"ld", 8, "sd x10,0(x14)", "ld x10,0(x14)", UINT64_MAX, .load_again = "ld x12,0(x14)"},
    {"vle64", 16, "vsetivli x0,2,e64,m1,ta,ma;vmv.v.x v1,x10;vse64.v v1,(x14)",
     "vsetivli x0,2,e64,m1,ta,ma;vle64.v v1,(x14);vmv.x.s x10,v1;vslidedown.vi v2,v1,1;"
     "vmv.x.s x11,v2",
     UINT64_MAX, .fills_two = true, .extension = "V"},
    {0},
};

const struct tearing riscv_tearing = {
    .dialect = "RISCV",
    .initial = "0:x14=x; 1:x14=x; int64_t 0:x10=-1;",
    .registers = {"1:x10", "1:x11", "1:x12"},
    .advance = "addi x14,x14,@",
    .peek = "lbu x12,0(x14)",
    .locate = "slli x14,x14,52;srli x14,x14,52",
    .located = "0:x14",
    .forms = forms,
};
