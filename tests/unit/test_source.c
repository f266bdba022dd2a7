#include "tests/unit/unit.h"

#include "core/list.h"
#include "core/signs.h"

#include <string.h>

#define DECODE(literal) decode(literal, sizeof(literal) - 1)

static const char *decode(const char *bytes, size_t size)
{
    struct diag diag = {0};
    const struct source *source = source_decode(&scratch, "f", bytes, size, &diag);
    return source ? source->text : diag_string(&scratch, &diag);
}

static void every_encoding_gives_the_same_text(void)
{
    EXPECT_TEXT(DECODE("x\xc3\xa9\n"), "xé\n");
    EXPECT_TEXT(DECODE("\xef\xbb\xbfx\xc3\xa9\r\n"), "xé\n");
    EXPECT_TEXT(DECODE("x\xe9\r"), "xé\n");
    EXPECT_TEXT(DECODE("\xff\xfex\0\xe9\0\r\0\n\0"), "xé\n");
    EXPECT_TEXT(DECODE("\xfe\xff\0x\0\xe9\0\n"), "xé\n");
    EXPECT_TEXT(DECODE("x\0\xe9\0\n\0"), "xé\n");
    EXPECT_TEXT(DECODE("\0x\0\xe9\0\n"), "xé\n");
    EXPECT_TEXT(DECODE("x\0\0\0\xe9\0\0\0"), "xé");
    EXPECT_TEXT(DECODE("\0\0\0x\0\0\0\xe9"), "xé");
    EXPECT_TEXT(DECODE("\x1c\x20t\0i\0t\0l\0e\0\x1d\x20"), "\"title\"");
    EXPECT_TEXT(DECODE("\x4e\0\0t\0i\0t\0l\0e"), "\u4e00title");
    EXPECT_TEXT(DECODE("\x80\x81\x80\x93"), "€\ufffd€\"");
}

static void typographic_signs_become_ascii(void)
{
    EXPECT_TEXT(DECODE("\u00ac(x=\u22121\u00a0\u2227 y=1 \u2228 \u201cz\u201d)"),
                "~(x=-1 /\\ y=1 \\/ \"z\")");
}

static void the_signs_of_logic_in_a_function_are_those_of_c(void)
{
    EXPECT_TEXT(
        DECODE("C t\n{ (* ¬ *) }\nP0 () { if (¬a ∧ (*b ∨ c)) { /* ¬ } */ } // ¬\n¬d; }\n¬e ∧ f"),
        "C t\n{ (* ~ *) }\nP0 () { if (!a && (*b || c)) { /* ~ } */ } // ~\n!d; }\n~e /\\ f");
    EXPECT_TEXT(DECODE("PPC t (u) { ¬ }"), "PPC t (u) { ~ }");
}

static void rarer_signs_wait_for_a_second_reading(void)
{
    const char *typed = "a\u2003\u200e│ ｘ\U0001d465₀≠—1 \x1b[1;31m⇒ oﬀ\f—b";
    EXPECT_TEXT(decode(typed, strlen(typed)), typed);
    EXPECT_TEXT(signs_replace_all(&scratch, typed), "a | xx0!=-1 => off —b");
    EXPECT_TEXT(signs_replace_all(&scratch, "r ≜ a⁺ ∪ b⁻¹ ∩ (W × ∅)"), "r = a^+ | b^-1 & (W * 0)");
    EXPECT(!source_plain(&scratch, &(struct source){"f", "é", 2}));
}

/* The last reading of each line, which is what a missing file is called. */
static const char *listed(const char *text)
{
    struct text out = text_new(&scratch);
    while (*text) {
        struct names readings = list_readings(&scratch, &text);
        text_printf(&out, "<%s>", readings.count ? readings.items[readings.count - 1] : "");
    }
    return out.chars;
}

static void lines_of_a_list_lose_their_trimmings(void)
{
    EXPECT_TEXT(
        listed("\ufeff# c\r\n\u00a0\t\ra b \t# c\na#b\n\"a # b\" # c\n@“l”\n.\\d\\a\\ b\n''"),
        "<><><a b><a#b><a # b><@l><./d/a b><>");
    EXPECT_TEXT(list_readings(&scratch, &(const char *){" it’s #1 "}).items[0], "it’s #1");
}

static void binary_files_are_refused(void)
{
    EXPECT_TEXT(DECODE("\177ELF\0\0\0"), "f: not a text file: it holds a NUL byte");
    EXPECT_PART(DECODE("\xff\xfex"), "UTF-16LE");
    EXPECT_PART(DECODE("%PDF-1.7"), "it is a PDF document");
    EXPECT_PART(DECODE("{\\rtf1"), "it is an RTF document");
    EXPECT_PART(DECODE("\x1f\x8b\b\0"), "it is compressed with gzip");
}

static void columns_count_characters(void)
{
    struct source source = {"f", "one\né two", 10};
    struct diag diag = {0};
    diag_at(&diag, DIAG_INPUT, &source, source.text + 7, "first");
    diag_at(&diag, DIAG_UNDECIDED, &source, source.text, "second");
    EXPECT_TEXT(diag_string(&scratch, &diag), "f:2:3: first");
    EXPECT_TEXT(diag.excerpt, "é two");
    EXPECT(diag.caret == 2 && diag.kind == DIAG_INPUT);
}

void source_tests(void)
{
    RUN(every_encoding_gives_the_same_text);
    RUN(typographic_signs_become_ascii);
    RUN(the_signs_of_logic_in_a_function_are_those_of_c);
    RUN(rarer_signs_wait_for_a_second_reading);
    RUN(lines_of_a_list_lose_their_trimmings);
    RUN(binary_files_are_refused);
    RUN(columns_count_characters);
}
