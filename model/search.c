#include "model/search.h"

enum {
    STEPS_BETWEEN_POLLS = 64
};

static bool poll(struct search *search)
{
    return ++search->steps % STEPS_BETWEEN_POLLS != 0 || search->may_go_on(search);
}

static size_t next_read(const struct execution *execution, size_t from)
{
    while (from < execution->shape.events && execution->events[from].kind != UOP_LOAD)
        from++;
    return from;
}

/* Like all that follow, returns false when the search is to end. */
static bool choose_sources(struct search *search, size_t index)
{
    struct execution *execution = search->execution;
    bool complete = index == execution->shape.events;
    if (!poll(search))
        return false;
    search->resolver.stamp++;
    enum guard_status guards = resolve_guards(&search->resolver);
    if (guards == GUARDS_FAIL || !evaluator_allows(&search->evaluator, !complete))
        return true;
    if (complete)
        return search->found(search, guards);

    struct event *read = &execution->events[index];
    uint64_t *rf = execution->primitives[PRIMITIVE_RF];
    bool going = true;
    for (size_t i = 0; going && i < read->cell->write_count; i++) {
        read->source = read->cell->writes[i];
        relation_add(execution->shape, rf, read->source, index);
        going = choose_sources(search, next_read(execution, index + 1));
        relation_remove(execution->shape, rf, read->source, index);
    }
    read->source = NO_EVENT;
    return going;
}

static void swap_writes(struct cell *cell, size_t a, size_t b)
{
    size_t first = cell->writes[a];
    cell->writes[a] = cell->writes[b];
    cell->writes[b] = first;
}

/* The write at `position` comes before all those that are still to be placed, in any order. */
static void link_write(struct execution *execution, const struct cell *cell, size_t position,
                       void (*edit)(struct shape, uint64_t *, size_t, size_t))
{
    for (size_t later = position + 1; later < cell->write_count; later++)
        edit(execution->shape, execution->primitives[PRIMITIVE_CO], cell->writes[position],
             cell->writes[later]);
}

static bool choose_order(struct search *search, size_t cell_index, size_t position)
{
    struct execution *execution = search->execution;
    if (cell_index == execution->cell_count)
        return choose_sources(search, next_read(execution, 0));
    struct cell *cell = &execution->cells[cell_index];
    if (position + 1 >= cell->write_count)
        return choose_order(search, cell_index + 1, 1);

    bool going = poll(search);
    for (size_t i = position; going && i < cell->write_count; i++) {
        swap_writes(cell, position, i);
        link_write(execution, cell, position, relation_add);
        if (evaluator_allows(&search->evaluator, true))
            going = choose_order(search, cell_index, position + 1);
        link_write(execution, cell, position, relation_remove);
        swap_writes(cell, position, i);
    }
    return going;
}

void search_run(struct search *search)
{
    struct execution *execution = search->execution;
    for (size_t i = 0; i < execution->cell_count; i++)
        link_write(execution, &execution->cells[i], 0, relation_add);
    choose_order(search, 0, 1);
}
