/* `ordeal emit`: prints the code that `run` would build for each test. */
#include "cli/inputs.h"
#include "cli/terminal.h"
#include "generator/build.h"

static enum exit_code emit_test(struct arena *arena, const struct input *input,
                                const struct arch *target, size_t number)
{
    struct diag fault = {0};
    const struct test *test = input_read_for(arena, input, target, &fault);
    if (!test || !build_vet(test, &fault))
        return print_diag(&fault);
    struct listing listing = build_start_listing(arena, test->dialect->arch);
    if (!build_add_test(&listing, test, number, &fault))
        return print_diag(&fault);
    return print_results(&listing.text) ? EXIT_DONE : EXIT_BAD_INPUT;
}

enum exit_code command_emit(struct arena *arena, const struct options *options)
{
    struct inputs inputs = inputs_expand(arena, options);
    enum exit_code code = EXIT_DONE;
    for (size_t i = 0; i < inputs.count && !ferror(stdout); i++) {
        struct arena own = {0};
        code = worse_exit_code(code, emit_test(&own, &inputs.items[i], options->target, i));
        arena_release(&own);
    }
    return code;
}
