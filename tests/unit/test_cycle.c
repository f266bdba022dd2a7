/* Cycles of edges: their names, their tests, and the families that they form. */
#include "tests/unit/unit.h"

#include "core/condition.h"
#include "core/litmus.h"
#include "core/random.h"
#include "generator/compose.h"
#include "generator/family.h"

#include <stdio.h>
#include <string.h>

/* The test's text, or the diagnostic. */
static const char *text_of(const char *isa, const char *cycle)
{
    struct diag diag = {0};
    const struct source *source = compose_text(&scratch, phrasebook_find(isa), cycle, &diag);
    return source ? source->text : diag_string(&scratch, &diag);
}

static bool allows(struct arena *arena, const struct model *model, const struct test *test)
{
    const struct permitted *answer = model_check(arena, model, test, &patient_limits);
    bool found = false;
    EXPECT_TEXT(answer->incomplete.message, "");
    for (size_t i = 0; i < answer->states.count; i++)
        found |= proposition_holds(test, test->condition, outcomes_state(&answer->states, i));
    return found;
}

static void cycles_have_their_conventional_names_and_verdicts(void)
{
    static const struct {
        const char *isa, *cycle, *name;
        bool is_allowed;
    } rows[] = {
        {"x86", "PodWR Fre PodWR Fre", "SB", true},
        {"x86", "Fre PodWR Fre MFencedWR", "SB+mfence+po", true},
        {"x86", "FencedWR,Fre,FencedWR,Fre", "SB+mfences", false},
        {"x86", "Rfi PodRR Fre Rfi PodRR Fre", "SB+rfi-pos", true},
        {"x86", "Rmw PodWR Hat Rmw PodWR Hat", "RR+RR+rmw-pos", false},
        {"x86", "A PodWR Fre A PodWR Fre", "SB+poaps", false},
        {"x86", "Pod** Fre Pod** Fre Pod** Fre", "3.SB", true},
        {"x86", "Rfe PosRR Fre", "CoRR", false},
        {"x86", "PosWW Wse", "CoWW", false},
        {"x86", "PosWW Rfe PosRR Fre", "MP+poss", false},
        {"x86", "Rfi PodRR Fre PodWW", "WR+po-rfi-po", false},
        {"aarch64", "Rfe DpAddrdR Fre DMB.SYdWW", "MP+dmb.sy+addr", false},
        {"aarch64", "DMB.SYdWW Rfe DpCtrldR Fre", "MP+dmb.sy+ctrl", true},
        {"aarch64", "DMB.SYdWW Rfe CtrldR Fre", "MP+dmb.sy+ctrlisb", false},
        {"aarch64", "DMB.SYdWW Rfe DpAddrCseldR Fre", "MP+dmb.sy+addrcsel", true},
        {"aarch64", "DpdW Rfe DpDataCseldW Rfe", "LB+data+datacsel", false},
        {"aarch64", "PodWWPL RfeLA PodRRAP Fre", "MP+popl+poap", false},
        {"aarch64", "PodWW L Rfe A PodRR Fre", "MP+popl+poap", false},
        {"aarch64", "PodWRLQ Fre PodWRLQ Fre", "SB+polqs", true},
        {"aarch64", "PodWRLA Fre PodWRLA Fre", "SB+polas", false},
        {"aarch64", "Rfe DpAddrdR Fre L Rfe DpAddrdR Fre", "IRIW+addrs+NaL", false},
        {"aarch64", "DMB.SYdWW Rfe Amo.StAdd DMB.LDdWR Fre", "MP+dmb.sy+amo.stadd-dmb.ld", true},
        {"aarch64", "DMB.SYdWW Rfe Amo.LdClr DMB.LDdWR Fre", "MP+dmb.sy+amo.ldclr-dmb.ld", false},
        {"aarch64", "Rfe Amo.StAdd DMB.SYdWR DpCtrldR Amo.StAdd Coe",
         "W+RW+amo.stadd-dmb.sy-ctrl-amo.stadd", false},
        {"aarch64", "PosWWw0w4 Rfew4q0 PosRRq0w0 Frew0w0", "MP+posw0w4+posq0w0", false},
        {"aarch64", "Rfib0h0 Freh0b1 Rfib1h0 Freh0b0", "SB+rfib0h0+rfib1h0", true},
        {"aarch64", "Rfew0q0 Freq0w4 Rfew4q0 Freq0w0", "W+R+W+R+w0q0w4q0", false},
        {"x86", "Rfib0h0 Freh0b1 Rfib1h0 Freh0b0", "SB+rfib0h0+rfib1h0", true},
        {"riscv", "Fence.w.wdWW Rfe Fence.r.rdRR Fre", "MP+fence.w.w+fence.r.r", false},
        {"riscv", "Fence.tsodWR Fre Fence.tsodWR Fre", "SB+fence.tsos", true},
        {"riscv", "PodWRRlAq Fre PodWRRlAq Fre", "SB+porlaqs", true},
        {"riscv", "PodWRARAR Fre PodWRXAqRlXAqP Fre", "SB+poarar+poxaqrlxaqp", false},
        {"riscv", "FencedWW Rfe FrLeave RfBack DpAddrdR Fre", "MP+fence.rw.rw+[fr-rf]-addr", false},
        {"power", "Rfe LwSyncdRR Fre Rfe LwSyncdRR Fre", "IRIW+lwsyncs", true},
        {"power", "ACSyncdRR Fre ACSyncdRR Fre", "IRIW+syncs", false},
        {"power", "SyncdWR Fre LwSyncdWR Fre", "SB+lwsync+sync", true},
        {"power", "Rfe DpDatadW Rfe DpAddrdR Fre", "WRC+data+addr", true},
        {"power", "LwSyncdWW Rfe DpDatadW DetourW DpCtrlIsyncdR Fre",
         "MP+lwsync+data-[ws-rf]-ctrlisync", false},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const struct test *test = test_of(text_of(rows[i].isa, rows[i].cycle));
        const struct arch *arch = test->dialect->arch;
        EXPECT_TEXT(test->name, rows[i].name);
        if (!EXPECT(allows(&scratch, model_of(arch->default_model, arch), test) ==
                    rows[i].is_allowed))
            printf("    %s\n", rows[i].name);
    }
}

static void c_tests_have_orders_fences_and_dependencies(void)
{
    EXPECT_TEXT(text_of("c", "Na FenceReldWW Rfe Acq DpCtrldR Sc Exch Coe"),
                "C S+fencerelnarlx+ctrlacqsc-rmwscrlx\n"
                "\"FenceReldWWNaRlx RfeRlxAcq DpCtrldRAcqSc RmwScRlx CoeRlxNa\"\n"
                "Generator=ordeal\n"
                "Cycle=FenceReldWWNaRlx RfeRlxAcq DpCtrldRAcqSc RmwScRlx CoeRlxNa\n"
                "{ }\n\n"
                "P0 (atomic_int* x, atomic_int* y) {\n"
                "  *((int *)x) = 2;\n"
                "  atomic_thread_fence(memory_order_release);\n"
                "  atomic_store_explicit(y, 1, memory_order_relaxed);\n"
                "}\n\n"
                "P1 (atomic_int* y, atomic_int* x) {\n"
                "  int r0 = atomic_load_explicit(y, memory_order_acquire);\n"
                "  if (r0 == 1) {\n"
                "    int r1 = atomic_exchange_explicit(x, 1, memory_order_seq_cst);\n"
                "  }\n"
                "}\n\n"
                "exists (x=2 /\\ 1:r0=1 /\\ 1:r1=0)\n");
    EXPECT_PART(text_of("c", "PodWWNaRel RfeRelAcq PodRRAcqNa Fre"),
                "P0 (int* x, atomic_int* y) {\n  *x = 1;");
    EXPECT_PART(text_of("c", "PodWWNaRel RfeRelAcq DpAddrdRAcqNa Fre"),
                "int r1 = *(x + (r0 & 128));");
}

static void an_observer_is_added_only_where_nothing_else_shows_an_order(void)
{
    EXPECT(test_of(text_of("x86", "PodWW Coe PosWW PodWW Coe"))->thread_count == 3);
    EXPECT(test_of(text_of("x86", "PodWW PosWW Coe PodWW Coe"))->thread_count == 2);
    EXPECT(test_of(text_of("x86", "PodWW DetourW Fre PodWW Coe"))->thread_count == 3);
}

static void an_impossible_cycle_gets_its_reason(void)
{
    static const char *const rows[][3] = {
        {"x86", "PodWR Rfe PodRR Fre",
         "1:7: impossible cycle: PodWR ends at a read, but Rfe starts"},
        {"x86", "PodWR Fre PodWR", "1:1: impossible cycle: PodWR ends at a read, but PodWR starts"},
        {"x86", "Pod** Rfe Rfe", "1:11: impossible cycle: Rfe ends at a read"},
        {"x86", "PodWR PodRW", "program order alone has no cycles"},
        {"x86", "Rfe PodRR Fre", "1:5: impossible cycle: only this edge goes to another location"},
        {"aarch64", "Rfe Amo.LdAdd Coe", "a write would have to come before itself"},
        {"x86", "Hat Hat", "it has neither a write nor program order"},
        {"x86", "Rfew0q0 Freq0w0", "a write would have to come before itself"},
        {"x86", "Rfe Fre", "a write would have to come before itself"},
        {"x86", "PodWW Rfe FrLeave Rfi PodRR Fre",
         "1:11: impossible cycle: each Leave needs a Back"},
        {"x86", "PodWWw0w0 Rfew0w4 PodRRw4w0 Fre",
         "1:11: impossible cycle: the accesses at the ends"},
        {"x86", "PodWR Rmww0h0 Coe PodWW Coe", "reads and writes the same bytes"},
        {"x86", "PodWRPA Fre PodWR Fre", "x86_64 has no read that is A"},
        {"x86", "A", "it has no edge"},
        {"x86", "", "expected an edge"},
        {"x86", "PodWR Fre DMB.SYdWR Fre", "1:11: x86_64 has no edge 'DMB.SYdWR', but aarch64 has"},
        {"x86", "PodWR MFence Fre", "say what it stands between, as in MFencedWR"},
        {"x86", "PodWR [Fre PodWR", "1:7: this '[' has no ']'"},
        {"x86", "[PodWR Rfe] Fre", "1:8: this edge does not start at the kind of access"},
        {"aarch64", "DpDatadR Fre PodWW Rfe", "has no edge 'DpDatadR'"},
        {"aarch64", "PodWRPA FreQP PodWR Fre", "has two different annotations"},
        {"aarch64", "PodWR A Q Fre PodWR Fre", "1:9: impossible cycle: this access has two"},
        {"aarch64", "PodWR A Amo.StAdd Coe PodWW Coe",
         "no read of this read-modify-write that is A"},
        {"aarch64", "PodWRw0q0 Amo.LdAddq0q0 Coe PodWW Coe", "can only be swapped"},
        {"riscv", "PodWRPX.b0 Fre PodWR Fre", "riscv64 has no read that is X.b0"},
        {"x86",
         "PodWW Rfe PodRR PodRR PodRR PodRR PodRR PodRR PodRR PodRR PodRR PodRR PodRR PodRR Fre",
         "thread 1 needs 13 registers"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        EXPECT_PART(text_of(rows[i][0], rows[i][1]), rows[i][2]);
}

static struct choices choices_of(const char *isa, const char *text)
{
    struct diag diag = {0};
    const struct source *source = source_decode(&scratch, "edges", text, strlen(text), &diag);
    struct choices choices = steps_read(&scratch, phrasebook_find(isa), source,
                                        (struct span){source->text, (int)source->length}, &diag);
    EXPECT_TEXT(diag.message, "");
    return choices;
}

static void walk(const char *isa, const char *edges, struct family_limits limits,
                 struct cycle_sink sink)
{
    struct diag diag = {0};
    struct choices choices = choices_of(isa, edges);
    const struct family *family = family_new(&scratch, &choices, limits, &diag);
    if (EXPECT_TEXT(diag.message, ""))
        family_each(family, sink);
}

/* Hashes, with their counts. */
struct roll {
    struct outcomes programs, names;
    size_t count;
};

static struct roll new_roll(void)
{
    return (struct roll){outcomes_new(&scratch, 1), outcomes_new(&scratch, 1), 0};
}

static void add_hash(struct outcomes *set, const char *text)
{
    uint64_t hash = bytes_hash(text, strlen(text));
    outcomes_add(set, &hash, 1);
}

/* Of a cycle with several locations: its test without the lines that spell it. */
static bool take_roll(void *context, const struct cycle *cycle)
{
    struct roll *roll = context;
    struct arena arena = {0};
    struct diag diag = {0};
    struct naming naming = naming_of(&arena, cycle);
    if (cycle_move_count(cycle) > 0) {
        roll->count++;
        add_hash(&roll->names, naming.distinct_name);
        add_hash(&roll->programs, strchr(compose(&arena, &naming.cycle, "t", &diag)->text, '{'));
    }
    arena_release(&arena);
    return true;
}

/* diy7 finds as many. */
static void the_classic_families_have_their_known_sizes(void)
{
    static const size_t counts[] = {[2] = 6, [3] = 23, [4] = 68};
    for (size_t threads = 2; threads <= 4; threads++) {
        struct roll roll = new_roll();
        walk("power", "Pod**,Rfe,Fre,Coe",
             (struct family_limits){2 * threads, threads, MODE_DEFAULT},
             (struct cycle_sink){take_roll, &roll});
        EXPECT(roll.count == counts[threads] && roll.names.count == roll.count);
    }
}

static bool take_if_threaded(void *context, const struct cycle *cycle)
{
    size_t crossings = 0;
    for (size_t i = 0; i < cycle->count; i++)
        crossings += cycle->edges[i].reach == REACH_EXTERNAL;
    return crossings < 2 || take_roll(context, cycle);
}

/* These edges can spell most of their cycles in several ways. */
static void a_family_has_each_cycle_once(void)
{
    const char *edges = "Rfe|RfeLP|RfePA|Fre|Coe|Wse|PodWW|PodWWPL|PodRR|PodRRAP|DMB.SYdWR";
    struct roll all = new_roll(), family = new_roll();
    struct text written = text_new(&scratch);
    for (size_t size = 1; size <= 6; size++) {
        struct diag diag = {0};
        text_printf(&written, "%s ", edges);
        struct choices choices = choices_of("aarch64", written.chars);
        cycles_of_choices(&choices, (struct cycle_sink){take_if_threaded, &all}, &diag);
    }
    walk("aarch64", arena_printf(&scratch, "%s,[Rfe PodRR],[PodWW L Rfe]", edges),
         (struct family_limits){6, 6, MODE_FREE}, (struct cycle_sink){take_roll, &family});
    EXPECT(family.count > 100 && all.count > 4 * family.count);
    EXPECT(family.count == all.programs.count && family.programs.count == family.count);
    for (size_t i = 0; i < family.programs.count; i++)
        EXPECT(outcomes_find(&all.programs, outcomes_state(&family.programs, i)) != OUTCOME_ABSENT);
}

static void no_two_members_share_a_name_or_a_program(void)
{
    struct roll roll = new_roll();
    walk("aarch64", "Rf,Fr,Co,Po***,DMB.SYd**,DpAddr**,DpDatadW,Rmw,Hat,Detour*,PodRRAP",
         (struct family_limits){5, 4, MODE_FREE}, (struct cycle_sink){take_roll, &roll});
    EXPECT(roll.count > 5000);
    EXPECT(roll.names.count == roll.count && roll.programs.count == roll.count);
}

struct sampler {
    struct random random;
    const struct model *sc, *coherence;
    size_t checked, left;
};

/* Those that go from one location to another. */
static size_t moving_threads(const struct cycle *cycle)
{
    size_t count = 0;
    bool has_moved = false;
    for (size_t i = 0; i < cycle->count; i++) {
        has_moved &= !cycle_may_start_at(cycle, i);
        count += cycle->edges[i].moves && !has_moved;
        has_moved |= cycle->edges[i].moves;
    }
    return count;
}

static bool check_sample(void *context, const struct cycle *cycle)
{
    struct sampler *sampler = context;
    if (!random_percent(&sampler->random, 2))
        return --sampler->left > 0;
    struct arena arena = {0};
    struct diag diag = {0};
    struct naming naming = naming_of(&arena, cycle);
    const char *edges = cycle_string(&arena, cycle);
    const struct source *source = compose(&arena, &naming.cycle, naming.name, &diag);
    const struct source *again = compose_text(&arena, cycle->book, edges, &diag);
    const struct test *test = source ? litmus_read(&arena, source, arch_dialects, &diag) : NULL;
    if (EXPECT_TEXT(diag.message, "") && test && again) {
        EXPECT_TEXT(again->text, source->text);
        if (!EXPECT(!allows(&arena, sampler->sc, test)) ||
            !EXPECT(allows(&arena, sampler->coherence, test) || moving_threads(&naming.cycle) < 2))
            printf("    %s: %s\n", cycle->book->name, edges);
    }
    sampler->checked++;
    arena_release(&arena);
    return --sampler->left > 0;
}

static const char *random_edges(struct random *random, const struct phrasebook *book)
{
    static const char *const extras[] = {"Rfi,Fri", "Coi,Pos**", "Detour*", "DetourWs*"};
    size_t fences = 0, dependencies = 0, marks = 0, updates = 0;
    while (book->fences[fences].edge)
        fences++;
    while (book->dependencies[dependencies].edge)
        dependencies++;
    while (book->marks[marks].edge)
        marks++;
    while (book->updates[updates].edge)
        updates++;
    const char *mark = book->marks[random_below(random, (unsigned)marks)].edge;
    if (!mark || strcmp(mark, "NT") == 0) /* no shipped model decides it */
        mark = "P";
    bool has_sizes = arch_find(book->name)->mixes_sizes && random_percent(random, 25);
    return arena_printf(&scratch, "Rfe,Fre,Coe,%sd**,Dp%sd*,%s,%s,%s",
                        book->fences[random_below(random, (unsigned)fences)].edge,
                        book->dependencies[random_below(random, (unsigned)dependencies)].edge, mark,
                        has_sizes ? "q0,h2"
                                  : book->updates[random_below(random, (unsigned)updates)].edge,
                        extras[random_below(random, COUNT_OF(extras))]);
}

/*
 * An interleaving has no cycle, so the condition must leave none open. And it must not be out of
 * reach for a reason of its own: if two threads change location, coherence alone allows it.
 */
static void a_condition_asks_for_its_cycle_and_no_more(void)
{
    struct sampler sampler = {{6}, .checked = 0};
    for (const struct arch *const *arch = arch_all; *arch; arch++) {
        sampler.sc = model_of("sc", *arch);
        sampler.coherence = model_of("\"Coherence\"\nacyclic po-loc | rf | co | fr as coherence\n"
                                     "empty rmw & (fre ; coe) as atomicity\n",
                                     *arch);
        for (int round = 0; round < 12; round++) {
            sampler.left = 4000;
            walk((*arch)->name, random_edges(&sampler.random, (*arch)->phrasebook),
                 (struct family_limits){7, 3, MODE_DEFAULT},
                 (struct cycle_sink){check_sample, &sampler});
        }
    }
    EXPECT(sampler.checked > 2000);
}

void cycle_tests(void)
{
    RUN(cycles_have_their_conventional_names_and_verdicts);
    RUN(c_tests_have_orders_fences_and_dependencies);
    RUN(an_observer_is_added_only_where_nothing_else_shows_an_order);
    RUN(an_impossible_cycle_gets_its_reason);
    RUN(the_classic_families_have_their_known_sizes);
    RUN(a_family_has_each_cycle_once);
    RUN(no_two_members_share_a_name_or_a_program);
    RUN(a_condition_asks_for_its_cycle_and_no_more);
}
