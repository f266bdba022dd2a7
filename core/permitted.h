/* A model's answer for one test. model/ produces it; results/ compares it with what was seen. */
#ifndef ORDEAL_CORE_PERMITTED_H
#define ORDEAL_CORE_PERMITTED_H

#include "core/outcome.h"

/* Raised where a conditional store fails because the reservation is of another location. */
#define FLAG_NARROW_RESERVATION "assumes-a-reservation-covers-one-location"

struct permitted {
    const char *model;
    uint64_t model_hash;
    struct outcomes states; /* of the shown slots, past the filter; each one is permitted */
    /*
     * Unless its kind is DIAG_NONE, why other states may be permitted too. Nothing may then be
     * called forbidden. DIAG_INPUT blames the model.
     */
    struct diag incomplete;
    const char **flags; /* raised by some permitted execution */
    size_t flag_count;
    bool undefined; /* an `undefined_unless` failed; `incomplete` says which */
    bool has_loop;  /* whose count depends on loads, or that never ends */
    unsigned bound; /* the turns of such loops that each thread was followed for */
    double seconds;
};

static inline bool permitted_is_exact(const struct permitted *permitted)
{
    return permitted->incomplete.kind == DIAG_NONE;
}

#endif
