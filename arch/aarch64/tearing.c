/* The accesses that `characterize` tries to tear on this ISA. */
#include "arch/tearing.h"
#include "arch/aarch64/aarch64.h"

static const struct access_form forms[] = {
    {"ldrh", 2, "STRH W0,[X4]", "LDRH W0,[X4]", 0xffff, .load_again = "LDRH W2,[X4]"},
    {"ldr w", 4, "STR W0,[X4]", "LDR W0,[X4]", 0xffffffff, .load_again = "LDR W2,[X4]"},
    {"ldr x", 8, "STR X0,[X4]", "LDR X0,[X4]", UINT64_MAX, .load_again = "LDR X2,[X4]"},
    {"ldp x", 16, "STP X0,X0,[X4]", "LDP X0,X1,[X4]", UINT64_MAX, .fills_two = true},
    {"ldr q", 16, "DUP V0.2D,X0;STR Q0,[X4]", "LDR Q0,[X4];UMOV X0,V0.D[0];UMOV X1,V0.D[1]",
     UINT64_MAX, .fills_two = true},
    {"ldp q", 32, "DUP V0.2D,X0;STP Q0,Q0,[X4]",
     "LDP Q0,Q1,[X4];UZP1 V0.16B,V0.16B,V1.16B;UMOV X0,V0.D[0];UMOV X1,V0.D[1]", UINT64_MAX,
     .fills_two = true},
    {0},
};

const struct tearing aarch64_tearing = {
    .dialect = "AArch64",
    .initial = "0:X4=x; 1:X4=x; int64_t 0:X0=-1;",
    .registers = {"1:X0", "1:X1", "1:X2"},
    .advance = "ADD X4,X4,#@",
    .peek = "LDRB W2,[X4]",
    .locate = "AND X4,X4,#4095",
    .located = "0:X4",
    .forms = forms,
};
