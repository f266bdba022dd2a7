/* Works on words and signs, since the parser's tree does not say where an expression ends. */
#include "tests/unit/cat_mutants.h"

#include "core/scan.h"
#include "core/text.h"

#include <string.h>

struct mutator {
    struct arena *arena;
    const struct source *source;
    struct span *tokens; /* the last one is empty */
    size_t token_count;
    struct span owner; /* the name of the statement at hand */
    struct cat_mutants mutants;
};

/* Lists of tokens, each between two spaces. */
#define AXIOMS " acyclic irreflexive empty "
#define STATEMENTS AXIOMS "let and include "
#define BOUNDARIES STATEMENTS "| , = as in try with if then else "

static void split(struct mutator *mutator)
{
    struct diag diag = {0};
    struct scanner scan = scan_start(mutator->source, &diag);
    scan.name_marks = "_-.";
    for (struct span token = {"", 1}; token.length;) {
        struct span inside;
        token.start = scan_here(&scan);
        if (!scan_name(&scan).length && !scan_string(&scan, &inside) && !scan_done(&scan))
            scan.at++;
        token.length = (int)(scan.at - token.start);
        *ARENA_APPEND(mutator->arena, mutator->tokens, mutator->token_count) = token;
    }
}

static bool is(const struct mutator *mutator, size_t index, const char *list)
{
    struct span token = mutator->tokens[index];
    return strstr(list, arena_printf(mutator->arena, " %.*s ", token.length, token.start));
}

static int nesting(const struct mutator *mutator, size_t index)
{
    return is(mutator, index, " ( [ ") - is(mutator, index, " ) ] ");
}

/* The next token that is in the list or closes a bracket, skipping whole pairs of brackets. */
static size_t find_end(const struct mutator *mutator, size_t index, const char *list)
{
    for (int depth = 0; index + 1 < mutator->token_count; index++)
        if ((depth += nesting(mutator, index)) < 0 || (depth == 0 && is(mutator, index, list)))
            break;
    return index;
}

/* The first token of the union's operand that ends before `end`. */
static size_t find_operand(const struct mutator *mutator, size_t end)
{
    for (int depth = 0; end > 0; end--)
        if ((depth -= nesting(mutator, end - 1)) < 0 ||
            (depth == 0 && is(mutator, end - 1, BOUNDARIES)))
            break;
    return end;
}

/* The same for the name or the pair of brackets that ends there. */
static size_t find_primary(const struct mutator *mutator, size_t end)
{
    for (int depth = 0; (depth += nesting(mutator, --end)) != 0;)
        continue;
    return end;
}

/* A `let` straight after a '=' is local, and the body goes on past its `in`. */
static size_t find_body_end(const struct mutator *mutator, size_t first)
{
    while (is(mutator, first, " let "))
        first = find_end(mutator, first, " in ") + 1;
    return find_end(mutator, first, STATEMENTS "as in ");
}

/* The tokens as written, but on one line. */
static const char *spell(const struct mutator *mutator, size_t first, size_t end)
{
    struct text out = text_new(mutator->arena);
    for (const struct span *it = mutator->tokens + first; it < mutator->tokens + end; it++)
        text_printf(&out, "%s%.*s",
                    out.length && it->start > it[-1].start + it[-1].length ? " " : "", it->length,
                    it->start);
    return out.chars;
}

static void add(struct mutator *mutator, size_t first, size_t end, const char *part)
{
    const char *text = mutator->source->text;
    struct span owner = mutator->owner, last = mutator->tokens[end - 1];
    *ARENA_APPEND(mutator->arena, mutator->mutants.items, mutator->mutants.count) =
        (struct cat_mutant){arena_printf(mutator->arena, "%.*s%s%s", owner.length, owner.start,
                                         *part ? ": " : "", part),
                            arena_printf(mutator->arena, "%.*s0%s",
                                         (int)(mutator->tokens[first].start - text), text,
                                         last.start + last.length)};
}

static void add_statement(struct mutator *mutator, size_t keyword)
{
    bool is_axiom = is(mutator, keyword, AXIOMS);
    size_t first = (is_axiom ? keyword : find_end(mutator, keyword, " = ")) + 1;
    size_t end = find_body_end(mutator, first);
    mutator->owner = mutator->tokens[(is(mutator, end, " as ") ? end : keyword) + 1];
    add(mutator, first, end, "");
}

/* Each sign gives the operand after it, and a union's first sign also the one before. */
static void add_operands(struct mutator *mutator, size_t sign)
{
    size_t first = find_operand(mutator, sign), end = find_end(mutator, sign + 1, BOUNDARIES);
    if (!is(mutator, first - 1, " | "))
        add(mutator, first, sign, spell(mutator, first, sign));
    add(mutator, sign + 1, end, spell(mutator, sign + 1, end));
}

struct cat_mutants cat_mutants_of(struct arena *arena, const struct source *source)
{
    struct mutator mutator = {.arena = arena, .source = source};
    struct span outer = {"", 0};
    split(&mutator);
    for (size_t i = 0; i + 1 < mutator.token_count; i++) {
        if (is(&mutator, i, AXIOMS "let and ")) {
            outer = mutator.owner;
            add_statement(&mutator, i);
        } else if (is(&mutator, i, " in ")) {
            mutator.owner = outer;
        } else if (is(&mutator, i, " | ")) {
            add_operands(&mutator, i);
        } else if (is(&mutator, i, " ? * ")) {
            size_t first = find_primary(&mutator, i);
            add(&mutator, first, i, spell(&mutator, first, i + 1));
        }
    }
    return mutator.mutants;
}
