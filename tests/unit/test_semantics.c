/*
 * Instruction semantics against this CPU. Random one-thread programs go through the reader, the
 * emitter, the assembler and the harness, and must end in the one state that the model gives.
 */
#include "tests/unit/unit.h"

#include "arch/x86/x86.h"
#include "core/random.h"
#include "generator/build.h"
#include "harness/harness.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum {
    GROUPS = 12,
    GROUP_SIZE = 50,
    LENGTH = 6,
    REGISTERS = 4
};

/*
 * In a template, @ is the size suffix. At that size, <r> is any register, <a> is rax, <d> is rdx,
 * <m> is memory and <i> an immediate. <b> is a byte register, <n> a bit count, <?> a condition.
 */
static const char *const any_size[] = {
    "mov@ <r>,<r>",
    "mov@ <m>,<r>",
    "mov@ <r>,<m>",
    "mov@ <i>,<m>",
    "mov@ <i>,<r>",
    "add@ <m>,<r>",
    "add@ <i>,<m>",
    "lock add@ <r>,<m>",
    "adc@ <r>,<r>",
    "sbb@ <r>,<m>",
    "sub@ <r>,<r>",
    "sub@ <i>,<r>",
    "cmp@ <r>,<r>",
    "cmp@ <i>,<m>",
    "and@ <r>,<r>",
    "lock or@ <i>,<m>",
    "xor@ <r>,<r>",
    "test@ <r>,<m>",
    "inc@ <r>",
    "lock dec@ <m>",
    "neg@ <r>",
    "not@ <m>",
    "shl@ <n>,<r>",
    "shr@ <n>,<m>",
    "sar@ <n>,<r>",
    "shl@ <m>",
    "sar@ <r>",
    "shr@ <r>",
    "shr@ %cl,<r>",
    "xchg@ <r>,<m>",
    "xchg@ <r>,<r>",
    "lock xadd@ <r>,<m>",
    "xadd@ <r>,<r>",
    "lock cmpxchg@ <r>,<m>",
    "cmpxchg@ <r>,<r>",
    "mov@ <m>,<a>; cmpxchg@ <r>,<m>",
    "set<?> <b>",
    "movzbq <b>,%rdx",
    "movsbl x+3,%ebx",
    "movswq %cx,%rax",
    "movzwl x+6,%ecx",
    "movslq y,%rdx",
    "cltq",
    "movb %bl,%ah",
    "addb %ch,x+1",
    "addq $0x123456789a,y",
};

static const char *const no_bytes[] = {
    "cmov<?>@ <m>,<r>",
    "cmov<?>@ <r>,<r>",
    "imul@ <r>,<r>; cmp@ <r>,<r>",
    "imul@ <n>,<m>,<r>; test@ <r>,<r>",
    "lea@ 5(%rax,%rbx,4),<r>",
    "lea@ -7(%ecx,%edx),<r>",
    "bt@ <r>,<r>; setc <b>; cmp@ <r>,<r>",
    "lock bts@ <n>,<m>; adc@ <r>,<r>",
    "btr@ <r>,<r>; sbb@ <r>,<r>",
    "andq $63,%rdx; btc@ <d>,x; adc@ <r>,<r>",
};

static uint64_t edgy_number(struct random *random)
{
    unsigned bits = 8U << random_below(random, 4);
    uint64_t near = random_below(random, 3) - (uint64_t)1;
    switch (random_below(random, 4)) {
    case 0:
        return near;
    case 1:
        return ((uint64_t)1 << (bits - 1)) + near;
    default:
        return random_next(random);
    }
}

static void write_field(struct text *out, struct random *random, char field, unsigned size)
{
    static const char *const conditions[] = {"o", "no", "b", "ae", "e", "ne", "be", "a",
                                             "s", "ns", "p", "np", "l", "ge", "le", "g"};
    unsigned reg = field == 'a'   ? X86_RAX
                   : field == 'd' ? X86_RDX
                                  : random_below(random, REGISTERS);
    if (strchr("rbad", field))
        text_printf(out, "%%%s", x86_register_name(reg, field == 'b' ? 1 : size, false));
    else if (field == 'm')
        text_printf(out, "%c+%u", "xy"[random_below(random, 2)],
                    size * random_below(random, 8 / size));
    else if (field == 'i')
        text_printf(out, "$%" PRId64,
                    (int64_t)sign_extend(edgy_number(random), size < 4 ? size : 4));
    else if (field == 'n')
        text_printf(out, "$%u", random_below(random, 8 * size));
    else
        text_puts(out, conditions[random_below(random, COUNT_OF(conditions))]);
}

static void write_instruction(struct text *out, struct random *random)
{
    unsigned pick = random_below(random, COUNT_OF(any_size) + COUNT_OF(no_bytes));
    bool bytes = pick < COUNT_OF(any_size);
    unsigned power = bytes ? random_below(random, 4) : 1 + random_below(random, 3);
    for (const char *c = bytes ? any_size[pick] : no_bytes[pick - COUNT_OF(any_size)]; *c; c++) {
        if (*c == '<') {
            write_field(out, random, c[1], 1U << power);
            c += 2;
        } else {
            text_append(out, *c == '@' ? &"bwlq"[power] : c, 1);
        }
    }
    text_puts(out, ";\n");
}

static const struct test *random_test(struct random *random)
{
    static const char *const places[] = {"0:rax", "0:rbx", "0:rcx", "0:rdx", "x", "y"};
    struct text out = text_new(&scratch);
    text_puts(&out, "X86_64 random {");
    for (size_t i = 0; i < COUNT_OF(places); i++)
        text_printf(&out, " uint64_t %s=%" PRIu64 ";", places[i], edgy_number(random));
    text_puts(&out, " uint8_t f[8]; } P0;\n");
    for (unsigned i = 0; i < LENGTH; i++) {
        write_instruction(&out, random);
        if (i % 2 == 1) {
            text_puts(&out, "set");
            write_field(&out, random, '?', 1);
            text_printf(&out, " f+%u;\n", i);
        }
    }
    text_puts(&out, "locations [0:rax;0:rbx;0:rcx;0:rdx;x;y;f]");
    return test_of(out.chars);
}

/* Returns whether the model could predict the state, which an undefined flag prevents. */
static bool compare_with_cpu(const struct build_item *item, const struct topology *topology)
{
    const struct permitted *answer = answer_of("sc", item->test);
    if (!EXPECT_TEXT(item->fault.message, "") || !permitted_is_exact(answer))
        return false;
    struct job job = {item->test, item->code, topology, .patience = 60,
                      .settings = {.iterations = 300,
                                   .stress = 1 << STRESS_LAYOUT,
                                   .noise = 1 << NOISE_PACE | 1 << NOISE_GAPS}};
    const struct observed *observed = harness_run(&scratch, &job);
    if (!EXPECT_TEXT(states_text(item->test, &observed->states),
                     states_text(item->test, &answer->states)))
        printf("%s\n%s\n", item->test->source->text, observed->fault.message);
    return true;
}

static void the_model_computes_what_the_cpu_does(void)
{
    struct random random = {3};
    struct arena lasting = {0};
    struct topology topology;
    struct diag diag = {0};
    unsigned compared = 0;
    struct toolchain toolchain = toolchain_for(&lasting, &x86_arch, NULL);
    bool opened = EXPECT(topology_open(&topology, &lasting, NULL, &diag));
    for (unsigned group = 0; opened && group < GROUPS; group++) {
        struct build_item *items = arena_alloc(&scratch, GROUP_SIZE, sizeof *items);
        for (size_t i = 0; i < GROUP_SIZE; i++)
            items[i].test = random_test(&random);
        struct build build = {&toolchain, .loads = true};
        build_tests(&build, items, GROUP_SIZE);
        for (size_t i = 0; i < GROUP_SIZE; i++)
            compared += compare_with_cpu(&items[i], &topology);
        build_release(&build);
        arena_release(&scratch);
    }
    EXPECT(compared > GROUPS * GROUP_SIZE * 8 / 10);
    topology_close(&topology);
    arena_release(&lasting);
}

void semantics_tests(void)
{
    RUN(the_model_computes_what_the_cpu_does);
}
