/* C's statements and declarations. */
#include "arch/c/reader.h"

static struct c_statement *read_statement(struct c_reader *reader);

static struct c_statement *make(struct c_reader *reader, struct c_statement statement)
{
    return arena_copy(reader->arena, &statement, 1, sizeof statement);
}

static struct c_statement *evaluation(struct c_reader *reader, const struct c_expression *value)
{
    return make(reader,
                (struct c_statement){C_EVALUATE, value->text, .value = c_effect(reader, value)});
}

/* declaration = specifiers [ declarator [ "=" assignment ] { "," … } ] */
static struct c_statement *read_declaration(struct c_reader *reader)
{
    struct c_statement *block = make(reader, (struct c_statement){.kind = C_BLOCK});
    const struct c_statement **tail = &block->body;
    const struct c_type *base = c_read_specifiers(reader);
    if (base->kind == C_STRUCT && scan_peek(&reader->scan) == ';')
        return block;
    do {
        struct span name;
        const struct c_type *type = c_read_declarator(reader, base, &name);
        if (!name.length)
            scan_expected(&reader->scan, "the name of a variable");
        const struct c_expression *local = c_declare(reader, name, type);
        if (!c_accept(reader, "="))
            continue;
        const struct c_expression *value = c_read_assignment(reader);
        struct c_statement *first =
            evaluation(reader, c_assign(reader, local, value, c_text_from(reader, name.start)));
        *tail = first;
        tail = &first->next;
    } while (c_accept(reader, ","));
    return block;
}

/* Two names in a row can only be a declaration, whose type may be misspelt. */
static bool at_declaration(const struct c_reader *reader)
{
    struct scanner ahead = reader->scan;
    struct span first = scan_name(&ahead), second = scan_name(&ahead);
    return c_at_type(reader) || (first.length && second.length && !span_is(first, "sizeof"));
}

/* simple = [ declaration | expression ] ";" */
static struct c_statement *read_simple(struct c_reader *reader)
{
    if (c_accept(reader, ";"))
        return make(reader, (struct c_statement){.kind = C_BLOCK});
    struct c_statement *it = at_declaration(reader) ? read_declaration(reader)
                                                    : evaluation(reader, c_read_expression(reader));
    if (!c_accept(reader, ";"))
        scan_fail(&reader->scan, reader->token_end, "expected ';' after this");
    return it;
}

/* condition = "(" expression ")" */
static void read_condition(struct c_reader *reader, struct c_statement *it, const char *start)
{
    c_expect(reader, "(");
    it->value = c_value(reader, c_read_expression(reader));
    c_expect(reader, ")");
    it->text = c_text_from(reader, start);
}

static const struct c_statement *read_loop_body(struct c_reader *reader)
{
    reader->loop_depth++;
    const struct c_statement *body = read_statement(reader);
    reader->loop_depth--;
    return body;
}

/* After "for": "(" simple [ expression ] ";" [ expression ] ")" statement */
static struct c_statement *read_for(struct c_reader *reader, const char *start)
{
    struct c_statement *loop = make(reader, (struct c_statement){.kind = C_WHILE});
    c_expect(reader, "(");
    struct c_statement *first = read_simple(reader);
    loop->value = scan_peek(&reader->scan) == ';'
                      ? c_constant(reader, &c_int, 1, c_text_from(reader, start))
                      : c_value(reader, c_read_expression(reader));
    c_expect(reader, ";");
    if (scan_peek(&reader->scan) != ')')
        loop->step = c_effect(reader, c_read_expression(reader));
    c_expect(reader, ")");
    loop->text = c_text_from(reader, start);
    loop->body = read_loop_body(reader);
    first->next = loop;
    return make(reader, (struct c_statement){C_BLOCK, .body = first});
}

/* jump = ( "break" | "continue" | "return" ) ";"; NULL if none comes next */
static struct c_statement *read_jump(struct c_reader *reader, const char *start)
{
    enum c_statement_kind kind = c_accept_word(reader, "break")      ? C_BREAK
                                 : c_accept_word(reader, "continue") ? C_CONTINUE
                                 : c_accept_word(reader, "return")   ? C_RETURN
                                                                     : C_BLOCK;
    if (kind == C_BLOCK)
        return NULL;
    if (kind != C_RETURN && reader->loop_depth == 0)
        scan_fail(&reader->scan, start, "this is not in a loop");
    struct span text = c_text_from(reader, start);
    c_expect(reader, ";");
    return make(reader, (struct c_statement){kind, .text = text});
}

/*
 * statement = block | "if" condition statement [ "else" statement ] | "while" condition statement
 *           | "do" statement "while" condition ";" | "for" … | jump | simple
 */
static struct c_statement *read_any(struct c_reader *reader, const char *start)
{
    struct c_statement it = {.kind = C_BLOCK};
    if (scan_peek(&reader->scan) == '{') {
        it = *c_read_block(reader);
    } else if (c_accept_word(reader, "if")) {
        it.kind = C_IF;
        read_condition(reader, &it, start);
        it.body = read_statement(reader);
        it.otherwise = c_accept_word(reader, "else") ? read_statement(reader) : NULL;
    } else if (c_accept_word(reader, "while")) {
        it.kind = C_WHILE;
        read_condition(reader, &it, start);
        it.body = read_loop_body(reader);
    } else if (c_accept_word(reader, "do")) {
        it.kind = C_DO;
        it.body = read_loop_body(reader);
        start = scan_here(&reader->scan);
        if (!c_accept_word(reader, "while"))
            scan_expected(&reader->scan, "'while'");
        read_condition(reader, &it, start);
        c_expect(reader, ";");
    } else if (c_accept_word(reader, "for")) {
        return read_for(reader, start);
    } else if (c_accept_word(reader, "goto") || c_accept_word(reader, "switch")) {
        scan_unsupported(&reader->scan, start, "'goto' and 'switch' are not supported");
    } else {
        struct c_statement *jump = read_jump(reader, start);
        return jump ? jump : read_simple(reader);
    }
    return make(reader, it);
}

static struct c_statement *read_statement(struct c_reader *reader)
{
    const char *start = scan_here(&reader->scan);
    if (++reader->statement_count > C_MAX_STATEMENTS)
        scan_unsupported(&reader->scan, start, "more than %d statements in a thread",
                         C_MAX_STATEMENTS);
    c_refuse_foreign_code(reader);
    if (!scan_enter(&reader->scan))
        return make(reader, (struct c_statement){.kind = C_BLOCK});
    struct c_statement *it = read_any(reader, start);
    scan_leave(&reader->scan);
    return it;
}

/* No statement starts with "(*" and a blank, so that is one of the file's own comments. */
static void skip_outer_comments(struct scanner *scan)
{
    const char *at = scan_here(scan);
    while (scan_peek(scan) == '(' && at[1] == '*' && (at[2] == ' ' || at[2] == '\n')) {
        scan->is_in_c = false;
        at = scan_here(scan);
        scan->is_in_c = true;
    }
}

/* block = "{" { statement } "}" */
const struct c_statement *c_read_block(struct c_reader *reader)
{
    struct scanner *scan = &reader->scan;
    struct c_statement *block = make(reader, (struct c_statement){.kind = C_BLOCK});
    const struct c_statement **tail = &block->body;
    const char *start = scan_here(scan);
    c_expect(reader, "{");
    for (skip_outer_comments(scan); !c_accept(reader, "}"); skip_outer_comments(scan)) {
        if (scan_done(scan) || c_accept_word(reader, "exists")) {
            scan_fail(scan, start, "this '{' is never closed");
            break;
        }
        struct c_statement *it = read_statement(reader);
        *tail = it;
        tail = &it->next;
    }
    return block;
}
