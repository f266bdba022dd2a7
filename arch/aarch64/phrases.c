#include "arch/aarch64/aarch64.h"
#include "arch/phrasebook.h"

const struct phrasebook aarch64_phrasebook = {0};
