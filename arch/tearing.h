/*
 * How an ISA stores and loads each size at any address, for probes of single-copy atomicity. P0
 * stores all ones over zeros while P1 loads. Instructions are separated by ';'.
 */
#ifndef ORDEAL_ARCH_TEARING_H
#define ORDEAL_ARCH_TEARING_H

#include <stdbool.h>
#include <stdint.h>

struct access_form {
    const char *name; /* the mnemonics or the registers, for a person */
    unsigned bytes;
    const char *store, *load;
    uint64_t ones; /* what the load leaves in its register if it gets the whole store */
    bool fills_two;
    bool must_be_aligned;
    /* Set where every CPU promises that an aligned one is whole: a load into the last register. */
    const char *load_again;
    const char *extension; /* that it needs, or NULL */
};

struct tearing {
    const char *dialect;
    const char *initial;      /* points both threads at x, and gives P0 its ones */
    const char *registers[3]; /* P1's, in the order of outcomes */
    const char *advance;      /* moves a thread's pointer on by '@' bytes */
    const char *peek;         /* loads the byte there into the last register */
    const char *locate;       /* leaves the low 12 bits of P0's pointer in `located` */
    const char *located;
    const struct access_form *forms; /* ending with a row of zeros */
};

#endif
