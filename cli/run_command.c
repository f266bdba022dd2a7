/* `ordeal run`: settles which tests are to run, and with which options. */
#include "cli/run.h"
#include "cli/running.h"

static const double BASIC_SUITE_SECONDS = 10;

static struct options with_defaults(struct options options)
{
    static const char *basic[] = {SHIPPED_PREFIX "basic"};
    if (options.test_count == 0) {
        options.tests = basic;
        options.test_count = 1;
        if (!options_have_limit(&options))
            options.budget = BASIC_SUITE_SECONDS;
    }
    running_complete(&options);
    return options;
}

enum exit_code command_run(struct arena *arena, const struct options *given)
{
    struct options options = with_defaults(*given);
    return run_for(arena, &options, inputs_expand(arena, &options), NULL);
}
