/* Random RISC-V programs: every row of its table but those of Zacas, Zabha and Zicond. */
#include "tests/values/templates.h"

enum {
    LINK = 1,
    GENERAL = 32,
    SYMBOLS = 4
};

static const struct rule rules[] = {
    {"z", "{<r>|<r>|<r>|<r>|<r>|<r>|{x0|zero}}"},
    {"letter", "{@b|h|w|d}"},
    {"ordering", "{||.aq|.rl|.aqrl|.aq.rl}"},
    {"number", "{<k>|<-2050..2050>|2047|2048|-2048|-2049}"},
    {"far", "{<-40..40>|2047|2048|-2048|-2049|<i>}"},
    {"word", "{@||w|}"},
    {"load", "l{<letter>|{@bu|hu|wu|d}}"},
    {"access", "{<load>|s<letter>}<ordering> <z>"},
    {"at", "addi <q>,<p>,<o>"},
    {"set", "{r|w|rw|iorw|i|ow|WR}"},
    {"skipped", "xori <r>,<r>,<k>"},
    {"probe", "add <r1>,<r1>,<r2>"},
    {"fold", "add <c>,<c>,<x1>; xor <c>,<c>,<x2>; add <c>,<c>,<x3>; xor <c>,<c>,<x4>; "
             "add <c>,<c>,<x5>"},
    {"ending", "{jr <t>|jalr <t>|li ra,0; {ret|jr ra|jalr x0,0(x1)}|j last}; <skipped>"},
    {NULL, NULL},
};

static const struct pattern templates[] = {
    {WORDS, "{add|sub|mul}<word> <z>,<z>,<z>"},
    {WORDS, "add{i|}<word> <z>,<z>,{<number>|<number>|<z>}"},
    {8, "{and|or|xor|slt}{i|} <z>,<z>,{<number>|<z>}"},
    {8, "{sltu <z>,<z>,{<z>|<number>}|sltiu <z>,<z>,<number>|sgt{|u} <z>,<z>,<z>}"},
    {8, "{li <z>,<number>|lui <z>,{<0..1048575>|<k>}}"},
    {8, "{mv|neg|negw|not|seqz|snez|sltz|sgtz} <z>,<z>"},
    {8, "{s|z}ext.{b|h|w} <z>,<z>"},
    {8, "{andn|orn|xnor|min|max|minu|maxu|mulh|mulhu} <z>,<z>,<z>"},
    {WORDS, "{sll|srl|sra}{i|}<word> <z>,<z>,{<n>|<z>}"},
    {WORDS, "{div|rem}{|u}<word> <z>,<z>,<z>"},

    {ANY_SIZE, "<access>,{<o>|0|}(<p>)"},
    {ANY_SIZE, "{<load>|s<letter>} <z>,<0..24>(<p>)"},
    {ANY_SIZE, "<at>; addi <q>,<q>,<-far1>; <access>,<far1>(<q>); mv <q>,<p>"},
    {ANY_SIZE, "{<load><ordering> <z>,m|s<letter><ordering> <z>,m,<q>; la <q>,m}"},
    {ANY_SIZE, "andi <r1>,<r>,8; add <q>,<p>,<r1>; <access>,0(<q>)"},
    {WORDS, "<at>; amo{swap|add|and|or|xor}.<letter><ordering> <z>,<z>,{0|}(<q>)"},
    {WORDS, "<at>; amo{max|min}{|u}.<letter><ordering> <z>,<z>,(<q>)"},
    {WORDS, "<at>; lr.<letter><ordering> <z>,(<q>); sc.<letter><ordering> <z>,<z>,0(<q>)"},
    {WORDS, "<at>; <L1>: lr.<letter> <r1>,(<q>); addi <r1>,<r1>,<number>; "
            "sc.<letter> <r2>,<r1>,(<q>); bnez <r2>,<L1>"},
    {8, "{fence|fence <set>,<set>|fence.tso|fence.i|nop|pause}"},

    {8, "{la|lla} <q>,m; sd <q>,0(<s>); ld <q>,{0(<s>)|cell}; ld <r>,<o>(<q>)"},
    {8, "{ld <q>,(<s>)|sd {<q>|<t>|<p>},(<s>)|amoswap.d <q>,<q>,(<s>)|la {<q>|x0},cell}"},
    {8, "<at>; {sub|sltu} <r>,<q>,<p>"},
    {8, "b{eq|ne|{lt|ge|gt|le}{|u}} <z>,<z>,<L1>; <skipped>; <L1>:"},
    {8, "{b{eq|ne|lt|ge|gt|le}z <z>,|j|jal {x0|<q>},} <L1>; <skipped>; <L1>:"},
    {8, "li <r1>,<1..3>; <L1>: add <r2>,<r2>,<r3>; addi <r1>,<r1>,-1; bnez <r1>,<L1>"},
    {8, "la <q>,<L1>; {|sd <q>,(<s>); ld <q>,(<s>); }"
        "{jr {<q>|0(<q>)|<q>,0}|jalr {x0|<q>},{<q>|0(<q>)|<q>,0}}; <skipped>; <L1>:"},
    {8, "la <q>,<L1>; <L2>: <L1>: nop"},
    {8 | CALLS, "{{jal|call|jal ra,} <L1>|la <q>,<L1>; jalr {<q>|0(<q>)|<q>,0|ra,<q>}}; j <L2>; "
                "<L1>: <skipped>; {|sd ra,(<s>); }ret; <L2>:"},
};

/* x1 to x31, then symbolic ones. The ABI reserves the first four. */
static unsigned draw_register(struct random *random, bool holds_data)
{
    (void)holds_data;
    return 1 + random_below(random, random_percent(random, 15) ? 4 : GENERAL + SYMBOLS - 1);
}

static void name_register(struct text *out, struct random *random, unsigned reg, unsigned size)
{
    static const char *const names[] = {"zero", "ra", "sp", "gp", "tp", "t0",
                                        "t1",   "t2", "fp", "s1", "a0"};
    (void)size;
    if (reg < COUNT_OF(names) && random_percent(random, 50))
        text_puts(out, names[reg]);
    else
        text_printf(out, "%s%u", reg < GENERAL ? "x" : "%sym", reg);
}

const struct isa riscv_templates = {
    .name = "riscv64",
    .header = "RISCV",
    .templates = templates,
    .template_count = COUNT_OF(templates),
    .rules = rules,
    .link = LINK,
    .mixes_sizes = true,
    .has_label_values = true,
    .bystanders = 15,
    .draw_register = draw_register,
    .name_register = name_register,
};
