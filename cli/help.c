/* What --help prints for a command. */
#include "cli/option_rows.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

void options_print_help(const struct command *command)
{
    bool is_bundle = command->bit & IN_BUNDLES;
    printf("Usage: %s%s %s [OPTIONS]\n%c%s.\n\n", is_bundle ? "" : "ordeal ", command->name,
           command->usage, toupper(command->purpose[0]), command->purpose + 1);
    if (command->bit == FOR_REFINES)
        puts("Each is a .litmus file, or a shipped test such as `basic/SB`.");
    else if (command->bit == FOR_MAPPING)
        puts("M is a shipped mapping or a file; --compiler takes its place. TESTS are in C. With "
             "none,\n`verify` generates them.");
    else if (command->bit & (FOR_PLOT | FOR_REPORT | FOR_MERGE))
        puts("RESULTS are files that -o of run, characterize or bench wrote.");
    else if (!(command->bit & FOR_NO_TESTS))
        puts(is_bundle ? "NAMES pick some of its tests, by name or by path."
                       : "TESTS are .litmus files, folders, @list files, and shipped suites such "
                         "as `basic`.");
    const char *heading = command->bit & FOR_NO_TESTS ? "Options:\n" : "\nOptions:\n";
    for (const struct option_row *row = option_rows; row < option_rows + option_row_count; row++) {
        if (!(row->commands & command->bit))
            continue;
        printf("%s  %s %-*s %s\n", heading, row->name, 18 - (int)strlen(row->name),
               row->placeholder, row->help);
        heading = "";
    }
    printf("\nExamples:\n%s", command->examples);
}
