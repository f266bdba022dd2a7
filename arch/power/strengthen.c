#include "arch/strengthen.h"
#include "arch/power/power.h"

const struct strengthener power_strengthener = {0};
