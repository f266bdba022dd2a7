/* The table of targets, and what they share. */
#include "tests/fuzz/fuzz.h"

#include "core/litmus.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* `litmus` and `c` differ in their seeds and dictionaries: a test's first word picks its reader. */
static const struct fuzz_target targets[] = {
    {"litmus", fuzz_litmus},   {"c", fuzz_litmus},    {"cat", fuzz_cat},
    {"mapping", fuzz_mapping}, {"log", fuzz_log},     {"results", fuzz_results},
    {"profile", fuzz_profile}, {"cycle", fuzz_cycle}, {"assembly", fuzz_assembly},
    {"words", fuzz_words},
};

const struct check_limits fuzz_limits = {.seconds = 0.002, .unroll = 2};

const struct fuzz_target *fuzz_find(const char *name)
{
    for (size_t i = 0; name && i < COUNT_OF(targets); i++)
        if (strcmp(targets[i].name, name) == 0)
            return &targets[i];
    fprintf(stderr, "unknown target '%s'; one of:", or_empty(name));
    for (size_t i = 0; i < COUNT_OF(targets); i++)
        fprintf(stderr, " %s", targets[i].name);
    fputs("\n", stderr);
    exit(2);
}

void fuzz_run(const struct fuzz_target *target, const char *bytes, size_t size)
{
    struct arena arena = {0};
    fuzz_open_files(bytes, size);
    target->run(&arena);
    fuzz_close_files();
    arena_release(&arena);
}

void fuzz_require(bool holds, const char *file, int line, const char *what)
{
    if (holds)
        return;
    fprintf(stderr, "%s:%d: expected %s\n", file, line, what);
    abort();
}

bool fuzz_is_read(bool succeeded, const struct diag *diag)
{
    FUZZ_REQUIRE(succeeded ? diag->kind == DIAG_NONE : diag->kind != DIAG_NONE && diag->message[0]);
    return succeeded;
}

const struct test *fuzz_test_of(struct arena *arena, const char *text)
{
    struct diag diag = {0};
    const struct source *source = source_decode(arena, "t", text, strlen(text), &diag);
    const struct test *test = litmus_read(arena, source, arch_dialects, &diag);
    FUZZ_REQUIRE(test);
    return test;
}
