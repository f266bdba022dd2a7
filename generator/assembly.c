#include "generator/assembly.h"

#include "arch/batch.h"
#include "core/condition.h"

struct listing assembly_start(struct arena *arena, const struct arch *arch)
{
    struct listing listing = listing_new(arena, arch->comment);
    if (arch->preamble)
        listing_code(&listing, "%s", arch->preamble);
    listing_code(&listing, ".section .note.GNU-stack,\"\",%%progbits");
    return listing;
}

/* The variants that differ for this thread. */
static unsigned variants_of(struct arena *arena, const struct test *test, size_t thread)
{
    for (size_t i = 0; i < test->threads[thread].instruction_count; i++) {
        struct demand demand = arch_demand(arena, test, thread, i);
        if (demand.stand_in && !demand_is_never_met(demand))
            return VARIANT_GAPS | VARIANT_STAND_INS;
    }
    return VARIANT_GAPS;
}

static const char *thread_symbol(struct arena *arena, size_t number, size_t thread,
                                 unsigned variant)
{
    return arena_printf(arena, "test%zu_P%zu%s%s", number, thread,
                        variant & VARIANT_STAND_INS ? "_stronger" : "",
                        variant & VARIANT_GAPS ? "_gaps" : "");
}

static bool add_thread(struct listing *listing, const struct test *test, size_t number,
                       size_t thread, unsigned variant, struct diag *diag)
{
    const char *symbol = thread_symbol(listing->text.arena, number, thread, variant);
    listing_blank(listing);
    listing_comment(listing, "P%zu, with %s%s", thread,
                    variant & VARIANT_GAPS ? "a delay between its instructions"
                                           : "its instructions back to back",
                    variant & VARIANT_STAND_INS ? ", and some in a stronger form" : "");
    listing_code(listing, ".globl %s", symbol);
    listing_code(listing, ".type %s, %%function", symbol);
    listing_code(listing, ".p2align 6");
    listing_label(listing, "%s", symbol);
    return test->dialect->arch->emit_thread(listing, test, thread, variant, symbol, diag);
}

/* A struct thread_code for each function, then a struct thread_variants for each thread. */
static void add_tables(struct listing *listing, const struct test *test, size_t number,
                       const unsigned *differing)
{
    struct arena *arena = listing->text.arena;
    bool has_labels = test_has_label_values(test);
    listing_blank(listing);
    listing_comment(listing, "Where the runner finds these.");
    listing_code(listing, ".data");
    listing_code(listing, ".p2align 3");
    for (size_t t = 0; t < test->thread_count; t++) {
        const struct thread *thread = &test->threads[t];
        for (unsigned variant = 0; variant <= differing[t]; variant++) {
            const char *symbol = thread_symbol(arena, number, t, variant);
            listing_code(listing, ".L%s_code: .quad %s", symbol, symbol);
            for (size_t i = 0; has_labels && i < thread->label_count; i++)
                listing_code(listing, ".quad .L%s_at%zu", symbol, thread->labels[i].target);
        }
    }
    char symbol[SYMBOL_BYTES];
    test_symbol(symbol, number);
    listing_code(listing, ".globl %s", symbol);
    listing_label(listing, "%s", symbol);
    for (size_t t = 0; t < test->thread_count; t++)
        for (unsigned variant = 0; variant < VARIANT_COUNT; variant++)
            listing_code(listing, ".quad .L%s_code",
                         thread_symbol(arena, number, t, variant & differing[t]));
}

bool assembly_add_plain(struct listing *listing, const struct test *test, size_t number,
                        struct diag *diag)
{
    listing_blank(listing);
    listing_comment(listing, "Test %s: %s", test->name,
                    condition_string(listing->text.arena, test));
    listing_comment(listing, "Each function runs one thread on a range of instances. Lines marked");
    listing_comment(listing, "TEST are the test's own; the rest is the harness.");
    listing_code(listing, ".text");
    for (size_t t = 0; t < test->thread_count; t++)
        if (!add_thread(listing, test, number, t, 0, diag))
            return false;
    return true;
}

bool assembly_add_test(struct listing *listing, const struct test *test, size_t number,
                       struct diag *diag)
{
    unsigned differing[MAX_THREADS] = {0};
    if (!assembly_add_plain(listing, test, number, diag))
        return false;
    for (size_t t = 0; t < test->thread_count; t++)
        differing[t] = variants_of(listing->text.arena, test, t);
    for (unsigned variant = 1; variant < VARIANT_COUNT; variant++)
        for (size_t t = 0; t < test->thread_count; t++)
            if (variant <= differing[t] && !add_thread(listing, test, number, t, variant, diag))
                return false;
    add_tables(listing, test, number, differing);
    return true;
}

void assembly_add_cargo(struct listing *listing, const size_t *numbers, size_t count,
                        const char *path, size_t size)
{
    listing_code(listing, ".data");
    listing_code(listing, ".p2align 3");
    listing_code(listing, ".globl bundle_code, bundle_cargo_size, bundle_seal, bundle_cargo");
    listing_label(listing, "bundle_code");
    for (size_t i = 0; i < count; i++) {
        char symbol[SYMBOL_BYTES];
        test_symbol(symbol, numbers[i]);
        listing_code(listing, ".quad %s", symbol);
    }
    listing_code(listing, "bundle_cargo_size: .quad %zu", size);
    listing_code(listing, "bundle_seal: .quad 0");
    listing_code(listing, "bundle_cargo: .incbin \"%s\"", path);
}
