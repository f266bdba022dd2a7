/* How a language's tests become source for the user's compiler. */
#ifndef ORDEAL_ARCH_PRINTER_H
#define ORDEAL_ARCH_PRINTER_H

#include "arch/listing.h"

/*
 * Where a plain function has the final value of a local in a register, its assembly has the line
 * `.ascii "RESULT_WORD LOCAL REGISTER"`, with the local's number. Only those in outcomes get one.
 */
#define RESULT_WORD "result"

/* A thread as a function of its own, whose arguments are addresses. */
struct plain_function {
    const struct test *test;
    size_t thread;
    const char *symbol;
    const char *attributes; /* or NULL */
    /* The printer sets these, in the listing's arena. */
    struct value *arguments;
    size_t argument_count;
    register_set shown;  /* the locals that are in outcomes */
    register_set narrow; /* those of them that are too small to hold an address */
};

struct printer {
    const char *file_name;    /* of a source */
    const char *const *flags; /* with which it means what the test does; ending with NULL */
    /* What a source starts with. It can be compiled alone, and repeated. */
    struct listing (*start)(struct arena *arena);
    /* Adds each variant of each thread, and their table under test_symbol (arch/batch.h). */
    bool (*add_test)(struct listing *listing, const struct test *test, size_t number,
                     struct diag *diag);
    /* For a reader: what that starts with, up to the end of each thread's plain variant. */
    bool (*add_plain)(struct listing *listing, const struct test *test, size_t number,
                      struct diag *diag);

    /* Fails, as undecided, if no compiled code can stand for the test. */
    bool (*check)(const struct test *test, struct diag *diag);
    /* Adds one thread with no harness. It needs no `start`, and its text names no test. */
    void (*add_function)(struct listing *listing, struct plain_function *function);
};

#endif
