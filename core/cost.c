#include "core/cost.h"

const char *const cost_group_names[COST_GROUP_COUNT] = {"access",  "fence", "remedy",
                                                        "mapping", "lock",  "latency"};
