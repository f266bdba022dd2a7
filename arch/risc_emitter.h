/*
 * Emission for the load-store ISAs. risc_emit.c writes a thread's loop over instances from a table
 * of the ISA's spellings; the ISA writes only the test's own instructions.
 */
#ifndef ORDEAL_ARCH_RISC_EMITTER_H
#define ORDEAL_ARCH_RISC_EMITTER_H

#include "arch/batch.h"
#include "arch/risc.h"

struct risc_emitter;

/*
 * In a template, $d, $a and $b are numbers of registers, $n is a number, $l a label, and $f the
 * harness's condition field. ';' separates instructions. None may change the test's flags.
 */
struct risc_fields {
    unsigned d, a, b;
    int64_t n;
    const char *l;
};

#define FIELDS(...) ((struct risc_fields){__VA_ARGS__})

/* Registers of one kind that a function must preserve. */
struct risc_bank {
    const char *save, *restore; /* of register $d, at $n bytes past $a; $b is free */
    uint32_t members;
    unsigned bytes;
};

struct risc_spelling {
    /* The registers that may be given out, the least delicate first. */
    const unsigned *choices;
    size_t choice_count;
    register_set general;  /* with the stack pointer, without a zero register */
    register_set renamed;  /* the ABI's own: where a test names one, another stands in */
    unsigned argument;     /* holds a function's first */
    unsigned link;         /* the register of a return address */
    struct risc_bank kept; /* the general ones */
    /* Saved only for an instruction that we do not know; ending with an empty one. */
    const struct risc_bank *other_banks;
    /* Or NULL. These save and restore the rest in two words at $n bytes past $a; $d is free. */
    const char *enter, *leave;

    const char *load, *store, *store_byte;              /* $d, at $n bytes past $a */
    const char *add, *subtract, *multiply;              /* $d = $a and $b */
    const char *add_number, *shift_left;                /* $d = $a and $n */
    const char *move;                                   /* $d = $a */
    const char *jump, *jump_if_zero, *jump_unless_zero; /* to $l, by $a */
    const char *load_label;        /* $d = $l; NULL if no instruction names a label so */
    const char *finish;            /* returns from the function */
    const char *clear_flags;       /* or NULL: all state but the general registers; $d is free */
    const char *clear_reservation; /* it may store to the address in $a */

    void (*constant)(struct risc_emitter *emitter, unsigned reg, uint64_t value);
    /* Writes the operand for a machine's register, of `size` bytes. */
    void (*name_register)(struct text *out, unsigned reg, unsigned size);
    /* Or NULL. Sets `field` or `pairs`, and adds to `used` what the shared code cannot see. */
    bool (*prepare)(struct risc_emitter *emitter, struct diag *diag);
    /* One that is modelled, or one that is not, which goes to risc_emit_unknown in the end. */
    void (*instruction)(struct risc_emitter *emitter, size_t index);
};

struct risc_emitter {
    const struct risc_spelling *isa;
    struct listing *out;
    const struct test *test;
    const struct thread *thread;
    const char *symbol;
    unsigned variant;

    register_set used;  /* by the test, under its own names */
    register_set taken; /* of the machine's */
    unsigned char renaming[MAX_REGISTERS];
    /* The harness's. An instruction may use `scratch`; `counter` counts the turns of loops. */
    unsigned block, instance, scratch, counter;
    unsigned field;
    unsigned char addresses[MAX_LOCATIONS]; /* a register that holds each, or 0 */
    unsigned pairs[2]; /* the first of each, for an instruction that takes adjacent registers */
};

/* One of the test's instructions, with the machine's registers. */
struct risc_draft {
    struct risc_emitter *emitter;
    size_t index;
    const char *name; /* its row's */
    unsigned suffix;
    struct risc_argument arguments[RISC_MAX_ARGUMENTS];
    size_t count;
};

/* risc_allocate.c: fills the second half of an emitter. */
bool risc_allocate(struct risc_emitter *emitter, struct diag *diag);

/* The location or the label whose address an instruction names; else a number. */
struct value risc_named_value(const struct instruction *instruction);

/* risc_emit.c: an ISA's emit_thread, given the first half of an emitter. */
bool risc_emit_thread(struct risc_emitter emitter, struct diag *diag);

void risc_put(struct risc_emitter *emitter, const char *template, struct risc_fields fields);

/* `to` = `from` + a number of any size. `free` is a register that differs from `from`. */
void risc_put_sum(struct risc_emitter *emitter, unsigned to, unsigned from, uint64_t number,
                  unsigned free);

/* One line that is the test's own instruction, or a part of it. */
void risc_put_test(struct risc_emitter *emitter, size_t index, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* The label before an instruction; and where one that jumps is to go, which may be a counter. */
const char *risc_label_at(const struct risc_emitter *emitter, size_t index);
const char *risc_jump_label(const struct risc_emitter *emitter, size_t index);

/* Before an indirect jump: counts it as a turn; and ends the thread if `link` is set and holds 0.
 */
void risc_guard_jump(struct risc_emitter *emitter, const unsigned *link);

/* Puts in a register the address of the location or the label that an instruction names. */
void risc_put_named(struct risc_emitter *emitter, size_t index, unsigned reg);

/* Copies an instruction's arguments, with the machine's registers for the test's. */
void risc_rename_arguments(const struct risc_emitter *emitter, size_t index,
                           struct risc_argument *arguments);

/* The mnemonic, in lower case. */
const char *risc_mnemonic_of(const struct risc_emitter *emitter, size_t index);

/* risc_unknown.c: an instruction without semantics goes out as written, registers aside. */
register_set risc_registers_named(const struct risc_emitter *emitter, size_t index);
void risc_emit_unknown(struct risc_emitter *emitter, size_t index);

static inline const struct risc_instruction *risc_at(const struct thread *thread, size_t index)
{
    return thread->instructions[index].detail;
}

/* The machine's register for one that the test names. */
static inline unsigned risc_renamed(const struct risc_emitter *emitter, unsigned reg)
{
    return emitter->renaming[reg];
}

static inline bool risc_fits_signed(uint64_t number, unsigned bits)
{
    return number + ((uint64_t)1 << (bits - 1)) < (uint64_t)1 << bits;
}

#endif
