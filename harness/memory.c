#include "harness/memory.h"

#include "arch/host.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>

/*
 * Between 1 and 2 GiB, as core/value.c assumes: 32-bit tests keep addresses in 32-bit registers.
 * The number is one that no test would use as a constant, and suits pages of up to 64 KiB.
 */
#define MEMORY_ADDRESS ((uintptr_t)0x6b3d0000)

enum {
    MEMORY_BYTES = 4 << 20,
    DISPLACER_BYTES = 256 << 10, /* more than any first-level cache */
    GUARD_BYTES = 1 << 16,       /* on either side, so that a stray access faults */
    WIDEST_STRIDE = 2 * HOST_LINE_BYTES,
    SERIES_GAP = 3 * WIDEST_STRIDE, /* keeps series apart in prefetchers and in cache sets */
};

static size_t round_up(size_t bytes, size_t unit)
{
    return (bytes + unit - 1) / unit * unit;
}

static size_t alignment_of(size_t footprint)
{
    return footprint < HOST_LINE_BYTES ? footprint : HOST_LINE_BYTES;
}

/*
 * A spare byte tells the end of a location from the start of the next. An instruction that we do
 * not know may access a whole line.
 */
static size_t footprint_of(const struct test *test, const struct location *location)
{
    size_t bytes = location_size(location) + location->address_taken;
    if (bytes >= HOST_LINE_BYTES || test_unmodelled(test))
        return round_up(bytes, HOST_LINE_BYTES);
    size_t footprint = 1;
    while (footprint < bytes)
        footprint *= 2;
    return footprint;
}

bool memory_map(struct memory *memory, const struct test *test, bool can_flush, struct diag *diag)
{
    *memory = (struct memory){.test = test, .size = MEMORY_BYTES};
    size_t instance_bytes = (test->thread_count + 1) * WIDEST_STRIDE;
    for (size_t i = 0; i < test->location_count; i++) {
        memory->footprints[i] = footprint_of(test, &test->locations[i]);
        instance_bytes += round_up(memory->footprints[i], WIDEST_STRIDE);
    }
    size_t gaps = (size_t)(MAX_LOCATIONS + MAX_THREADS) * (SERIES_GAP + WIDEST_STRIDE);
    memory->capacity = (MEMORY_BYTES - DISPLACER_BYTES - gaps) / instance_bytes;

    unsigned char *wanted = (unsigned char *)MEMORY_ADDRESS;
    memory->start = wanted + GUARD_BYTES;
    errno = EEXIST; /* an old kernel or an emulator gives another address instead of failing */
    if (mmap(wanted, MEMORY_BYTES + 2 * GUARD_BYTES, PROT_NONE,
             MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED_NOREPLACE, -1, 0) != wanted ||
        mprotect(memory->start, MEMORY_BYTES, PROT_READ | PROT_WRITE) != 0)
        return diag_set(diag, DIAG_UNDECIDED, "cannot map the test's memory below 2 GiB: %s",
                        strerror(errno));
    /* Written, since pages that were only ever read are all one page. */
    if (!can_flush)
        memory->displacer =
            memset(memory->start + MEMORY_BYTES - DISPLACER_BYTES, 1, DISPLACER_BYTES);
    return true;
}

void memory_unmap(const struct memory *memory)
{
    munmap(memory->start - GUARD_BYTES, memory->size + 2 * GUARD_BYTES);
}

static struct series next_series(const struct memory *memory, struct layout *layout, size_t count,
                                 size_t footprint, enum spacing spacing)
{
    size_t stride = spacing == SPACING_PACKED
                        ? footprint
                        : round_up(footprint, (size_t)spacing * HOST_LINE_BYTES);
    struct series series = {(uintptr_t)memory->start + layout->extent, stride};
    layout->extent += round_up(count * stride, WIDEST_STRIDE) + SERIES_GAP;
    return series;
}

static void interleave(const struct memory *memory, const struct plan *plan, struct layout *layout)
{
    size_t count = memory->test->location_count, bytes = 0, widest = 1;
    for (size_t i = 0; i < count; i++) {
        size_t alignment = alignment_of(memory->footprints[i]);
        layout->locations[i].base = round_up(bytes, alignment);
        bytes = layout->locations[i].base + memory->footprints[i];
        widest = alignment > widest ? alignment : widest;
    }
    struct series all = next_series(memory, layout, plan->count, round_up(bytes, widest),
                                    plan->locations[0].spacing);
    for (size_t i = 0; i < count; i++)
        layout->locations[i] = (struct series){all.base + layout->locations[i].base, all.stride};
}

void memory_lay_out(const struct memory *memory, const struct plan *plan, struct layout *layout)
{
    const struct test *test = memory->test;
    layout->extent = 0;
    if (plan->interleaved)
        interleave(memory, plan, layout);
    for (size_t i = 0; i < test->location_count && !plan->interleaved; i++)
        layout->locations[i] = next_series(memory, layout, plan->count, memory->footprints[i],
                                           plan->locations[i].spacing);
    for (size_t t = 0; t < test->thread_count; t++) {
        const struct thread_plan *thread = &plan->threads[t];
        layout->decoys[t] = thread->has_decoy ? next_series(memory, layout, plan->count,
                                                            sizeof(uint64_t), thread->decoy.spacing)
                                              : (struct series){0, 0};
    }
}

/* Inlined for each size, so that the copy is one store. `value` is a series for an address. */
static inline void fill_sized(struct series where, struct series value, size_t size, size_t count)
{
    for (size_t n = 0; n < count; n++) {
        uint64_t bits = value.base + n * value.stride;
        memcpy(series_at(where, n), &bits, size);
    }
}

static void fill(struct series where, struct series value, size_t size, size_t count)
{
    if (where.stride == size && !value.base)
        memset(series_at(where, 0), 0, count * size);
    else if (size == 8)
        fill_sized(where, value, 8, count);
    else if (size == 4)
        fill_sized(where, value, 4, count);
    else
        fill_sized(where, value, size, count);
}

static void reset_location(const struct location *location, struct series where,
                           const struct layout *layout, size_t count)
{
    for (unsigned i = 0; i < location->length; i++, where.base += location->type.size) {
        struct value initial = location->initial[i];
        struct series value = {0, 0};
        if (initial.kind == VALUE_ADDRESS)
            value = layout->locations[initial.location];
        value.base += initial.kind == VALUE_CODE
                          ? layout->code[initial.location]->labels[initial.bits]
                          : initial.bits;
        fill(where, value, location->type.size, count);
    }
}

/* Returns whether the lines are to leave the caches. */
static bool cool(const struct memory *memory, struct memory_plan plan, struct series series,
                 size_t count)
{
    for (size_t at = 0;
         plan.warmth == WARM_NOWHERE && !memory->displacer && at < count * series.stride;
         at += HOST_LINE_BYTES)
        host_flush(series_at(series, 0) + at);
    return plan.warmth == WARM_NOWHERE;
}

/* The fence is not for correctness: it only has the flushes done before the batch starts. */
static void finish_cooling(const struct memory *memory)
{
    for (size_t at = 0; memory->displacer && at < DISPLACER_BYTES; at += HOST_LINE_BYTES)
        (void)memory->displacer[at];
    host_fence();
}

void memory_reset(const struct memory *memory, const struct plan *plan, const struct layout *layout,
                  size_t worker)
{
    const struct test *test = memory->test;
    bool cools = false;
    for (size_t i = 0; i < test->location_count; i++) {
        if (plan->locations[i].owner != worker)
            continue;
        reset_location(&test->locations[i], layout->locations[i], layout, plan->count);
        cools |= cool(memory, plan->locations[i], layout->locations[i], plan->count);
    }
    for (size_t t = 0; t < test->thread_count; t++) {
        const struct thread_plan *thread = &plan->threads[t];
        if (!thread->has_decoy || thread->decoy.owner != worker)
            continue;
        fill(layout->decoys[t], (struct series){0, 0}, sizeof(uint64_t), plan->count);
        cools |= cool(memory, thread->decoy, layout->decoys[t], plan->count);
    }
    if (cools)
        finish_cooling(memory);
}

bool memory_needs_warming(const struct memory *memory, const struct plan *plan)
{
    for (size_t i = 0; i < memory->test->location_count; i++)
        if (plan->locations[i].warmth == WARM_EVERYWHERE)
            return true;
    return false;
}

void memory_warm(const struct memory *memory, const struct plan *plan, const struct layout *layout)
{
    for (size_t i = 0; i < memory->test->location_count; i++) {
        if (plan->locations[i].warmth != WARM_EVERYWHERE)
            continue;
        const volatile unsigned char *bytes = series_at(layout->locations[i], 0);
        for (size_t at = 0; at < plan->count * layout->locations[i].stride; at += HOST_LINE_BYTES)
            (void)bytes[at];
    }
}

void memory_prefetch(const struct memory *memory, const struct layout *layout, size_t first,
                     size_t end)
{
    for (size_t i = 0; i < memory->test->location_count; i++) {
        struct series series = layout->locations[i];
        size_t step = series.stride > HOST_LINE_BYTES ? series.stride : HOST_LINE_BYTES;
        for (const unsigned char *at = series_at(series, first); at < series_at(series, end);
             at += step)
            host_prefetch(at);
    }
}
