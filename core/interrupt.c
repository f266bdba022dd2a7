#include "core/interrupt.h"

volatile sig_atomic_t interrupted;
