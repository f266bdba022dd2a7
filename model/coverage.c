#include "model/coverage.h"

#include <string.h>

static bool covers_instruction(struct survey *survey, const struct instruction *instruction)
{
    const struct model *model = survey->model;
    if (instruction->unmodelled)
        return survey_give_up(survey, instruction,
                              instruction->unknown_mnemonic
                                  ? "unknown mnemonic '%.*s': no model covers this instruction"
                                  : "no model covers this form of '%.*s'",
                              instruction->mnemonic.length, instruction->mnemonic.start);
    for (size_t i = 0; i < instruction->uop_count; i++) {
        for (uint32_t tags = instruction->uops[i].tags & ~model->tags_read; tags;
             tags &= tags - 1) {
            const struct event_set *set = &model->arch->event_sets[__builtin_ctz(tags)];
            if (set->needs_modelling)
                return survey_give_up(
                    survey, instruction,
                    "model '%s' does not cover %s such as '%.*s': no axiom uses the "
                    "set %s",
                    model->name, set->needs_modelling, instruction->mnemonic.length,
                    instruction->mnemonic.start, set->name);
        }
    }
    return true;
}

/* A variant in a test's header changes what its instructions mean, so it cannot be passed over. */
static bool covers_variants(struct survey *survey)
{
    struct variants given = survey->model->variants;
    struct span asked = survey->test->variants;
    for (const char *at = asked.start;
         asked.length && (at += strspn(at, ", \t")) < asked.start + asked.length;) {
        struct span name = {at, (int)strcspn(at, ", \t\n")};
        bool is_on = span_is_nocase(name, "mixed");
        for (size_t i = 0; i < given.count; i++)
            is_on |= span_is_nocase(name, given.names[i]);
        if (!is_on)
            return diag_at(survey->incomplete, DIAG_UNDECIDED, survey->test->source, at,
                           "this test asks for the variant '%.*s', which is not on (--variant)",
                           name.length, at);
        at += name.length;
    }
    return true;
}

bool model_covers_test(struct survey *survey)
{
    for (size_t t = 0; t < survey->test->thread_count; t++) {
        const struct thread *thread = &survey->test->threads[t];
        for (size_t i = 0; i < thread->instruction_count; i++)
            if (!covers_instruction(survey, &thread->instructions[i]))
                return false;
    }
    return covers_variants(survey);
}
