/* What an ISA tells generator/repair*.c: the ways to order accesses, and how each is written. */
#ifndef ORDEAL_ARCH_STRENGTHEN_H
#define ORDEAL_ARCH_STRENGTHEN_H

#include "arch/weaken.h"

enum remedy_kind {
    REMEDY_FENCE,
    REMEDY_DEPENDENCY,
    REMEDY_ANNOTATION,
    REMEDY_KIND_COUNT
};

/* They say only which remedy is weaker than which. What a remedy forbids is the model's to say. */
enum order {
    ORDER_RR = 1 << 0,
    ORDER_RW = 1 << 1,
    ORDER_WR = 1 << 2,
    ORDER_WW = 1 << 3,
    ORDER_ALL = (1 << 4) - 1,
    ORDER_SYSTEM = 1 << 4,    /* it also reaches devices, or memory of other types */
    ORDER_COMPLETES = 1 << 5, /* it holds back every instruction, not only accesses */
    ORDER_LOCKED = 1 << 6,
    ORDER_FETCH = 1 << 7, /* what follows is fetched again */
    ORDER_ADDRESS = 1 << 8,
    ORDER_DATA = 1 << 9,
    ORDER_CONTROL = 1 << 10,
    ORDER_ACQUIRE_PC = 1 << 11,
    ORDER_ACQUIRE = ORDER_ACQUIRE_PC | 1 << 12,
    ORDER_RELEASE_PC = 1 << 13,
    ORDER_RELEASE = ORDER_RELEASE_PC | 1 << 14,
    ORDER_EXCHANGE = 1 << 15,
};

struct remedy {
    const char *name; /* as in the names of diy7's tests */
    enum remedy_kind kind;
    unsigned orders;
    double cost;        /* an estimate, relative to the ISA's other remedies */
    const char *text;   /* of a fence, or of the one that ends a dependency; in lower case */
    uint32_t tags;      /* of a fence's uop */
    bool is_on_request; /* it repeats another under the shipped models, or needs an extension */
};

/* Texts are in the test's syntax and in the site's arena, with "; " between instructions. */
struct strengthener {
    /* Of two that cost the same, the earlier is preferred; so the weaker come first. */
    const struct remedy *remedies;
    size_t remedy_count;
    const char *probe; /* a test of one thread with a place for each remedy, to time them in */

    register_set carriers; /* the registers that a dependency may run through */
    register_set spares;   /* those that it may take for itself, if the thread does not use them */

    /*
     * For a fence with no `text`, to go before the site's instruction. It may touch `location`,
     * which is its thread's alone. NULL if it would disturb the thread here.
     */
    const char *(*locked_fence)(const struct weaken_site *site, const char *location);

    /* Both are NULL if no access has an ordering of its own. */
    unsigned (*orders_of)(const struct instruction *instruction);
    /* The instruction with these orders too, or NULL. `spare` may be MAX_REGISTERS, for none. */
    const char *(*annotate)(const struct weaken_site *site, unsigned orders, unsigned spare);

    /* These three are NULL without carriers. After the site's instruction, which writes `reg`: */
    const char *(*make_zero)(const struct weaken_site *site, unsigned reg, unsigned zero);
    /* This one may fail, with NULL. */
    const char *(*branch_on)(const struct weaken_site *site, unsigned reg, const char *label);
    /* And before it, where it reads `reg`: */
    const char *(*add_zero)(const struct weaken_site *site, unsigned reg, unsigned zero);
};

static inline bool orders_include(unsigned stronger, unsigned weaker)
{
    return !(weaker & ~stronger);
}

static inline bool remedy_is_weaker(const struct remedy *a, const struct remedy *b)
{
    return a->orders != b->orders && orders_include(b->orders, a->orders);
}

/* The row for an instruction that is a fence and nothing else; or NULL. */
const struct remedy *strengthen_find_fence(const struct strengthener *strengthener,
                                           const struct instruction *instruction);

/* A register as the site's instruction writes it, or else by its usual or its symbolic name. */
const char *strengthen_register(const struct weaken_site *site, unsigned reg);

#endif
