#include "arch/strengthen.h"
#include "arch/x86/x86.h"

const struct strengthener x86_strengthener = {0};
