#include "cli/relay.h"

#include <string.h>

#define MARK "@ordeal:"
#define DIGITS "0123456789abcdef"

void wire_relay_order(struct wire *wire, struct relay_order *order)
{
    WIRE(wire, order->first);
    wire_settings(wire, &order->settings);
    WIRE(wire, order->budget);
    WIRE(wire, order->timeout);
    wire_string(wire, &order->cpus);
}

const char *relay_encode(enum relay_kind kind, struct text *bytes)
{
    struct text word = text_new(bytes->arena);
    text_printf(&word, MARK "%c", kind);
    wire_seal(bytes);
    for (size_t i = 0; i < bytes->length; i++) {
        unsigned byte = (unsigned char)bytes->chars[i];
        text_append(&word, (char[]){DIGITS[byte / 16], DIGITS[byte % 16]}, 2);
    }
    return word.chars;
}

static unsigned value_of(char digit)
{
    return (unsigned)(digit <= '9' ? digit - '0' : digit - 'a' + 10);
}

enum relay_kind relay_decode(struct arena *arena, const char *line, struct wire *wire)
{
    const char *kind = strstr(line, MARK);
    if (!kind || !*(kind += strlen(MARK)))
        return RELAY_NONE;
    const char *digits = kind + 1;
    size_t size = strspn(digits, DIGITS) / 2;
    char *bytes = arena_alloc(arena, size, 1);
    for (size_t i = 0; i < size; i++)
        bytes[i] = (char)(16 * value_of(digits[2 * i]) + value_of(digits[2 * i + 1]));
    *wire = wire_unseal(arena, bytes, size);
    return wire->failed ? RELAY_DAMAGED : (enum relay_kind) * kind;
}
