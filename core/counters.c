#include "core/counters.h"

#include "core/wire.h"

#include <string.h>

/*
 * A quiet machine switches a pinned thread out some tens of times a second at most, and a rival for
 * its CPU about a hundred. The least number keeps a stray switch from marking a short run.
 */
static const double LOST_PART = 0.1, LEAST_LOST_SECONDS = 0.002;

const char *const counter_source_names[COUNTER_SOURCE_COUNT] = {"papi", "perf_event_open",
                                                                "getrusage", "procfs"};

const char *counter_unavailable(const struct counter *counter)
{
    if (counter->unavailable)
        return counter->unavailable;
    for (size_t w = 0; w < counter->worker_count; w++)
        if (counter->samples[w].enabled > 0 && counter->samples[w].running == 0)
            return "never scheduled: a worker's CPU had no free counter for it";
    return NULL;
}

uint64_t counter_of_worker(const struct counter *counter, size_t worker)
{
    const struct counter_sample *sample = &counter->samples[worker];
    if (sample->running == 0 || sample->running >= sample->enabled)
        return sample->count;
    double scaled = (double)sample->count * (double)sample->enabled / (double)sample->running;
    return scaled < 0x1p63 ? (uint64_t)(scaled + 0.5) : INT64_MAX;
}

uint64_t counter_total(const struct counter *counter)
{
    uint64_t total = 0;
    for (size_t w = 0; w < counter->worker_count; w++)
        total += counter_of_worker(counter, w);
    return total;
}

double counter_coverage(const struct counter *counter)
{
    uint64_t enabled = 0, running = 0;
    for (size_t w = 0; w < counter->worker_count; w++) {
        enabled += counter->samples[w].enabled;
        running += counter->samples[w].running;
    }
    return running < enabled ? (double)running / (double)enabled : 1;
}

bool counters_show_disturbance(const struct counter_readings *readings, double seconds)
{
    if (readings->lost_seconds > LEAST_LOST_SECONDS && readings->lost_seconds > LOST_PART * seconds)
        return true;
    return !readings->migrations.unavailable && counter_total(&readings->migrations) > 0;
}

/* A part may be gone before its sum is. Most bring the words that the sum has already. */
static const char *own_words(struct arena *arena, const char *had, const char *given)
{
    if (!given || (had && strcmp(had, given) == 0))
        return given ? had : NULL;
    return arena_string(arena, given, strlen(given));
}

/* Scaling waits for the sum: a child can be over before a multiplexed event has had its turn. */
static void add_counter(struct arena *arena, struct counter *sum, const struct counter *part)
{
    sum->name = own_words(arena, sum->name, part->name);
    if (!sum->unavailable)
        sum->unavailable = own_words(arena, NULL, part->unavailable);
    sum->source = part->source;
    sum->event = own_words(arena, sum->event, part->event);
    sum->note = own_words(arena, sum->note, part->note);
    if (sum->worker_count < part->worker_count) {
        struct counter_sample *samples = arena_alloc(arena, part->worker_count, sizeof *samples);
        for (size_t w = 0; w < sum->worker_count; w++)
            samples[w] = sum->samples[w];
        sum->samples = samples;
        sum->worker_count = part->worker_count;
    }
    for (size_t w = 0; w < part->worker_count; w++) {
        sum->samples[w].count += part->samples[w].count;
        sum->samples[w].enabled += part->samples[w].enabled;
        sum->samples[w].running += part->samples[w].running;
    }
}

void counters_add(struct arena *arena, struct counter_readings *sum,
                  const struct counter_readings *part)
{
    if (!part->switches.name)
        return;
    if (!sum->switches.name) {
        sum->event_count = part->event_count;
        sum->events = arena_alloc(arena, sum->event_count, sizeof *sum->events);
    }
    for (size_t i = 0; i < sum->event_count && i < part->event_count; i++)
        add_counter(arena, &sum->events[i], &part->events[i]);
    add_counter(arena, &sum->switches, &part->switches);
    add_counter(arena, &sum->migrations, &part->migrations);
    sum->lost_seconds += part->lost_seconds;
}

static void wire_counter(struct wire *wire, struct counter *counter)
{
    wire_string(wire, &counter->name);
    wire_string(wire, &counter->unavailable);
    WIRE(wire, counter->source);
    if ((unsigned)counter->source >= COUNTER_SOURCE_COUNT) {
        wire->failed = true;
        counter->source = COUNTER_FROM_PAPI;
    }
    wire_string(wire, &counter->event);
    wire_string(wire, &counter->note);
    counter->samples =
        wire_list(wire, counter->samples, &counter->worker_count, sizeof *counter->samples);
    wire_bytes(wire, counter->samples, counter->worker_count * sizeof *counter->samples);
}

void wire_counters(struct wire *wire, struct counter_readings *readings)
{
    readings->events =
        wire_list(wire, readings->events, &readings->event_count, sizeof *readings->events);
    for (size_t i = 0; i < readings->event_count; i++)
        wire_counter(wire, &readings->events[i]);
    wire_counter(wire, &readings->switches);
    wire_counter(wire, &readings->migrations);
    WIRE(wire, readings->lost_seconds);
}
