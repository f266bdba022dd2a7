/*
 * Fuzz targets: one function for each parser, which takes any bytes and must return. Form feeds
 * split an input into parts, which the code under test finds as the files "0", "1" and so on. It
 * can read no other file but the shipped ones, and runs no tool.
 */
#ifndef ORDEAL_TESTS_FUZZ_FUZZ_H
#define ORDEAL_TESTS_FUZZ_FUZZ_H

#include "model/check.h"

struct fuzz_target {
    const char *name;
    void (*run)(struct arena *arena);
};

/* targets.c. An unknown name ends the program. */
const struct fuzz_target *fuzz_find(const char *name);
void fuzz_run(const struct fuzz_target *target, const char *bytes, size_t size);

/* Aborts, which is what a fuzzer looks for, unless it holds. */
#define FUZZ_REQUIRE(condition) fuzz_require(condition, __FILE__, __LINE__, #condition)
void fuzz_require(bool holds, const char *file, int line, const char *what);

/* A reader either succeeds with no fault, or fails with a message. Returns `succeeded`. */
bool fuzz_is_read(bool succeeded, const struct diag *diag);

/* Of a text that must be right. */
const struct test *fuzz_test_of(struct arena *arena, const char *text);

extern const struct check_limits fuzz_limits;

/* files.c. Between the two calls, the parts of these bytes are the only files. */
void fuzz_open_files(const char *bytes, size_t size);
void fuzz_close_files(void);

/* A part as it is, up to any NUL; "" if there is none. */
char *fuzz_part(struct arena *arena, size_t index);

/* A part as a file. NULL if it is missing, or is no text. */
const struct source *fuzz_source(struct arena *arena, size_t index);

/* The part that every compiler answers with. */
enum {
    FUZZ_ASSEMBLY_PART = 2
};

/* tests.c */
void fuzz_litmus(struct arena *arena);
void fuzz_cat(struct arena *arena);

/* generators.c */
void fuzz_mapping(struct arena *arena);
void fuzz_cycle(struct arena *arena);
void fuzz_assembly(struct arena *arena);

/* records.c */
void fuzz_log(struct arena *arena);
void fuzz_results(struct arena *arena);
void fuzz_profile(struct arena *arena);

/* words.c */
void fuzz_words(struct arena *arena);

#endif
