/* What an A64 instruction needs of a CPU, and what QEMU needs added to it. */
#include "arch/aarch64/emitter.h"
#include "arch/aarch64/semantics.h"

#include <string.h>

/* The read-modify-writes are not among these. QEMU runs them as the host's, which order all. */
static bool is_access_with(const struct thread *thread, size_t index,
                           void (*lower)(struct risc_lowering *), enum a64_tag tag)
{
    const struct risc_mnemonic *row = risc_at(thread, index)->mnemonic;
    return !thread->instructions[index].unmodelled && row->lower == lower && (row->variant & tag);
}

/* QEMU fences before a release and after an acquire, which leaves the two unordered. */
bool a64_needs_fence_on_qemu(const struct thread *thread, size_t index)
{
    if (!is_access_with(thread, index, a64_lower_store, A64_TAG_RELEASE))
        return false;
    for (size_t i = thread_has_loop(thread) ? 0 : index; i < thread->instruction_count; i++)
        if (is_access_with(thread, i, a64_lower_load, A64_TAG_ACQUIRE))
            return true;
    return false;
}

static uint32_t extension_of(const struct risc_mnemonic *row)
{
    bool is_access = row->lower == a64_lower_load || row->lower == a64_lower_store;
    if (row->lower == a64_lower_atomic || row->lower == a64_lower_compare_and_swap)
        return A64_LSE;
    if (is_access && (row->variant & A64_ORDERED))
        return A64_RCPC3;
    if (strcmp(row->name, "ldapur") == 0 || strcmp(row->name, "stlur") == 0)
        return A64_RCPC2;
    return strcmp(row->name, "ldapr") == 0 ? A64_RCPC : 0;
}

struct demand a64_demand_of(struct arena *arena, const struct thread *thread, size_t index)
{
    if (thread->instructions[index].unknown_mnemonic)
        return (struct demand){0};
    const struct risc_mnemonic *row = risc_at(thread, index)->mnemonic;
    if (!a64_needs_fence_on_qemu(thread, index))
        return (struct demand){.extensions = extension_of(row)};
    return (struct demand){extension_of(row), arena_printf(arena, "%s; " A64_QEMU_FENCE, row->name),
                           "QEMU wrongly lets a later load-acquire pass it"};
}
