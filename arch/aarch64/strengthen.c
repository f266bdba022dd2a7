#include "arch/strengthen.h"
#include "arch/aarch64/aarch64.h"

const struct strengthener aarch64_strengthener = {0};
