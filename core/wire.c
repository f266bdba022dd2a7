#include "core/wire.h"

#include <stdio.h>
#include <string.h>

struct wire wire_writer(struct text *out)
{
    return (struct wire){.out = out, .arena = out->arena};
}

struct wire wire_reader(struct arena *arena, const char *bytes, size_t size)
{
    return (struct wire){.arena = arena, .at = bytes, .end = bytes + size};
}

void wire_seal(struct text *bytes)
{
    uint64_t hash = bytes_hash(bytes->chars, bytes->length);
    text_append(bytes, (const char *)&hash, sizeof hash);
}

struct wire wire_unseal(struct arena *arena, const char *bytes, size_t size)
{
    size_t length = size < sizeof(uint64_t) ? 0 : size - sizeof(uint64_t);
    uint64_t hash = bytes_hash(bytes, length);
    struct wire wire = wire_reader(arena, bytes, length);
    wire.failed = size < sizeof hash || memcmp(bytes + length, &hash, sizeof hash) != 0;
    return wire;
}

bool wire_is_whole(const struct wire *wire)
{
    return !wire->failed && wire->at == wire->end;
}

void wire_bytes(struct wire *wire, void *bytes, size_t size)
{
    if (size == 0)
        return;
    if (wire->out) {
        text_append(wire->out, bytes, size);
        return;
    }
    wire->failed |= size > (size_t)(wire->end - wire->at);
    if (wire->failed) {
        memset(bytes, 0, size);
        return;
    }
    memcpy(bytes, wire->at, size);
    wire->at += size;
}

/* Every item takes a byte at least, so a damaged count cannot ask for much memory. */
static void wire_count(struct wire *wire, size_t *count)
{
    WIRE(wire, *count);
    if (!wire->out && *count > (size_t)(wire->end - wire->at) + 1) {
        wire->failed = true;
        *count = 0;
    }
}

void *wire_list(struct wire *wire, const void *items, size_t *count, size_t size)
{
    wire_count(wire, count);
    return wire->out ? (void *)items : arena_alloc(wire->arena, *count, size);
}

void wire_string(struct wire *wire, const char **string)
{
    size_t size = wire->out && *string ? strlen(*string) + 1 : 0;
    char *chars = wire_list(wire, wire->out ? *string : NULL, &size, 1);
    wire_bytes(wire, chars, size ? size - 1 : 0);
    *string = size ? chars : NULL;
}

const char **wire_strings(struct wire *wire, const char *const *strings, size_t *count)
{
    const char **list = wire_list(wire, strings, count, sizeof *list);
    for (size_t i = 0; i < *count; i++) {
        const char *string = list[i];
        wire_string(wire, &string);
        if (!wire->out)
            list[i] = string;
    }
    return list;
}

static void wire_chars(struct wire *wire, char *chars, size_t room)
{
    const char *string = chars;
    wire_string(wire, &string);
    if (!wire->out)
        snprintf(chars, room, "%s", string ? string : "");
}

void wire_diag(struct wire *wire, struct diag *diag)
{
    WIRE(wire, diag->kind);
    if (diag->kind == DIAG_NONE)
        return;
    WIRE(wire, diag->line);
    WIRE(wire, diag->column);
    WIRE(wire, diag->caret);
    wire_chars(wire, diag->file, sizeof diag->file);
    wire_chars(wire, diag->message, sizeof diag->message);
    wire_chars(wire, diag->excerpt, sizeof diag->excerpt);
}

void wire_outcomes(struct wire *wire, struct outcomes *set)
{
    size_t count = set->count, width = set->width;
    WIRE(wire, width);
    wire->failed |= width > MAX_SLOTS;
    wire_count(wire, &count);
    if (!wire->out)
        *set = outcomes_new(wire->arena, wire->failed ? 0 : width);
    for (size_t i = 0; i < count && !wire->failed; i++) {
        uint64_t state[MAX_SLOTS], times = 0;
        wire_bytes(wire, wire->out ? &set->counts[i] : &times, sizeof times);
        wire_bytes(wire, wire->out ? set->words + i * width : state, width * sizeof *state);
        if (!wire->out)
            outcomes_add(set, state, times);
    }
}

void wire_settings(struct wire *wire, struct run_settings *settings)
{
    WIRE(wire, settings->iterations);
    WIRE(wire, settings->seconds);
    WIRE(wire, settings->seed);
    WIRE(wire, settings->stress);
    WIRE(wire, settings->noise);
    WIRE(wire, settings->search);
    WIRE(wire, settings->until);
    WIRE(wire, settings->start);
    WIRE(wire, settings->placement);
    WIRE(wire, settings->memory);
    WIRE(wire, settings->is_exact);
    WIRE(wire, settings->skips_control);
}

static void wire_racer(struct wire *wire, struct racer *racer)
{
    WIRE(wire, racer->thread);
    WIRE(wire, racer->line);
    WIRE(wire, racer->instruction);
    wire_string(wire, &racer->text);
    WIRE(wire, racer->writes);
}

void wire_permitted(struct wire *wire, struct permitted *permitted)
{
    wire_string(wire, &permitted->model);
    WIRE(wire, permitted->model_hash);
    wire_outcomes(wire, &permitted->states);
    wire_diag(wire, &permitted->incomplete);
    permitted->flags = wire_strings(wire, permitted->flags, &permitted->flag_count);
    wire_string(wire, &permitted->undefined);
    permitted->races =
        wire_list(wire, permitted->races, &permitted->race_count, sizeof *permitted->races);
    for (struct race *it = permitted->races; it < permitted->races + permitted->race_count; it++) {
        wire_racer(wire, &it->first);
        wire_racer(wire, &it->second);
        wire_string(wire, &it->place);
        WIRE(wire, it->location);
        WIRE(wire, it->offset);
    }
    WIRE(wire, permitted->is_sample);
    WIRE(wire, permitted->has_loop);
    WIRE(wire, permitted->bound);
}

static void wire_census(struct wire *wire, struct census *census)
{
    size_t count = census->ids.count;
    wire_outcomes(wire, &census->ids);
    census->spreads = wire_list(wire, census->spreads, &count, sizeof *census->spreads);
    wire_bytes(wire, census->spreads, count * sizeof *census->spreads);
    WIRE(wire, census->squares);
    WIRE(wire, census->batches);
}

static void wire_stand_ins(struct wire *wire, struct observed *observed)
{
    observed->stand_ins = wire_list(wire, observed->stand_ins, &observed->stand_in_count,
                                    sizeof *observed->stand_ins);
    for (struct stand_in *it = observed->stand_ins;
         it < observed->stand_ins + observed->stand_in_count; it++) {
        WIRE(wire, it->thread);
        WIRE(wire, it->line);
        wire_string(wire, &it->written);
        wire_string(wire, &it->ran);
        wire_string(wire, &it->lacking);
        wire_string(wire, &it->reason);
    }
}

static struct observed *wire_others(struct wire *wire, const struct observed *owner,
                                    struct observed *others, size_t *count)
{
    others = wire_list(wire, others, count, sizeof *others);
    for (size_t i = 0; i < *count; i++) {
        others[i].machine = owner->machine;
        wire_observed(wire, &others[i]);
    }
    return *count ? others : NULL;
}

void wire_observed(struct wire *wire, struct observed *observed)
{
    struct lessons *lessons = &observed->lessons;
    size_t controls = observed->control ? 1 : 0;
    wire_outcomes(wire, &observed->states);
    WIRE(wire, observed->iterations);
    WIRE(wire, observed->gave_up);
    WIRE(wire, observed->loop_limit);
    WIRE(wire, observed->seconds);
    wire_census(wire, &observed->census);
    WIRE(wire, observed->sensitivity);
    wire_counters(wire, &observed->counters);
    WIRE(wire, observed->has_borrowed);
    WIRE(wire, observed->ended_early);
    wire_placement(wire, &observed->placement);
    lessons->plans = wire_strings(wire, lessons->plans, &lessons->count);
    WIRE(wire, lessons->sought_count);
    WIRE(wire, observed->start);
    WIRE(wire, observed->interrupted);
    wire_diag(wire, &observed->fault);
    wire_stand_ins(wire, observed);
    observed->parts = wire_others(wire, observed, observed->parts, &observed->part_count);
    observed->control = wire_others(wire, observed, observed->control, &controls);
}
