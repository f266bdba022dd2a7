#include "core/observed.h"

const char *const stress_names[STRESS_COUNT] = {"layout",  "cache", "misses",
                                                "threads", "order", "tlb"};
const char *const noise_names[NOISE_COUNT] = {"offset", "pace", "gaps", "rotation"};
const char *const search_names[SEARCH_COUNT] = {"learn", "random", "replay", "sweep"};
const char *const until_names[UNTIL_COUNT] = {NULL, "condition", "all"};

const char *const start_reasons[START_COUNT] = {
    [START_AS_ASKED] = "--start asked for it",
    [START_TIMER_UNREADABLE] = "user code may not read the time base",
    [START_TIMER_SLOW] = "the time base ticks too slowly",
    [START_CLOCKS_DISAGREE] = "the CPUs' clocks disagree",
};
