#include "core/observed.h"

const char *const stress_names[STRESS_COUNT] = {"layout", "cache", "misses", "threads"};
const char *const noise_names[NOISE_COUNT] = {"offset", "pace", "gaps"};
