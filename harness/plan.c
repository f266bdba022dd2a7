#include "harness/plan.h"

static bool stresses(const struct planner *planner, enum stress kind)
{
    return planner->stress >> kind & 1;
}

static bool makes_noise(const struct planner *planner, enum noise kind)
{
    return planner->noise >> kind & 1;
}

static unsigned below(struct planner *planner, size_t bound)
{
    return random_below(&planner->random, (unsigned)bound);
}

static bool chance(struct planner *planner, unsigned percent)
{
    return random_percent(&planner->random, percent);
}

/* Below the bound, and as likely to be of one magnitude as of the next. */
static unsigned any_scale(struct planner *planner, unsigned bound, unsigned magnitudes)
{
    return below(planner, bound >> below(planner, magnitudes));
}

/* Shuffles the threads and cuts the list into one non-empty share for each worker. */
static void draw_folding(struct planner *planner, struct plan *plan)
{
    uint8_t sizes[MAX_THREADS] = {0};
    for (size_t t = 0; t < planner->thread_count; t++) {
        unsigned other = below(planner, t + 1);
        plan->order[t] = plan->order[other];
        plan->order[other] = (uint8_t)t;
        sizes[t < planner->worker_count ? t : below(planner, planner->worker_count)]++;
    }
    plan->share[0] = 0;
    for (size_t w = 0; w < planner->worker_count; w++)
        plan->share[w + 1] = (uint8_t)(plan->share[w] + sizes[w]);
}

static struct memory_plan draw_memory(struct planner *planner, enum spacing usual)
{
    struct memory_plan memory = {SPACING_TWO_LINES, 0, WARM_AT_OWNER};
    if (stresses(planner, STRESS_LAYOUT))
        memory.spacing = (uint8_t)(chance(planner, 95) ? usual : below(planner, 3));
    if (stresses(planner, STRESS_CACHE)) {
        memory.owner = (uint8_t)below(planner, planner->worker_count);
        memory.warmth = chance(planner, 75)   ? WARM_AT_OWNER
                        : chance(planner, 90) ? WARM_EVERYWHERE
                                              : WARM_NOWHERE;
    }
    return memory;
}

static void draw_thread(struct planner *planner, struct thread_plan *thread, bool paced,
                        enum spacing spacing)
{
    thread->has_decoy = stresses(planner, STRESS_MISSES) && chance(planner, 30);
    if (thread->has_decoy)
        thread->decoy = draw_memory(planner, spacing);
    bool pauses = !paced && makes_noise(planner, NOISE_PACE) && chance(planner, 30);
    thread->pause = pauses ? any_scale(planner, 64, 5) : 0;
    thread->has_gaps = makes_noise(planner, NOISE_GAPS) && chance(planner, paced ? 50 : 3);
    for (size_t i = 0; thread->has_gaps && i < GAP_COUNT; i++)
        thread->gaps[i] = 1 + (chance(planner, 40) ? any_scale(planner, planner->latency, 4) : 0);
}

/*
 * Threads stream through many instances with their store buffers full, which is where reorderings
 * show at the highest rate. Prefetching keeps a fenced thread from taking its misses one by one.
 */
static void draw_free_running(struct planner *planner, struct plan *plan)
{
    plan->count = (size_t)BATCH_MAX >> below(planner, 4);
    plan->prefetches = stresses(planner, STRESS_CACHE) && chance(planner, 80);
    plan->period = plan->jitter = 0;
    if (planner->thread_count > planner->worker_count)
        plan->chunk = (size_t)1 << below(planner, 7);
    else
        plan->chunk = plan->prefetches ? (size_t)16 << below(planner, 2) : plan->count;
}

/* Every instance starts on the clock, for outcomes that need threads to meet in a narrow window. */
static void draw_paced(struct planner *planner, struct plan *plan)
{
    plan->count = 8 + below(planner, 40);
    plan->prefetches = stresses(planner, STRESS_CACHE) && chance(planner, 10);
    plan->period = planner->latency / 2 + any_scale(planner, 3 * planner->latency, 3);
    plan->jitter = any_scale(planner, plan->period, 3);
    plan->chunk = 1;
}

/* The odds balance the time of `make bench`'s suite against the counts of its rarest states. */
void plan_draw(struct planner *planner, struct plan *plan)
{
    bool paced = makes_noise(planner, NOISE_PACE) && chance(planner, 30);
    if (paced)
        draw_paced(planner, plan);
    else
        draw_free_running(planner, plan);
    draw_folding(planner, plan);
    for (size_t w = 0; w < planner->worker_count; w++)
        plan->offsets[w] =
            makes_noise(planner, NOISE_OFFSET) ? any_scale(planner, 2 * planner->latency, 4) : 0;

    enum spacing spacing = chance(planner, paced ? 15 : 94) ? SPACING_PACKED : SPACING_LINE;
    plan->interleaved =
        stresses(planner, STRESS_LAYOUT) && chance(planner, 15) && !planner->keeps_apart;
    for (size_t i = 0; i < planner->location_count; i++)
        plan->locations[i] =
            plan->interleaved && i ? plan->locations[0] : draw_memory(planner, spacing);
    for (size_t t = 0; t < planner->thread_count; t++)
        draw_thread(planner, &plan->threads[t], paced, spacing);
}
