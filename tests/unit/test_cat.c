/* The .cat language. Most tests spell sequential consistency in some other way. */
#include "tests/unit/unit.h"

#define SB                                                                            \
    "X86_64 SB {} P0 | P1; movl $1,(x) | movl $1,(y); movl (y),%eax | movl (x),%eax;" \
    "exists (0:rax=0 /\\ 1:rax=0)"
#define SB_STRONG "0:rax=0; 1:rax=1;\n0:rax=1; 1:rax=0;\n0:rax=1; 1:rax=1;\n"
#define SB_WEAK "0:rax=0; 1:rax=0;\n" SB_STRONG

static void every_construct_can_express_sc(void)
{
    static const char *const models[] = {
        "Title \"and more\" acyclic po | rf | co | fr",
        "X86 SC include \"cos.cat\" # note\n irreflexive (po | rf | co | fr)+ as sc // note",
        "let com = rf | co | fr irreflexive (po | com) ; (po | com)* show com as c unshow po, rf",
        "let rec hb = po | rf | co | fr | hb ; hb empty hb & id",
        "let rec a = po | b ; a and b = rf | co | fr | a ; b | b ; b | a ; a irreflexive a | b",
        "let rec S = range([IW] ; co) | range([S] ; po) empty R \\ S acyclic po | fr",
        "let f(a, b) = a | b let g x y = f(x, y) acyclic g po (f(rf, co | fr))",
        "let twice = fun r -> r ; r irreflexive twice(po ; fr)",
        "acyclic let com = rf | co | fr in po | com",
        "acyclic po | (try nonesuch with fr) | (try 0 with po^-1) | {}",
        "if \"fast\" acyclic 0 else acyclic po | (if \"x\" then 0 else fr) end",
        "x86 tso if not \"a\" && (\"b\" || not \"c\") acyclic po | fr else acyclic 0 end",
        "acyclic singlestep(po) | rf^-1 ; co0 | toid(udr(po) & B) | same-instance \\ id",
        "procedure no-cycle(r) = acyclic r end call no-cycle(po | fr) as sc",
        "acyclic po & (W * R) | ~~fr & ~(W * _)",
        "irreflexive po ; fr ; po? ; fr ~empty po",
        "include \"filters.cat\" include \"fences.cat\" acyclic WR(po) | mfence | fre",
        "include \"tso.cat\" include \"sc.cat\"",
    };
    for (size_t i = 0; i < COUNT_OF(models); i++)
        EXPECT_TEXT(check_text(models[i], SB), SB_STRONG);
}

static void operators_bind_as_in_herd(void)
{
    EXPECT_TEXT(check_text("acyclic fr | po \\ po", SB), SB_WEAK);
    EXPECT_TEXT(check_text("acyclic po | fr \\ po", SB), SB_STRONG);
    EXPECT_TEXT(check_text("acyclic po ; fr & ext", SB), SB_STRONG);
    EXPECT_TEXT(check_text("acyclic fr | po \\ po & 0", SB), SB_STRONG);
    EXPECT_TEXT(check_text("acyclic fr | po \\ po \\ po", SB), SB_WEAK);
}

/* Until rf is complete, these axioms fail; pruning on them would lose every execution. */
static void axioms_that_more_edges_can_satisfy_are_not_pruned(void)
{
    EXPECT_TEXT(check_text("empty R \\ range(rf)", SB), SB_WEAK);
    EXPECT_TEXT(check_text("~empty rfe \\ (IW * R)", SB), SB_STRONG);
    EXPECT_TEXT(check_text("empty R \\ range([FW] ; rf)", SB), "0:rax=1; 1:rax=1;\n");
}

static void dependencies_follow_registers(void)
{
    const char *test = "X86_64 t {} P0; movl (x),%eax; xorl %eax,%eax; movl y(%rax),%ebx;"
                       "movl %ebx,(z); cmpl $0,%ebx; je on; on: movl $1,(w); locations [w]";
    EXPECT_TEXT(check_text("~empty addr ; data ~empty addr ; ctrl empty data & ctrl "
                           "empty [R \\ range(po)] ; (data | ctrl)",
                           test),
                "[w]=1;\n");
}

static void flags_are_raised_only_by_allowed_executions(void)
{
    const char *flag = "flag ~acyclic po | fr as reordered";
    const struct permitted *weak = answer_of(flag, test_of(SB));
    EXPECT(weak->flag_count == 1 && weak->states.count == 4);
    EXPECT_TEXT(weak->flag_count ? weak->flags[0] : "", "reordered");
    EXPECT(
        answer_of(arena_printf(&scratch, "include \"sc.cat\" %s", flag), test_of(SB))->flag_count ==
        0);
    EXPECT_PART(check_text("undefined_unless acyclic po | fr as race", SB),
                "undecided: t: the model leaves this test's behaviour undefined (race)");
}

static void a_model_that_rejects_everything_is_an_error(void)
{
    EXPECT_TEXT(check_text("empty po", SB),
                "error: t: model 'm' rejects every execution of this test");
}

static void faults_in_models_have_a_place_and_a_cause(void)
{
    static const char *const cases[][2] = {
        {"acyclic po | cmo", "m:1:14: 'cmo' is not defined"},
        {"acyclic po |\n  W", "m:2:3: expected a relation, but this is a set of events"},
        {"acyclic [po]", "m:1:10: expected a set of events, but this is a relation"},
        {"acyclic (po | rf", "m:1:17: expected ')'"},
        {"acyclic po\nacylic rf", "m:2:1: expected an operator or a statement"},
        {"acylic po\nacyclic rf", "m:1:1: 'acylic po' is neither a title nor an axiom"},
        {"let f(a, b) = a acyclic f(po)", "m:1:25: this takes 2 arguments"},
        {"let rec a = po \\ a acyclic a", "m:1:1: this recursion may have no solution"},
        {"let f g = g g acyclic f f", "the model is too large"},
        {"include \"none.cat\"", "m:1:1: cannot find 'none.cat'"},
        {"with co from f(W)", "m:1:1: 'with' is not supported in models"},
        {"\"title\" let a = po", "m: the model has no axiom"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct diag diag = {0};
        EXPECT(!try_model(cases[i][0], &diag) && diag.kind == DIAG_INPUT);
        EXPECT_PART(diag_string(&scratch, &diag), cases[i][1]);
    }
}

void cat_tests(void)
{
    RUN(every_construct_can_express_sc);
    RUN(operators_bind_as_in_herd);
    RUN(axioms_that_more_edges_can_satisfy_are_not_pruned);
    RUN(dependencies_follow_registers);
    RUN(flags_are_raised_only_by_allowed_executions);
    RUN(a_model_that_rejects_everything_is_an_error);
    RUN(faults_in_models_have_a_place_and_a_cause);
}
