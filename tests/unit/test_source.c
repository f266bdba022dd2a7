#include "tests/unit/unit.h"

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
}

static void typographic_signs_become_ascii(void)
{
    EXPECT_TEXT(DECODE("\u00ac(x=\u22121\u00a0\u2227 y=1 \u2228 \u201cz\u201d)"),
                "~(x=-1 /\\ y=1 \\/ \"z\")");
}

static void binary_files_are_refused(void)
{
    EXPECT_TEXT(DECODE("\177ELF\0\0\0"), "f: not a text file: it holds a NUL byte");
    EXPECT_PART(DECODE("\xff\xfex"), "UTF-16LE");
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
    RUN(binary_files_are_refused);
    RUN(columns_count_characters);
}
