/*
 * What the load-store ISAs share. An instruction is a mnemonic and a list of arguments; a row of
 * the ISA's table says which lists the mnemonic takes, and which function lowers it to uops.
 */
#ifndef ORDEAL_ARCH_RISC_H
#define ORDEAL_ARCH_RISC_H

#include "arch/arch.h"
#include "arch/lower.h"

enum {
    RISC_MAX_ARGUMENTS = 6,
    RISC_NO_REGISTER = MAX_REGISTERS + MAX_TEMPORARIES,
};

/* The values are the letters of a row's patterns. An ISA may add its own. */
enum risc_kind {
    RISC_REGISTER = 'r',
    RISC_NUMBER = 'i',
    RISC_MEMORY = 'm', /* `number` bytes past `reg` */
    RISC_NAME = 'n',   /* a location, a label or an option */
    RISC_LABEL = 'l',  /* in a pattern: a name that the instruction jumps to */
};

struct risc_argument {
    char kind;
    struct span text; /* its first word, or where it starts */
    unsigned reg, size;
    uint64_t number;
    /* For addresses with a second register, which `modifier` extends and `number` shifts. */
    unsigned index, index_size, modifier;
    bool writes_back;
};

struct risc_lowering;

struct risc_mnemonic {
    const char *name;
    const char *patterns; /* lists of kinds, separated by '|' */
    void (*lower)(struct risc_lowering *lowering);
    unsigned variant;  /* for `lower` */
    unsigned suffixes; /* which of the ISA's suffixes may follow the name */
};

/* An instruction's `detail`. */
struct risc_instruction {
    const struct risc_mnemonic *mnemonic;
    unsigned suffix; /* what its suffixes said, in the ISA's own bits */
    struct risc_argument *arguments;
    size_t count;
};

struct risc_syntax {
    const struct risc_mnemonic *mnemonics;
    size_t mnemonic_count;
    /* Reads what follows a row's name in a mnemonic, in lower case; false if it does not fit. */
    bool (*read_suffix)(const struct risc_mnemonic *row, const char *rest, unsigned *suffix);
    void (*read_argument)(struct cell_reader *cell, struct risc_argument *argument);
    /* Makes an argument one of another kind, if the ISA lets it be written so; or NULL. */
    bool (*convert)(struct risc_argument *argument, char kind);
    const char *other_registers;     /* first letters of the floating-point and vector registers */
    unsigned instruction_bytes;      /* 0 if they differ */
    const char *const *system_calls; /* and other ways into the kernel or an emulator; then NULL */
    const char *signs;               /* what its operands may hold, beyond those of any ISA */
};

struct risc_lowering {
    struct cell_reader *cell;
    struct instruction *instruction;
    const struct risc_argument *arguments;
    size_t count;
    unsigned variant, suffix;
    struct uop_builder uops;
};

void risc_read_instruction(const struct risc_syntax *syntax, struct cell_reader *cell,
                           struct instruction *instruction);

/* The number in a name such as "x12", if it is below `count`. The letter may be in either case. */
bool risc_numbered(struct span name, const char *prefix, unsigned count, unsigned *number);

/* The name's place among words that are in lower case. It may be in either case. */
bool risc_find_word(struct span name, const char *const *words, unsigned count, unsigned *index);

/* Reads a register, a number or a name. */
void risc_read_simple(struct cell_reader *cell, struct risc_argument *argument);

/* The same, or memory written as `offset(base)`. With `bare`, a number may stand for the base. */
void risc_read_displaced(struct cell_reader *cell, struct risc_argument *argument, bool bare);

/* Reports a fault in an argument. */
void risc_reject(struct risc_lowering *lowering, size_t argument, const char *message);

/* A number argument that must be below `limit`. */
unsigned risc_small(struct risc_lowering *lowering, size_t argument, unsigned limit);

/* A register's contents, or a number. */
struct operand risc_register(const struct risc_lowering *lowering, unsigned reg);
struct operand risc_value(const struct risc_lowering *lowering, size_t argument);

/* The address of the location or the label that an argument names. */
struct operand risc_address_of(struct risc_lowering *lowering, size_t argument);

/* How much of a register a write fills, for the types of undeclared registers. */
enum risc_width {
    RISC_NARROW = 1,
    RISC_WIDE = 2,
    RISC_EITHER = RISC_NARROW | RISC_WIDE
};

void risc_write(struct risc_lowering *lowering, unsigned reg, struct operand value,
                enum risc_width width);

/* Puts the address of the next instruction in a register. */
void risc_link(struct risc_lowering *lowering, unsigned reg);

/* A return through a link register that was never set ends the thread. */
void risc_jump(struct risc_lowering *lowering, struct operand target, bool returns);

/* The result of an atomic operation on values of `size` bytes. */
enum risc_update {
    RISC_SWAP,
    RISC_ADD,
    RISC_AND,
    RISC_CLEAR,
    RISC_OR,
    RISC_XOR,
    RISC_MAX,
    RISC_MIN,
    RISC_MAX_UNSIGNED,
    RISC_MIN_UNSIGNED,
};

struct operand risc_update(struct risc_lowering *lowering, enum risc_update update,
                           struct operand old, struct operand given, unsigned size);

/* A value of `size` bytes, rotated by a number of bits that is less than its width. */
struct operand risc_rotate_right(struct risc_lowering *lowering, struct operand value,
                                 struct operand by, unsigned size);

void risc_lower_nothing(struct risc_lowering *lowering);

static inline struct operand risc_alu(struct risc_lowering *lowering, enum alu op, struct operand a,
                                      struct operand b)
{
    return lower_alu(&lowering->uops, op, a, b);
}

static inline struct operand risc_alu_number(struct risc_lowering *lowering, enum alu op,
                                             struct operand a, uint64_t b)
{
    return lower_alu_number(&lowering->uops, op, a, b);
}

/* From `size` bytes to all eight. */
static inline struct operand risc_extend(struct risc_lowering *lowering, struct operand value,
                                         unsigned size, bool is_signed)
{
    return size == 8 ? value
                     : risc_alu_number(lowering, is_signed ? ALU_SIGN_EXTEND : ALU_ZERO_EXTEND,
                                       value, size);
}

static inline struct operand risc_offset(struct risc_lowering *lowering, struct operand address,
                                         uint64_t bytes)
{
    return bytes ? risc_alu_number(lowering, ALU_ADD, address, bytes) : address;
}

#endif
