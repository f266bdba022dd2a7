/*
 * Plans as the trials of an experiment. The offset and each kind of stress are drawn independently,
 * so the rate at one value of each is an average over the same mix of all the others.
 */
#include "harness/dice.h"
#include "harness/knobs.h"

enum {
    SWEEP_INSTANCES = 48,
    SWEEP_LATENCIES = 8, /* in a period: room for the stress, so that no start is missed */
    MOST_AMOUNT = 32,
    MOST_TRIES = 16
};

_Static_assert((int)STRESS_COUNT <= (int)MAX_STRESS_KINDS, "a sensitivity has room for each");

static unsigned stress_in_use(const struct plan_frame *frame, const struct plan *plan)
{
    unsigned kinds = 0;
    for (enum knob_scope scope = SCOPE_BATCH; scope < SCOPE_COUNT; scope++) {
        const struct knob_table *table = &knob_tables[scope];
        for (size_t i = knob_scope_size(frame, scope); i-- > 0;)
            for (const struct knob_row *row = table->rows; row < table->rows + table->row_count;
                 row++)
                kinds |= row->stress && knob_of(plan, knob_offset(scope, i, row)) ? row->stress : 0;
    }
    return kinds;
}

static void draw_stress(struct dice dice, struct plan *plan, unsigned kinds)
{
    for (enum knob_scope scope = SCOPE_BATCH; scope < SCOPE_COUNT; scope++) {
        const struct knob_table *table = &knob_tables[scope];
        for (size_t i = knob_scope_size(dice.frame, scope); i-- > 0;)
            for (const struct knob_row *row = table->rows; row < table->rows + table->row_count;
                 row++)
                if (row->stress & kinds)
                    *knob_at(plan, knob_offset(scope, i, row)) =
                        row->type == KNOB_AMOUNT ? any_scale(dice, MOST_AMOUNT, 4)
                                                 : below(dice, row->most + 1U);
    }
}

static size_t lane_of_thread(const struct plan *plan, size_t thread)
{
    size_t place = 0, lane = 0;
    while (plan->order[place] != thread)
        place++;
    while (plan->share[lane + 1] <= place)
        lane++;
    return lane;
}

static bool has_offset(const struct plan_frame *frame, const struct plan *plan)
{
    return frame->thread_count > 1 && frame->noise >> NOISE_OFFSET & 1 &&
           lane_of_thread(plan, 0) != lane_of_thread(plan, 1);
}

void plan_sweep(const struct plan_frame *frame, struct random *random, struct plan *plan)
{
    static const struct plan blank = {.count = SWEEP_INSTANCES, .chunk = 1};
    struct dice dice = {frame, random};
    plan_copy(frame, plan, &blank);
    plan->period = (knob)(SWEEP_LATENCIES * frame->latency);
    plan->rotation = below(dice, frame->lane_count);
    draw_folding(dice, plan);
    plan_fit(frame, plan);
    unsigned lacking = below(dice, 1U << STRESS_COUNT) & frame->stress;
    for (unsigned tries = 0; lacking && tries < MOST_TRIES; tries++) {
        draw_stress(dice, plan, lacking);
        plan_fit(frame, plan);
        lacking &= ~stress_in_use(frame, plan);
    }
    int offset = sensitivity_offsets[below(dice, OFFSET_COUNT)];
    if (has_offset(frame, plan))
        plan->lanes[lane_of_thread(plan, offset > 0)].offset =
            (knob)(offset > 0 ? offset : -offset);
}

void plan_stratify(const struct plan_frame *frame, const struct plan *plan, uint64_t sought,
                   uint64_t size, struct sensitivity *sensitivity)
{
    unsigned kinds = stress_in_use(frame, plan);
    for (size_t kind = 0; kind < STRESS_COUNT; kind++)
        stratum_count(&sensitivity->stress[kind][kinds >> kind & 1], sought, size);
    if (!has_offset(frame, plan))
        return;
    int offset =
        plan->lanes[lane_of_thread(plan, 1)].offset - plan->lanes[lane_of_thread(plan, 0)].offset;
    stratum_count(&sensitivity->offsets[sensitivity_offset_index(offset)], sought, size);
}
