#include "arch/strengthen.h"
#include "arch/riscv/riscv.h"

const struct strengthener riscv_strengthener = {0};
