#include "model/paths.h"

enum {
    MAX_FORKS = 256
}; /* on one path; each holds a copy of the state on the stack */

/* A register's contents, and the loads that they depend on by the letter of the program. */
struct content {
    struct term term;
    access_set sources;
};

/* The state at a loop's head. */
struct visit {
    size_t head, access_count, fork_count;
    struct term *terms;
    access_set *sources;
    const struct visit *earlier;
};

/* Copied at each fork. Its lists are shared with the copies, since they only grow at the front. */
struct state {
    struct content registers[MAX_REGISTERS + MAX_TEMPORARIES];
    size_t instruction, uop;
    size_t access_count, fork_count;
    unsigned turns_taken;
    access_set ctrl;
    const struct guard *guards;
    const struct turn *turns;
    const struct visit *visits;
};

struct walker {
    struct arena *arena;
    const struct test *test;
    size_t thread_index;
    const struct thread *thread;
    unsigned bound;
    size_t steps;
    bool *is_head;
    struct access *accesses; /* of the path being walked */
    struct paths paths;
};

static void walk(struct walker *walker, struct state *state);

static struct term constant(struct value value)
{
    return (struct term){NULL, value};
}

static struct term symbolic(struct walker *walker, struct expression expression)
{
    return (struct term){.expression =
                             arena_copy(walker->arena, &expression, 1, sizeof expression)};
}

static bool is_number(struct term term, uint64_t bits)
{
    return !term.expression && value_same(term.constant, value_number(bits));
}

static bool same_term(struct term a, struct term b)
{
    return a.expression == b.expression && (a.expression || value_same(a.constant, b.constant));
}

/* Folding `xor r,r` and `and 0` matters: it gives a false dependency one address, not many. */
static struct term fold_alu(struct walker *walker, enum alu op, struct term a, struct term b)
{
    if (!a.expression && !b.expression)
        return constant(value_apply(op, a.constant, b.constant));
    if ((op == ALU_XOR || op == ALU_SUB) && same_term(a, b))
        return constant(value_number(0));
    if ((op == ALU_AND || op == ALU_MUL) && (is_number(a, 0) || is_number(b, 0)))
        return constant(value_number(0));
    if (op == ALU_ADD && is_number(a, 0))
        return b;
    if ((op == ALU_ZERO_EXTEND && is_number(b, 8)) || (op == ALU_XOR && is_number(b, 0)))
        return a;
    return symbolic(walker, (struct expression){UOP_ALU, op, .a = a, .b = b});
}

static struct term fold_select(struct walker *walker, struct term a, struct term b, struct term c)
{
    if (a.expression)
        return symbolic(walker, (struct expression){UOP_SELECT, .a = a, .b = b, .c = c});
    if (a.constant.kind == VALUE_UNKNOWN)
        return a;
    return is_number(a, 0) ? c : b;
}

static struct content fetch(const struct state *state, struct operand operand)
{
    return operand.is_register ? state->registers[operand.reg]
                               : (struct content){constant(operand.constant), 0};
}

static const struct instruction *current(const struct walker *walker, const struct state *state)
{
    return &walker->thread->instructions[state->instruction];
}

/* These two end the walk, and return false for their callers to pass on. */
static bool overflow(struct walker *walker, const struct state *state)
{
    if (!walker->paths.overflow)
        walker->paths.overflow = current(walker, state);
    return false;
}

static bool finish(struct walker *walker, const struct state *state, enum path_end end)
{
    const struct test *test = walker->test;
    struct term *results = arena_alloc(walker->arena, test->slot_count, sizeof *results);
    for (size_t i = 0; i < test->slot_count; i++)
        if (test->slots[i].kind == SLOT_REGISTER && test->slots[i].thread == walker->thread_index)
            results[i] = state->registers[test->slots[i].reg].term;
    *ARENA_APPEND(walker->arena, walker->paths.items, walker->paths.count) = (struct path){
        .end = end,
        .last = end == PATH_COMPLETE ? NULL : current(walker, state),
        .accesses =
            arena_copy(walker->arena, walker->accesses, state->access_count, sizeof(struct access)),
        .access_count = state->access_count,
        .guards = state->guards,
        .turns = state->turns,
        .results = results,
    };
    return false;
}

static void add_guard(struct walker *walker, struct state *state, struct guard guard)
{
    guard.earlier = state->guards;
    state->guards = arena_copy(walker->arena, &guard, 1, sizeof guard);
    state->fork_count++;
}

/* Walks the current uop again, in a copy of the state that assumes the guard. */
static bool fork_on(struct walker *walker, const struct state *state, struct guard guard)
{
    if (state->fork_count == MAX_FORKS || walker->paths.count >= MAX_PATHS)
        return overflow(walker, state);
    struct state copy = *state;
    add_guard(walker, &copy, guard);
    walk(walker, &copy);
    return true;
}

static const struct guard *find_guard(const struct state *state, struct term term, bool on_address)
{
    const struct guard *guard = state->guards;
    while (guard && (!same_term(guard->term, term) || (guard->kind >= GUARD_AT) != on_address))
        guard = guard->earlier;
    return guard;
}

/* The location in `x + index`, if the term has that form. */
static bool find_array(struct term term, unsigned *location)
{
    while (term.expression && term.expression->kind == UOP_ALU &&
           (term.expression->op == ALU_ADD || term.expression->op == ALU_ZERO_EXTEND)) {
        const struct expression *sum = term.expression;
        term = sum->b.constant.kind == VALUE_ADDRESS ? sum->b : sum->a;
    }
    *location = term.constant.location;
    return term.constant.kind == VALUE_ADDRESS;
}

/* Makes a path for each place that a computed address may be, and one for none of them. */
static bool fork_on_address(struct walker *walker, struct state *state, struct term address,
                            unsigned size)
{
    const struct test *test = walker->test;
    struct value *places = NULL;
    size_t count = 0;
    unsigned array;
    bool indexed = find_array(address, &array);
    for (unsigned i = 0; i < test->location_count; i++) {
        if (indexed ? i != array : !test->locations[i].address_taken)
            continue;
        for (unsigned at = 0; at + size <= location_size(&test->locations[i]); at += size) {
            struct value place = value_address(i, at);
            *ARENA_APPEND(walker->arena, places, count) = place;
            if (!fork_on(walker, state, (struct guard){GUARD_AT, address, .address = place}))
                return false;
        }
    }
    add_guard(walker, state,
              (struct guard){GUARD_ELSEWHERE, address, .others = places, .other_count = count});
    return finish(walker, state, PATH_STRAY);
}

static bool is_within(const struct test *test, struct value address, unsigned size)
{
    return address.kind == VALUE_ADDRESS && address.bits % size == 0 &&
           address.bits < MAX_LOCATION_BYTES &&
           address.bits + size <= location_size(&test->locations[address.location]);
}

static bool do_access(struct walker *walker, struct state *state, const struct uop *uop)
{
    struct content address = fetch(state, uop->a), data = fetch(state, uop->b);
    struct value place = address.term.constant;
    if (address.term.expression) {
        const struct guard *known = find_guard(state, address.term, true);
        if (!known)
            return fork_on_address(walker, state, address.term, uop->size);
        place = known->address;
    }
    if (uop->kind != UOP_FENCE && !is_within(walker->test, place, uop->size))
        return finish(walker, state, PATH_STRAY);
    if (state->access_count == MAX_ACCESSES)
        return overflow(walker, state);

    size_t index = state->access_count++;
    if (uop->kind == UOP_LOAD) {
        data.term = symbolic(walker, (struct expression){UOP_LOAD, .access = index});
        state->registers[uop->result] = (struct content){data.term, (access_set)1 << index};
    }
    walker->accesses[index] = (struct access){
        .kind = uop->kind,
        .location = place.location,
        .offset = (unsigned)place.bits,
        .size = uop->size,
        .tags = uop->tags,
        .atomic = uop->atomic,
        .value = data.term,
        .addr = address.sources,
        .data = data.sources,
        .ctrl = state->ctrl,
    };
    return true;
}

static const struct visit *last_visit(const struct state *state, size_t head)
{
    const struct visit *visit = state->visits;
    while (visit && visit->head != head)
        visit = visit->earlier;
    return visit;
}

static size_t live_count(const struct walker *walker, size_t head)
{
    return (size_t)__builtin_popcountll(walker->thread->live[head]);
}

static const struct visit *make_visit(struct walker *walker, const struct state *state, size_t head)
{
    size_t count = live_count(walker, head), next = 0;
    struct visit visit = {head,
                          state->access_count,
                          state->fork_count,
                          arena_alloc(walker->arena, count, sizeof *visit.terms),
                          arena_alloc(walker->arena, count, sizeof *visit.sources),
                          state->visits};
    for (uint64_t live = walker->thread->live[head]; live; live &= live - 1, next++) {
        visit.terms[next] = state->registers[__builtin_ctzll(live)].term;
        visit.sources[next] = state->registers[__builtin_ctzll(live)].sources;
    }
    return arena_copy(walker->arena, &visit, 1, sizeof visit);
}

/* Notes the turn from `before` to here, and says whether the path goes on. */
static bool close_turn(struct walker *walker, struct state *state, const struct visit *before)
{
    const struct visit *after = make_visit(walker, state, before->head);
    size_t count = live_count(walker, before->head);
    bool unchanged = true, keeps_dependencies = true;
    for (size_t i = 0; i < count; i++) {
        unchanged &= same_term(before->terms[i], after->terms[i]);
        keeps_dependencies &= !(before->sources[i] & ~after->sources[i]);
    }
    if (before->fork_count == state->fork_count)
        return !unchanged || finish(walker, state, PATH_ENDLESS);

    /* Without a turn that drops a dependency, the rest of the path might be ordered more. */
    if (keeps_dependencies) {
        struct turn turn = {
            before->access_count, after->access_count, before->terms, after->terms, count,
            state->turns};
        state->turns = arena_copy(walker->arena, &turn, 1, sizeof turn);
    }
    return state->turns_taken++ < walker->bound || finish(walker, state, PATH_CUT);
}

static bool do_branch(struct walker *walker, struct state *state, const struct uop *uop,
                      size_t *next)
{
    struct content condition = fetch(state, uop->a);
    bool taken = !is_number(condition.term, 0);
    if (condition.term.expression) {
        const struct guard *known = find_guard(state, condition.term, false);
        taken = !known || known->kind == GUARD_NONZERO;
        if (!known && !fork_on(walker, state, (struct guard){GUARD_ZERO, .term = condition.term}))
            return false;
        if (!known)
            add_guard(walker, state, (struct guard){GUARD_NONZERO, .term = condition.term});
    } else if (condition.term.constant.kind == VALUE_UNKNOWN) {
        return finish(walker, state, PATH_UNDEFINED);
    }
    state->ctrl |= condition.sources;
    if (!taken)
        return true;
    *next = jump_target(walker->thread, state->instruction);
    const struct visit *before = *next <= state->instruction ? last_visit(state, *next) : NULL;
    return !before || close_turn(walker, state, before);
}

static void do_arithmetic(struct walker *walker, struct state *state, const struct uop *uop)
{
    struct content a = fetch(state, uop->a), b = fetch(state, uop->b), c = fetch(state, uop->c);
    if (uop->kind == UOP_ALU)
        a.term = fold_alu(walker, uop->op, a.term, b.term);
    else if (uop->kind == UOP_SELECT)
        a.term = fold_select(walker, a.term, b.term, c.term);
    state->registers[uop->result] = (struct content){a.term, a.sources | b.sources | c.sources};
}

static bool do_instruction(struct walker *walker, struct state *state)
{
    const struct instruction *instruction = current(walker, state);
    if (++walker->steps > MAX_STEPS)
        return overflow(walker, state);
    if (state->uop == 0 && walker->is_head[state->instruction])
        state->visits = make_visit(walker, state, state->instruction);

    size_t next = state->instruction + 1;
    for (; state->uop < instruction->uop_count; state->uop++) {
        const struct uop *uop = &instruction->uops[state->uop];
        if (uop->kind <= UOP_SELECT)
            do_arithmetic(walker, state, uop);
        else if (uop->kind == UOP_BRANCH ? !do_branch(walker, state, uop, &next)
                                         : !do_access(walker, state, uop))
            return false;
    }
    state->instruction = next;
    state->uop = 0;
    return true;
}

static void walk(struct walker *walker, struct state *state)
{
    while (state->instruction < walker->thread->instruction_count)
        if (!do_instruction(walker, state))
            return;
    finish(walker, state, PATH_COMPLETE);
}

struct paths find_paths(struct arena *arena, const struct test *test, size_t thread_index,
                        unsigned bound)
{
    const struct thread *thread = &test->threads[thread_index];
    struct access accesses[MAX_ACCESSES];
    struct walker walker = {arena, test, thread_index, thread, bound, .accesses = accesses};
    walker.is_head = arena_alloc(arena, thread->instruction_count, sizeof *walker.is_head);
    for (size_t i = 0; i < thread->instruction_count; i++)
        if (jumps_back(thread, i))
            walker.is_head[jump_target(thread, i)] = true;

    struct state state = {0};
    for (unsigned reg = 0; reg < MAX_REGISTERS; reg++)
        state.registers[reg].term = constant(thread->initial[reg]);
    walk(&walker, &state);
    return walker.paths;
}
