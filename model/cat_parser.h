/* Private to the .cat parser. After a fault, its functions still return nodes, of no meaning. */
#ifndef ORDEAL_MODEL_CAT_PARSER_H
#define ORDEAL_MODEL_CAT_PARSER_H

#include "model/cat_syntax.h"

struct parser {
    struct scanner scan;
    struct arena *arena;
    struct variants variants;
    bool *asked;
    const char *ending; /* a word that ends the expression being read, though it is no keyword */
    size_t term_count;
    const char *counted; /* how far lines have been counted */
    unsigned line;       /* of that place */
};

/* cat_parse_word.c */
struct span parser_peek_word(const struct parser *parser);
bool parser_accept_word(struct parser *parser, const char *word);
void parser_expect_word(struct parser *parser, const char *word);
bool parser_at_name(const struct parser *parser);
void parser_fail_expecting(struct parser *parser, const char *what);
struct span cat_parse_name(struct parser *parser);

/* The keyword of a statement that this name may be a slip for; or NULL. */
const char *parser_statement_like(const struct parser *parser, struct span word);
void parser_fail_meaning(struct parser *parser, struct span word, const char *keyword);

/* cat_parse_expression.c */
struct cat *parser_make(struct parser *parser, enum cat_kind kind, const char *at, struct cat *a);
struct cat *cat_parse_variable(struct parser *parser);
struct cat *cat_parse_pattern(struct parser *parser);
struct cat *cat_parse_primary(struct parser *parser);
struct cat *cat_parse_let(struct parser *parser, const char *at);
struct cat *cat_parse_variant(struct parser *parser, const char *at);
struct cat *cat_parse_up_to(struct parser *parser, const char *word);
struct cat *cat_parse_expression(struct parser *parser);

#endif
