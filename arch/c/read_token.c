/* C's operators, names and literals. */
#include "arch/c/reader.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static size_t operator_length(const char *at)
{
    static const char *const signs[] = {
        "<<=", ">>=", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "++",
        "--",  "->",  "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^="};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (*at == signs[i][0] && strncmp(at, signs[i], strlen(signs[i])) == 0)
            return strlen(signs[i]);
    return 1;
}

bool c_accept(struct c_reader *reader, const char *sign)
{
    if (scan_peek(&reader->scan) != sign[0] || operator_length(reader->scan.at) != strlen(sign) ||
        !scan_accept(&reader->scan, sign))
        return false;
    reader->token_end = reader->scan.at;
    return true;
}

bool c_expect(struct c_reader *reader, const char *sign)
{
    return c_accept(reader, sign) ||
           scan_expected(&reader->scan, arena_printf(reader->arena, "'%s'", sign));
}

struct span c_name(struct c_reader *reader)
{
    struct span name = scan_name(&reader->scan);
    if (name.length) {
        reader->token_end = reader->scan.at;
        test_accepts_name(&reader->scan, name);
    }
    return name;
}

bool c_count_part(struct c_reader *reader, const char *at)
{
    if (++reader->part_count > C_MAX_PARTS)
        scan_unsupported(&reader->scan, at, "more than %d operations, values and members in a test",
                         C_MAX_PARTS);
    return !scan_failed(&reader->scan);
}

void c_refuse_foreign_code(struct c_reader *reader)
{
    struct scanner *scan = &reader->scan;
    if (scan_peek(scan) == '#')
        scan_fail(scan, scan->at, "a test in C has no preprocessor");
    struct scanner ahead = *scan;
    struct span name = scan_name(&ahead);
    if ((span_is(name, "asm") || span_is(name, "__asm") || span_is(name, "__asm__")) &&
        (scan_peek(&ahead) == '(' || scan_name(&ahead).length))
        scan_fail(scan, name.start,
                  "'%.*s' is inline assembly: a test runs natively, and may not hold any",
                  name.length, name.start);
}

struct span c_peek_name(const struct c_reader *reader)
{
    struct scanner ahead = reader->scan;
    return scan_name(&ahead);
}

bool c_accept_word(struct c_reader *reader, const char *word)
{
    return scan_peek(&reader->scan) == word[0] && span_is(c_peek_name(reader), word) &&
           c_name(reader).length;
}

/* The first of C's types that holds the number; a decimal one stays signed if it can. */
static const struct c_type *type_of_number(struct arena *arena, uint64_t bits, struct span suffix,
                                           bool is_decimal)
{
    bool is_unsigned = false, is_long = false;
    for (int i = 0; i < suffix.length; i++)
        *(tolower((unsigned char)suffix.start[i]) == 'u' ? &is_unsigned : &is_long) = true;
    if (!is_long && !is_unsigned && bits <= INT32_MAX)
        return &c_int;
    if (!is_long && (is_unsigned || !is_decimal) && bits <= UINT32_MAX)
        return arena_copy(arena, &(struct c_type){C_INTEGER, .size = 4}, 1, sizeof c_int);
    return is_unsigned || bits > INT64_MAX ? &c_unsigned_long : &c_long;
}

/* literal = NUMBER [ SUFFIX ] | "'" CHARACTER "'" */
const struct c_expression *c_read_literal(struct c_reader *reader)
{
    struct scanner *scan = &reader->scan;
    char first = scan_peek(scan), *end;
    const char *start = scan->at;
    if (first == '\'' && isprint((unsigned char)start[1]) && start[1] != '\\' && start[2] == '\'') {
        reader->token_end = scan->at += 3;
        return c_constant(reader, &c_int, (unsigned char)start[1], c_text_from(reader, start));
    }
    if (!isdigit((unsigned char)first))
        return NULL;
    errno = 0;
    bool is_binary = strncasecmp(start, "0b", 2) == 0 && (start[2] == '0' || start[2] == '1');
    uint64_t bits = is_binary ? strtoull(start + 2, &end, 2) : strtoull(start, &end, 0);
    struct span suffix = {end, (int)strspn(end, "uUlL")};
    reader->token_end = scan->at = end + suffix.length;
    if (errno)
        scan_fail(scan, start, "this number does not fit in 64 bits");
    else if (isalnum((unsigned char)*scan->at) || *scan->at == '_' || *scan->at == '.')
        scan_fail(scan, start, "malformed number: only integers are supported");
    return c_constant(reader, type_of_number(reader->arena, bits, suffix, first != '0'), bits,
                      c_text_from(reader, start));
}
