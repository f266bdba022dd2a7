/* Tests as assembly. One listing holds many, so that the assembler runs once for them all. */
#ifndef ORDEAL_GENERATOR_ASSEMBLY_H
#define ORDEAL_GENERATOR_ASSEMBLY_H

#include "arch/arch.h"

struct listing assembly_start(struct arena *arena, const struct arch *arch);

/* Adds two functions for each thread, named by thread_symbol with this number. */
bool assembly_add_test(struct listing *listing, const struct test *test, size_t number,
                       struct diag *diag);

#endif
