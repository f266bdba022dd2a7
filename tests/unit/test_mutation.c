/* Shipped files with random damage: each must be read, or refused with a message, and never crash.
 */
#include "tests/unit/unit.h"

#include "core/random.h"
#include "generator/assembly.h"

#include <string.h>

enum {
    MUTANTS_PER_FILE = 250
};

static const struct check_limits limits = {.seconds = 1, .unroll = 2};

static const char *mutate(struct random *random, const char *text)
{
    static const char signs[] = "(){}[]|;:,=*~\"\\/$%&+-. \n019Pxr";
    for (unsigned edits = 1 + random_below(random, 3); edits > 0; edits--) {
        unsigned length = (unsigned)strlen(text), at = random_below(random, length + 1);
        unsigned cut = random_percent(random, 3) ? length : random_below(random, 4);
        bool borrows = random_percent(random, 40);
        const char *insert = borrows ? text + random_below(random, length)
                                     : signs + random_below(random, sizeof signs - 1);
        text = arena_printf(&scratch, "%.*s%.*s%s", (int)at, text,
                            (int)random_below(random, borrows ? 20 : 2), insert,
                            text + (at + cut < length ? at + cut : length));
    }
    return text;
}

static bool use_test(const char *text, struct diag *diag)
{
    const struct test *test = try_test(text, diag);
    if (!test)
        return false;
    model_check(&scratch, model_of("tso"), test, &limits);
    struct listing listing = assembly_start(&scratch, test->dialect->arch);
    return assembly_add_test(&listing, test, 0, diag);
}

static bool use_model(const char *text, struct diag *diag)
{
    const struct model *model = try_model(text, diag);
    if (model)
        model_check(&scratch, model,
                    test_of("X86_64 t {} P0 | P1; incl (x) | lock incl (x); locations [x]"),
                    &limits);
    return model != NULL;
}

static void damaged_files_are_read_or_refused(void)
{
    struct random random = {6};
    unsigned read = 0, refused = 0;
    for (const struct shipped_file *file = shipped_files; file->path; file++) {
        for (unsigned i = 0; i < MUTANTS_PER_FILE; i++) {
            struct diag diag = {0};
            const char *text = mutate(&random, file->text);
            bool usable =
                strstr(file->path, ".cat") ? use_model(text, &diag) : use_test(text, &diag);
            EXPECT(usable ? diag.kind == DIAG_NONE : diag.message[0] && diag.file[0]);
            *(usable ? &read : &refused) += 1;
            arena_release(&scratch);
        }
    }
    EXPECT(read > 1000 && refused > 1000);
}

void mutation_tests(void)
{
    RUN(damaged_files_are_read_or_refused);
}
