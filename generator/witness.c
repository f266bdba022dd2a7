/*
 * The accesses to one location follow each other in the cycle, and that is also their order in
 * memory: each write has a value of its own, and each read sees the latest. The test's condition
 * names those values, and must leave no other order open. In a cycle without program order an
 * access tears, and that holds of each byte by itself.
 */
#include "generator/witness.h"

#include <string.h>

enum {
    FIRST_FLAG = 8, /* a value counts writes below this bit; updates set and clear those above */
    FLAG_COUNT = 7
};

/* One location's accesses, which may wrap around the end of the cycle. */
struct history {
    struct arena *arena;
    const struct cycle *cycle;
    struct witness_event *events;
    struct witness_location *location;
    size_t members[MAX_EDGES], count;
    size_t last_writers[WIDEST_ACCESS_SIZE]; /* as an event has them */
};

static uint64_t mask_of(struct mark mark)
{
    return UINT64_MAX >> (64 - 8 * mark_size(mark));
}

uint64_t witness_slice(uint64_t value, struct mark mark)
{
    return value >> 8 * mark.offset & mask_of(mark);
}

/* A detour's threads are numbered after the others, as the name has it. */
static void assign_threads(struct witness *witness, const struct cycle *cycle)
{
    size_t stack[MAX_EDGES + 1] = {0}, depth = 0;
    for (size_t i = 0; i < cycle->count; i++)
        witness->thread_count += cycle_may_start_at(cycle, i);
    for (size_t i = 0; i < cycle->count; i++) {
        enum reach reach = cycle->edges[i].reach;
        witness->events[i].thread = stack[depth];
        witness->events[i].mark = cycle->edges[i].from_mark;
        depth += reach == REACH_LEAVE;
        if (reach == REACH_BACK)
            depth--;
        else if (reach != REACH_INTERNAL)
            stack[depth] = depth ? witness->thread_count++ : stack[0] + 1;
    }
}

/*
 * With one location, some edge must go against its order. At best that is program order to a read,
 * which then sees the initial value.
 */
static size_t first_of_only_location(const struct cycle *cycle)
{
    size_t best = 0;
    int best_rank = 0;
    for (size_t i = 0; i < cycle->count; i++) {
        const struct edge *edge = &cycle->edges[i];
        int rank = !edge_may_be_reversed(edge) ? 0 : edge->update ? 1 : edge->to == WRITE ? 2 : 3;
        if (rank >= best_rank) {
            best = i;
            best_rank = rank;
        }
    }
    return best + 1 < cycle->count ? best + 1 : 0;
}

static size_t first_of_first_location(const struct cycle *cycle)
{
    if (cycle_move_count(cycle) == 0)
        return first_of_only_location(cycle);
    size_t first = cycle->count;
    while (!cycle_edge_into(cycle, first)->moves)
        first--;
    return first % cycle->count;
}

static enum update_effect effect_at(const struct history *history, size_t event)
{
    const struct update_phrase *update = cycle_edge_into(history->cycle, event)->update;
    return update ? update->effect : UPDATE_STORES;
}

/* Such an update changes a bit of its own, so that a value tells which of them have had a hand. */
static bool changes_flag(const struct history *history, size_t event)
{
    const struct update_phrase *update = cycle_edge_into(history->cycle, event)->update;
    return update && (update->is_blind || update->effect == UPDATE_SETS_BITS ||
                      update->effect == UPDATE_CLEARS_BITS);
}

/* Finds the location's size, and gives it the bits that updates will clear. */
static bool survey(const struct history *history, struct diag *diag)
{
    struct witness_location *location = history->location;
    unsigned flags = 0;
    bool computes = false;
    location->size = USUAL_ACCESS_SIZE;
    for (size_t i = 0; i < history->count; i++) {
        struct mark mark = history->events[history->members[i]].mark;
        enum update_effect effect = effect_at(history, history->members[i]);
        location->has_sizes |= mark.size != 0;
        if (mark.offset + mark_size(mark) > location->size)
            location->size = 8;
        computes |= effect != UPDATE_STORES;
        if (effect == UPDATE_CLEARS_BITS)
            location->initial |= UINT64_C(1) << (FIRST_FLAG + flags);
        flags += changes_flag(history, history->members[i]);
    }
    if (computes && location->has_sizes)
        return diag_set(diag, DIAG_INPUT, "a location with stated sizes can only be swapped");
    return flags <= FLAG_COUNT ||
           diag_set(diag, DIAG_INPUT, "more than %d updates of one location need a bit each",
                    FLAG_COUNT);
}

/* With stated sizes, a write has its number in each byte, so that a read tells whose it saw. */
static void assign_write(const struct history *history, size_t index, unsigned *writes,
                         unsigned *flags)
{
    struct witness_event *event = &history->events[index];
    enum update_effect effect = effect_at(history, index);
    uint64_t before = event->before, mask = mask_of(event->mark);
    unsigned shift = 8U * event->mark.offset;
    if (changes_flag(history, index)) {
        event->operand = UINT64_C(1) << (FIRST_FLAG + (*flags)++);
        event->after = before ^ event->operand;
    } else if (history->location->has_sizes) {
        event->operand = ++*writes * (UINT64_MAX / 0xff) & mask;
        event->after = (before & ~(mask << shift)) | event->operand << shift;
    } else {
        uint64_t kept = effect == UPDATE_STORES ? history->location->initial : before;
        event->after = kept >> FIRST_FLAG << FIRST_FLAG | ++*writes;
        event->operand = effect == UPDATE_ADDS         ? event->after - before
                         : effect == UPDATE_FLIPS_BITS ? event->after ^ before
                                                       : event->after;
    }
}

static void assign_values(struct history *history)
{
    struct witness_event start = {.after = history->location->initial}, *last = &start;
    unsigned writes = 0, flags = 0;
    for (size_t i = 0; i < history->count; i++) {
        size_t index = history->members[i];
        struct witness_event *event = &history->events[index];
        event->before = event->after = last->after;
        memcpy(event->writers, last->writers, sizeof event->writers);
        last = event;
        if (history->cycle->edges[index].from == READ)
            continue;
        assign_write(history, index, &writes, &flags);
        for (unsigned byte = 0; byte < mark_size(event->mark); byte++)
            event->writers[event->mark.offset + byte] = index + 1;
    }
    history->location->final = last->after;
    history->location->shows_final = writes + flags > 1;
    memcpy(history->last_writers, last->writers, sizeof last->writers);
}

static void set_byte(uint64_t *value, unsigned byte, uint64_t content)
{
    *value = (*value & ~(UINT64_C(0xff) << 8 * byte)) | content << 8 * byte;
}

/* The byte's order starts after an edge that does not carry it. */
static void assign_torn_byte(struct history *history, unsigned byte)
{
    size_t start = 0, writer = 0;
    uint64_t content = 0;
    while (edge_carries(cycle_edge_into(history->cycle, history->members[start]), byte))
        start++;
    for (size_t i = 0; i < history->count; i++) {
        size_t index = history->members[(start + i) % history->count];
        struct witness_event *event = &history->events[index];
        set_byte(&event->before, byte, content);
        if (history->cycle->edges[index].from == WRITE && mark_covers(event->mark, byte)) {
            content = event->operand & 0xff;
            writer = index + 1;
        }
        set_byte(&event->after, byte, content);
        event->writers[byte] = writer;
    }
    set_byte(&history->location->final, byte, content);
    history->last_writers[byte] = writer;
}

/* Whether the event is that write, or a read whose result shows that it saw this byte of it. */
static bool shows(const struct history *history, size_t index, size_t writer, unsigned byte)
{
    const struct witness_event *event = &history->events[index];
    const struct update_phrase *update = history->cycle->edges[index].update;
    return event->writers[byte] == writer && mark_covers(event->mark, byte) &&
           !(update && update->is_blind);
}

/* Coherence orders two writes if one thread meets first the one and then the other. */
static bool is_order_shown(const struct history *history, size_t first, size_t second,
                           unsigned byte)
{
    const size_t *members = history->members;
    if (history->last_writers[byte] == second)
        return true;
    for (const size_t *a = members; a < members + history->count; a++)
        for (const size_t *b = members; b < members + history->count; b++)
            if (*a < *b && history->events[*a].thread == history->events[*b].thread &&
                shows(history, *a, first, byte) && shows(history, *b, second, byte))
                return true;
    return false;
}

static void add_sighting(const struct history *history, struct mark mark, uint64_t value)
{
    struct witness_location *location = history->location;
    size_t count = location->sighting_count;
    mark.phrase = NULL;
    if (count == 0 || location->sightings[count - 1].value != value ||
        !marks_are_equal(location->sightings[count - 1].mark, mark))
        *ARENA_APPEND(history->arena, location->sightings, location->sighting_count) =
            (struct sighting){mark, value};
}

/* What an update read, if it keeps that to itself, shows only in what it wrote. */
static void watch_blind_update(const struct history *history, size_t position)
{
    size_t index = history->members[position];
    for (size_t i = position + 1; i < history->count; i++)
        if (shows(history, history->members[i], index + 1, 0))
            return;
    if (history->events[index].after == history->location->final)
        history->location->shows_final = true;
    else
        add_sighting(history, history->events[index].mark, history->events[index].after);
}

/* The edge into the first access goes against the order, unless an access tears instead. */
static void watch_writes(const struct history *history, bool tears)
{
    for (size_t i = tears ? 0 : 1; i < history->count; i++) {
        size_t index = history->members[i], previous = (i + history->count - 1) % history->count;
        const struct edge *into = cycle_edge_into(history->cycle, index);
        const struct witness_event *source = &history->events[history->members[previous]];
        const struct witness_event *event = &history->events[index];
        unsigned byte =
            source->mark.offset > event->mark.offset ? source->mark.offset : event->mark.offset;
        if (into->update && into->update->is_blind)
            watch_blind_update(history, i);
        if ((into->kind != EDGE_CO && into->kind != EDGE_FR) || !source->writers[byte] ||
            is_order_shown(history, source->writers[byte], index + 1, byte))
            continue;
        add_sighting(history, event->mark, event->before);
        add_sighting(history, event->mark, event->after);
    }
}

static const char *location_name(struct arena *arena, size_t index)
{
    static const char letters[] = "xyzabcdefghijklmnopqrstuvw";
    return index < sizeof letters - 1 ? arena_string(arena, &letters[index], 1)
                                      : arena_printf(arena, "loc%zu", index);
}

const struct witness *witness_of(struct arena *arena, const struct cycle *cycle, struct diag *diag)
{
    struct witness *witness = arena_alloc(arena, 1, sizeof *witness);
    struct history history = {arena, cycle, .events = witness->events};
    size_t first = first_of_first_location(cycle);
    bool tears = !cycle_reorders(cycle);
    assign_threads(witness, cycle);
    for (size_t i = 0; i < cycle->count; i++) {
        size_t index = (first + i) % cycle->count;
        history.members[history.count++] = index;
        witness->events[index].location = witness->location_count;
        if (!cycle->edges[index].moves && i + 1 < cycle->count)
            continue;
        history.location = &witness->locations[witness->location_count];
        history.location->name = location_name(arena, witness->location_count++);
        if (!survey(&history, diag))
            return NULL;
        assign_values(&history);
        for (unsigned byte = 0; tears && byte < WIDEST_ACCESS_SIZE; byte++)
            assign_torn_byte(&history, byte);
        watch_writes(&history, tears);
        history.count = 0;
    }
    return witness;
}
