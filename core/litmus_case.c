/*
 * Letter case counts in the name of a location, and no location needs declaring. So `exists (X=1)`
 * below a program that writes x would quietly ask about a location of its own.
 */
#include "core/litmus_reader.h"

#include <strings.h>

static bool is_address_of(struct operand operand, size_t location)
{
    return !operand.is_register && operand.constant.kind == VALUE_ADDRESS &&
           operand.constant.location == location;
}

/* An instruction that has no uops may use any. */
static bool may_be_used(const struct test *test, size_t location)
{
    for (const struct thread *t = test->threads; t < test->threads + test->thread_count; t++) {
        for (size_t i = 0; i < t->instruction_count; i++) {
            const struct instruction *it = &t->instructions[i];
            for (size_t u = 0; u < it->uop_count; u++)
                if (is_address_of(it->uops[u].a, location) ||
                    is_address_of(it->uops[u].b, location))
                    return true;
        }
    }
    return test->locations[location].address_taken || test_unmodelled(test);
}

/* Two that the initial state both names are meant to be two. */
void check_letter_case(struct reader *reader)
{
    const struct test *test = reader->test;
    for (size_t i = 0; i < test->location_count && !test->program; i++) {
        for (size_t j = 0; j < test->location_count && !scan_failed(&reader->scan); j++) {
            const char *name = test->locations[i].name, *other = test->locations[j].name;
            if (i != j && reader->location_named_at[i] && strcasecmp(name, other) == 0 &&
                (i >= reader->declared_count || j >= reader->declared_count) &&
                !may_be_used(test, i) && may_be_used(test, j))
                scan_fail(&reader->scan, reader->location_named_at[i],
                          "the program uses '%s' and never '%s': letter case counts in the name "
                          "of a location",
                          other, name);
        }
    }
}
