#include "arch/phrasebook.h"
#include "arch/x86/x86.h"

const struct phrasebook x86_phrasebook = {0};
