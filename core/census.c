#include "core/census.h"

#include "core/random.h"

struct census census_new(struct arena *arena)
{
    return (struct census){.ids = outcomes_new(arena, 1)};
}

uint64_t census_id(const struct test *test, const uint64_t *state)
{
    uint64_t id = 0;
    for (size_t i = 0; i < test->shown_count; i++)
        id = random_next(&(struct random){id ^ state[i]});
    return id | 1;
}

size_t census_enter(struct census *census, uint64_t id, double now)
{
    size_t known = census->ids.count, index = outcomes_add(&census->ids, &id, 0);
    if (index == known)
        ARENA_APPEND(census->ids.arena, census->spreads, known)->first_seen = now;
    return index;
}

void census_count(struct census *census, size_t index, uint64_t count, uint64_t size)
{
    struct spread *spread = &census->spreads[index];
    census->ids.counts[index] += count;
    spread->batches++;
    spread->squares += (double)count * (double)count;
    spread->product += (double)count * (double)size;
}

const struct spread *census_find(const struct census *census, uint64_t id)
{
    size_t index = census->ids.count ? outcomes_find(&census->ids, &id) : OUTCOME_ABSENT;
    return index == OUTCOME_ABSENT ? NULL : &census->spreads[index];
}

void spread_add(struct spread *sum, const struct spread *more)
{
    sum->batches += more->batches;
    sum->squares += more->squares;
    sum->product += more->product;
}

void census_add(struct census *census, const struct census *more, double later)
{
    census->squares += more->squares;
    census->batches += more->batches;
    for (size_t i = 0; i < more->ids.count; i++) {
        const struct spread *added = &more->spreads[i];
        size_t index = census_enter(census, more->ids.words[i], later + added->first_seen);
        census->ids.counts[index] += more->ids.counts[i];
        spread_add(&census->spreads[index], added);
    }
}
