/* The knobs of a plan, and their limits. */
#include "harness/knobs.h"

#include <string.h>

enum {
    MAX_TICKS = 30000,
    MAX_TURNS = 4096,
    MAX_BURST = 256
};

static const char *const warmths[] = {"modified", "shared", "flushed", "clean"};
static const char *const spacings[] = {"two-lines", "line", "quarter-line", "packed", "page"};
static const char *const sharings[] = {"nothing", "page", "line"};
static const char *const traffics[] = {"none", "ping-pong", "stream", "atomics", "false-sharing"};
static const char *const answers[] = {"no", "yes"};

#define STRESS(kind) 1U << (kind), 0
#define NOISE(kind) 0, 1U << (kind)
#define ONE_OF(names) KNOB_CHOICE, COUNT_OF(names) - 1, names
#define UP_TO(most) KNOB_AMOUNT, most, NULL
#define A_LANE KNOB_LANE, MAX_THREADS - 1, NULL
#define BATCH(field) offsetof(struct plan, field)
#define LANE(field) offsetof(struct lane_plan, field)
#define GAP(index) offsetof(struct thread_plan, gaps[index]), NOISE(NOISE_GAPS), UP_TO(MAX_TURNS)
#define LOCATION(field) offsetof(struct location_plan, field)

static const struct knob_row batch_rows[] = {
    {"count", BATCH(count), 0, 0, UP_TO(BATCH_MAX)},
    {"chunk", BATCH(chunk), 0, 0, UP_TO(BATCH_MAX)},
    {"skip", BATCH(skip), STRESS(STRESS_ORDER), UP_TO(BATCH_MAX)},
    {"period", BATCH(period), NOISE(NOISE_PACE), UP_TO(MAX_TICKS)},
    {"jitter", BATCH(jitter), NOISE(NOISE_OFFSET), UP_TO(MAX_TICKS)},
    {"sharing", BATCH(sharing), STRESS(STRESS_LAYOUT), ONE_OF(sharings)},
    {"rotation", BATCH(rotation), NOISE(NOISE_ROTATION), A_LANE},
    {"traffic", BATCH(traffic), STRESS(STRESS_THREADS), ONE_OF(traffics)},
};

static const struct knob_row lane_rows[] = {
    {"offset", LANE(offset), NOISE(NOISE_OFFSET), UP_TO(MAX_TICKS)},
    {"pause", LANE(pause), NOISE(NOISE_PACE), UP_TO(MAX_TURNS)},
    {"decoy", LANE(has_decoy), STRESS(STRESS_MISSES), ONE_OF(answers)},
    {"ballast", LANE(ballast), STRESS(STRESS_MISSES), UP_TO(MAX_BALLAST)},
    {"spacing", LANE(decoy.spacing), STRESS(STRESS_MISSES), ONE_OF(spacings)},
    {"owner", LANE(decoy.owner), STRESS(STRESS_MISSES), A_LANE},
    {"warmth", LANE(decoy.warmth), STRESS(STRESS_MISSES), ONE_OF(warmths)},
    {"shootdown", LANE(shoots_down), STRESS(STRESS_TLB), ONE_OF(answers)},
    {"pages", LANE(pages), STRESS(STRESS_TLB), UP_TO(MAX_PAGES)},
    {"traffic", LANE(traffic), STRESS(STRESS_THREADS), ONE_OF(traffics)},
    {"burst", LANE(burst), STRESS(STRESS_THREADS), UP_TO(MAX_BURST)},
};

static const struct knob_row thread_rows[GAP_COUNT] = {
    {"gap0", GAP(0)}, {"gap1", GAP(1)}, {"gap2", GAP(2)}, {"gap3", GAP(3)},
    {"gap4", GAP(4)}, {"gap5", GAP(5)}, {"gap6", GAP(6)}, {"gap7", GAP(7)},
};

static const struct knob_row location_rows[] = {
    {"spacing", LOCATION(spacing), STRESS(STRESS_LAYOUT), ONE_OF(spacings)},
    {"owner", LOCATION(owner), STRESS(STRESS_CACHE), A_LANE},
    {"warmth", LOCATION(warmth), STRESS(STRESS_CACHE), ONE_OF(warmths)},
    {"fetchers", LOCATION(fetchers), STRESS(STRESS_CACHE), KNOB_LANES, UINT16_MAX, NULL},
};

const struct knob_table knob_tables[SCOPE_COUNT] = {
    {"", 0, 0, 1, batch_rows, COUNT_OF(batch_rows)},
    {"lane", BATCH(lanes), sizeof(struct lane_plan), MAX_THREADS, lane_rows, COUNT_OF(lane_rows)},
    {"thread", BATCH(threads), sizeof(struct thread_plan), MAX_THREADS, thread_rows, GAP_COUNT},
    {"location", BATCH(locations), sizeof(struct location_plan), MAX_LOCATIONS, location_rows,
     COUNT_OF(location_rows)},
};

size_t knob_scope_size(const struct plan_frame *frame, enum knob_scope scope)
{
    const size_t sizes[] = {1, frame->lane_count, frame->thread_count, frame->location_count};
    return sizes[scope];
}

void plan_copy(const struct plan_frame *frame, struct plan *to, const struct plan *from)
{
    memcpy(to, from, BATCH(lanes) + frame->lane_count * sizeof *to->lanes);
    memcpy(to->threads, from->threads, frame->thread_count * sizeof *to->threads);
    memcpy(to->locations, from->locations, frame->location_count * sizeof *to->locations);
}

bool plans_are_equal(const struct plan_frame *frame, const struct plan *a, const struct plan *b)
{
    return memcmp(a, b, BATCH(lanes) + frame->lane_count * sizeof *a->lanes) == 0 &&
           memcmp(a->threads, b->threads, frame->thread_count * sizeof *a->threads) == 0 &&
           memcmp(a->locations, b->locations, frame->location_count * sizeof *a->locations) == 0;
}

static knob fitted(const struct plan_frame *frame, const struct knob_row *row, knob value)
{
    if ((row->stress & ~frame->stress) || (row->noise & ~frame->noise))
        return 0;
    if (row->type == KNOB_LANE)
        return (knob)(frame->lane_count > 1 ? value % frame->lane_count : 0);
    if (row->type == KNOB_LANES)
        return (knob)(value & ((1ULL << frame->lane_count) - 1));
    return value < row->most ? value : row->most;
}

static bool folding_is_whole(const struct plan_frame *frame, const struct plan *plan)
{
    uint64_t threads = 0;
    for (size_t t = 0; t < frame->thread_count; t++)
        threads |= plan->order[t] < frame->thread_count ? 1ULL << plan->order[t] : 0;
    for (size_t l = 0; l < frame->lane_count; l++)
        if (plan->share[l] >= plan->share[l + 1])
            return false;
    return threads == (1ULL << frame->thread_count) - 1 && plan->share[0] == 0 &&
           plan->share[frame->lane_count] == frame->thread_count;
}

/* Folded threads change places whatever the noise, or most outcomes could never be seen. */
static void fit_folding(const struct plan_frame *frame, struct plan *plan)
{
    bool may_move = frame->thread_count > frame->lane_count || frame->noise >> NOISE_ROTATION & 1;
    if (may_move && folding_is_whole(frame, plan))
        return;
    for (size_t t = 0; t < frame->thread_count; t++)
        plan->order[t] = (uint8_t)t;
    for (size_t l = 0; l <= frame->lane_count; l++)
        plan->share[l] = (uint8_t)(l * frame->thread_count / frame->lane_count);
}

/* A knob that has no effect would drift, and make a plan's text mislead. */
static void clear_idle_knobs(const struct plan_frame *frame, struct plan *plan)
{
    if (plan->skip >= (plan->count - 1) / plan->chunk)
        plan->skip = 0;
    if (!frame->has_stressors)
        plan->traffic = TRAFFIC_NONE;
    for (struct lane_plan *lane = plan->lanes; lane < plan->lanes + frame->lane_count; lane++) {
        if (!lane->has_decoy)
            lane->decoy.spacing = 0;
        if (!lane->has_decoy && !lane->ballast)
            lane->decoy = (struct location_plan){0};
        if (lane->traffic == TRAFFIC_NONE)
            lane->burst = 0;
        else if (lane->burst == 0)
            lane->burst = 1;
    }
    for (size_t i = 1; i < frame->location_count && plan->sharing != SHARING_NOTHING; i++)
        plan->locations[i].spacing = plan->locations[0].spacing;
    for (size_t t = 0; t < frame->thread_count; t++)
        if (frame->instruction_counts[t] <= GAP_COUNT)
            plan->threads[t].gaps[0] = 0;
}

void plan_fit(const struct plan_frame *frame, struct plan *plan)
{
    for (enum knob_scope scope = SCOPE_BATCH; scope < SCOPE_COUNT; scope++) {
        const struct knob_table *table = &knob_tables[scope];
        for (size_t i = knob_scope_size(frame, scope); i-- > 0;) {
            for (size_t r = 0; r < table->row_count; r++) {
                knob *it = knob_at(plan, knob_offset(scope, i, &table->rows[r]));
                bool exists = scope != SCOPE_THREAD || r < frame->instruction_counts[i];
                *it = exists && *it ? fitted(frame, &table->rows[r], *it) : 0;
            }
        }
    }
    fit_folding(frame, plan);
    plan->count = plan->count ? plan->count : BATCH_MAX;
    plan->chunk = plan->chunk && plan->chunk < plan->count ? plan->chunk : plan->count;
    for (size_t l = 0; l < frame->lane_count; l++)
        if (plan->lanes[l].ballast >= HEAVY_BALLAST && plan->count > BALLAST_COLUMNS * plan->chunk)
            plan->count = (knob)(BALLAST_COLUMNS * plan->chunk);
    if (frame->keeps_apart && plan->sharing == SHARING_LINE)
        plan->sharing = SHARING_PAGE;
    clear_idle_knobs(frame, plan);
}
