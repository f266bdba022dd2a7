#include "arch/vet.h"

#include <ctype.h>
#include <string.h>

/* A name with a '.' in front; empty if there is none. */
static struct span accept_dotted(struct scanner *scan)
{
    const char *start = scan_here(scan);
    bool is_dotted = scan_accept(scan, ".") && scan_name(scan).length;
    return (struct span){start, is_dotted ? (int)(scan->at - start) : 0};
}

/* statement = DIRECTIVE … | NAME DIRECTIVE operand … | ( NAME | "." ) "=" … | "#" … */
bool vet_statement(struct scanner *scan)
{
    struct scanner ahead = *scan;
    const char *start = scan_here(&ahead);
    if (scan_peek(&ahead) == '#')
        return scan_fail(scan, start,
                         "'#' starts no comment here, and a test has no preprocessor: write (* *)");
    bool is_named = scan_name(&ahead).length;
    if (scan_peek(&ahead) != '.' && scan_peek(&ahead) != '=')
        return true;
    struct span directive = accept_dotted(&ahead);
    if (scan_peek(&ahead) == '=')
        return scan_fail(scan, start,
                         "this assigns to a symbol of the assembler: a test may hold only "
                         "instructions");
    /* After a name it may be a label, but not if another word follows, as in "a .req x0". */
    if (directive.length && (!is_named || scan_name(&ahead).length))
        return scan_fail(scan, directive.start,
                         "'%.*s' is an assembler directive: a test may hold only instructions",
                         directive.length, directive.start);
    return true;
}

bool vet_is_among(struct span word, const char *const *words)
{
    while (*words && !span_is_nocase(word, *words))
        words++;
    return *words;
}

bool vet_refuse_call(struct scanner *scan, struct span mnemonic)
{
    return scan_fail(scan, mnemonic.start,
                     "'%.*s' is a system call or a trap into the kernel: a test runs natively, and "
                     "may not make one",
                     mnemonic.length, mnemonic.start);
}

bool vet_operands(struct scanner *scan, const char *start, const char *signs)
{
    struct scanner ahead = *scan;
    bool is_first = true;
    ahead.at = start;
    for (char next; (next = scan_peek(&ahead)); ahead.at++) {
        is_first &= next != ',';
        if (isalnum((unsigned char)next) || strchr("_.,%+-*/()<>&^~", next) ||
            (strchr(signs, next) && (next != '=' || !is_first)))
            continue;
        return scan_fail(scan, ahead.at,
                         "'%c' cannot be part of an operand: to the assembler it is %s", next,
                         next == '#'             ? "a comment; write (* *)"
                         : next == '='           ? "an assignment"
                         : strchr(":@$", next)   ? "part of a label or a symbol"
                         : strchr("\"'\\", next) ? "a quotation"
                                                 : "something else");
    }
    return true;
}
