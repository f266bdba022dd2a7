#include "model/events.h"

#include <stdlib.h>

/* Bytes that are accessed or observed. Being aligned, two of them nest or are apart. */
struct range {
    unsigned location, offset, size;
};

static struct range range_of_slot(const struct test *test, const struct slot *slot)
{
    const struct location *location = &test->locations[slot->location];
    return (struct range){slot->location, slot->element * location->type.size, slot->type.size};
}

static size_t list_ranges(const struct execution *execution, struct arena *arena,
                          struct range **ranges)
{
    const struct test *test = execution->test;
    size_t count = 0;
    for (size_t i = 0; i < test->slot_count; i++)
        if (test->slots[i].kind != SLOT_REGISTER)
            *ARENA_APPEND(arena, *ranges, count) = range_of_slot(test, &test->slots[i]);
    for (size_t t = 0; t < test->thread_count; t++) {
        const struct path *path = execution->paths[t];
        for (const struct access *it = path->accesses; it < path->accesses + path->access_count;
             it++)
            if (it->kind != UOP_FENCE)
                *ARENA_APPEND(arena, *ranges, count) =
                    (struct range){it->location, it->offset, it->size};
    }
    return count;
}

static unsigned key_of(unsigned location, unsigned offset)
{
    return location * MAX_LOCATION_BYTES + offset;
}

static int compare_ranges(const void *a, const void *b)
{
    const struct range *left = a, *right = b;
    return (int)key_of(left->location, left->offset) - (int)key_of(right->location, right->offset);
}

/* Cuts each aligned word of eight bytes wherever a range in it starts or ends. */
static void make_cells(struct execution *execution, struct arena *arena)
{
    struct range *ranges = NULL;
    size_t count = list_ranges(execution, arena, &ranges);
    if (count)
        qsort(ranges, count, sizeof *ranges, compare_ranges);
    for (size_t i = 0; i < count;) {
        unsigned location = ranges[i].location, word = ranges[i].offset / 8 * 8;
        unsigned covered = 0, cuts = 0;
        for (; i < count && ranges[i].location == location && ranges[i].offset < word + 8; i++) {
            covered |= ((1U << ranges[i].size) - 1) << ranges[i].offset % 8;
            cuts |= (1U | 1U << ranges[i].size) << ranges[i].offset % 8;
        }
        for (unsigned byte = 0; byte < 8; byte++)
            if ((covered & cuts) >> byte & 1)
                *ARENA_APPEND(arena, execution->cells, execution->cell_count) = (struct cell){
                    location, word + byte, .size = 1 + (unsigned)__builtin_ctz(cuts >> (byte + 1))};
    }
}

static struct cell *find_cell(const struct execution *execution, unsigned location, unsigned offset)
{
    struct cell *cell = execution->cells;
    while (cell->location != location || cell->offset != offset)
        cell++;
    return cell;
}

const struct cell *execution_cell_of(const struct execution *execution, const struct slot *slot)
{
    struct range range = range_of_slot(execution->test, slot);
    return find_cell(execution, range.location, range.offset);
}

static void add_event(struct execution *execution, struct arena *arena, struct event event)
{
    if (event.kind == UOP_STORE)
        *ARENA_APPEND(arena, event.cell->writes, event.cell->write_count) = execution->shape.events;
    event.source = NO_EVENT;
    *ARENA_APPEND(arena, execution->events, execution->shape.events) = event;
}

static void add_access(struct execution *execution, struct arena *arena, size_t thread,
                       const struct access *access)
{
    struct event event = {access->kind, access, .thread = thread};
    if (access->kind == UOP_FENCE) {
        add_event(execution, arena, event);
        return;
    }
    event.cell = find_cell(execution, access->location, access->offset);
    for (unsigned done = 0; done < access->size; done += event.cell++->size)
        add_event(execution, arena, event);
}

static void make_events(struct execution *execution, struct arena *arena)
{
    size_t threads = execution->test->thread_count;
    for (size_t i = 0; i < execution->cell_count; i++)
        add_event(execution, arena,
                  (struct event){UOP_STORE, .thread = threads, .cell = &execution->cells[i]});
    execution->first_event = arena_alloc(arena, threads, sizeof *execution->first_event);
    for (size_t t = 0; t < threads; t++) {
        const struct path *path = execution->paths[t];
        size_t *first = arena_alloc(arena, path->access_count + 1, sizeof *first);
        for (size_t i = 0; i < path->access_count; i++) {
            first[i] = execution->shape.events;
            add_access(execution, arena, t, &path->accesses[i]);
        }
        first[path->access_count] = execution->shape.events;
        execution->first_event[t] = first;
    }
}

static void fill_sets(struct execution *execution, size_t index)
{
    const struct event *event = &execution->events[index];
    uint64_t **sets = execution->primitives;
    set_add(sets[PRIMITIVE_ALL], index);
    set_add(sets[event->kind == UOP_LOAD    ? PRIMITIVE_READS
                 : event->kind == UOP_STORE ? PRIMITIVE_WRITES
                                            : PRIMITIVE_FENCES],
            index);
    if (!event->access)
        set_add(sets[PRIMITIVE_INITIAL], index);
    for (uint32_t tags = event->access ? event->access->tags : 0; tags; tags &= tags - 1)
        set_add(sets[PRIMITIVE_COUNT + __builtin_ctz(tags)], index);
}

static void fill_relations(struct execution *execution, size_t from, size_t to)
{
    const struct event *a = &execution->events[from], *b = &execution->events[to];
    bool related[PRIMITIVE_ALL] = {
        [PRIMITIVE_SAME_LOCATION] = a->cell && a->cell == b->cell,
        [PRIMITIVE_SAME_THREAD] = a->thread == b->thread,
        [PRIMITIVE_SAME_ACCESS] = a->cell && (from == to || (a->access && a->access == b->access)),
    };
    if (a->thread == b->thread && a->access && a->access < b->access) {
        size_t position = (size_t)(a->access - execution->paths[a->thread]->accesses);
        related[PRIMITIVE_PO] = true;
        related[PRIMITIVE_RMW] =
            b->access->atomic && a->access + 1 == b->access && a->cell == b->cell;
        related[PRIMITIVE_ADDR] = b->access->addr >> position & 1;
        related[PRIMITIVE_DATA] = b->access->data >> position & 1;
        related[PRIMITIVE_CTRL] = b->access->ctrl >> position & 1;
    }
    for (size_t i = PRIMITIVE_PO; i < PRIMITIVE_ALL; i++)
        if (related[i])
            relation_add(execution->shape, execution->primitives[i], from, to);
}

bool execution_build(struct execution *execution, struct arena *arena, const struct test *test,
                     const struct path *const *paths)
{
    *execution = (struct execution){.test = test, .paths = paths};
    make_cells(execution, arena);
    make_events(execution, arena);
    if (execution->shape.events > MAX_EVENTS)
        return false;

    struct shape shape = execution->shape = shape_of(execution->shape.events);
    size_t count = PRIMITIVE_COUNT + test->dialect->arch->event_set_count;
    execution->primitives = arena_alloc(arena, count, sizeof *execution->primitives);
    for (size_t i = 0; i < count; i++)
        execution->primitives[i] =
            arena_alloc(arena, (i < PRIMITIVE_ALL ? shape.events + 1 : 1) * shape.words, 8);
    for (size_t from = 0; from < shape.events; from++) {
        fill_sets(execution, from);
        for (size_t to = 0; to < shape.events; to++)
            fill_relations(execution, from, to);
    }
    return true;
}
