/* Generated tests in C. An access with no mark is a relaxed atomic, so that it is no race. */
#include "arch/c/c.h"
#include "arch/phrasebook.h"

#include <inttypes.h>
#include <string.h>

enum {
    CONSUME = 1,
    ACQUIRE = 2,
    RELEASE = 4,
    SEQUENTIAL = 8,
    NOT_ATOMIC = 16
};

static const struct fence_phrase fences[] = {
    {"FenceSc", "fencesc", "atomic_thread_fence(memory_order_seq_cst);", ORDERS_ALL, true},
    {"FenceAR", "fencear", "atomic_thread_fence(memory_order_acq_rel);", ORDERS_ALL & ~ORDERS_WR,
     false},
    {"FenceAcq", "fenceacq", "atomic_thread_fence(memory_order_acquire);", ORDERS_RR | ORDERS_RW,
     true},
    {"FenceRel", "fencerel", "atomic_thread_fence(memory_order_release);", ORDERS_RW | ORDERS_WW,
     true},
    {"FenceCon", "fencecon", "atomic_thread_fence(memory_order_consume);", ORDERS_RR | ORDERS_RW,
     false},
    {"FenceRlx", "fencerlx", "atomic_thread_fence(memory_order_relaxed);", 0, false},
    {0},
};

static const struct dependency_phrase dependencies[] = {
    {"Addr", "addr", DEPENDS_BY_ADDRESS, NULL, false},
    {"Data", "data", DEPENDS_BY_DATA, NULL, false},
    {"Ctrl", "ctrl", DEPENDS_BY_BRANCH, NULL, false},
    {0},
};

static const struct mark_phrase marks[] = {
    {"Rlx", "rlx", ON_BOTH | ON_UPDATES, 0, true, false},
    {"Acq", "acq", ON_READS | ON_UPDATES, ACQUIRE, true, false},
    {"Rel", "rel", ON_WRITES | ON_UPDATES, RELEASE, true, false},
    {"Sc", "sc", ON_BOTH | ON_UPDATES, SEQUENTIAL | ACQUIRE | RELEASE, true, false},
    {"Con", "con", ON_READS | ON_UPDATES, CONSUME, false, false},
    {"AR", "ar", ON_BOTH | ON_UPDATES, ACQUIRE | RELEASE, false, true},
    {"Na", "na", ON_BOTH, NOT_ATOMIC, false, false},
    {0},
};

static const struct update_phrase updates[] = {
    {"Rmw", "rmw", "exchange", UPDATE_STORES, false},
    {"Exch", "rmw", "exchange", UPDATE_STORES, false},
    {"Fetch.Add", "fetch.add", "fetch_add", UPDATE_ADDS, false},
    {0},
};

static const char *register_name(struct arena *arena, unsigned reg, unsigned size)
{
    (void)size;
    return arena_printf(arena, "r%u", reg);
}

static const char *order_name(unsigned code)
{
    if (code & SEQUENTIAL)
        return "seq_cst";
    if (code & RELEASE)
        return code & (ACQUIRE | CONSUME) ? "acq_rel" : "release";
    return code & ACQUIRE ? "acquire" : code & CONSUME ? "consume" : "relaxed";
}

/* No value of a generated test has this bit, but a compiler cannot know. */
static const char *with_dependency(struct script *script, const struct access *access,
                                   unsigned kind, const char *expression)
{
    return access_depends(access, kind)
               ? arena_printf(script->arena, "%s + (r%u & 128)", expression, access->source->result)
               : expression;
}

/* A compiler would make `*x` atomic if x is; and herd7 reads a cast only inside the brackets. */
static const char *plain_object(struct script *script, const struct access *access,
                                const char *place)
{
    if (!(access->shared_code & NOT_ATOMIC))
        return arena_printf(script->arena, "*((int *)%s)", place);
    return access_depends(access, DEPENDS_BY_ADDRESS) ? arena_printf(script->arena, "*(%s)", place)
                                                      : arena_printf(script->arena, "*%s", place);
}

static void write_access(struct script *script, struct access *access)
{
    if (access_depends(access, DEPENDS_BY_BRANCH))
        script_say(script, "if (r%u == %" PRIu64 ") {", access->source->result,
                   access->source->before);
    const char *place = with_dependency(script, access, DEPENDS_BY_ADDRESS, access->location);
    const char *value = with_dependency(script, access, DEPENDS_BY_DATA,
                                        arena_printf(script->arena, "%" PRIu64, access->operand));
    const char *order = order_name(access_code(access));
    if (access->reads || access_is_atomic(access))
        access->result = script_fresh(script);
    if (access_is_atomic(access))
        script_say(script, "int r%u = atomic_%s_explicit(%s, %s, memory_order_%s);", access->result,
                   access->update   ? access->update->text
                   : access->writes ? "exchange"
                                    : "fetch_add",
                   place, access->writes ? value : "0", order);
    else if (!(access_code(access) & NOT_ATOMIC) && access->reads)
        script_say(script, "int r%u = atomic_load_explicit(%s, memory_order_%s);", access->result,
                   place, order);
    else if (!(access_code(access) & NOT_ATOMIC))
        script_say(script, "atomic_store_explicit(%s, %s, memory_order_%s);", place, value, order);
    else if (access->reads)
        script_say(script, "int r%u = %s;", access->result, plain_object(script, access, place));
    else
        script_say(script, "%s = %s;", plain_object(script, access, place), value);
}

static void write_function(struct text *out, const struct script *script, size_t thread)
{
    text_printf(out, "%sP%zu (", thread ? "" : "\n", thread);
    for (size_t i = 0; i < script->access_count; i++) {
        const char *location = script->accesses[i]->location;
        size_t first = 0;
        while (strcmp(script->accesses[first]->location, location) != 0)
            first++;
        if (first == i)
            text_printf(out, "%s%s* %s", i ? ", " : "",
                        script->accesses[i]->shared_code & NOT_ATOMIC ? "int" : "atomic_int",
                        location);
    }
    text_puts(out, ") {\n");
    int depth = 1;
    for (size_t i = 0; i < script->line_count; i++) {
        text_printf(out, "%*s%s\n", 2 * depth, "", script->lines[i]);
        depth += strchr(script->lines[i], '{') != NULL;
    }
    while (depth-- > 0)
        text_printf(out, "%*s}\n", 2 * depth, "");
    text_puts(out, "\n");
}

const struct phrasebook c_phrasebook = {
    .name = "c",
    .dialect = "C",
    .fences = fences,
    .dependencies = dependencies,
    .marks = marks,
    .updates = updates,
    .sizes = 4,
    .atomic_sizes = 4,
    .register_count = UINT_MAX,
    .register_name = register_name,
    .write_access = write_access,
    .write_function = write_function,
};
