#include "arch/tearing.h"
#include "arch/x86/x86.h"

const struct tearing x86_tearing = {0};
