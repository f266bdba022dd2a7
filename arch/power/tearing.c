#include "arch/tearing.h"
#include "arch/power/power.h"

const struct tearing power_tearing = {0};
