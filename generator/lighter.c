#include "generator/lighter.h"

#include "arch/coder.h"
#include "arch/strengthen.h"

#include <string.h>
#include <strings.h>

struct lightener {
    struct arena *arena;
    const struct mapping *mapping;
    const struct mapping_row *row;
    enum operation operation;
    enum ordering ordering;
    size_t piece;
    struct lighters found;
};

/* The new row is read as a mapping of its own, so one that the ISA lacks is dropped. */
static void offer(struct lightener *it, const char *instruction)
{
    struct arena *arena = it->arena;
    const struct mapping_row *row = it->row;
    struct template code = {
        arena_copy(arena, row->code.pieces, row->code.count, sizeof(struct span)), row->code.count};
    struct span *piece = &code.pieces[it->piece];
    const char *before = span_copy(arena, *piece);
    *piece = span_of(instruction);
    if (!piece->length)
        memmove(piece, piece + 1, (--code.count - it->piece) * sizeof *piece);
    const char *cell =
        arena_printf(arena, "%.*s%s%s", row->operation.length, row->operation.start,
                     it->operation < OPERATION_LOCK ? " " : "",
                     it->operation < OPERATION_LOCK ? ordering_name(it->ordering) : "");
    const char *text = arena_printf(arena, "isa %s\n%s | %s\n", it->mapping->dialect->arch->name,
                                    cell, mapping_code_text(arena, &code));
    struct source source = {it->mapping->source->path, text, strlen(text)};
    const struct mapping *alone = mapping_read(
        arena, it->mapping->name, arena_copy(arena, &source, 1, sizeof source), &(struct diag){0});
    if (!alone)
        return;
    struct mapping *mapping = arena_copy(arena, it->mapping, 1, sizeof *mapping);
    for (enum operation operation = 0; operation < OPERATION_COUNT; operation++)
        if (mapping->cells[operation][it->ordering] == row)
            mapping->cells[operation][it->ordering] = alone->rows[0];
    *ARENA_APPEND(arena, it->found.items, it->found.count) = (struct lighter){
        mapping, row, alone->rows[0], cell, before, *instruction ? instruction : "nothing"};
}

static bool orders_less(const struct remedy *a, const struct remedy *b)
{
    unsigned own = a->orders & ORDER_ALL, other = b->orders & ORDER_ALL;
    return a->kind == REMEDY_FENCE && a->text && a->cost <= b->cost && own && own != other &&
           orders_include(other, own);
}

/* The next weaker ones; of two that order the same, the first in the table. */
static void lighten_fence(struct lightener *it, const struct instruction *instruction)
{
    const struct strengthener *table = it->mapping->dialect->arch->strengthener;
    const struct remedy *fence = strengthen_find_fence(table, instruction),
                        *end = table->remedies + table->remedy_count;
    offer(it, "");
    for (const struct remedy *weaker = table->remedies; fence && weaker < end; weaker++) {
        bool is_next = orders_less(weaker, fence);
        for (const struct remedy *other = table->remedies; is_next && other < end; other++)
            is_next = !orders_less(other, fence) ||
                      !(orders_less(weaker, other) ||
                        (other < weaker && !((other->orders ^ weaker->orders) & ORDER_ALL)));
        if (is_next)
            offer(it, weaker->text);
    }
}

static void lighten_access(struct lightener *it)
{
    const char *text = span_copy(it->arena, it->row->code.pieces[it->piece]);
    size_t length = strcspn(text, " \t;");
    const char *rest = text + length + strspn(text + length, " \t;");
    for (const struct respelling *rule = it->mapping->dialect->arch->coder->lighter;
         rule && rule->ending; rule++) {
        size_t kept = length - strlen(rule->ending);
        if (kept <= length && strncasecmp(text + kept, rule->ending, length - kept) == 0)
            offer(it, arena_printf(it->arena, "%.*s%s%s%s", (int)kept, text, rule->becomes,
                                   kept || *rule->becomes ? " " : "", rest));
    }
}

static void lighten_cell(struct lightener *it)
{
    const struct test *test =
        mapping_vet_row(it->arena, it->row, it->operation, &(register_set){0}, &(struct diag){0});
    const struct instruction *instruction = test->threads->instructions;
    for (it->piece = 0; it->piece < it->row->code.count; it->piece++) {
        if (piece_is_label(it->row->code.pieces[it->piece]))
            continue;
        unsigned kinds = 0;
        for (size_t u = 0; u < instruction->uop_count; u++)
            kinds |= 1U << instruction->uops[u].kind;
        bool accesses = kinds & (1U << UOP_LOAD | 1U << UOP_STORE);
        if (accesses && it->operation != OPERATION_FENCE)
            lighten_access(it);
        else if (accesses || (kinds & 1U << UOP_FENCE))
            lighten_fence(it, instruction);
        instruction++;
    }
}

struct lighters mapping_lighten(struct arena *arena, const struct mapping *mapping,
                                struct vocabulary vocabulary)
{
    struct lightener it = {arena, .mapping = mapping};
    for (size_t i = 0; i < mapping->row_count; i++) {
        it.row = mapping->rows[i];
        for (it.ordering = 0; it.ordering < ORDERING_COUNT && !it.row->is_absent; it.ordering++) {
            it.operation = 0;
            while (it.operation < OPERATION_COUNT &&
                   mapping->cells[it.operation][it.ordering] != it.row)
                it.operation++;
            if (it.operation < OPERATION_COUNT &&
                vocabulary_has(vocabulary, it.operation, it.ordering))
                lighten_cell(&it);
        }
    }
    return it.found;
}
