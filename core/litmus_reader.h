/* Private to the .litmus reader, which has a file for each section of a test. */
#ifndef ORDEAL_CORE_LITMUS_READER_H
#define ORDEAL_CORE_LITMUS_READER_H

#include "core/condition.h"

struct reader {
    struct scanner scan;
    struct arena *arena;
    struct test *test;
    const struct dialect *const *dialects;
    /* Until the table of threads is read: where each thread's registers were first named. */
    const char *thread_named_at[MAX_THREADS];
    bool has_program;
    size_t mentions; /* in the section being read */
    /* Where the initial state or the final section first named each location, or NULL. */
    const char *location_named_at[MAX_LOCATIONS];
    size_t declared_count; /* of the locations, which come first */
};

/* A register or a location, as the initial state and the condition name them. */
struct place {
    const char *at;
    bool is_register, is_indexed, is_member; /* `index` is that of the element or the member */
    unsigned thread, reg, size;              /* `size` is what the register's name covers */
    unsigned location;
    uint64_t index;
};

void read_header(struct reader *reader);
void read_metadata(struct reader *reader);
void read_initial_state(struct reader *reader);
void read_program(struct reader *reader);
void read_final_section(struct reader *reader, const struct source *outcome /* or NULL */);

/* The first line that is plainly a header, even behind a mail's '>' or a line number; or NULL. */
const char *find_bare_header(const char *text, const struct dialect *const *dialects);

/* Fails if a location that the program never uses is another in all but letter case. */
void check_letter_case(struct reader *reader);

/* Whether what comes next is one of the clauses that follow the program. */
bool at_final_section(struct scanner scan);

bool at_register(struct scanner scan);
bool read_place(struct reader *reader, struct place *place);
struct value read_value(struct reader *reader);

/* Accepts "P3" or "3". */
bool read_thread_name(struct scanner *scan, uint64_t *number);

/* Gives a type to whatever was not declared, and works out which registers are live. */
void infer_types(struct test *test, struct arena *arena);
void compute_liveness(struct test *test, struct arena *arena);

#endif
