#include "arch/phrasebook.h"
#include "arch/riscv/riscv.h"

const struct phrasebook riscv_phrasebook = {0};
