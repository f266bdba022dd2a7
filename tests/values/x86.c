/* Random x86 programs. A template that leaves a flag undefined goes on to define it. */
#include "tests/values/templates.h"

#include "arch/x86/x86.h"

static const struct rule rules[] = {
    {"suffix", "{@b|w|l|q}"},
    {"ax", "{@%al|%ax|%eax|%rax}"},
    {"dx", "{@%dl|%dx|%edx|%rdx}"},
    {"m", "{m+<o>|m+<o>(%rip)|<o>(<p>)}"},
    {"cc", "{o|no|b|ae|e|ne|be|a|s|ns|p|np|l|ge|le|g}"},
    {"lock", "{|lock }"},
    {"updates", "{add|adc|sub|sbb|and|or|xor}"},
    {"shift", "{shl|sal|shr|sar}"},
    {"flags", "{cmp|test}<suffix> <r>,<r>"},
    {"probe", "set<cc> {<b>|m+<0..31>}"},
    {"fold", "leaq (<c>,<c>,2),<c>; leaq (<c>,<x1>),<c>; leaq (<c>,<x2>),<c>; "
             "leaq (<c>,<x3>),<c>; leaq (<c>,<x4>),<c>; leaq (<c>,<x5>),<c>"},
    {"ending", "{ret|jmp last|j<cc> last}; incq <x>"},
    {NULL, NULL},
};

static const struct pattern templates[] = {
    {ANY_SIZE, "mov<suffix> {<r>,<r>|<m>,<r>|$<i>,<r>}"},
    {ANY_SIZE, "mov<suffix> {<r>|$<i>},<m>"},
    {8, "{movq|movabsq} $<k>,<r>"},
    {8, "{movq|addq|xorq|cmpq} $<k>,<m>"},
    {ANY_SIZE, "<updates><suffix> {<r>|$<i>},<r>"},
    {ANY_SIZE, "<updates><suffix> <m>,<r>"},
    {ANY_SIZE, "<lock><updates><suffix> {<r>|$<i>},<m>"},
    {ANY_SIZE, "{cmp|test}<suffix> {<r>|$<i>},{<r>|<m>}"},
    {ANY_SIZE, "{inc|dec|neg|not}<suffix> <r>"},
    {ANY_SIZE, "<lock>{inc|dec|neg|not}<suffix> <m>"},
    {ANY_SIZE, "<shift><suffix> {<r>|<m>}"},
    {ANY_SIZE, "<shift><suffix> $<n>,{<r>|<m>}; set{e|s|p|b} <b>; <flags>"},
    {ANY_SIZE, "<shift><suffix> %cl,<r>; <flags>"},
    {ANY_SIZE, "xchg<suffix> <r>,{<r>|<m>}"},
    {ANY_SIZE, "{<lock>xadd<suffix> <r>,<m>|xadd<suffix> <r>,<r>}"},
    {ANY_SIZE, "{<lock>cmpxchg<suffix> <r>,<m>|cmpxchg<suffix> <r>,<r>}"},
    {ANY_SIZE, "mov<suffix> <m1>,<ax>; <lock>cmpxchg<suffix> <r>,<m1>"},
    {1, "mov{z|s}b{l {<r>|<m>},<w>|q {<r>|<m>},<x>}"},
    {2, "mov{z|s}w{l {<r>|<m>},<w>|q {<r>|<m>},<x>}"},
    {4, "{movslq {<r>|<m>},<x>|cltq}"},
    {1, "movb %bl,%ah"},
    {1, "movq %rbx,<q>; movq <p>,%rbx; addb %ch,<o>(%rbx); movq <q>,%rbx"},
    {NO_BYTES, "cmov<cc><suffix> {<m>|<r>},<r>"},
    {NO_BYTES, "imul<suffix> {<r>|$<n>,<m>},<r>; <flags>"},
    {NO_BYTES, "lea<suffix> {5(%rax,%rbx,4)|-7(%ecx,%edx)},<r>"},
    {NO_BYTES, "bt{|s|r|c}<suffix> {<r>|$<n>},<r>; {adc|sbb}<suffix> <r>,<r>"},
    {NO_BYTES, "<lock>bt{s|r|c}<suffix> $<n>,<m>; adc<suffix> <r>,<r>"},
    {NO_BYTES, "andq $63,%rdx; btc<suffix> <dx>,m; adc<suffix> <r>,<r>"},
    {ANY_SIZE, "leaq <m>,<q>; movq <q>,(<s>); movq cell,<q>; mov<suffix> (<q>),<r>"},
    {8, "{movq $m,<q>|xchgq <q>,cell|movq (<s>),<q>}"},
    {8, "{j<cc>|jmp} <L1>; notq <x>; <L1>:"},
    {8, "movq $<1..3>,<x1>; <L1>: addq <x3>,<x2>; decq <x1>; jne <L1>"},
    {8, "{mfence|lfence|sfence|nop|pause|prefetch{t0|t1|t2|nta|w} <m>}"},
};

/* The templates name rax to rdx, so those always hold data. */
static unsigned draw_register(struct random *random, bool holds_data)
{
    return holds_data ? (unsigned[]){0, 1, 2, 3, 15}[random_below(random, DATA_REGISTERS)]
                      : 4 + random_below(random, 11);
}

static void name_register(struct text *out, struct random *random, unsigned reg, unsigned size)
{
    (void)random;
    text_printf(out, "%s%s", size ? "%" : "", x86_register_name(reg, size ? size : 8, false));
}

const struct isa x86_templates = {
    .name = "x86_64",
    .header = "X86_64",
    .templates = templates,
    .template_count = COUNT_OF(templates),
    .rules = rules,
    .link = NO_LINK,
    .mixes_sizes = true,
    .bystanders = 1,
    .draw_register = draw_register,
    .name_register = name_register,
};
