#include "plots/orderings.h"

#include <string.h>

bool orderings_are_one(const struct stored_cost *a, const struct stored_cost *b)
{
    if (!a || !b)
        return a == b;
    return a->operation && b->operation && a->ordering && b->ordering &&
           strcmp(a->operation, b->operation) == 0 &&
           strcmp(or_empty(a->code), or_empty(b->code)) == 0 &&
           strcmp(or_empty(a->unmeasured), or_empty(b->unmeasured)) == 0 &&
           a->operations == b->operations && a->nanoseconds.value == b->nanoseconds.value;
}
