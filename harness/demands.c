#include "harness/demands.h"

#include "arch/arch.h"

#include <string.h>

/* Why the instruction cannot run as written; or NULL. Sets the extension that is `lacking`. */
static const char *obstacle_to(struct arena *arena, struct demand demand,
                               const struct machine *machine, const char **lacking)
{
    uint32_t missing = demand.extensions & ~machine->extensions;
    *lacking = missing ? machine->extension_names[__builtin_ctz(missing)] : NULL;
    if (missing)
        return arena_printf(arena, "this CPU lacks %s", *lacking);
    return demand_is_never_met(demand) ? "no CPU has that instruction" : NULL;
}

static bool meet(struct arena *arena, const struct test *test, size_t thread, size_t index,
                 bool is_exact, struct observed *observed)
{
    struct span text = test->threads[thread].instructions[index].text;
    struct demand demand = arch_demand(arena, test, thread, index);
    const char *lacking, *emulator = observed->machine->emulator;
    const char *reason = obstacle_to(arena, demand, observed->machine, &lacking);
    if (reason && (is_exact || !demand.stand_in || (lacking && demand.qemu_fault)))
        return lacking ? diag_at(&observed->fault, DIAG_UNDECIDED, test->source, text.start,
                                 "this instruction needs the %s extension, which this CPU lacks",
                                 lacking)
                       : diag_at(&observed->fault, DIAG_UNDECIDED, test->source, text.start,
                                 "no CPU has this instruction, and --exact forbids a stronger one");
    if (!reason && !is_exact && emulator && strcmp(emulator, QEMU_NAME) == 0)
        reason = demand.qemu_fault;
    if (reason)
        *ARENA_APPEND(arena, observed->stand_ins, observed->stand_in_count) =
            (struct stand_in){(unsigned)thread,
                              source_line(test->source, text.start),
                              span_copy(arena, text),
                              demand.stand_in,
                              lacking,
                              reason,
                              .is_in_variant = !demand_is_never_met(demand)};
    return true;
}

bool demands_meet(struct arena *arena, const struct test *test, bool is_exact,
                  struct observed *observed)
{
    for (size_t t = 0; t < test->thread_count; t++) {
        for (size_t i = 0; i < test->threads[t].instruction_count; i++) {
            if (!meet(arena, test, t, i, is_exact, observed)) {
                observed->stand_in_count = 0;
                observed->lacks_instruction = true;
                return false;
            }
        }
    }
    return true;
}

bool demands_need_stand_ins(const struct observed *observed, size_t thread)
{
    for (size_t i = 0; i < observed->stand_in_count; i++)
        if (observed->stand_ins[i].thread == thread && observed->stand_ins[i].is_in_variant)
            return true;
    return false;
}
