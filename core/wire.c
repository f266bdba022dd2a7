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
