/*
 * A test in C, read and typed. docs/c.md has the dialect. Whatever a source leaves implicit is
 * spelt out here: every conversion is a node, every spelling of an atomic operation is a C_CALL,
 * and a declaration is an assignment to a variable of the whole thread.
 *
 * It all lives in the test's arena. The model runs the uops that lower.c makes of it.
 */
#ifndef ORDEAL_ARCH_C_SYNTAX_H
#define ORDEAL_ARCH_C_SYNTAX_H

#include "core/test.h"

enum c_type_kind {
    C_VOID,
    C_INTEGER,
    C_POINTER,
    C_ARRAY,
    C_STRUCT,
    C_MUTEX /* a word of four bytes: 0 if it is free, 1 if it is held */
};

/* `_Atomic` is not among them: as in herd7, only a call makes an access atomic. */
enum c_qualifier {
    C_VOLATILE = 1,
    C_INTERLOCKED = 2 /* the reader turns each access into a call */
};

struct c_type {
    enum c_type_kind kind;
    unsigned size; /* of a scalar, in bytes; c_size knows the others' */
    bool is_signed, is_bool;
    unsigned qualifiers;
    const struct c_type *target; /* of a pointer or an array */
    unsigned length;             /* of an array */
    const struct c_record *record;
};

/* Laid out as the System V ABIs of all four ISAs do. */
struct c_member {
    const char *name; /* NULL for a bit-field that only pads */
    const struct c_type *type;
    unsigned offset; /* in bytes; for a bit-field, of the run of adjacent ones that it is in */
    bool is_bit_field;
    unsigned run_size, bit, width; /* the run's bytes; and the field's place in it, in bits */
};

struct c_record {
    const char *name; /* its tag, or NULL */
    struct c_member *members;
    size_t member_count;
    unsigned size, alignment; /* 0 until it is defined */
};

enum c_order {
    C_RELAXED,
    C_CONSUME,
    C_ACQUIRE,
    C_RELEASE,
    C_ACQ_REL,
    C_SEQ_CST
};

/* Where one takes an object, `a` points at it and `b` is the value to store or combine. */
enum c_operation {
    C_LOAD,
    C_STORE,
    C_EXCHANGE,
    C_FETCH,            /* applies `op`, and gives the old value; a pointer moves by `b` bytes */
    C_COMPARE_EXCHANGE, /* `c` is the place of the expected value, as in C11; gives 1 or 0 */
    C_COMPARE_SWAP,     /* `c` is the expected value; gives the old one */
    C_FENCE,
    C_COMPILER_FENCE,
    C_LOCK,
    C_UNLOCK,
    C_TRYLOCK, /* gives 1 if it took the lock, else 0 */
    C_KILL_DEPENDENCY
};

struct c_call {
    enum c_operation operation;
    enum c_order order, failure_order;
    bool is_weak;
    bool is_fenced; /* IBM's "ordered": seq_cst, and a full fence on each side as well */
};

enum c_operator {
    C_NO_OPERATOR,
    C_ADD,
    C_SUBTRACT,
    C_MULTIPLY,
    C_DIVIDE,
    C_REMAINDER,
    C_SHIFT_LEFT,
    C_SHIFT_RIGHT,
    C_BIT_AND,
    C_BIT_OR,
    C_BIT_XOR,
    C_EQUAL,
    C_UNEQUAL,
    C_LESS,
    C_GREATER,
    C_AT_MOST,
    C_AT_LEAST
};

enum c_expression_kind {
    /* Places. Used as a value, one is read: plainly or as volatile, by its type. */
    C_LOCAL,       /* number `index` of the thread's */
    C_DEREFERENCE, /* *a */
    C_MEMBER,      /* a.member, where a is a place */
    /* Values. */
    C_CONSTANT,  /* `bits`, extended to 64 as its type says */
    C_PARAMETER, /* number `index` of the thread's: the address of a location */
    C_ADDRESS,   /* of the place a, which is in memory; of an array, that of its first element */
    C_CONVERSION,
    /*
     * a `op` b, which are unsequenced and have one type, but for the count of a shift. Adding to
     * or subtracting from a pointer takes a `long` in b, and counts in elements.
     */
    C_BINARY,
    C_CHOICE,   /* a ? b : c; `&&` and `||` are written so */
    C_SEQUENCE, /* a, b */
    C_ASSIGN,   /* a = b, with b of a's type. It gives the value stored */
    /*
     * Reads the place a, and stores b there. In b, C_OLD stands for the value read. It gives the
     * old value if `gives_old`, else the new one.
     */
    C_UPDATE,
    C_OLD,
    C_CALL
};

struct c_expression {
    enum c_expression_kind kind;
    const struct c_type *type;
    struct span text;
    const struct c_expression *a, *b, *c;
    enum c_operator op;
    size_t index;
    uint64_t bits;
    const struct c_member *member;
    struct c_call call;
    bool gives_old;
};

enum c_statement_kind {
    C_BLOCK,    /* `body`, and all that follow it by `next` */
    C_EVALUATE, /* `value` */
    C_IF,       /* `value`, `body`, and `otherwise` or NULL */
    C_WHILE,    /* `value`, `body`, and after each turn `step` or NULL */
    C_DO,       /* `body`, then `value` */
    C_BREAK,
    C_CONTINUE,
    C_RETURN
};

struct c_statement {
    enum c_statement_kind kind;
    struct span text; /* of an `if` or a loop, its head */
    const struct c_expression *value, *step;
    const struct c_statement *body, *otherwise, *next;
};

struct c_parameter {
    const char *name;
    const struct c_type *type; /* a pointer */
    unsigned location;
};

/* Local number n is the thread's register n, and starts as thread->initial[n]. */
struct c_local {
    const char *name;
    const struct c_type *type; /* a scalar */
};

struct c_function {
    struct c_parameter *parameters;
    size_t parameter_count;
    struct c_local *locals;
    size_t local_count;
    const struct c_statement *body;
    bool is_handler, is_host; /* it interrupts another thread; another interrupts it */
};

/* A C test's `program`. */
struct c_program {
    struct c_function *functions;    /* by thread */
    const struct c_record **records; /* those that are defined, each after all that it contains */
    size_t record_count;
};

unsigned c_size(const struct c_type *type);
unsigned c_alignment(const struct c_type *type);

static inline bool c_is_place(const struct c_expression *expression)
{
    return expression->kind <= C_MEMBER;
}

static inline const struct c_member *c_bit_field_of(const struct c_expression *place)
{
    return place->member && place->member->is_bit_field ? place->member : NULL;
}

static inline bool c_is_scalar(const struct c_type *type)
{
    return type->kind == C_INTEGER || type->kind == C_POINTER;
}

#endif
