/* The order of a test's sections, and its header. */
#include "core/litmus.h"

#include "core/litmus_reader.h"

#include <string.h>

/* The architectures of herdtools7: a test for one of them is not a malformed file. */
static const char *const known_architectures[] = {
    "X86", "X86_64", "AArch64", "ARM", "RISCV", "PPC", "MIPS", "BPF", "C", "CPP", "LISA", "Java",
};

static const struct dialect *find_dialect(const struct dialect *const *dialects, struct span word)
{
    while (*dialects && !span_is_nocase(word, (*dialects)->name))
        dialects++;
    return *dialects;
}

static bool is_known_architecture(struct span word)
{
    for (size_t i = 0; i < COUNT_OF(known_architectures); i++)
        if (span_is(word, known_architectures[i]))
            return true;
    return false;
}

static void skip_line(struct scanner *scan)
{
    scan->at += strcspn(scan->at, "\n");
}

/* header = { any line } ARCHITECTURE NAME */
static void read_header(struct reader *reader, const struct dialect *const *dialects)
{
    struct scanner *scan = &reader->scan;
    struct scanner first = *scan;
    struct span unsupported = {0};
    while (!reader->test->dialect && !scan_done(scan) && scan_peek(scan) != '{') {
        struct span word = scan_name(scan);
        reader->test->dialect = find_dialect(dialects, word);
        if (!unsupported.length && is_known_architecture(word))
            unsupported = word;
        if (!reader->test->dialect)
            skip_line(scan);
    }
    if (!reader->test->dialect) {
        if (unsupported.length)
            scan_unsupported(scan, unsupported.start, "%.*s tests are not supported",
                             unsupported.length, unsupported.start);
        scan_expected(&first, "an architecture and a name, such as 'X86_64 SB'");
        return;
    }
    scan->at += strspn(scan->at, " \t");
    size_t length = strcspn(scan->at, " \t\n");
    if (length == 0)
        scan_fail(scan, scan->at, "expected the test's name after the architecture");
    else
        reader->test->name = arena_string(reader->arena, scan->at, length);
    scan->at += length;
}

/* metadata = { STRING | KEY "=" rest of the line | any other text }, up to "{" */
static void read_metadata(struct reader *reader)
{
    struct diag unclosed = {0};
    struct scanner scan = reader->scan;
    scan.diag = &unclosed;
    while (!scan_done(&scan) && scan_peek(&scan) != '{') {
        struct span string;
        if (scan_string(&scan, &string)) {
            if (!reader->test->description)
                reader->test->description = span_copy(reader->arena, string);
        } else if (!scan_name(&scan).length) {
            scan.at++;
        } else if (*scan.at == '=') {
            skip_line(&scan);
        }
    }
    /* To herd7 all of this is prose, so published tests leave comments and quotes open here. */
    const char *brace = scan_failed(&scan) ? strstr(reader->scan.at, "\n{") : scan.at;
    if (brace && *brace)
        reader->scan.at = brace;
    else if (scan_failed(&scan))
        *reader->scan.diag = unclosed;
    else
        scan_fail(&reader->scan, reader->scan.at,
                  "no initial state follows the header: write '{ }' if it is empty");
}

/* test = header metadata initial-state program final-section */
const struct test *litmus_read(struct arena *arena, const struct source *source,
                               const struct dialect *const *dialects, struct diag *diag)
{
    struct test *test = arena_alloc(arena, 1, sizeof *test);
    test->source = source;
    struct reader reader = {.scan = scan_start(source, diag), .arena = arena, .test = test};

    read_header(&reader, dialects);
    if (scan_failed(&reader.scan))
        return NULL;
    read_metadata(&reader);
    read_initial_state(&reader);
    read_program(&reader);
    read_final_section(&reader);
    if (scan_failed(&reader.scan))
        return NULL;

    infer_types(test);
    compute_liveness(test, arena);
    return test;
}
