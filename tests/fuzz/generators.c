/* Targets for what tests are made from: mappings, cycles and compilers' assembly. */
#include "tests/fuzz/fuzz.h"

#include "cli/cli.h"
#include "core/litmus.h"
#include "generator/apply.h"
#include "generator/readback.h"

void fuzz_mapping(struct arena *arena)
{
    static const char text[] =
        "C t {} P0 (atomic_int *x, atomic_long *y, mtx_t *m) { int e = 0; mtx_lock(m); "
        "atomic_store(x, atomic_fetch_or(y, atomic_load(x))); atomic_exchange(y, 2); "
        "atomic_compare_exchange_strong(x, &e, 1); mtx_unlock(m); } exists x=1";
    struct diag diag = {0};
    const struct source *source = fuzz_source(arena, 0);
    if (!source)
        return;
    struct mix mix = {.first = mapping_read(arena, "m", source, &diag)};
    if (!fuzz_is_read(mix.first, &diag) ||
        !fuzz_is_read(mapping_is_complete(arena, mix.first, mix.vocabulary, "m", &diag), &diag))
        return;
    struct applied applied = mapping_apply(arena, &mix, fuzz_test_of(arena, text), &diag);
    fuzz_is_read(applied.lowered || applied.absent, &diag);
}

static void generate(struct arena *arena, const char *const *arguments)
{
    static const struct command gen = {.name = "gen", .bit = FOR_GEN};
    struct options options = options_default(arena);
    if (options_parse(&gen, (char *const *)arguments, &options, &(struct diag){0}))
        command_gen(arena, &options);
}

/* An ISA's name; a file of cycles; then the edges of a family. */
void fuzz_cycle(struct arena *arena)
{
    const char *isa = fuzz_part(arena, 0), *edges = fuzz_part(arena, 2);
    generate(arena, ARGUMENTS("--arch", isa, "--jobs=1", "--limit=3", "--cycles=1"));
    if (*edges)
        generate(arena,
                 ARGUMENTS("--arch", isa, "--jobs=1", "--limit=3", "--size=4", "--edges", edges));
}

/* An ISA's name; a test in C; then what a compiler made of it. */
void fuzz_assembly(struct arena *arena)
{
    const struct arch *arch = arch_find(fuzz_part(arena, 0));
    const struct source *source = fuzz_source(arena, 1);
    struct readback it = {
        .source = source ? litmus_read(arena, source, arch_dialects, &(struct diag){0}) : NULL};
    if (!arch || !it.source || !it.source->dialect->arch->is_language)
        return;
    struct compiler compiler = {
        {.command = "cc"}, .printer = it.source->dialect->arch->printer, .arch = arch};
    readback_all(arena, &compiler, &it, 1);
    fuzz_is_read(it.lowered, &it.fault);
}
