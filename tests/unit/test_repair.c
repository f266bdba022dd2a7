/* Repairs: how changes are written, that they keep a test's meaning, and that the search is right.
 */
#include "tests/unit/unit.h"

#include "core/random.h"
#include "generator/changes.h"
#include "generator/hitting.h"
#include "generator/repair.h"

#include <math.h>
#include <string.h>

static const struct permitted *ask(const void *model, struct arena *arena, const struct test *test,
                                   double seconds)
{
    (void)seconds;
    return model_check(arena, model, test, &patient_limits);
}

static const struct test *program(const char *isa, const char *first, const char *second,
                                  const char *ending)
{
    return test_of(test_text(isa, (const char *[]){first, second}, 2, ending));
}

static struct menu *menu_for(const struct test *test, const char *names)
{
    struct menu menu = menu_of(test->dialect->arch);
    EXPECT(!names || menu_restrict(&menu, names, &(struct diag){0}));
    return arena_copy(&scratch, &menu, 1, sizeof menu);
}

static struct repair_request request_for(const struct test *test, const char *model,
                                         const char *names)
{
    const struct arch *arch = test->dialect->arch;
    return (struct repair_request){{ask, model_of(model ? model : arch->default_model, arch)},
                                   menu_for(test, names),
                                   .answers = 3,
                                   .seconds = 600};
}

static struct changes changes_of(const struct test *test, const struct menu *menu)
{
    struct changes changes;
    EXPECT(changes_find(&changes, &scratch, test, menu, &(struct diag){0}));
    return changes;
}

static const char *first_thread_text(const struct test *test)
{
    struct text out = text_new(&scratch);
    const struct thread *thread = test->threads;
    for (size_t i = 0; i < thread->instruction_count; i++)
        text_printf(&out, "%s%s%s", i ? "; " : "", thread_label_at(thread, i) ? ":" : "",
                    span_copy(&scratch, thread->instructions[i].text));
    return out.chars;
}

/* With every change that the remedies allow. A ':' marks a labelled instruction. */
static const struct {
    const char *isa, *remedies, *before, *after;
} spellings[] = {
    {"AArch64", "addr,data", "LDR W0,[X20]; STR W1,[X21]",
     "LDR W0,[X20]; EOR W2,W0,W0; ADD X21,X21,X2; ADD W1,W1,W2; STR W1,[X21]"},
    {"AArch64", "data", "mov x1,#-1; ldr x0,[x20]; str w1,[x21]; str wzr,[x22]",
     "mov x1,#-1; ldr x0,[x20]; eor x2,x0,x0; add x1,x1,x2; str w1,[x21]; str wzr,[x22]"},
    {"AArch64", "ctrl,ctrlisb", "ldr w%r,[x20]; ldr w1,[x21]",
     "ldr w%r,[x20]; cbnz W%r,Ldep0; :isb; ldr w1,[x21]"},
    {"AArch64", "acqpc,acq,rel", "ldrb w0,[x20,#1]; strh w0,[x21]; ldrsw x1,[x22]; ldr x1,[x22],#8",
     "add x2,x20,#1; ldarb w0,[x2]; stlrh w0,[x21]; ldrsw x1,[x22]; ldr x1,[x22],#8"},
    {"AArch64", "acq,rel", "casab w0,w1,[x20]; stadd x0,[x21]; ldxr x2,[x22]; stxr w3,x2,[x22]",
     "casalb w0,w1,[x20]; staddl x0,[x21]; ldaxr x2,[x22]; stlxr w3,x2,[x22]"},
    {"AArch64", "dmb.sy", "ldr x0,[x20]; cbz x0,.+8; str x0,[x21]; dmb st; str x0,[x22]",
     "ldr x0,[x20]; dmb sy; cbz x0,Ldep0_3; dmb sy; str x0,[x21]; :dmb sy; str x0,[x22]"},
    {"AArch64", "addr", "cbz x3,L; ldr x0,[x20]; L: ldr x1,[x21]",
     "cbz x3,L; ldr x0,[x20]; :ldr x1,[x21]"},
    {"RISCV", "addr,ctrl", "lw t0,0(s4); sw t1,4(s5)",
     "lw t0,0(s4); xor x7,t0,t0; bne t0,x0,Ldep0; :add s5,s5,x7; sw t1,4(s5)"},
    {"RISCV", "annotations", "lw x5,0(x20); sd x5,0(x21); lw x5,4(x20); amoor.w.aq x5,x6,(x22)",
     "lw.aq x5,0(x20); sd.rl x5,0(x21); lw x5,4(x20); amoor.w.aq.rl x5,x6,(x22)"},
    {"RISCV", "fence.w.r", "sw x0,0(x20); 1: lw x5,0(x21); beqz x5,1b",
     "sw x0,0(x20); fence w,r; :fence w,r; lw x5,0(x21); fence w,r; beqz x5,1b"},
    {"PPC", "ctrlisync", "cmpwi r4,0; lwz r3,0(r20); beq L; L: lwzx r5,r0,r21",
     "cmpwi r4,0; lwz r3,0(r20); cmpw cr1,r3,r3; beq cr1,Ldep0; :isync; beq L; :lwzx r5,r0,r21"},
    {"PPC", "addr", "lwz r3,0(r20); lwzx r5,r0,r21",
     "lwz r3,0(r20); xor r4,r3,r3; add r21,r21,r4; lwzx r5,r0,r21"},
    {"X86_64", "xchg", "movb $1,(x); movq %rax,(y); movq %rax,(z)",
     "movb $1,%bl; xchgb %bl,(x); movq %rax,%rbx; xchgq %rbx,(y); xchgq %rax,(z)"},
    {"X86", "xchg,lock.add", "MOV [x],$1; MOV EAX,[y]",
     "MOV EBX,$1; XCHG [x],EBX; LOCK ADD [pad0],$0; MOV EAX,[y]"},
    {"X86_64", "lock.add", "cmpl $0,(x); movl (y),%eax; sete %bl; movb %bl,(z)",
     "cmpl $0,(x); movl (y),%eax; sete %bl; lock addl $0,(pad0); movb %bl,(z)"},
};

static const struct test *with_all(const struct changes *changes)
{
    bool *chosen = memset(arena_alloc(&scratch, changes->count + 1, 1), true, changes->count);
    return changes_apply(&scratch, changes, chosen, NULL, &(struct diag){0});
}

static void changes_are_spelt_in_the_test_s_own_way(void)
{
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        const struct test *test =
            program(spellings[i].isa, spellings[i].before, NULL, "exists x=1");
        struct changes changes = changes_of(test, menu_for(test, spellings[i].remedies));
        const struct test *changed = with_all(&changes);
        EXPECT_TEXT(changed ? first_thread_text(changed) : "", spellings[i].after);
    }
}

static void the_text_around_the_table_is_kept(void)
{
    const struct test *test = test_of("(* P0 | P1 ; *)\nX86 SB (* sb *)\n\"PodWR Fre\"\n"
                                      "Orig=PodWR Fre\nHash=1\nCom=Fr\n{ x=0; } P0|P1;\n|;\n"
                                      "MOV [x],$1|pad: (* c *) LOCK; INC [y];\nMOV\tEAX,[y]|;\n|;\n"
                                      "filter x=1\n~exists 0:EAX=0");
    struct changes changes = changes_of(test, menu_for(test, "lock.add"));
    EXPECT_TEXT(
        changes_apply(&scratch, &changes, &(bool){true}, "New", &(struct diag){0})->source->text,
        "(* P0 | P1 ; *)\nX86 New (* sb *)\nCom=Fr\n{ x=0; }\n"
        " P0                  | P1            ;\n"
        " MOV [x],$1          | pad:          ;\n"
        " LOCK ADD [padx0],$0 | LOCK; INC [y] ;\n"
        " MOV EAX,[y]         |               ;\n"
        "filter x=1\n~exists 0:EAX=0\n");
}

/* Loops, atomics, pointers, calls, pairs, and values that fill their registers. */
static const struct {
    const char *isa, *first, *second, *ending;
} intricate[] = {
    {"AArch64", "mov x1,#-2; L: ldxr w0,[x20]; stxr w2,w1,[x20]; cbnz w2,L; str x1,[x21]",
     "ldp w0,w1,[x21]; cmp w0,#0; ldr w2,[x20,#4]; cset w3,eq; swp w3,w4,[x22]",
     "locations [0:x1; 1:x0; 1:x1; 1:x2; 1:x3; 1:x4; x; y; z]"},
    {"AArch64", "mov x1,#7; str x1,[x22]; str x22,[x20]",
     "ldr x0,[x20]; cbz x0,E; bl F; b E; F: ldr x1,[x0]; ret; E: str x1,[x21]",
     "locations [1:x0; 1:x1; y]"},
    {"RISCV", "li x5,-1; sw x5,0(x20); amoadd.d x6,x5,(x21); sd x6,0(x22)",
     "L: lr.d x5,(x21); addi x6,x5,2; sc.d x7,x6,(x21); bnez x7,L; lwu x8,0(x20); sw x8,0(x22)",
     "locations [0:x6; 1:x5; 1:x8; x; y; z]"},
    {"PPC", "li r3,-1; std r3,0(r20); ld r4,0(r21); cmpdi r4,0; ld r5,0(r22); beq .+8; li r6,1",
     "L: ldarx r3,r0,r21; addi r3,r3,1; stdcx. r3,r0,r21; bne L; ld r4,0(r20); std r4,0(r22)",
     "locations [0:r3; 0:r5; 0:r6; 1:r3; 1:r4; y; z]"},
    {"X86_64", "movq $-1,%rax; movq %rax,(x); cmpq $0,(y); movq $z,(z); setne %cl",
     "movl $5,(y); L: cmpq $0,(x); je L; movq (z),%rbx", "locations [0:rax; 0:rcx; 1:rbx; y]"},
};

static void no_change_alters_what_a_test_computes(void)
{
    for (size_t i = 0; i < COUNT_OF(intricate); i++) {
        const struct test *test =
            program(intricate[i].isa, intricate[i].first, intricate[i].second, intricate[i].ending);
        const char *states = check_text("sc", test->source->text);
        struct changes changes = changes_of(test, menu_for(test, "all"));
        bool *chosen = arena_alloc(&scratch, changes.count, sizeof *chosen);
        EXPECT(changes.count > 15 && !strstr(states, "undecided"));
        for (size_t c = 0; c < changes.count; chosen[c++] = false) {
            chosen[c] = true;
            const struct test *changed =
                changes_apply(&scratch, &changes, chosen, NULL, &(struct diag){0});
            EXPECT_TEXT(check_text("sc", changed->source->text), states);
        }
        EXPECT_TEXT(check_text("sc", with_all(&changes)->source->text), states);
    }
}

static void every_remedy_has_a_place_in_its_probe(void)
{
    for (const struct arch *const *arch = arch_all; *arch; arch++) {
        const struct strengthener *strengthener = (*arch)->strengthener;
        const struct test *probe = test_of(strengthener->probe);
        EXPECT(strengthener->remedy_count <= MAX_REMEDIES && probe->slots->kind != SLOT_REGISTER);
        for (size_t i = 0; i < strengthener->remedy_count; i++) {
            const struct remedy *remedy = &strengthener->remedies[i];
            struct changes changes = changes_of(probe, menu_for(probe, remedy->name));
            EXPECT(changes.count > 0);
            EXPECT(!remedy->tags ||
                   strengthen_find_fence(strengthener,
                                         &with_all(&changes)->threads->instructions[1]) == remedy);
            for (size_t later = i; later < strengthener->remedy_count; later++)
                EXPECT(!remedy_is_weaker(&strengthener->remedies[later], remedy));
        }
    }
}

static bool excludes_nothing(void *context, const size_t *members, size_t count)
{
    (void)context, (void)members, (void)count;
    return false;
}

enum {
    ELEMENTS = 10
};

static uint64_t weight_if_it_hits(const uint64_t *weights, const unsigned *groups, size_t count,
                                  unsigned set)
{
    uint64_t weight = 0;
    for (size_t g = 0; g < count; g++)
        if (!(groups[g] & set))
            return UINT64_MAX;
    for (unsigned i = 0; i < ELEMENTS; i++)
        weight += set >> i & 1 ? weights[i] : 0;
    return weight;
}

static void hitting_sets_are_the_lightest(void)
{
    struct random random = {1};
    for (unsigned round = 0; round < 100; round++) {
        uint64_t weights[ELEMENTS];
        unsigned groups[12];
        for (unsigned i = 0; i < ELEMENTS; i++)
            weights[i] = 1 + random_below(&random, 9);
        struct hitting hitting = {&scratch, ELEMENTS, weights, excludes_nothing,
                                  .deadline = INFINITY};
        for (size_t count = 1; count <= COUNT_OF(groups); count++) {
            bool set[ELEMENTS];
            unsigned found = groups[count - 1] = 0;
            for (unsigned i = 0; i < ELEMENTS; i++)
                groups[count - 1] |= (unsigned)!(set[i] = random_percent(&random, 70)) << i;
            hitting_add_outside(&hitting, set);
            uint64_t least = UINT64_MAX;
            for (unsigned other = 0; other < 1U << ELEMENTS; other++) {
                uint64_t weight = weight_if_it_hits(weights, groups, count, other);
                least = weight < least ? weight : least;
            }
            bool has_one = hitting_solve(&hitting, 1000, set) == HITTING_FOUND;
            for (unsigned i = 0; has_one && i < ELEMENTS; i++)
                found |= (unsigned)set[i] << i;
            EXPECT(weight_if_it_hits(weights, groups, count, found) == least);
        }
    }
}

/* The formats take a register, a location and a value. */
static const struct machine_words {
    const char *isa, *model, *prefix, *load, *store;
    unsigned first_location;
} machines[] = {
    {"AArch64", "armv8", "x", "ldr x%u,[x2%u]; ", "mov x%1$u,#%3$u; str x%1$u,[x2%2$u]; ", 0},
    {"RISCV", "rvwmo", "x", "ld x%u,0(x2%u); ", "li x%1$u,%3$u; sd x%1$u,0(x2%2$u); ", 0},
    {"PPC", "power", "r", "ld r%u,0(r2%u); ", "li r%1$u,%3$u; std r%1$u,0(r2%2$u); ", 0},
    {"X86_64", "pso", "r", "movq (%2$c),%%r%1$u; ", "movq $%3$u,%%r%1$u; movq %%r%1$u,(%2$c); ",
     'x'},
};

/* Two threads of two or three accesses, asking for a state that is not sequentially consistent. */
static const struct test *random_test(struct random *random, const struct machine_words *words)
{
    struct text threads[2] = {text_new(&scratch), text_new(&scratch)}, shown = text_new(&scratch);
    for (unsigned t = 0, value = 1; t < 2; t++) {
        for (unsigned i = 0, count = 2 + random_below(random, 2); i < count; i++) {
            bool loads = random_percent(random, 50);
            unsigned location = (i < 2 ? (t + i) % 2 : random_below(random, 2));
            text_printf(&threads[t], loads ? words->load : words->store, 8 + i,
                        location + words->first_location, value++);
            if (loads)
                text_printf(&shown, "%u:%s%u; ", t, words->prefix, 8 + i);
        }
    }
    const struct test *test = program(words->isa, threads[0].chars, threads[1].chars,
                                      arena_printf(&scratch, "locations [%sx; y]", shown.chars));
    const struct outcomes *weak = &answer_of(words->model, test)->states;
    const struct outcomes *strong = &answer_of("sc", test)->states;
    for (size_t i = 0, first = random_below(random, 64); i < weak->count; i++) {
        const uint64_t *state = outcomes_state(weak, (first + i) % weak->count);
        if (outcomes_find(strong, state) != OUTCOME_ABSENT)
            continue;
        struct text ending = text_new(&scratch);
        for (const char *at = state_string(&scratch, test, state); *at; at++)
            text_printf(&ending, *at == ';' ? " /\\" : "%c", *at);
        return program(words->isa, threads[0].chars, threads[1].chars,
                       arena_printf(&scratch, "exists %s true", ending.chars));
    }
    return random_test(random, words);
}

static bool forbids(const struct model *model, const struct test *test)
{
    struct arena arena = {0};
    bool is_forbidden = repair_reach(test, ask(model, &arena, test, 0)) == REACH_FORBIDDEN;
    arena_release(&arena);
    return is_forbidden;
}

/* The least cost of a set that forbids the outcome, trying every one that costs under `best`. */
static double try_every_set(const struct changes *changes, const struct model *model, bool *chosen,
                            size_t first, double cost, double best)
{
    struct arena arena = {0};
    if (forbids(model, changes_apply(&arena, changes, chosen, NULL, &(struct diag){0})))
        best = cost;
    arena_release(&arena);
    for (size_t i = first; i < changes->count; chosen[i++] = false) {
        double more = cost + menu_cost(changes->menu, changes->items[i].remedy);
        chosen[i] = true;
        best = more < best ? try_every_set(changes, model, chosen, i + 1, more, best) : best;
    }
    return best;
}

static void the_search_agrees_with_brute_force(void)
{
    struct random random = {2};
    unsigned repaired = 0, impossible = 0;
    for (unsigned round = 0; round < 240; round++) {
        const struct machine_words *words = &machines[round % COUNT_OF(machines)];
        const struct test *test = random_test(&random, words);
        struct repair_request request = request_for(test, words->model, NULL);
        struct menu *menu = menu_for(test, NULL);
        struct changes changes;
        do {
            for (size_t i = 0; i < MAX_REMEDIES; i++) {
                menu->costs[i] = 2 + random_below(&random, 8);
                menu->is_offered[i] = random_percent(&random, 45);
            }
        } while ((changes = changes_of(test, menu)).count > 16);
        request.menu = menu;
        const struct repair_advice *advice = repair_search(&scratch, test, &request);
        if (advice->prospect == PROSPECT_IMPOSSIBLE && changes.count > 9)
            continue;
        double found = advice->repair_count ? advice->repairs->cost : INFINITY;
        EXPECT(try_every_set(&changes, request.oracle.context, (bool[16]){0}, 0, 0, found + 1) ==
               found);
        EXPECT(advice->doubt.kind == DIAG_NONE && advice->is_cheapest == !!advice->repair_count);
        for (size_t i = 0; i < advice->repair_count; i++)
            EXPECT(advice->repairs[i].is_minimal && advice->repairs[i].cost >= found &&
                   forbids(request.oracle.context, advice->repairs[i].test));
        repaired += advice->prospect == PROSPECT_REPAIRED;
        impossible += advice->prospect == PROSPECT_IMPOSSIBLE;
    }
    EXPECT(repaired > 100 && impossible > 10);
}

#define A64_WRITER "mov x0,#1; str x0,[x20]; dmb st; str x0,[x21]"
#define A64_READER "ldr x0,[x21]; ldr x1,[x20]"
#define A64_STALE "exists 1:x0=1 /\\ 1:x1=0"

static const char *summary_of(const struct repair *repair)
{
    struct text out = text_new(&scratch);
    for (const struct amendment *it = repair->amendments; it < repair->amendments + repair->count;
         it++)
        text_printf(&out, "P%u %s %s|", it->thread, it->remedy, it->place);
    return out.chars;
}

static const char *best_repair(const struct test *test, const char *model, const char *names)
{
    struct repair_request request = request_for(test, model, names);
    const struct repair_advice *advice = repair_search(&scratch, test, &request);
    return advice->repair_count ? summary_of(advice->repairs) : "none";
}

static void fences_go_where_they_cover_most_and_run_least(void)
{
    EXPECT_TEXT(best_repair(program("AArch64", A64_WRITER,
                                    "L: ldr x0,[x21]; cbz x0,L; ldr x1,[x20]", "forall 1:x1=1"),
                            NULL, "fences"),
                "P1 dmb.ld before ldr x1,[x20]|");
    EXPECT_TEXT(best_repair(program("X86_64", "movq $1,(x); mfence; movq (y),%rax",
                                    "movq $1,(y); L: movq (x),%rax; cmpq $2,%rax; je L",
                                    "~exists 0:rax=0 /\\ 1:rax=0"),
                            NULL, NULL),
                "P1 mfence before the loop at movq (x),%rax|");
    EXPECT_TEXT(best_repair(program("AArch64", A64_WRITER,
                                    "ldr x0,[x21]; ldr x2,[x22]; cbz x0,L; ldr x1,[x20]; b E; "
                                    "L: ldr x1,[x20]; E:",
                                    "filter 1:x0=1 exists 1:x1=0"),
                            NULL, "dmb.sy"),
                "P1 dmb.sy before ldr x2,[x22]|");
}

static void an_acquire_that_would_fault_is_left_out(void)
{
    const struct test *test =
        program("AArch64", "mov x0,#-1; str x0,[x20]; dmb st; str x0,[x21]",
                "ldr w0,[x21,#1]; ldr x1,[x20]", "exists 1:w0=0xffffffff /\\ 1:x1=0");
    struct repair_request request = request_for(test, NULL, "acq,dmb.ld");
    const struct repair_advice *advice = repair_search(&scratch, test, &request);
    EXPECT(advice->left_out == 1 && advice->is_cheapest);
    EXPECT_PART(advice->omitted.message, "misaligned");
    EXPECT_TEXT(summary_of(advice->repairs), "P1 dmb.ld before ldr x1,[x20]|");
}

/* Under this model an lfence orders a write and a read, and an sfence beside it undoes that. */
static void a_model_that_is_not_monotonic_gets_only_true_repairs(void)
{
    const char *model = "let undone = fencerel(SFENCE) \\ fencerel(LFENCE)\n"
                        "let kept = po \\ ([W] ; po ; [R]) | fencerel(LFENCE) \\ fencerel(SFENCE)\n"
                        "    | [X] ; po \\ undone\n"
                        "acyclic kept | rf | co | fr\n";
    const struct test *test = program("X86_64", "movq $1,(x); movq (y),%rax",
                                      "movq $1,(y); movq (x),%rax", "exists 0:rax=0 /\\ 1:rax=0");
    struct repair_request request = request_for(test, model, "sfence,lfence,xchg");
    const struct repair_advice *advice = repair_search(&scratch, test, &request);
    EXPECT(advice->repair_count > 0);
    for (size_t i = 0; i < advice->repair_count; i++)
        EXPECT(forbids(request.oracle.context, advice->repairs[i].test));
}

/* A model that cannot judge any test with an EOR and no DMB LD. */
static const struct permitted *ask_with_gaps(const void *model, struct arena *arena,
                                             const struct test *test, double seconds)
{
    struct permitted *permitted =
        arena_copy(arena, ask(model, arena, test, seconds), 1, sizeof *permitted);
    if (strstr(test->source->text, "eor") && !strstr(test->source->text, "dmb ld"))
        diag_set(&permitted->incomplete, DIAG_UNDECIDED, "a gap");
    return permitted;
}

static void a_set_that_is_not_judged_is_no_repair_and_no_failure(void)
{
    const struct test *test = program("AArch64", A64_WRITER, A64_READER, A64_STALE);
    struct repair_request request = request_for(test, NULL, "addr,dmb.ld");
    request.oracle.ask = ask_with_gaps;
    const struct repair_advice *advice = repair_search(&scratch, test, &request);
    EXPECT(advice->prospect == PROSPECT_REPAIRED && !advice->is_cheapest);
    EXPECT_PART(advice->doubt.message, "a gap");
    EXPECT_TEXT(summary_of(advice->repairs), "P1 dmb.ld before ldr x1,[x20]|");
}

static volatile sig_atomic_t is_stopped;
static unsigned questions_left;

static const struct permitted *ask_then_stop(const void *model, struct arena *arena,
                                             const struct test *test, double seconds)
{
    is_stopped |= questions_left-- == 0;
    return ask(model, arena, test, seconds);
}

static void a_search_that_is_cut_anywhere_claims_no_more_than_it_knows(void)
{
    const struct test *test =
        program("AArch64", "mov x0,#1; str x0,[x20]; str x0,[x21]", A64_READER, A64_STALE);
    struct repair_request request = request_for(test, NULL, NULL);
    const struct repair_advice *whole = repair_search(&scratch, test, &request);
    unsigned unproved = 0;
    request.oracle.ask = ask_then_stop;
    request.interrupted = &is_stopped;
    for (unsigned questions = 0; questions < whole->checks; questions++) {
        is_stopped = false;
        questions_left = questions;
        const struct repair_advice *cut = repair_search(&scratch, test, &request);
        EXPECT(cut->prospect == (cut->repair_count ? PROSPECT_REPAIRED : PROSPECT_UNDECIDED));
        EXPECT(cut->is_cheapest ? cut->repairs->cost == whole->repairs->cost
                                : cut->doubt.kind == DIAG_UNDECIDED);
        for (size_t i = 0; i < cut->repair_count; i++)
            EXPECT(forbids(request.oracle.context, cut->repairs[i].test));
        unproved += cut->repair_count && !cut->is_cheapest;
    }
    EXPECT(unproved > 0);
}

/* "WRITTEN NEED [REPLACEMENT]" for each, a line apiece. */
static const char *review_of(const struct test *test)
{
    static const char *const needs[] = {"needed", "unneeded", "either", "undecided"};
    struct repair_request request = request_for(test, NULL, NULL);
    const struct review *review = repair_review(&scratch, test, &request);
    struct text out = text_new(&scratch);
    for (const struct remark *it = review->remarks; it < review->remarks + review->count; it++)
        text_printf(&out, "%s %s%s%s\n", it->written, needs[it->need], it->cheaper ? " " : "",
                    it->cheaper ? summary_of(it->cheaper) : "");
    return out.chars;
}

static void a_review_keeps_one_of_two_that_cover_for_each_other(void)
{
    EXPECT_TEXT(
        review_of(program("AArch64", "mov x0,#1; str x0,[x20]; dmb sy; str x0,[x21]; dmb st",
                          "ldar x0,[x21]; eor x2,x0,x0; ldr x1,[x20,x2]", A64_STALE)),
        "dmb sy needed P0 dmb.st before str x0,[x21]|\ndmb st unneeded\n"
        "ldar x0,[x21] unneeded\neor x2,x0,x0 either\n");
    EXPECT_TEXT(review_of(program("X86_64", "movq $1,(x); mfence; mfence; movq (y),%rax",
                                  "movq $1,%rbx; xchgq %rbx,(y); movq (x),%rax",
                                  "exists 0:rax=0 /\\ 1:rax=0")),
                "mfence unneeded\nmfence either\nxchgq %rbx,(y) needed\n");
}

void repair_tests(void)
{
    RUN(changes_are_spelt_in_the_test_s_own_way);
    RUN(the_text_around_the_table_is_kept);
    RUN(no_change_alters_what_a_test_computes);
    RUN(every_remedy_has_a_place_in_its_probe);
    RUN(hitting_sets_are_the_lightest);
    RUN(the_search_agrees_with_brute_force);
    RUN(fences_go_where_they_cover_most_and_run_least);
    RUN(an_acquire_that_would_fault_is_left_out);
    RUN(a_model_that_is_not_monotonic_gets_only_true_repairs);
    RUN(a_set_that_is_not_judged_is_no_repair_and_no_failure);
    RUN(a_search_that_is_cut_anywhere_claims_no_more_than_it_knows);
    RUN(a_review_keeps_one_of_two_that_cover_for_each_other);
}
