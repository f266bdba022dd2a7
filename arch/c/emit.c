/*
 * Each thread of a C test as a function that loops over instances (arch/batch.h).
 *
 * A compiler barrier on each side of an instance keeps it apart from the harness and from other
 * instances. Between them the harness touches only its own variables, whose addresses are never
 * taken, so the compiler may do to the test whatever it could do without them. For the same reason
 * a gap's `asm` is not volatile, which clang would take for a barrier: its result is used instead.
 *
 * Pointers are not `restrict`: that would let a compiler move accesses across synchronisation.
 */
#include "arch/c/emit.h"

#include "arch/batch.h"
#include "core/condition.h"

#include <inttypes.h>

static const char *const flags[] = {"-xc", "-fwrapv", "-fno-strict-aliasing", NULL};

static void emit_block(struct listing *out)
{
    listing_line(out, "struct series { word base, stride; };");
    listing_line(out, "struct gaps { word turns[%d]; };", GAP_COUNT);
    listing_line(out, "struct block {");
    listing_code(out, "word first, end, pause;");
    listing_code(out, "struct series decoy;");
    listing_code(out, "word loop_limit;");
    listing_code(out, "struct gaps gaps;");
    listing_code(out, "char unused[%zu];", BLOCK_FIELD(locations) - BLOCK_FIELD(code));
    listing_code(out, "struct series locations[%d];", MAX_LOCATIONS);
    listing_code(out, "_Alignas(%zu) char gave_up[%d];", _Alignof(struct thread_block), BATCH_MAX);
    listing_code(out, "word results[][%d];", COLUMN_WORDS);
    listing_line(out, "};");
    listing_line(out, "_Static_assert(__builtin_offsetof(struct block, locations) == %zu",
                 BLOCK_FIELD(locations));
    listing_code(out, "&& __builtin_offsetof(struct block, results) == %zu", BLOCK_FIELD(results));
    listing_code(out, ", \"the compiler does not keep to the 64-bit ABI of the runner\");");
    listing_line(out, "struct code { void (*run)(struct block *); };");
}

static struct listing start(struct arena *arena)
{
    struct listing listing = listing_new(arena, "//"), *out = &listing;
    listing_line(out, "// This must be compiled with %s and %s.", flags[1], flags[2]);
    listing_line(out, "#ifndef ORDEAL_HARNESS");
    listing_line(out, "#define ORDEAL_HARNESS");
    listing_line(out, "typedef unsigned long word;");
    emit_block(out);
    listing_line(out, "#define AT(series) (block->series.base + instance * block->series.stride)");
    listing_line(out, "#define SEPARATE __asm__ volatile(\"\" : : : \"memory\")");
    listing_line(out, "#define TURN if (--turns == 0) goto give_up");
    listing_line(out,
                 "#define GAP(n) for (word i = gaps.turns[n %% %d]; --i;) "
                 "__asm__(\"\" : \"+r\"(delay))",
                 GAP_COUNT);
    listing_line(out, "#endif");
    return listing;
}

static void emit_noise(const struct c_emitter *emitter)
{
    c_print_line(emitter, "// Noise: a pause, then a store that may miss the cache.");
    c_print_line(emitter, "for (word i = block->pause; i > 0; i--)");
    c_print_line(emitter, "    __asm__ volatile(\"\" : : \"r\"(i));");
    c_print_line(emitter, "if (block->decoy.base)");
    c_print_line(emitter, "    *(volatile char *)AT(decoy) = 0;");
}

static void declare(const struct c_emitter *emitter, const struct c_type *type, const char *name,
                    struct value value)
{
    struct text word = text_new(emitter->arena);
    if (value.kind == VALUE_ADDRESS)
        text_printf(&word, "AT(locations[%u])%s", value.location, value.bits ? " + " : "");
    if (value.kind != VALUE_ADDRESS || value.bits)
        text_printf(&word, "%" PRIu64 "ul", value.bits);
    c_print_line(emitter, "%s = (%s)(%s);",
                 c_print_declaration(emitter, c_print_type(emitter, type), name),
                 c_print_value_type(emitter, type), word.chars);
}

static void emit_initial_state(const struct c_emitter *emitter)
{
    const struct c_function *function = c_emitter_function(emitter);
    c_print_line(emitter, "// This instance's addresses and locals.");
    for (size_t i = 0; i < function->parameter_count; i++)
        declare(emitter, function->parameters[i].type, c_print_parameter(emitter, i),
                value_address(function->parameters[i].location, 0));
    for (size_t i = 0; i < function->local_count; i++)
        declare(emitter, function->locals[i].type, c_print_local(emitter, i),
                emitter->test->threads[emitter->thread].initial[i]);
    if (emitter->turn)
        c_print_line(emitter, "word turns = block->loop_limit;");
    if (emitter->gap)
        c_print_line(emitter, "word delay = instance;");
}

static void emit_results(const struct c_emitter *emitter)
{
    const struct test *test = emitter->test;
    if (emitter->gap)
        c_print_line(emitter, "__asm__ volatile(\"\" : : \"r\"(delay));");
    for (size_t i = 0; i < test->slot_count; i++)
        if (test->slots[i].kind == SLOT_REGISTER && test->slots[i].thread == emitter->thread)
            c_print_line(emitter, "block->results[%zu][instance] = (word)%s;",
                         result_column(test, i), c_print_local(emitter, test->slots[i].reg));
    if (!emitter->turn)
        return;
    c_print_line(emitter, "continue;");
    c_print_line(emitter, "give_up: SEPARATE;");
    c_print_line(emitter, "block->gave_up[instance] = 1;");
}

static const char *thread_symbol(const struct c_emitter *emitter, size_t thread, unsigned variant)
{
    return arena_printf(emitter->arena, "%s_P%zu%s", emitter->prefix, thread,
                        variant & VARIANT_GAPS ? "_gaps" : "");
}

static void emit_thread(struct c_emitter emitter, size_t thread, unsigned variant)
{
    struct listing *out = emitter.out;
    const char *symbol = thread_symbol(&emitter, thread, variant);
    emitter.thread = thread;
    emitter.turn = thread_has_loop(&emitter.test->threads[thread]) ? "TURN;" : NULL;
    emitter.gap = variant & VARIANT_GAPS ? "GAP" : NULL;
    emitter.depth = 2;
    listing_blank(out);
    listing_line(out, "// P%zu, with %s", thread,
                 emitter.gap ? "a delay between its statements" : "its statements back to back");
    listing_line(out, "static void %s(struct block *block)", symbol);
    listing_line(out, "{");
    if (emitter.gap)
        listing_code(out, "const struct gaps gaps = block->gaps;");
    listing_code(out, "for (word instance = block->first; instance < block->end; instance++) {");
    emit_noise(&emitter);
    emit_initial_state(&emitter);
    c_print_line(&emitter, "SEPARATE;");
    c_print_body(&emitter);
    c_print_line(&emitter, "SEPARATE;");
    emit_results(&emitter);
    listing_code(out, "}");
    listing_line(out, "}");
    listing_line(out, "static const struct code %s_code = {%s};", symbol, symbol);
}

static void emit_table(const struct c_emitter *emitter)
{
    listing_blank(emitter->out);
    listing_line(emitter->out, "// Where the runner finds these.");
    listing_line(emitter->out, "__attribute__((visibility(\"default\")))");
    listing_line(emitter->out, "const struct code *const %s[] = {", emitter->prefix);
    for (size_t t = 0; t < emitter->test->thread_count; t++)
        for (unsigned variant = 0; variant < VARIANT_COUNT; variant++)
            listing_code(emitter->out, "&%s_code,", thread_symbol(emitter, t, variant));
    listing_line(emitter->out, "};");
}

static struct c_emitter emitter_for(struct listing *out, const struct test *test, size_t number)
{
    char *symbol = arena_alloc(out->text.arena, SYMBOL_BYTES, 1);
    test_symbol(symbol, number);
    return (struct c_emitter){out->text.arena, out, test, .prefix = symbol};
}

static bool add_plain(struct listing *out, const struct test *test, size_t number,
                      struct diag *diag)
{
    struct c_emitter emitter = emitter_for(out, test, number);
    if (!c_print_check(test, diag))
        return false;
    listing_blank(out);
    listing_comment(out, "Test %s: %s.", test->name, condition_string(emitter.arena, test));
    listing_comment(out, "Each function runs one thread on a range of instances. Lines marked");
    listing_comment(out, "TEST are the test's own; the rest is the harness.");
    c_print_records(&emitter);
    for (size_t t = 0; t < test->thread_count; t++)
        emit_thread(emitter, t, 0);
    return true;
}

static bool add_test(struct listing *out, const struct test *test, size_t number, struct diag *diag)
{
    struct c_emitter emitter = emitter_for(out, test, number);
    if (!add_plain(out, test, number, diag))
        return false;
    for (size_t t = 0; t < test->thread_count; t++)
        emit_thread(emitter, t, VARIANT_GAPS);
    emit_table(&emitter);
    return true;
}

const struct printer c_printer = {"tests.c", flags,         start,           add_test,
                                  add_plain, c_print_check, c_print_function};
