#include "harness/demands.h"

#include "arch/arch.h"

bool demands_meet(struct arena *arena, const struct test *test, struct observed *observed)
{
    const struct machine *machine = observed->machine;
    for (size_t t = 0; t < test->thread_count; t++) {
        for (size_t i = 0; i < test->threads[t].instruction_count; i++) {
            struct span text = test->threads[t].instructions[i].text;
            struct demand demand = arch_demand(arena, test, t, i);
            uint32_t missing = demand.extensions & ~machine->extensions;
            const char *lacking = missing ? machine->extension_names[__builtin_ctz(missing)] : NULL;
            if (missing && !demand.stand_in)
                return diag_at(&observed->fault, DIAG_UNDECIDED, test->source, text.start,
                               "this instruction needs the %s extension, which this CPU lacks",
                               lacking);
            if (demand.stand_in && (missing || !demand.extensions))
                *ARENA_APPEND(arena, observed->stand_ins, observed->stand_in_count) =
                    (struct stand_in){(unsigned)t, source_line(test->source, text.start),
                                      span_copy(arena, text), demand.stand_in, lacking};
        }
    }
    return true;
}

bool demands_need_stand_ins(const struct observed *observed, size_t thread)
{
    for (size_t i = 0; i < observed->stand_in_count; i++)
        if (observed->stand_ins[i].thread == thread && observed->stand_ins[i].lacking)
            return true;
    return false;
}
