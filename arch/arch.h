/*
 * One descriptor per ISA. Nothing outside arch/ asks which ISA it has: it reads the descriptor.
 */
#ifndef ORDEAL_ARCH_ARCH_H
#define ORDEAL_ARCH_ARCH_H

#include "arch/listing.h"
#include "arch/weaken.h"

/* A set of events that .cat models can name, such as MFENCE. */
struct event_set {
    const char *name;
    /*
     * Set for events that the usual rules do not cover: what to call them when a model that does
     * not name this set leaves a test undecided.
     */
    const char *needs_modelling;
};

/* What an instruction needs of a CPU, beyond the ISA's baseline. */
struct demand {
    uint32_t extensions;    /* by their index among the ISA's */
    const char *stand_in;   /* or NULL: a stronger sequence, for where those are missing */
    const char *qemu_fault; /* or NULL: the stand-in is instead for QEMU, which does this wrong */
};

/* As for an instruction that only herd7 has. Its stand-in is in every variant. */
static inline bool demand_is_never_met(struct demand demand)
{
    return demand.stand_in && !demand.extensions && !demand.qemu_fault;
}

/* The names that Debian gives to an ISA's tools. */
struct tool_names {
    const char *triplet;  /* in front of "-as", "-ld" and "-gcc" */
    const char *packaged; /* after "binutils-" and "gcc-" */
    const char *debian;   /* between "libc6-dev-" and "-cross" */
    const char *emulator;
    const char *const *assembler_flags; /* ending with NULL */
};

struct arch {
    const char *name;
    const char *aliases; /* other names for --target, in lower case, each followed by a blank */
    const char *default_model;
    const char *default_mapping;        /* of an ISA: the shipped one by which `bench` lowers C */
    const struct event_set *event_sets; /* indexed by the bits of a uop's tags */
    size_t event_set_count;
    uint32_t halving_tags; /* such an access has two cells, under a model that names its set */
    bool is_language;      /* not an ISA: it is in `arch_dialects`, but not in `arch_all` */
    bool mixes_sizes;      /* its models cover accesses that overlap in part */
    bool forwards_atomics; /* a read may take its thread's atomic write before others see it */

    struct tool_names tools;
    unsigned elf_machine;
    const char *comment;  /* starts a comment in assembly */
    const char *preamble; /* directives for the top of a listing, or NULL */
    /*
     * Emits the body of a thread_function, for a set of enum variant (arch/batch.h). Local labels
     * start with ".L" and `symbol`. A label of the test's, before instruction n, ends in "_at<n>".
     */
    bool (*emit_thread)(struct listing *listing, const struct test *test, size_t thread,
                        unsigned variant, const char *symbol, struct diag *diag);
    const struct printer *printer; /* a language has this instead */

    const char *const *extensions; /* the optional ones that tests or the harness may need */
    size_t extension_count;
    /* NULL if there are none. The strings live in the arena. */
    struct demand (*demand_of)(struct arena *arena, const struct thread *thread, size_t index);

    const struct coder *coder;
    const struct weakener *weakener;
    const struct phrasebook *phrasebook;
    const struct strengthener *strengthener;
    const struct tearing *tearing;
    const struct readback_rules *readback;
};

/* Both end with NULL. The dialects are for litmus_read. */
extern const struct arch *const arch_all[];
extern const struct dialect *const arch_dialects[];

/* By its name or an alias, in either case; or NULL. */
const struct arch *arch_find(const char *name);
const struct arch *arch_or_language_find(const char *name);

/* The ISA that this program was compiled for. */
const struct arch *arch_host(void);

/* The ISA that tests of this ISA or language run on. The user's `target` may be NULL. */
static inline const struct arch *arch_to_run(const struct arch *arch, const struct arch *target)
{
    return arch && !arch->is_language ? arch : target ? target : arch_host();
}

struct demand arch_demand(struct arena *arena, const struct test *test, size_t thread,
                          size_t index);

#endif
