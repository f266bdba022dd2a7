/* Reads back what results/json_explanation.c wrote. The file may have been edited since. */
#include "plots/page_parts.h"
#include "results/json_members.h"

#include <string.h>

enum {
    TITLE_BYTES = 60,
    MOST_ACTIONS = 4096
};

static bool is_below(const json_t *number, size_t limit)
{
    return json_is_integer(number) && (uint64_t)json_integer_value(number) < limit;
}

static bool read_links(struct arena *arena, const json_t *list, size_t actions, struct chain *chain)
{
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *it = json_array_get(list, i);
        if (!is_below(json_object_get(it, "from"), actions) ||
            !is_below(json_object_get(it, "to"), actions))
            return false;
        *ARENA_APPEND(arena, chain->links, chain->count) =
            (struct link){member_count(it, "from"),
                          member_count(it, "to"),
                          member_is(it, "term", "rf")   ? LINK_RF
                          : member_is(it, "term", "co") ? LINK_CO
                          : member_is(it, "term", "fr") ? LINK_FR
                                                        : LINK_LOCAL,
                          member_text(arena, it, "term"),
                          member_string(arena, it, "rule"),
                          member_flag(it, "reordered")};
    }
    return true;
}

/* A diagram takes an action's name as it is, so it must be a word. */
static bool read_actions(struct arena *arena, const json_t *list, size_t threads,
                         struct scenario *scenario)
{
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *it = json_array_get(list, i), *thread = json_object_get(it, "thread");
        struct action action = {json_is_null(thread) ? threads : member_count(it, "thread"),
                                member_text(arena, it, "name"),
                                member_text(arena, it, "instruction"),
                                .effect = member_text(arena, it, "effect")};
        if (strpbrk(action.name, "\"\\&\n") || !(json_is_null(thread) || is_below(thread, threads)))
            return false;
        *ARENA_APPEND(arena, scenario->actions, scenario->action_count) = action;
    }
    return scenario->action_count <= MOST_ACTIONS;
}

static bool read_scenario(struct arena *arena, const json_t *stored, size_t threads,
                          struct scenario *scenario)
{
    const json_t *cycles = json_object_get(stored, "cycles");
    struct chain all = {0};
    *scenario = (struct scenario){.state = member_string(arena, stored, "state"),
                                  .axiom = member_string(arena, stored, "axiom"),
                                  .alike = 1};
    if (!scenario->state || !scenario->axiom ||
        !read_actions(arena, json_object_get(stored, "actions"), threads, scenario) ||
        !read_links(arena, json_object_get(stored, "communication"), scenario->action_count, &all))
        return false;
    scenario->communication = all.links;
    scenario->communication_count = all.count;
    for (size_t i = 0; i < json_array_size(cycles); i++) {
        struct chain *cycle = ARENA_APPEND(arena, scenario->cycles, scenario->cycle_count);
        if (!read_links(arena, json_array_get(cycles, i), scenario->action_count, cycle) ||
            cycle->count == 0)
            return false;
    }
    return true;
}

/* A long title would widen the diagram until its events cannot be read. */
static const char *shortened(struct arena *arena, const char *name)
{
    int length = TITLE_BYTES;
    if (strlen(name) <= TITLE_BYTES)
        return name;
    while (((unsigned char)name[length] & 0xc0) == 0x80)
        length--;
    return arena_printf(arena, "%.*s…", length, name);
}

const struct explanation *page_restore(struct arena *arena, const struct stored_test *test,
                                       const json_t *stored)
{
    const json_t *list = json_object_get(stored, "executions");
    const char *reason = member_string(arena, stored, "reason");
    if (!member_is(stored, "ruling", "forbidden") || test->threads < 1 ||
        test->threads > MAX_THREADS)
        return NULL;
    struct test outline = {.name = shortened(arena, test->name), .thread_count = test->threads};
    struct explanation it = {arena_copy(arena, &outline, 1, sizeof outline),
                             shortened(arena, test->model), RULING_FORBIDDEN,
                             .executions = json_array_size(list),
                             .is_beyond_reordering = member_flag(stored, "beyond_reordering")};
    if (reason)
        diag_set(&it.trouble, DIAG_UNDECIDED, "%s", reason);
    for (size_t i = 0; i < json_array_size(list); i++)
        if (!read_scenario(arena, json_array_get(list, i), test->threads,
                           ARENA_APPEND(arena, it.scenarios, it.scenario_count)))
            return NULL;
    return arena_copy(arena, &it, 1, sizeof it);
}
