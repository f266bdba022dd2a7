/* The x86 mnemonics that a test may not hold, whatever prefixes stand before them. */
#include "arch/vet.h"

#include "arch/x86/x86.h"

#include <string.h>
#include <strings.h>

static const char *const system_calls[] = {
    "syscall", "sysenter", "sysexit", "sysret", "int",    "int1",     "into",  "icebp",
    "vmcall",  "vmmcall",  "vmgexit", "vmfunc", "tdcall", "seamcall", "enclu", NULL};

static const char *const far_transfers[] = {"call", "lcall", "ljmp",  "ret", "lret",
                                            "retf", "iret",  "uiret", NULL};

/* Alone in a cell, one would change the length of the next instruction, and make code of the rest.
 */
static const char *const size_prefixes[] = {"data16", "data32", "addr16", "addr32", "word",
                                            "dword",  "aword",  "adword", NULL};

/* The assembler takes a size after a mnemonic, and a choice of encoding after a '.'. */
static bool is_form_of(struct span word, const char *const *stems)
{
    const char *dot = memchr(word.start, '.', (size_t)word.length);
    word.length = dot ? (int)(dot - word.start) : word.length;
    return vet_is_among(word, stems) ||
           (word.length > 1 && strchr("bwldq", word.start[word.length - 1] | 0x20) &&
            vet_is_among((struct span){word.start, word.length - 1}, stems));
}

static bool is_size_prefix(struct span word)
{
    return is_form_of(word, size_prefixes) || strncasecmp(word.start, "rex", 3) == 0;
}

static bool is_prefix(struct span word)
{
    static const char *const others[] = {"cs",   "ds",      "es",  "fs",       "gs",
                                         "ss",   "notrack", "bnd", "xacquire", "xrelease",
                                         "wait", "ht",      "hnt", NULL};
    return is_size_prefix(word) || x86_is_prefix(word) || vet_is_among(word, others);
}

bool x86_vet_mnemonic(struct scanner *scan, struct span name)
{
    struct scanner ahead = *scan;
    if (is_size_prefix(name) && scan_done(&ahead))
        return scan_fail(
            scan, name.start,
            "'%.*s' is a prefix: alone, it would turn the next instruction into others",
            name.length, name.start);
    while (name.length && is_prefix(name))
        name = scan_name(&ahead);
    if (is_form_of(name, system_calls))
        return vet_refuse_call(scan, name);
    return !is_form_of(name, far_transfers) ||
           scan_fail(scan, name.start, "'%.*s' leaves the test's own code, which a test may not do",
                     name.length, name.start);
}
