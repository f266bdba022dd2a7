/* How each ISA spells the steps of a litmus test. */
#ifndef ORDEAL_TESTS_PROTOCOL_SPELLING_H
#define ORDEAL_TESTS_PROTOCOL_SPELLING_H

#include <stdbool.h>

enum {
    SPELLING_COUNT = 4,
    LOCATION_COUNT = 3,
    LOAD_COUNT = 8 /* in a thread */
};

enum step {
    /* The harness's own, from the ISA's protocol.h. */
    STEP_PUBLISH,
    STEP_OBSERVE,
    STEP_FENCE,
    /* What those have to order. */
    STEP_SET,
    STEP_STORE,
    STEP_LOAD,
    STEP_DEPENDENT_LOAD,
    STEP_BRANCH,
    STEP_TEST_FENCE,
    STEP_NON_TEMPORAL_STORE,
    STEP_COUNT
};

struct spelling {
    const char *folder, *header;
    bool is_multi_copy_atomic;
    const char *register_prefix; /* in instructions */
    const char *addresses[LOCATION_COUNT], *stored, *loaded[LOAD_COUNT];
    /*
     * Instructions separated by ';', or NULL if the ISA has no such step. Besides arch/host.h's
     * operands, %[number] is a constant, and %[last] the register of the thread's latest load.
     */
    const char *steps[STEP_COUNT];
};

extern const struct spelling spellings[SPELLING_COUNT];

#endif
