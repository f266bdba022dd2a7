/* The `ordeal` command: the only code that joins the other folders, prints or exits. */
#ifndef ORDEAL_CLI_CLI_H
#define ORDEAL_CLI_CLI_H

#include "core/observed.h"

#define ORDEAL_VERSION "0.1.0"

/* Where several apply, the lowest one above 0 wins. */
enum exit_code {
    EXIT_DONE,
    EXIT_FINDING,
    EXIT_BAD_INPUT,
    EXIT_UNDECIDED
};

enum format {
    FORMAT_TEXT,
    FORMAT_JSON,
    FORMAT_LITMUS7,
    FORMAT_HERD
};

enum command_bit {
    FOR_RUN = 1,
    FOR_CHECK = 2,
    FOR_EMIT = 4
};

struct options {
    const char **tests;
    size_t test_count;
    const char *model, *cpus, *output; /* or NULL */
    enum format format;
    struct run_settings settings;
    bool has_seed;
    double budget, timeout;
    unsigned unroll;
    bool wants_help;
};

struct command {
    const char *name;
    enum command_bit bit;
    const char *usage, *purpose, *examples;
    enum exit_code (*run)(struct arena *arena, const struct options *options);
};

/* options.c */
bool options_parse(struct arena *arena, const struct command *command, char *const *arguments,
                   struct options *options, struct diag *diag);
void options_print_help(const struct command *command);

enum exit_code command_run(struct arena *arena, const struct options *options);
enum exit_code command_check(struct arena *arena, const struct options *options);
enum exit_code command_emit(struct arena *arena, const struct options *options);

#endif
