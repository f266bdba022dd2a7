/* What the time base is good for. */
#ifndef ORDEAL_HARNESS_TIMER_H
#define ORDEAL_HARNESS_TIMER_H

#include "core/observed.h"

/* Sets the machine's timer_hz and timer_step, by trying `read`. No other thread may be running. */
void timer_measure(struct machine *machine, uint64_t (*read)(void));

/* How threads are to start, unless their clocks turn out to disagree. */
enum start timer_start(const struct machine *machine, enum start_choice choice);

/* By how many bits its ticks must be shifted left to come about once a cycle. */
unsigned timer_shift(const struct machine *machine);

#endif
