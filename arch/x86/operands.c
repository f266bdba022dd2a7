/* Reads one operand, in AT&T or Intel syntax, with the liberties that herd7 allows in both. */
#include "arch/x86/x86.h"

#include <ctype.h>

static bool at_name(struct scanner *scan)
{
    return isalpha((unsigned char)scan_peek(scan)) || scan_peek(scan) == '_';
}

/*
 * register = [ "%" ] NAME
 * Without the '%', a name is a register in an address only if it could be one there: `[si]` and
 * `(k1)` are locations.
 */
static bool read_register(struct cell_reader *cell, bool in_address, struct x86_operand *operand)
{
    struct scanner *scan = &cell->scan;
    bool intel = x86_is_intel(cell->test);
    const char *start = scan_here(scan);
    bool marked = scan_accept(scan, "%");
    struct span name = scan_name(scan);
    struct x86_operand found = *operand;
    bool known = x86_find_register(name, &found);
    if (known && marked && intel)
        return scan_fail(
            scan, start,
            "this is AT&T syntax, which needs the header X86_64; X86 tests have Intel's");
    bool addresses =
        found.kind == X86_REGISTER && found.size >= 4 && (!intel || found.reg < X86_R8);
    if (known && (!in_address || addresses)) {
        *operand = found;
        return true;
    }
    if (marked)
        return scan_fail(scan, start,
                         known ? "'%%%.*s' cannot be part of an address"
                               : "unknown register '%%%.*s'",
                         name.length, name.start);
    scan->at = start;
    return false;
}

static void read_location(struct cell_reader *cell, struct x86_operand *operand)
{
    struct span name = scan_name(&cell->scan);
    if (operand->has_location)
        scan_fail(&cell->scan, name.start, "an operand can name only one location");
    operand->has_location = true;
    operand->location = test_location(cell->test, cell->arena, &cell->scan, name);
}

static void add_register(struct scanner *scan, struct x86_operand *address,
                         const struct x86_operand *reg, uint64_t scale, bool is_index)
{
    if (!is_index && address->base == X86_NONE) {
        address->base = reg->reg;
    } else if (address->index == X86_NONE) {
        address->index = reg->reg;
        address->scale = scale <= 8 ? (unsigned)scale : 0;
    } else {
        scan_fail(scan, address->at, "an address takes at most two registers");
    }
    /* Registers of different sizes leave a size that syntax.c rejects. */
    address->address_size |= reg->size;
}

/* term = NUMBER | LOCATION | register [ "*" NUMBER ] | NUMBER "*" register | "%rip" */
static void read_term(struct cell_reader *cell, bool negative, struct x86_operand *operand)
{
    struct scanner *scan = &cell->scan;
    struct x86_operand reg = {0};
    uint64_t number = 1;
    bool numbered = scan_number(scan, &number);
    if (numbered && !scan_accept(scan, "*")) {
        operand->number += negative ? -number : number;
    } else if (negative) {
        scan_expected(scan, "a number after '-'");
    } else if (scan_accept(scan, "%rip") || scan_accept(scan, "%RIP") ||
               scan_keyword(scan, "rip")) {
        /* Compilers name a global relative to the instruction pointer; it is the same location. */
    } else if (operand->kind == X86_MEMORY && read_register(cell, true, &reg)) {
        bool scaled = numbered || scan_accept(scan, "*");
        if (scaled && !numbered && !scan_number(scan, &number))
            scan_expected(scan, "a scale");
        add_register(scan, operand, &reg, number, scaled);
    } else if (!numbered && at_name(scan)) {
        read_location(cell, operand);
    } else {
        scan_expected(scan, "an operand");
    }
}

/* sum = [ "-" ] term { ( "+" | "-" ) term } */
static void read_sum(struct cell_reader *cell, struct x86_operand *operand)
{
    bool negative = scan_accept(&cell->scan, "-");
    do {
        read_term(cell, negative, operand);
        negative = scan_accept(&cell->scan, "-");
    } while (negative || scan_accept(&cell->scan, "+"));
}

/* brackets = ( "(" | "[" ) [ sum ] [ "," register [ "," NUMBER ] ] ( ")" | "]" ) */
static void read_brackets(struct cell_reader *cell, struct x86_operand *operand)
{
    struct scanner *scan = &cell->scan;
    const char *close = scan_peek(scan) == '(' ? ")" : "]";
    scan->at++;
    operand->kind = X86_MEMORY;
    if (scan_peek(scan) != ',')
        read_sum(cell, operand);
    if (scan_accept(scan, ",")) {
        struct x86_operand index = {0};
        uint64_t scale = 1;
        if (!read_register(cell, true, &index))
            scan_expected(scan, "an index register, or a closing bracket before the ','");
        if (scan_accept(scan, ",") && !scan_number(scan, &scale))
            scan_expected(scan, "a scale");
        add_register(scan, operand, &index, scale, true);
    }
    scan_expect(scan, close);
}

/* size = ( "BYTE" | "WORD" | "DWORD" | ... ) [ "PTR" ] */
static unsigned read_size(struct scanner *scan)
{
    static const char *const words[] = {"byte",    "word",    "dword",  "qword",
                                        "xmmword", "ymmword", "zmmword"};
    for (unsigned i = 0; i < COUNT_OF(words); i++) {
        struct scanner ahead = *scan;
        if (scan_keyword(&ahead, words[i]) &&
            (scan_keyword(&ahead, "ptr") || scan_peek(&ahead) == '[')) {
            *scan = ahead;
            return 1U << i;
        }
    }
    return 0;
}

/* segment = [ "%" ] NAME ":"; only fs and gs mean anything in 64-bit mode */
static bool skip_segment(struct scanner *scan)
{
    struct scanner ahead = *scan;
    scan_accept(&ahead, "%");
    struct span name = scan_name(&ahead);
    if (name.length != 2 || tolower((unsigned char)name.start[1]) != 's' ||
        !scan_accept(&ahead, ":"))
        return false;
    *scan = ahead;
    if (span_is_nocase(name, "fs") || span_is_nocase(name, "gs"))
        scan_unsupported(scan, name.start, "thread-local segments are not supported");
    return true;
}

/* operand = register | ( "$" | "OFFSET" ) sum | [ size ] [ segment ] [ sum ] [ brackets ] */
void x86_read_operand(struct cell_reader *cell, struct x86_operand *operand)
{
    struct scanner *scan = &cell->scan;
    *operand = (struct x86_operand){
        .kind = X86_IMMEDIATE, .at = scan_here(scan), .base = X86_NONE, .index = X86_NONE};
    if (scan_accept(scan, "$") || (x86_is_intel(cell->test) && scan_keyword(scan, "offset"))) {
        read_sum(cell, operand);
        if (operand->has_location)
            cell->test->locations[operand->location].address_taken = true;
        return;
    }
    operand->size = read_size(scan);
    bool marked_as_memory = skip_segment(scan) || operand->size;
    if (!marked_as_memory && read_register(cell, false, operand))
        return;

    if (scan_peek(scan) != '(' && scan_peek(scan) != '[')
        read_sum(cell, operand);
    /* As in herd7, a bare number is an immediate even in AT&T syntax. */
    if (operand->has_location || marked_as_memory)
        operand->kind = X86_MEMORY;
    if (scan_peek(scan) == '(' || scan_peek(scan) == '[')
        read_brackets(cell, operand);
    else if (operand->has_location && !marked_as_memory && x86_is_intel(cell->test))
        scan_fail(scan, operand->at,
                  "not a register: write a location as [x], and its address as $x");
}
