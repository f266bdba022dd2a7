#include "arch/tearing.h"
#include "arch/riscv/riscv.h"

const struct tearing riscv_tearing = {0};
