#include "generator/compose.h"

#include "generator/witness.h"

#include <inttypes.h>
#include <string.h>

struct composer {
    struct arena *arena;
    const struct cycle *cycle;
    const struct witness *witness;
    struct script *scripts;
    size_t script_count;
    unsigned label_count;
};

static const struct mark_phrase *phrase_of(const struct composer *composer, struct mark mark)
{
    return mark.phrase ? mark.phrase : composer->cycle->book->marks;
}

static unsigned shared_code(const struct composer *composer, size_t index)
{
    const struct witness_location *location = &composer->witness->locations[index];
    unsigned code = UINT_MAX;
    for (size_t i = 0; i < composer->cycle->count; i++)
        if (composer->witness->events[i].location == index)
            code &= phrase_of(composer, composer->witness->events[i].mark)->code;
    return location->sighting_count ? code & composer->cycle->book->marks->code : code;
}

/* A plain one, which neither reads nor writes yet. */
static struct access *add_access(struct composer *composer, struct script *script, size_t location,
                                 struct mark mark, uint64_t before)
{
    struct access *access = arena_alloc(composer->arena, 1, sizeof *access);
    *access = (struct access){
        .location = composer->witness->locations[location].name,
        .size = mark_size(mark),
        .offset = mark.offset,
        .read_mark = script->book->marks,
        .write_mark = script->book->marks,
        .shared_code = shared_code(composer, location),
        .before = witness_slice(before, mark),
        .result = NO_SCRIPT_REGISTER,
        .status = NO_SCRIPT_REGISTER,
    };
    script->accesses[script->access_count++] = access;
    return access;
}

static void write_event(struct composer *composer, size_t index)
{
    const struct edge *edge = &composer->cycle->edges[index];
    const struct edge *into = cycle_edge_into(composer->cycle, index);
    const struct witness_event *event = &composer->witness->events[index];
    struct script *script = &composer->scripts[event->thread];
    struct access *access =
        add_access(composer, script, event->location, event->mark, event->before);
    access->reads = edge->from == READ;
    access->writes = edge->from == WRITE || edge->update;
    access->update = edge->update;
    if (access->reads)
        access->read_mark = phrase_of(composer, event->mark);
    if (access->writes) {
        const struct witness_event *write = edge->update ? event + 1 : event;
        access->write_mark = phrase_of(composer, write->mark);
        access->operand = write->operand;
    }
    access->dependency = into->dependency;
    if (into->dependency)
        access->source = script->accesses[script->access_count - 2];
    if (into->fence)
        script_say(script, "%s", into->fence->text);
    script->book->write_access(script, access);
}

static struct script *add_script(struct composer *composer, size_t most_accesses)
{
    struct script *script = &composer->scripts[composer->script_count++];
    *script = (struct script){composer->arena, composer->cycle->book,
                              .label_count = &composer->label_count};
    script->accesses = arena_alloc(composer->arena, most_accesses, sizeof(struct access *));
    return script;
}

static void write_observer(struct composer *composer, size_t index)
{
    const struct witness_location *location = &composer->witness->locations[index];
    struct script *script = add_script(composer, location->sighting_count);
    for (size_t i = 0; i < location->sighting_count; i++) {
        struct sighting sighting = location->sightings[i];
        struct access *access = add_access(composer, script, index, sighting.mark, sighting.value);
        access->reads = true;
        script->book->write_access(script, access);
    }
}

static void write_scripts(struct composer *composer)
{
    const struct witness *witness = composer->witness;
    composer->scripts =
        arena_alloc(composer->arena, witness->thread_count + witness->location_count,
                    sizeof *composer->scripts);
    while (composer->script_count < witness->thread_count)
        add_script(composer, composer->cycle->count);
    for (size_t i = 0; i < composer->cycle->count; i++)
        if (!cycle_edge_into(composer->cycle, i)->update)
            write_event(composer, i);
    for (size_t i = 0; i < witness->location_count; i++)
        if (witness->locations[i].sighting_count > 0)
            write_observer(composer, i);
}

static void write_number(struct text *out, uint64_t number)
{
    if (number > UINT8_MAX)
        text_printf(out, "0x%" PRIx64, number);
    else
        text_number(out, number);
}

/* herd7 takes whatever has no type for a 32-bit int. */
static void write_registers(struct text *out, const struct script *script, size_t thread)
{
    for (const struct preset *it = script->presets; it < script->presets + script->preset_count;
         it++) {
        text_printf(out, " %s%zu:%s=%s", it->number > INT32_MAX ? "uint64_t " : "", thread,
                    script_name(script, it->reg, 8), it->location ? it->location : "");
        if (!it->location)
            write_number(out, it->number);
        text_puts(out, ";");
    }
    for (size_t i = 0; i < script->access_count; i++)
        if (script->accesses[i]->size == 8 && script->accesses[i]->result != NO_SCRIPT_REGISTER)
            text_printf(out, " uint64_t %zu:%s;", thread,
                        script_name(script, script->accesses[i]->result, 8));
}

static void write_initial_state(struct text *out, const struct composer *composer)
{
    text_puts(out, "{");
    for (size_t i = 0; i < composer->witness->location_count; i++) {
        const struct witness_location *location = &composer->witness->locations[i];
        if (location->has_sizes && !composer->cycle->book->write_function)
            text_printf(out, " uint%u_t %s;", 8 * location->size, location->name);
        else if (location->initial)
            text_printf(out, " %s=0x%" PRIx64 ";", location->name, location->initial);
    }
    for (size_t i = 0; i < composer->script_count; i++)
        write_registers(out, &composer->scripts[i], i);
    text_puts(out, " }\n");
}

/* Row 0 is the heading. */
static const char *cell(const struct composer *composer, size_t thread, size_t row)
{
    const struct script *script = &composer->scripts[thread];
    return row == 0                    ? arena_printf(composer->arena, "P%zu", thread)
           : row <= script->line_count ? script->lines[row - 1]
                                       : "";
}

static void write_columns(struct text *out, const struct composer *composer)
{
    size_t rows = 0, *widths = arena_alloc(composer->arena, composer->script_count, sizeof *widths);
    for (size_t thread = 0; thread < composer->script_count; thread++) {
        const struct script *script = &composer->scripts[thread];
        rows = script->line_count > rows ? script->line_count : rows;
        for (size_t i = 0; i < script->line_count; i++)
            if (strlen(script->lines[i]) > widths[thread])
                widths[thread] = strlen(script->lines[i]);
    }
    for (size_t row = 0; row <= rows; row++)
        for (size_t thread = 0; thread < composer->script_count; thread++)
            text_printf(out, " %-*s %s", (int)widths[thread], cell(composer, thread, row),
                        thread + 1 < composer->script_count ? "|" : ";\n");
}

static void add_term(struct text *terms, const char *name, uint64_t value)
{
    text_puts(terms, terms->length ? " /\\ " : "");
    text_puts(terms, name);
    text_puts(terms, "=");
    write_number(terms, value);
}

static void add_register_term(struct text *terms, const struct composer *composer, size_t thread,
                              unsigned reg, uint64_t value)
{
    if (reg != NO_SCRIPT_REGISTER)
        add_term(terms,
                 arena_printf(composer->arena, "%zu:%s", thread,
                              script_name(&composer->scripts[thread], reg, 8)),
                 value);
}

static void write_condition(struct text *out, const struct composer *composer)
{
    struct text terms = text_new(composer->arena);
    for (size_t i = 0; i < composer->witness->location_count; i++)
        if (composer->witness->locations[i].shows_final)
            add_term(&terms, composer->witness->locations[i].name,
                     composer->witness->locations[i].final);
    for (size_t thread = 0; thread < composer->script_count; thread++) {
        for (size_t i = 0; i < composer->scripts[thread].access_count; i++) {
            const struct access *access = composer->scripts[thread].accesses[i];
            add_register_term(&terms, composer, thread, access->result, access->before);
            add_register_term(&terms, composer, thread, access->status, 0);
        }
    }
    text_printf(out, "exists (%s)\n", terms.chars);
}

const struct source *compose(struct arena *arena, const struct cycle *cycle, const char *name,
                             struct diag *diag)
{
    const struct phrasebook *book = cycle->book;
    struct composer composer = {arena, cycle, .witness = witness_of(arena, cycle, diag)};
    if (!composer.witness)
        return NULL;
    write_scripts(&composer);
    for (size_t i = 0; i < composer.script_count; i++) {
        if (composer.scripts[i].register_count > book->register_count) {
            diag_set(diag, DIAG_INPUT, "thread %zu needs %u registers, and %s has only %u for it",
                     i, composer.scripts[i].register_count, book->name, book->register_count);
            return NULL;
        }
    }
    struct text out = text_new(arena);
    const char *edges = cycle_string(arena, cycle);
    text_printf(&out, "%s %s\n\"%s\"\nGenerator=ordeal\nCycle=%s\n", book->dialect, name, edges,
                edges);
    write_initial_state(&out, &composer);
    if (!book->write_function)
        write_columns(&out, &composer);
    for (size_t i = 0; book->write_function && i < composer.script_count; i++)
        book->write_function(&out, &composer.scripts[i], i);
    write_condition(&out, &composer);
    struct source source = {arena_printf(arena, "%s.litmus", name), out.chars, out.length};
    return arena_copy(arena, &source, 1, sizeof source);
}

struct first_cycle {
    struct arena *arena;
    struct naming naming;
};

static bool take_first(void *context, const struct cycle *cycle)
{
    struct first_cycle *first = context;
    first->naming = naming_of(first->arena, cycle);
    return false;
}

const struct source *compose_text(struct arena *arena, const struct phrasebook *book,
                                  const char *cycle, struct diag *diag)
{
    struct source source = {"cycle", cycle, strlen(cycle)};
    struct first_cycle first = {.arena = arena};
    struct choices choices =
        steps_read(arena, book, &source, (struct span){cycle, (int)source.length}, diag);
    if (choices.count == 0 ||
        !cycles_of_choices(&choices, (struct cycle_sink){take_first, &first}, diag))
        return NULL;
    return compose(arena, &first.naming.cycle, first.naming.name, diag);
}
