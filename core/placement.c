#include "core/placement.h"

#include "core/ranges.h"
#include "core/scan.h"
#include "core/wire.h"

#include <string.h>

const char *const placement_names[PLACE_COUNT] = {"smt",     "cache",  "core", "numa",
                                                  "package", "single", "mixed"};

/* placements = "all" | "pairs" | NAME { "," NAME } */
bool placement_parse(const char *text, struct placement_request *request)
{
    *request = (struct placement_request){.is_all = strcmp(text, "all") == 0,
                                          .is_pairs = strcmp(text, "pairs") == 0};
    if (request->is_all || request->is_pairs)
        return true;
    do {
        struct span word = {text, (int)strcspn(text, ",")};
        unsigned label = 0;
        while (label < PLACE_CHOICES && !span_is(word, placement_names[label]))
            label++;
        if (label == PLACE_CHOICES)
            return false;
        request->labels |= 1U << label;
        text += word.length;
    } while (*text++);
    return true;
}

/* Moves past the prefix, if the text has it. */
static bool skip_prefix(const char **text, const char *prefix)
{
    bool has_it = strncmp(*text, prefix, strlen(prefix)) == 0;
    *text += has_it ? strlen(prefix) : 0;
    return has_it;
}

/* memory = "local" | "interleave" [ ":" NODES ] | [ "bind:" ] NODES */
bool memory_request_parse(const char *text, struct memory_request *request)
{
    *request = (struct memory_request){.policy = MEMORY_INTERLEAVE};
    if (strcmp(text, "interleave") == 0)
        return true;
    if (strcmp(text, "local") == 0) {
        request->policy = MEMORY_LOCAL;
        return true;
    }
    if (skip_prefix(&text, "bind:") || !skip_prefix(&text, "interleave:"))
        request->policy = MEMORY_BIND;
    request->has_nodes = true;
    return ranges_parse(text, request->nodes, MAX_NODES);
}

const char *placement_request_string(struct arena *arena, const struct placement_request *request)
{
    struct text names = text_new(arena);
    for (unsigned label = 0; label < PLACE_CHOICES; label++)
        if (request->labels >> label & 1)
            text_printf(&names, "%s%s", names.length ? "," : "", placement_names[label]);
    return request->is_all     ? "all"
           : request->is_pairs ? "pairs"
           : names.length      ? names.chars
                               : NULL;
}

const char *memory_request_string(struct arena *arena, const struct memory_request *request)
{
    static const char *const names[] = {NULL, "local", "interleave", "bind"};
    if (!request->has_nodes)
        return names[request->policy];
    return arena_printf(arena, "%s:%s", names[request->policy],
                        ranges_string(arena, request->nodes, MAX_NODES));
}

void wire_placement(struct wire *wire, struct placement *placement)
{
    WIRE(wire, placement->label);
    WIRE(wire, placement->also);
    WIRE(wire, placement->cache_level);
    WIRE(wire, placement->worker_count);
    WIRE(wire, placement->memory);
    size_t count = placement->worker_count + placement->stressor_count;
    placement->cpus = wire_list(wire, placement->cpus, &count, sizeof *placement->cpus);
    wire_bytes(wire, placement->cpus, count * sizeof *placement->cpus);
    placement->kinds = wire_strings(wire, placement->kinds, &placement->kind_count);
    if (placement->label >= PLACE_COUNT || placement->worker_count > count) {
        wire->failed = true;
        *placement = (struct placement){0};
    } else {
        placement->stressor_count = count - placement->worker_count;
    }
}
