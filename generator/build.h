/* Turns tests into shared objects with the system's assembler and linker. */
#ifndef ORDEAL_GENERATOR_BUILD_H
#define ORDEAL_GENERATOR_BUILD_H

#include "arch/arch.h"

struct build_item {
    const struct test *test; /* NULL: nothing to build */
    /* The result: a path for dlopen and the test's number in symbols, or else why there is none. */
    const char *library;
    size_t number;
    struct diag fault;
};

/* Owns the libraries. Zero it before use. */
struct build {
    struct arena arena;
    int *files;
    size_t file_count;
};

/* The tests are of one ISA. One that the tools refuse costs the others nothing. */
void build_tests(struct build *build, struct build_item *items, size_t count);
void build_release(struct build *build);

/*
 * Only the assembler can tell a misspelt instruction, which is bad input, from one that we merely
 * do not model. Asks it if the test has either; fails only if it is there and refuses the test.
 */
bool build_vet(const struct test *test, struct diag *diag);

struct toolchain {
    const char *assembler, *linker; /* the first line of their --version */
};

/* Fails if either is missing. */
bool toolchain_find(struct arena *arena, struct toolchain *toolchain, struct diag *diag);

#endif
