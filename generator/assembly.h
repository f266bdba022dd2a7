/* Tests as assembly. One listing holds many, so that the assembler runs once for them all. */
#ifndef ORDEAL_GENERATOR_ASSEMBLY_H
#define ORDEAL_GENERATOR_ASSEMBLY_H

#include "arch/arch.h"

struct listing assembly_start(struct arena *arena, const struct arch *arch);

/* Adds each variant of each thread, and their table under test_symbol with this number. */
bool assembly_add_test(struct listing *listing, const struct test *test, size_t number,
                       struct diag *diag);

/* For a reader: what that starts with, up to the end of each thread's plain variant. */
bool assembly_add_plain(struct listing *listing, const struct test *test, size_t number,
                        struct diag *diag);

/* What generator/runtime.h says that a bundle holds. The bytes are in the file at `path`. */
void assembly_add_cargo(struct listing *listing, const size_t *numbers, size_t count,
                        const char *path, size_t size);

#endif
