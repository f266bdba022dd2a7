/* Names, vocabularies and shipped mappings. */
#include "generator/mapping.h"

#include "core/nearest.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char *operation_name(enum operation operation)
{
    static const char *const names[OPERATION_COUNT] = {
        "load",      "store",    "exchange",  "fetch_add",
        "fetch_and", "fetch_or", "fetch_xor", "compare_exchange",
        "fence",     "lock",     "trylock",   "unlock"};
    return names[operation];
}

const char *ordering_name(enum ordering ordering)
{
    static const char *const names[ORDERING_COUNT] = {"plain",   "relaxed", "consume", "acquire",
                                                      "release", "acq_rel", "seq_cst"};
    return names[ordering];
}

const char *cell_name(struct arena *arena, enum operation operation, enum ordering ordering)
{
    return operation >= OPERATION_LOCK
               ? operation_name(operation)
               : arena_printf(arena, "%s %s", operation_name(operation), ordering_name(ordering));
}

const struct arch *mapping_language(void)
{
    const struct dialect *const *dialect = arch_dialects;
    while (!(*dialect)->arch->is_language)
        dialect++;
    return (*dialect)->arch;
}

struct vocabulary vocabulary_of(const struct arch *language, uint32_t tags_read)
{
    struct vocabulary vocabulary = {0};
    for (; tags_read; tags_read &= tags_read - 1) {
        const char *name = language->event_sets[__builtin_ctz(tags_read)].name;
        vocabulary.has_orders |= strcmp(name, "ACQ") == 0 || strcmp(name, "REL") == 0;
        vocabulary.has_volatile |= strcmp(name, "VOL") == 0;
    }
    return vocabulary;
}

bool vocabulary_has(struct vocabulary vocabulary, enum operation operation, enum ordering ordering)
{
    if (ordering == ORDERING_PLAIN || operation >= OPERATION_LOCK)
        return ordering == ORDERING_PLAIN &&
               (operation <= OPERATION_STORE || operation >= OPERATION_LOCK);
    if (!vocabulary.has_orders)
        return ordering == ORDERING_SEQ_CST && operation != OPERATION_FENCE;
    if (operation == OPERATION_LOAD)
        return ordering != ORDERING_RELEASE && ordering != ORDERING_ACQ_REL;
    if (operation == OPERATION_STORE)
        return ordering == ORDERING_RELAXED || ordering == ORDERING_RELEASE ||
               ordering == ORDERING_SEQ_CST;
    return operation != OPERATION_FENCE || ordering != ORDERING_RELAXED;
}

/* Where a row for the operation belongs: at the last one that it has, or else at the end. */
static const char *place_for(const struct mapping *mapping, enum operation operation)
{
    const char *at = NULL;
    for (enum ordering ordering = 0; ordering < ORDERING_COUNT; ordering++) {
        const struct mapping_row *row = mapping->cells[operation][ordering];
        at = row && (!at || row->left.start > at) ? row->left.start : at;
    }
    const struct source *source = mapping->source;
    return at ? at : source->text + source->length - (source->text[source->length - 1] == '\n');
}

bool mapping_is_complete(struct arena *arena, const struct mapping *mapping,
                         struct vocabulary vocabulary, const char *model, struct diag *diag)
{
    for (enum operation operation = 0; operation < OPERATION_COUNT; operation++)
        for (enum ordering ordering = 0; ordering < ORDERING_COUNT; ordering++)
            if (vocabulary_has(vocabulary, operation, ordering) &&
                !mapping->cells[operation][ordering])
                return diag_at(diag, DIAG_INPUT, mapping->source, place_for(mapping, operation),
                               "there is no row for '%s', which model '%s' has: give its "
                               "instructions, or write 'absent'",
                               cell_name(arena, operation, ordering), model);
    return true;
}

const char *mapping_code_text(struct arena *arena, const struct template *code)
{
    struct text out = text_new(arena);
    for (size_t i = 0; i < code->count; i++)
        text_printf(&out, "%s%.*s",
                    i == 0                                ? ""
                    : piece_is_label(code->pieces[i - 1]) ? " "
                                                          : "; ",
                    code->pieces[i].length, code->pieces[i].start);
    return code->count ? out.chars : "nothing";
}

const char *const *mapping_shipped_names(struct arena *arena)
{
    const char **names = NULL;
    size_t count = 0, skipped = strlen(MAPPING_FOLDER);
    for (const struct shipped_file *file = shipped_files; file->path; file++)
        if (strncmp(file->path, MAPPING_FOLDER, skipped) == 0)
            *ARENA_APPEND(arena, names, count) = arena_string(
                arena, file->path + skipped, strlen(file->path + skipped) - strlen(MAPPING_SUFFIX));
    if (count)
        qsort(names, count, sizeof *names, compare_strings);
    *ARENA_APPEND(arena, names, count) = NULL;
    return names;
}

const struct mapping *mapping_load(struct arena *arena, const char *name, struct diag *diag)
{
    const char *path = arena_printf(arena, MAPPING_FOLDER "%s" MAPPING_SUFFIX, name);
    if (!shipped_find(path) && !strpbrk(name, "./:") && access(name, F_OK) != 0) {
        diag_set(
            diag, DIAG_INPUT,
            "there is no mapping '%.200s': give a file, or one that `ordeal mapping list` shows%s",
            name, nearest_hint(arena, nearest_of(name, mapping_shipped_names(arena))));
        return NULL;
    }
    const struct source *source = source_read(arena, shipped_find(path) ? path : name, diag);
    return source ? mapping_read(arena, name, source, diag) : NULL;
}
