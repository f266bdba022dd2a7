#include "cli/suite.h"
#include "generator/build.h"

enum exit_code command_check(struct arena *arena, const struct options *options)
{
    struct suite suite;
    if (!suite_start(&suite, arena, options))
        return suite.code;
    while (suite_goes_on(&suite)) {
        struct arena own = {0};
        struct diag fault = {0};
        const struct test *test = input_read(&own, &suite.inputs.items[suite.done], &fault);
        if (test && build_vet(test, &fault))
            suite_report(&suite, &own,
                         record_judge(&own, test, suite_ask_model(&suite, &own, test), NULL));
        else
            suite_report_fault(&suite, &own, &fault);
        arena_release(&own);
    }
    return suite_finish(&suite, false);
}
