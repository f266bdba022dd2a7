/* Private to harness/: whether this CPU has a test's instructions, and what stands in for them. */
#ifndef ORDEAL_HARNESS_DEMANDS_H
#define ORDEAL_HARNESS_DEMANDS_H

#include "core/observed.h"

/* Lists the stand-ins. False, with the fault set, if an instruction is missing and has none. */
bool demands_meet(struct arena *arena, const struct test *test, bool is_exact,
                  struct observed *observed);

/* Whether the thread must run its VARIANT_STAND_INS. */
bool demands_need_stand_ins(const struct observed *observed, size_t thread);

#endif
