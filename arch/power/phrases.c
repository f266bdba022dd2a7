#include "arch/phrasebook.h"
#include "arch/power/power.h"

const struct phrasebook power_phrasebook = {0};
