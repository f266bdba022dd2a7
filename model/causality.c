/*
 * Java commits an execution's actions step by step. To commit a write, some run of the program must
 * perform it, and each read of that run is either committed, and then sees the same committed write
 * as in the execution, or sees a write that happens before it.
 *
 * So we run each thread alone, on every path and with every value that its reads might get in such
 * a run, and commit the writes that turn up until no more do. Until a thread synchronises, only its
 * own and the initial writes happen before its reads. After that, any write of another thread may,
 * if it is founded: some chain of runs leads to it from the initial values.
 *
 * Each shortcut adds values, so a write that never turns up is illegal, and the rest need not be
 * legal. An unknown value stands for all values.
 */
#include "model/causality.h"

enum {
    PIECE = 4,        /* bytes that are always read together */
    LOOP_TURNS = 2,   /* a thread that needs more may write anything */
    MAX_VALUES = 16,  /* for one piece; then it may hold anything */
    MAX_TRIES = 50000 /* values given to reads, over all runs */
};

struct piece {
    unsigned location, offset, size;
    struct value value;
};

struct pieces {
    struct piece *items;
    size_t count;
    bool is_everything;
};

struct thread_runs {
    struct paths paths;
    struct pieces founded;   /* what it writes in any run */
    struct pieces seen;      /* what its committed reads return */
    struct pieces justified; /* what it writes in a justifying run */
};

struct rehearsal {
    struct arena *arena;
    const struct execution *execution;
    const uint64_t *plain;
    struct thread_runs threads[MAX_THREADS];
    bool is_justifying; /* rather than finding what is founded */
    bool has_grown;
    unsigned tries;
    uint64_t stamp;

    /* The run at hand. */
    struct thread_runs *thread;
    const struct path *path;
    struct pieces *written;
    struct value loaded[MAX_ACCESSES];
    size_t loaded_count; /* the accesses from here on have no value yet */
};

static unsigned piece_size(unsigned size)
{
    return size < PIECE ? size : PIECE;
}

static bool overlap(struct piece a, struct piece b)
{
    return a.location == b.location && a.offset < b.offset + b.size && b.offset < a.offset + a.size;
}

/* What a read of `place` gets from a piece that overlaps it. */
static struct value value_at(struct piece place, struct piece piece)
{
    return place.offset >= piece.offset && place.offset + place.size <= piece.offset + piece.size
               ? value_slice(piece.value, place.offset - piece.offset, place.size)
               : value_unknown();
}

static bool may_equal(struct value a, struct value b)
{
    return a.kind == VALUE_UNKNOWN || b.kind == VALUE_UNKNOWN || value_same(a, b);
}

static void add_piece(struct rehearsal *rehearsal, struct pieces *set, struct piece piece)
{
    size_t rivals = 0;
    for (const struct piece *it = set->items; it < set->items + set->count; it++) {
        if (!overlap(*it, piece) || it->offset != piece.offset || it->size != piece.size)
            continue;
        if (it->value.kind == VALUE_UNKNOWN || value_same(it->value, piece.value))
            return;
        rivals++;
    }
    if (rivals >= MAX_VALUES)
        piece.value = value_unknown();
    *ARENA_APPEND(rehearsal->arena, set->items, set->count) = piece;
    rehearsal->has_grown = true;
}

static bool may_hold(const struct pieces *set, struct piece piece)
{
    for (const struct piece *it = set->items; it < set->items + set->count; it++)
        if (overlap(*it, piece) && may_equal(value_at(piece, *it), piece.value))
            return true;
    return set->is_everything;
}

static struct value evaluate(struct rehearsal *rehearsal, struct term term, unsigned depth)
{
    struct expression *it = term.expression;
    if (!it)
        return term.constant;
    if (it->kind == UOP_LOAD)
        return it->access < rehearsal->loaded_count ? rehearsal->loaded[it->access]
                                                    : value_unknown();
    if (depth == MAX_CHAIN)
        return value_unknown();
    if (it->stamp != rehearsal->stamp) {
        struct value a = evaluate(rehearsal, it->a, depth + 1);
        if (it->kind == UOP_ALU)
            a = value_apply(it->op, a, evaluate(rehearsal, it->b, depth + 1));
        else if (a.kind != VALUE_UNKNOWN)
            a = evaluate(rehearsal, value_same(a, value_number(0)) ? it->c : it->b, depth + 1);
        it->stamp = rehearsal->stamp;
        it->value = a;
    }
    return it->value;
}

static bool guard_may_hold(struct rehearsal *rehearsal, const struct guard *guard)
{
    struct value value = evaluate(rehearsal, guard->term, 0);
    switch (guard->kind) {
    case GUARD_ZERO:
        return may_equal(value, value_number(0));
    case GUARD_NONZERO:
        return !value_same(value, value_number(0));
    case GUARD_AT:
        return may_equal(value, guard->address);
    default:
        return true;
    }
}

static bool path_may_be_taken(struct rehearsal *rehearsal, size_t loaded_count)
{
    rehearsal->loaded_count = loaded_count;
    rehearsal->stamp++;
    for (const struct guard *guard = rehearsal->path->guards; guard; guard = guard->earlier)
        if (!guard_may_hold(rehearsal, guard))
            return false;
    return true;
}

static bool is_plain(const struct rehearsal *rehearsal, const struct access *access)
{
    const struct execution *execution = rehearsal->execution;
    for (size_t i = execution->cell_count; i < execution->shape.events; i++)
        if (set_has(rehearsal->plain, i) && execution->events[i].access->tags == access->tags)
            return true;
    return false;
}

static bool has_synchronised(const struct rehearsal *rehearsal, size_t access_count)
{
    for (size_t i = 0; i < access_count; i++)
        if (rehearsal->path->accesses[i].reads &&
            !is_plain(rehearsal, &rehearsal->path->accesses[i]))
            return true;
    return false;
}

/* If so, the path without that turn does all that this one could go on to do. */
static bool is_idle(struct rehearsal *rehearsal, const struct turn *turn)
{
    for (size_t i = turn->first_access; i < turn->end_access; i++)
        if (rehearsal->path->accesses[i].writes)
            return false;
    for (size_t i = 0; i < turn->register_count; i++)
        if (!term_same(turn->before[i], turn->after[i]) &&
            !value_same(evaluate(rehearsal, turn->before[i], 0),
                        evaluate(rehearsal, turn->after[i], 0)))
            return false;
    return has_synchronised(rehearsal, turn->first_access) ==
           has_synchronised(rehearsal, turn->end_access);
}

static struct piece piece_stored(struct rehearsal *rehearsal, const struct access *access)
{
    return (struct piece){access->location, access->offset, access->size,
                          evaluate(rehearsal, access->stored, 0)};
}

static void finish_run(struct rehearsal *rehearsal)
{
    const struct path *path = rehearsal->path;
    for (size_t i = 0; i < path->access_count; i++)
        if (path->accesses[i].writes)
            add_piece(rehearsal, rehearsal->written, piece_stored(rehearsal, &path->accesses[i]));
    bool is_whole = path->end != PATH_CUT && path->end != PATH_UNDEFINED;
    for (const struct turn *turn = path->turns; turn && !is_whole; turn = turn->earlier)
        is_whole = is_idle(rehearsal, turn);
    rehearsal->written->is_everything |= !is_whole;
    rehearsal->has_grown |= !is_whole;
}

/* The thread's latest write to the place, or else the initial one. */
static struct value own_value(struct rehearsal *rehearsal, size_t index, struct piece place)
{
    while (index-- > 0) {
        const struct access *access = &rehearsal->path->accesses[index];
        if (access->writes && overlap(piece_stored(rehearsal, access), place))
            return value_at(place, piece_stored(rehearsal, access));
    }
    struct cell cell = {place.location, place.offset, .size = place.size};
    return cell_initial_value(&rehearsal->execution->test->locations[place.location], &cell);
}

struct choices {
    struct value values[MAX_VALUES];
    size_t count;
};

static void offer(struct choices *choices, struct value value)
{
    for (size_t i = 0; i < choices->count; i++)
        if (choices->values[i].kind == VALUE_UNKNOWN || value_same(choices->values[i], value))
            return;
    if (value.kind == VALUE_UNKNOWN || choices->count == MAX_VALUES)
        *choices = (struct choices){{value_unknown()}, 1};
    else
        choices->values[choices->count++] = value;
}

static void offer_all(struct choices *choices, const struct pieces *set, struct piece place)
{
    if (set->is_everything)
        offer(choices, value_unknown());
    for (const struct piece *it = set->items; it < set->items + set->count; it++)
        if (overlap(*it, place))
            offer(choices, value_at(place, *it));
}

static struct choices choices_of_read(struct rehearsal *rehearsal, size_t index, struct piece place)
{
    struct choices choices = {{own_value(rehearsal, index, place)}, 1};
    offer_all(&choices, &rehearsal->thread->seen, place);
    if (rehearsal->is_justifying && !has_synchronised(rehearsal, index + 1))
        return choices;
    for (size_t t = 0; t < rehearsal->execution->test->thread_count; t++)
        if (&rehearsal->threads[t] != rehearsal->thread)
            offer_all(&choices, &rehearsal->threads[t].founded, place);
    return choices;
}

/* Goes on from an access, of which `done` bytes have been read into `low`. */
static void run_from(struct rehearsal *rehearsal, size_t index, unsigned done, struct value low)
{
    const struct path *path = rehearsal->path;
    if (!path_may_be_taken(rehearsal, index))
        return;
    while (index < path->access_count && !path->accesses[index].reads)
        index++;
    if (index == path->access_count) {
        finish_run(rehearsal);
        return;
    }
    const struct access *read = &path->accesses[index];
    struct piece place = {read->location, read->offset + done,
                          .size = piece_size(read->size - done)};
    struct choices choices = choices_of_read(rehearsal, index, place);
    for (size_t i = 0; i < choices.count && !rehearsal->written->is_everything; i++) {
        rehearsal->loaded[index] = value_join(low, choices.values[i], done);
        if (++rehearsal->tries > MAX_TRIES)
            rehearsal->has_grown = rehearsal->written->is_everything = true;
        else if (done + place.size < read->size)
            run_from(rehearsal, index, done + place.size, rehearsal->loaded[index]);
        else
            run_from(rehearsal, index + 1, 0, value_number(0));
    }
}

static void run_threads(struct rehearsal *rehearsal)
{
    for (size_t t = 0; t < rehearsal->execution->test->thread_count; t++) {
        struct thread_runs *thread = rehearsal->thread = &rehearsal->threads[t];
        rehearsal->written = rehearsal->is_justifying ? &thread->justified : &thread->founded;
        rehearsal->written->is_everything |= thread->paths.overflow != NULL;
        for (size_t i = 0; i < thread->paths.count && !rehearsal->written->is_everything; i++) {
            rehearsal->path = &thread->paths.items[i];
            run_from(rehearsal, 0, 0, value_number(0));
        }
    }
}

/* The part of a write's value that starts `done` bytes into its cell. */
static struct piece piece_of_write(struct resolver *resolver, size_t index, unsigned done)
{
    const struct event *write = &resolver->execution->events[index];
    const struct cell *cell = write->cell;
    struct piece whole = {cell->location, cell->offset, cell->size, cell->initial};
    if (write->access)
        whole = (struct piece){cell->location, write->access->offset, write->access->size,
                               resolve_term(resolver, write->thread, write->access->stored)};
    struct piece piece = {cell->location, cell->offset + done,
                          .size = piece_size(cell->size - done)};
    piece.value = value_at(piece, whole);
    return piece;
}

/* Commits what it can of a write, for the reads that see it. Returns whether that was all. */
static bool commit(struct rehearsal *rehearsal, struct resolver *resolver, size_t index)
{
    const struct execution *execution = rehearsal->execution;
    const struct event *write = &execution->events[index];
    bool is_committed = true;
    for (unsigned done = 0; done < write->cell->size; done += PIECE) {
        struct piece piece = piece_of_write(resolver, index, done);
        if (write->access && !may_hold(&rehearsal->threads[write->thread].justified, piece)) {
            is_committed = false;
            continue;
        }
        for (size_t read = execution->cell_count; read < execution->shape.events; read++)
            if (execution->events[read].source == index)
                add_piece(rehearsal, &rehearsal->threads[execution->events[read].thread].seen,
                          piece);
    }
    return is_committed;
}

struct rehearsal *find_founded(struct arena *arena, const struct execution *execution,
                               const uint64_t *plain)
{
    struct rehearsal *rehearsal = arena_copy(
        arena, &(struct rehearsal){arena, execution, .plain = plain}, 1, sizeof *rehearsal);
    for (size_t t = 0; t < execution->test->thread_count; t++)
        rehearsal->threads[t].paths =
            find_paths(arena, execution->test, t, (struct path_rules){.bound = LOOP_TURNS});
    do {
        rehearsal->has_grown = false;
        run_threads(rehearsal);
    } while (rehearsal->has_grown);
    return rehearsal;
}

bool may_be_founded(const struct rehearsal *rehearsal, const struct event *write,
                    struct partial value)
{
    const struct pieces *founded = &rehearsal->threads[write->thread].founded;
    bool is_open = founded->is_everything || value.value.kind != VALUE_NUMBER;
    for (unsigned done = 0; done < write->cell->size && !is_open; done += PIECE) {
        struct piece place = {write->cell->location, write->cell->offset + done,
                              .size = piece_size(write->cell->size - done)};
        uint64_t known = zero_extend(value.known >> 8 * done, place.size);
        bool fits = false;
        for (const struct piece *it = founded->items; it < founded->items + founded->count; it++) {
            struct value held = value_at(place, *it);
            fits |= overlap(*it, place) && (held.kind != VALUE_NUMBER ||
                                            !((held.bits ^ value.value.bits >> 8 * done) & known));
        }
        if (!fits)
            return false;
    }
    return true;
}

void keep_uncommittable(struct resolver *resolver, uint64_t *writes, const uint64_t *plain)
{
    const struct execution *execution = resolver->execution;
    if (bits_empty(writes, execution->shape.words))
        return;
    struct arena arena = {0};
    struct rehearsal *rehearsal = find_founded(&arena, execution, plain);
    rehearsal->is_justifying = true;
    rehearsal->tries = 0;
    do {
        rehearsal->has_grown = false;
        run_threads(rehearsal);
        for (size_t i = 0; i < execution->shape.events; i++)
            if (!execution->events[i].writes || commit(rehearsal, resolver, i))
                set_remove(writes, i);
    } while (rehearsal->has_grown);
    arena_release(&arena);
}
