#include "tests/protocol/draft.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    COLUMN_WIDTH = 24
};

struct draft draft_new(const struct output *output, const char *const locations[LOCATION_COUNT])
{
    struct draft draft = {
        .output = output,
        .filter = text_new(output->arena),
        .condition = text_new(output->arena),
    };
    memcpy(draft.locations, locations, sizeof draft.locations);
    return draft;
}

static void check_room(size_t used, size_t limit, const char *what)
{
    if (used < limit)
        return;
    fprintf(stderr, "tracer: a test needs more than %zu %s\n", limit, what);
    exit(EXIT_FAILURE);
}

void draft_next_thread(struct draft *draft)
{
    check_room(draft->thread_count++, DRAFT_THREADS, "threads");
}

static const char *replace(struct arena *arena, const char *text, const char *operand,
                           const char *prefix, const char *name)
{
    for (const char *at; (at = strstr(text, operand));)
        text = arena_printf(arena, "%.*s%s%s%s", (int)(at - text), text, prefix, name,
                            at + strlen(operand));
    return text;
}

static void add(struct draft *draft, enum step step, size_t location, const char *value,
                uint64_t number)
{
    struct arena *arena = draft->output->arena;
    const struct spelling *spelling = draft->output->spelling;
    struct column *column = &draft->threads[draft->thread_count - 1];
    const char *text = spelling->steps[step], *prefix = spelling->register_prefix;
    text = replace(arena, text, "%[at]", prefix, spelling->addresses[location]);
    text = replace(arena, text, "%[value]", prefix, value);
    text = replace(arena, text, "%[number]", "", arena_printf(arena, "%" PRIu64, number));
    if (column->loads > 0)
        text = replace(arena, text, "%[last]", prefix, spelling->loaded[column->loads - 1]);
    while (*(text += strspn(text, "; \t\n"))) {
        size_t length = strcspn(text, ";\n");
        const char *cell = arena_string(arena, text, length);
        *ARENA_APPEND(arena, column->cells, column->count) = cell;
        text += length;
    }
}

void draft_step(struct draft *draft, enum step step)
{
    add(draft, step, 0, "", 0);
}

void draft_store(struct draft *draft, enum step step, size_t location, uint64_t value)
{
    add(draft, STEP_SET, location, draft->output->spelling->stored, value);
    add(draft, step, location, draft->output->spelling->stored, value);
}

const char *draft_load(struct draft *draft, enum step step, size_t location)
{
    size_t thread = draft->thread_count - 1, *loads = &draft->threads[thread].loads;
    check_room(*loads, LOAD_COUNT, "loads in a thread");
    const char *loaded = draft->output->spelling->loaded[*loads];
    add(draft, step, location, loaded, 0);
    ++*loads;
    return arena_printf(draft->output->arena, "%zu:%s", thread, loaded);
}

void draft_fear(struct draft *draft, const char *place, uint64_t value)
{
    text_printf(&draft->condition, "%s%s=%" PRIu64, draft->condition.length ? " /\\ " : "", place,
                value);
}

static void print_initial_state(FILE *file, const struct draft *draft)
{
    fputs("{\n", file);
    for (size_t i = 0; i < LOCATION_COUNT && draft->locations[i]; i++) {
        fprintf(file, "  uint64_t %s=%" PRIu64 ";", draft->locations[i], draft->initial[i]);
        for (size_t t = 0; t < draft->thread_count; t++)
            fprintf(file, " %zu:%s=%s;", t, draft->output->spelling->addresses[i],
                    draft->locations[i]);
        fputc('\n', file);
    }
    fputs("}\n", file);
}

static void print_program(FILE *file, const struct draft *draft)
{
    size_t rows = 0, last = draft->thread_count - 1;
    for (size_t t = 0; t <= last; t++) {
        fprintf(file, " P%-*zu %s", COLUMN_WIDTH - 1, t, t == last ? ";\n" : "|");
        rows = draft->threads[t].count > rows ? draft->threads[t].count : rows;
    }
    for (size_t row = 0; row < rows; row++)
        for (size_t t = 0; t <= last; t++)
            fprintf(file, " %-*s %s", COLUMN_WIDTH,
                    row < draft->threads[t].count ? draft->threads[t].cells[row] : "",
                    t == last ? ";\n" : "|");
}

/* A folder that cannot be made shows when the file is opened. */
static FILE *create(char *path)
{
    for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, 0777);
        *slash = '/';
    }
    return fopen(path, "w");
}

bool draft_write(const struct draft *draft, const char *model, const char *name, const char *claim)
{
    const struct output *output = draft->output;
    char *path = arena_printf(output->arena, "%s/%s/%s/%s.litmus", output->folder, model,
                              output->spelling->folder, name);
    FILE *file = create(path);
    if (file) {
        fprintf(file, "%s %s\n\"%s\"\n", output->spelling->header, name, claim);
        print_initial_state(file, draft);
        print_program(file, draft);
        if (draft->filter.length)
            fprintf(file, "filter (%s)\n", draft->filter.chars);
        fprintf(file, "exists (%s)\n", draft->condition.chars);
        if (fclose(file) == 0)
            return true;
    }
    fprintf(stderr, "tracer: cannot write %s: %s\n", path, strerror(errno));
    return false;
}
