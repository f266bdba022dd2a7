#include "cli/relay.h"

#include "cli/terminal.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#define MARK "@ordeal:"
#define DIGITS "0123456789abcdef"

void wire_relay_order(struct wire *wire, struct relay_order *order)
{
    WIRE(wire, order->first);
    wire_settings(wire, &order->settings);
    WIRE(wire, order->budget);
    WIRE(wire, order->timeout);
    wire_string(wire, &order->cpus);
    WIRE(wire, order->tether);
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

static unsigned tether;
static bool has_turn;

/*
 * The alarm ends it even in a write that a dead link blocks. A signal on the board, as at a
 * shutdown, ends it too: a test cut short must be run again, not reported.
 */
void relay_tether(const struct relay_order *order)
{
    static const int fatal[] = {SIGALRM, SIGHUP, SIGINT, SIGPIPE, SIGTERM};
    if (!(tether = order->tether))
        return;
    unlink(program_invocation_name);
    for (size_t i = 0; i < COUNT_OF(fatal); i++)
        signal(fatal[i], SIG_DFL);
    alarm(tether);
}

static void take_cues(int milliseconds)
{
    char cues[4096];
    if (poll(&(struct pollfd){STDIN_FILENO, POLLIN, 0}, 1, milliseconds) <= 0)
        return;
    ssize_t got = read(STDIN_FILENO, cues, sizeof cues);
    if (got <= 0)
        _exit(EXIT_UNDECIDED); /* a test's process dies with its parent */
    alarm(tether);
    has_turn |= memchr(cues, CUE_NEXT, (size_t)got) != NULL;
    if (memchr(cues, CUE_INTERRUPT, (size_t)got))
        interrupted = true;
}

void relay_heed(void)
{
    if (tether)
        take_cues(0);
}

bool relay_await_turn(void)
{
    while (tether && !has_turn && !interrupted)
        take_cues(-1);
    has_turn = false;
    return !interrupted;
}
