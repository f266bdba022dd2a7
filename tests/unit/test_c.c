/* Tests in C: the reader's messages, and what the search does only for a language. */
#include "core/random.h"
#include "tests/unit/unit.h"

#include <stdio.h>
#include <string.h>

#define LOAD(place) "atomic_load_explicit(" place ", memory_order_relaxed)"
#define STORE(place, value) "atomic_store_explicit(" place ", " value ", memory_order_relaxed);"

/* Each of the threads, which '|' on a line of its own separates, gets x, y and a mutex m. */
static const char *program(const char *threads, const char *ending)
{
    struct text text = text_new(&scratch);
    text_puts(&text, "C t\n{ }\n");
    for (size_t t = 0; threads; t++) {
        const char *bar = strstr(threads, "\n|\n");
        text_printf(&text, "P%zu (int *x, int *y, mtx_t *m) { %.*s }\n", t,
                    bar ? (int)(bar - threads) : (int)strlen(threads), threads);
        threads = bar ? bar + 3 : NULL;
    }
    text_puts(&text, ending);
    return text.chars;
}

#define AND "\n|\n"

static const char *states(const char *model, const char *threads, const char *ending)
{
    return check_text(model, program(threads, ending));
}

static const struct permitted *answer(const char *model, const char *threads, const char *ending)
{
    return answer_of(model, test_of(program(threads, ending)));
}

static void faults_in_c_have_a_place_and_a_cause(void)
{
    static const struct {
        const char *code, *message;
    } cases[] = {
        {"*z = 1;", "t:3:34: 'z' is not declared"},
        {"*x = 1", "expected ';'"},
        {"atomic_lode(x);", "t:3:33: unknown function 'atomic_lode'"},
        {"atomic_load_explicit(x, memory_order_release);", "cannot have the order"},
        {"atomic_store_explicit(x, 1, 5);", "an order, such as"},
        {"lock((char *)x);", "this must point at a mutex"},
        {"*m = 1;", "a mutex can only be locked and unlocked"},
        {"break;", "t:3:33: this is not in a loop"},
        {"goto out;", "'goto' and 'switch' are not supported"},
        {"int r = 1.5;", "only integers are supported"},
        {"int r; *x = (long)&r;", "a local has an address only as"},
        {"int r = atomic_store(x, 1);", "this has no value"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct diag diag = {0};
        EXPECT(!try_test(program(cases[i].code, ""), &diag));
        EXPECT_PART(diag_string(&scratch, &diag), cases[i].message);
    }
}

static void a_race_names_its_pair_even_if_the_test_never_ends(void)
{
    const struct permitted *it = answer("cpp20", "*x = 1;" AND "int r = *y; r = *x;", "");
    if (EXPECT(it->undefined && it->race_count == 1)) {
        EXPECT_TEXT(it->races->place, "x");
        EXPECT_TEXT(it->races->first.text, "*x = 1");
        EXPECT(it->races->first.writes && !it->races->second.writes);
        EXPECT(it->races->second.thread == 1 && it->races->second.line == 4);
    }
    EXPECT(answer("cpp20", "*x = 1; while (!atomic_load(y));" AND "*x = 2;", "")->undefined);
    EXPECT(!answer("cpp20", "while (!atomic_load(y)); *x = 1;" AND "*x = 2;", "")->undefined);
    it = answer("java", "*x = 1;" AND "*x = 2;", "");
    EXPECT(!it->undefined && it->race_count == 1);
}

/* P0 copies x to y, and P1 stores this function of y's value, r, to x. */
static const char *cycle_through(const char *function)
{
    return arena_printf(&scratch,
                        "int r = " LOAD("x") "; " STORE("y", "r") AND
                        "int r = " LOAD("y") "; " STORE("x", "%s"),
                        function);
}

static void values_out_of_thin_air_are_solved_for(void)
{
    EXPECT_TEXT(states("cpp20", cycle_through("r + 1"), "locations [0:r]"), "0:r=0;\n0:r=1;\n");
    EXPECT_TEXT(states("cpp20", cycle_through("3 * r - 84"), "locations [1:r]"),
                "1:r=-2147483606;\n1:r=0;\n1:r=42;\n");
    EXPECT_TEXT(states("rc11", cycle_through("3 * r - 84"), "locations [1:r]"), "1:r=0;\n");

    EXPECT(answer("cpp20", cycle_through("r"), "exists (0:r=1234567)")->is_sample);
    EXPECT_PART(states("cpp20", cycle_through("r"), "exists (0:r=1234567)"), "0:r=1234567;");
    EXPECT(!strstr(states("cpp20", cycle_through("r & ~1"), "exists (0:r=7)"), "0:r=7;"));
}

static void java_lets_no_value_out_of_thin_air(void)
{
    const char *copies = "int r = *x; *y = r;" AND "int r = *y; *x = r;";
    EXPECT(permitted_is_closed(answer("java", copies, "exists (0:r=42)")));
    EXPECT_TEXT(states("java", copies, "exists (0:r=42)"), "0:r=0;\n");
    EXPECT_PART(states("es2020", copies, "exists (0:r=42)"), "0:r=42;");
}

static void each_way_to_wait_for_a_flag_is_decided(void)
{
    static const char *const waits[] = {
        "while (!atomic_load(y));",
        "int f; do f = atomic_load(y); while (!f);",
        "int f = atomic_load(y); while (f == 0) f = atomic_load(y);",
        "for (;;) if (atomic_load(y)) break;",
        "int f = 1; while (!atomic_compare_exchange_weak(y, &f, 2)) f = 1;",
        "int f = 0; while (!f) { lock(m); f = atomic_load(y); unlock(m); }",
    };
    static const char *const models[] = {"rc11", "cpp20", "pthreads", "java"};
    for (size_t i = 0; i < COUNT_OF(waits) * COUNT_OF(models); i++) {
        const char *threads =
            arena_printf(&scratch, "*x = 1; atomic_store(y, 1);" AND "%s int r = *x;",
                         waits[i % COUNT_OF(waits)]);
        EXPECT_TEXT(states(models[i / COUNT_OF(waits)], threads, "locations [1:r]"), "1:r=1;\n");
    }
}

static void loops_that_count_and_deadlocks_are_undecided(void)
{
    EXPECT_PART(states("cpp20", "atomic_store(y, 1);" AND "int n; while (!atomic_load(y)) n++;",
                       "locations [1:n]"),
                "this loop may turn more");
    EXPECT_PART(states("rc11",
                       "while (atomic_fetch_add(x, 1) < 20); atomic_store(y, 1);" AND
                       "while (!atomic_load(y));",
                       "locations [x]"),
                "this loop may turn more");
    EXPECT_PART(states("pthreads", "lock(m);" AND "lock(m);", "locations [x]"),
                "a thread waits for a mutex");
}

#define INCREMENT(place) \
    "old = " LOAD(place) "; while (!atomic_compare_exchange_weak(" place ", &old, old + 1));"

static void three_threads_with_two_compare_and_swap_loops_each_are_decided(void)
{
    const char *thread = "int " INCREMENT("x") INCREMENT("y");
    const char *threads = arena_printf(&scratch, "%s" AND "%s" AND "%s", thread, thread, thread);
    EXPECT_TEXT(states("cpp20", threads, "locations [x; y]"), "[x]=3; [y]=3;\n");
}

static void bit_fields_share_a_location_and_a_char_does_not(void)
{
    const char *format = "C t\nstruct S { char c; int a:9, b:7; };\n{ }\n"
                         "P0 (struct S *s) { s->a = -3; }\nP1 (struct S *s) { s->%s = 1; }\n"
                         "locations [s.a; s.%s]";
    struct text both = text_new(&scratch);
    for (const char *it = "cb"; *it; it++) {
        const char *member = arena_printf(&scratch, "%c", *it);
        text_puts(&both, check_text("prism", arena_printf(&scratch, format, member, member)));
    }
    EXPECT_TEXT(both.chars, "[s.c]=1; [s.a]=-3;\n"
                            "[s.a]=-3; [s.b]=0;\n[s.a]=-3; [s.b]=1;\n[s.a]=0; [s.b]=1;\n");
}

/* Two or three threads of two atomic operations. `strength` 1 makes each seq_cst. */
static const struct test *random_program(uint64_t seed, unsigned strengths)
{
    static const char *const loads[] = {"seq_cst", "acquire", "relaxed"};
    static const char *const stores[] = {"seq_cst", "release", "relaxed"};
    struct random random = {seed};
    struct text threads = text_new(&scratch), ending = text_new(&scratch);
    text_puts(&ending, "locations [x; y;");
    for (uint64_t i = 0, count = 4 + 2 * random_below(&random, 2); i < count; i++) {
        const char *place = (i / 2 + i + (random_below(&random, 5) == 0)) % 2 ? "y" : "x";
        uint64_t kind = random_below(&random, 5), order = random_below(&random, 3) % strengths;
        text_puts(&threads, i && i % 2 == 0 ? AND : "");
        if (kind < 2)
            text_printf(&threads, "atomic_store_explicit(%s, %d, memory_order_%s);", place,
                        (int)i + 1, stores[order]);
        else if (kind < 4)
            text_printf(&threads, "int r%d = atomic_load_explicit(%s, memory_order_%s);", (int)i,
                        place, loads[order]);
        else
            text_printf(&threads, "int r%d = atomic_exchange_explicit(%s, %d, memory_order_%s);",
                        (int)i, place, (int)i + 1, stores[order]);
        if (kind >= 2)
            text_printf(&ending, " %d:r%d;", (int)i / 2, (int)i);
    }
    text_puts(&ending, "]");
    return test_of(program(threads.chars, ending.chars));
}

static bool includes(const struct permitted *all, const struct permitted *some)
{
    bool does = permitted_is_closed(all) && permitted_is_closed(some);
    for (size_t i = 0; i < some->states.count; i++)
        does &= outcomes_find(&all->states, outcomes_state(&some->states, i)) != OUTCOME_ABSENT;
    return does;
}

static void every_language_makes_seq_cst_sequentially_consistent(void)
{
    static const char *const models[] = {"rc11", "cpp11",  "cpp20", "n2480",  "pthreads", "prism",
                                         "ibm",  "java96", "java",  "es2017", "es2020"};
    for (uint64_t seed = 0; seed < 30; seed++) {
        const struct test *test = random_program(seed, 1);
        const struct permitted *interleavings = answer_of("sc", test);
        for (size_t i = 0; i < COUNT_OF(models); i++) {
            const struct permitted *own = answer_of(models[i], test);
            if (!EXPECT(includes(own, interleavings) && includes(interleavings, own)))
                printf("    under %s:\n%s\n", models[i], test->source->text);
        }
    }
}

static void weaker_languages_permit_more(void)
{
    static const char *const pairs[][2] = {
        {"sc", "rc11"}, {"rc11", "cpp20"}, {"sc", "cpp11"}, {"cpp11", "n2480"}, {"sc", "ibm"}};
    for (uint64_t seed = 0; seed < 60; seed++) {
        const struct test *test = random_program(seed, 3);
        for (size_t i = 0; i < COUNT_OF(pairs); i++)
            if (!EXPECT(includes(answer_of(pairs[i][1], test), answer_of(pairs[i][0], test))))
                printf("    under %s:\n%s\n", pairs[i][1], test->source->text);
    }
}

static void c_reaches_neither_assembler_nor_library(void)
{
    static const char *const cases[][2] = {
        {"asm(\"syscall\");", "error: t:3:33: 'asm' is inline assembly"},
        {"if (1) __asm__ volatile(\"\");", "error: t:3:40: '__asm__' is inline assembly"},
        {"int r = syscall(39);", "error: t:3:41: unknown function 'syscall': a test can call only"},
        {"__builtin_trap();", "error: t:3:33: unknown function '__builtin_trap'"},
        {"_Pragma(\"x\");", "error: t:3:33: unknown function '_Pragma'"},
        {"(*x)(1);", "error: t:3:37: expected ';'"},
        {"\n#include <f>\n", "error: t:4:1: a test in C has no preprocessor"},
        {"}\n#define a b\n", "error: t:4:1: a test in C has no preprocessor"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        EXPECT_PART(states("sc", cases[i][0], ""), cases[i][1]);
}

static void c_from_a_paper_means_what_it_shows(void)
{
    EXPECT_TEXT(
        states("sc", "int a = ¬1, b = 2 ∧ 1, c = 1 ≠ 1 ∨ 2 ≤ 1;", "locations [0:a;0:b;0:c]"),
        "0:a=0; 0:b=1; 0:c=0;\n");
    EXPECT_TEXT(
        check_text("sc", "c t\n｛ x=3; p0:r=1 ｝\np0 (int *x) { int r; *x += r; } EXISTS x=4"),
        "[x]=4;\n");
    EXPECT_PART(states("sc", "int d\u0430ta;", ""),
                "t:3:38: only a comment can hold '\u0430' (U+0430)");
    EXPECT_PART(states("sc", "int r = 1; —r;", ""), "found '—' (U+2014)");
}

void c_tests(void)
{
    RUN(c_reaches_neither_assembler_nor_library);
    RUN(c_from_a_paper_means_what_it_shows);
    RUN(faults_in_c_have_a_place_and_a_cause);
    RUN(a_race_names_its_pair_even_if_the_test_never_ends);
    RUN(values_out_of_thin_air_are_solved_for);
    RUN(java_lets_no_value_out_of_thin_air);
    RUN(each_way_to_wait_for_a_flag_is_decided);
    RUN(loops_that_count_and_deadlocks_are_undecided);
    RUN(three_threads_with_two_compare_and_swap_loops_each_are_decided);
    RUN(bit_fields_share_a_location_and_a_char_does_not);
    RUN(every_language_makes_seq_cst_sequentially_consistent);
    RUN(weaker_languages_permit_more);
}
