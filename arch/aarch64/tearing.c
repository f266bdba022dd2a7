#include "arch/tearing.h"
#include "arch/aarch64/aarch64.h"

const struct tearing aarch64_tearing = {0};
