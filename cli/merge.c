#include "cli/terminal.h"

enum exit_code command_merge(struct arena *arena, const struct options *options)
{
    (void)arena;
    (void)options;
    struct diag fault = {0};
    diag_set(&fault, DIAG_INPUT, "merge is not written yet");
    return print_diag(&fault);
}
