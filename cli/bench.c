#include "cli/cli.h"

enum exit_code command_bench(struct arena *arena, const struct options *options)
{
    (void)arena;
    (void)options;
    return EXIT_UNDECIDED;
}
