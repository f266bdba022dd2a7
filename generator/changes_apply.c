/*
 * Writes a test with some changes made, and reads that again. A dependency makes a zero from the
 * loaded value in a spare register, and adds it in place to the address or the value. So its target
 * stays as written, whatever its form, and can take an annotation as well.
 */
#include "generator/changes.h"

#include "core/litmus.h"
#include "generator/rewrite.h"

#include <string.h>

/* Which register holds the zero that was made from a load. */
struct zero {
    size_t source;
    unsigned loaded, reg;
};

struct writer {
    struct arena *arena;
    const struct test *test;
    const struct strengthener *strengthener;
    const char *label_stem, *location_stem; /* nothing in the test starts so */
    unsigned label_count;

    struct weaken_site site; /* this and the rest are for one thread */
    struct column *column;
    struct change *made;
    size_t made_count;
    struct zero *zeros;
    size_t zero_count;
    register_set taken;
};

static const char *fresh_stem(struct arena *arena, const struct test *test, const char *stem)
{
    while (strcasestr(test->source->text, stem))
        stem = arena_printf(arena, "%sx", stem);
    return stem;
}

static void put(struct writer *writer, const char *instructions)
{
    column_add_each(writer->arena, writer->column, instructions);
}

static void put_span(struct writer *writer, struct span cell)
{
    *ARENA_APPEND(writer->arena, writer->column->cells, writer->column->count) = cell;
}

static bool is_here(const struct writer *writer, const struct change *change, enum placing placing)
{
    return change->index == writer->site.index && change->placing == placing;
}

static size_t put_fences(struct writer *writer, enum placing placing)
{
    size_t before = writer->column->count;
    for (const struct change *it = writer->made; it < writer->made + writer->made_count; it++) {
        if (!is_here(writer, it, placing))
            continue;
        if (it->remedy->text)
            put(writer, weaken_word(&writer->site, it->remedy->text));
        else
            put(writer, writer->strengthener->locked_fence(
                            &writer->site, arena_printf(writer->arena, "%s%zu",
                                                        writer->location_stem, it->thread)));
    }
    return writer->column->count - before;
}

/* A distance such as ".+8" would go wrong as instructions are added, so it becomes a label. */
static const char *name_for_distance(const struct writer *writer, size_t target)
{
    return arena_printf(writer->arena, "%s%zu_%zu", writer->label_stem, writer->site.thread,
                        target);
}

static bool jumps_by_distance(const struct thread *thread, size_t index)
{
    const struct instruction *instruction = &thread->instructions[index];
    return instruction->jumps && label_is_numbered(&thread->labels[instruction->label]);
}

/* The first that is written after `after` and before the instruction; or NULL. */
static const struct label *next_label(const struct thread *thread, size_t index, const char *after)
{
    const struct label *next = NULL;
    for (const struct label *it = thread->labels; it < thread->labels + thread->label_count; it++)
        if (it->target == index && it->defined_at && it->defined_at > after &&
            !label_is_numbered(it) && (!next || it->defined_at < next->defined_at))
            next = it;
    return next;
}

static void put_labels(struct writer *writer, size_t index)
{
    const struct thread *thread = &writer->test->threads[writer->site.thread];
    for (const struct label *it = next_label(thread, index, writer->test->source->text); it;
         it = next_label(thread, index, it->defined_at))
        put(writer, arena_printf(writer->arena, "%.*s:", (int)strcspn(it->defined_at, ": \t\n(/"),
                                 it->defined_at));
    for (size_t i = 0; i < thread->instruction_count; i++) {
        if (jumps_by_distance(thread, i) && jump_target(thread, i) == index) {
            put(writer, arena_printf(writer->arena, "%s:", name_for_distance(writer, index)));
            break;
        }
    }
}

static unsigned find_zero(const struct writer *writer, const struct change *change)
{
    for (const struct zero *it = writer->zeros; it < writer->zeros + writer->zero_count; it++)
        if (it->source == change->source && it->loaded == change->loaded)
            return it->reg;
    return MAX_REGISTERS;
}

static void put_branch(struct writer *writer, const struct change *change)
{
    const char *label =
        arena_printf(writer->arena, "%s%u", writer->label_stem, writer->label_count++);
    put(writer, writer->strengthener->branch_on(&writer->site, change->loaded, label));
    put(writer, arena_printf(writer->arena, "%s:", label));
    if (change->remedy->text)
        put(writer, weaken_word(&writer->site, change->remedy->text));
}

static void start_dependencies(struct writer *writer)
{
    for (const struct change *it = writer->made; it < writer->made + writer->made_count; it++) {
        if (is_here(writer, it, PLACED_AFTER))
            put_branch(writer, it);
        if (it->placing != PLACED_INTO || it->source != writer->site.index ||
            find_zero(writer, it) < MAX_REGISTERS)
            continue;
        unsigned reg = changes_spare(writer->test, it->thread, writer->taken);
        writer->taken |= register_bit(reg);
        *ARENA_APPEND(writer->arena, writer->zeros, writer->zero_count) =
            (struct zero){it->source, it->loaded, reg};
        put(writer, writer->strengthener->make_zero(&writer->site, it->loaded, reg));
    }
}

static void end_dependencies(struct writer *writer)
{
    for (const struct change *it = writer->made; it < writer->made + writer->made_count; it++)
        if (is_here(writer, it, PLACED_INTO))
            put(writer,
                writer->strengthener->add_zero(&writer->site, it->used, find_zero(writer, it)));
}

/* With its tabs and line ends as blanks, since it is to fill one cell. */
static void put_as_written(struct writer *writer)
{
    const struct thread *thread = &writer->test->threads[writer->site.thread];
    char *text = span_copy(writer->arena, writer->site.instruction->text);
    for (char *at = text; (at = strpbrk(at, "\t\n"));)
        *at = ' ';
    if (jumps_by_distance(thread, writer->site.index)) {
        int kept = (int)strlen(text) - 1;
        while (kept > 0 && !(strchr(".$", text[kept]) && strchr("+-", text[kept + 1])))
            kept--;
        text = arena_printf(writer->arena, "%.*s%s", kept, text,
                            name_for_distance(writer, jump_target(thread, writer->site.index)));
    }
    put_span(writer, span_of(text));
}

/* Its spare register is free again once the access is made. */
static void put_instruction(struct writer *writer)
{
    const struct weaken_site *site = &writer->site;
    unsigned orders = 0;
    for (const struct change *it = writer->made; it < writer->made + writer->made_count; it++)
        orders |= is_here(writer, it, PLACED_ON) ? it->remedy->orders : 0;
    if (orders)
        put(writer, writer->strengthener->annotate(
                        site, orders, changes_spare(site->test, site->thread, writer->taken)));
    else if (!put_fences(writer, PLACED_OVER))
        put_as_written(writer);
}

static void gather(struct writer *writer, const struct changes *changes, const bool *chosen)
{
    writer->made = NULL;
    writer->zeros = NULL;
    writer->made_count = writer->zero_count = 0;
    writer->taken = 0;
    for (size_t i = 0; i < changes->count; i++) {
        bool counts = chosen[i] && changes->items[i].thread == writer->site.thread;
        for (size_t other = 0; counts && other < changes->count; other++)
            counts =
                !chosen[other] || !change_is_weaker(&changes->items[i], &changes->items[other]);
        if (counts)
            *ARENA_APPEND(writer->arena, writer->made, writer->made_count) = changes->items[i];
    }
}

static void write_thread(struct writer *writer)
{
    const struct thread *thread = &writer->test->threads[writer->site.thread];
    for (size_t i = 0; i < thread->instruction_count; i++) {
        writer->site.index = i;
        writer->site.instruction = &thread->instructions[i];
        put_fences(writer, PLACED_ABOVE);
        put_labels(writer, i);
        put_fences(writer, PLACED_BEFORE);
        end_dependencies(writer);
        put_instruction(writer);
        start_dependencies(writer);
    }
    put_labels(writer, thread->instruction_count);
}

/* What diy7 records of a test's cycle, and the hash by which tools tell tests apart. */
static bool is_stale(const struct test *test, const char *line)
{
    static const char *const keys[] = {"Cycle=", "Orig=", "Relax=", "Safe=", "Generator=", "Hash="};
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (strncmp(line, keys[i], strlen(keys[i])) == 0)
            return true;
    const char *cycle = strstr(test->source->text, "\nOrig=");
    if (!cycle || *line != '"')
        return false;
    cycle += strlen("\nOrig=");
    size_t length = strcspn(cycle, "\n");
    return strncmp(line + 1, cycle, length) == 0 && strncmp(line + 1 + length, "\"\n", 2) == 0;
}

/* Where the name is, if this line has the architecture and then that; else NULL. */
static const char *find_name(const struct test *test, const char *line, const char *end)
{
    size_t length = strlen(test->name), word = strlen(test->dialect->name);
    for (; line < end; line++) {
        if (strncasecmp(line, test->dialect->name, word) != 0)
            continue;
        const char *name = line + word + strspn(line + word, " \t");
        if (strncmp(name, test->name, length) == 0 && strchr(" \t\n", name[length]))
            return name;
    }
    return NULL;
}

static void write_header(struct text *out, const struct changes *changes, const char *name)
{
    const struct test *test = changes->test;
    for (const char *line = test->source->text, *end; line < changes->table.start; line = end) {
        end = line + strcspn(line, "\n") + 1;
        end = end < changes->table.start ? end : changes->table.start;
        const char *old = name ? find_name(test, line, end) : NULL;
        if (old) {
            text_printf(out, "%.*s%s", (int)(old - line), line, name);
            line = old + strlen(test->name);
        }
        if (!is_stale(test, line))
            text_append(out, line, (size_t)(end - line));
        name = old ? NULL : name;
    }
}

/* Types are inferred from what writes a register, so adding a zero could change how it is shown. */
static bool shows_alike(const struct test *a, const struct test *b)
{
    bool same = a->slot_count == b->slot_count;
    for (size_t i = 0; same && i < a->slot_count; i++)
        same = a->slots[i].type.size == b->slots[i].type.size &&
               a->slots[i].type.may_be_int == b->slots[i].type.may_be_int;
    return same;
}

const struct test *changes_apply(struct arena *arena, const struct changes *changes,
                                 const bool *chosen, const char *name, struct diag *diag)
{
    const struct test *test = changes->test;
    struct writer writer = {arena,
                            test,
                            changes->menu->strengthener,
                            fresh_stem(arena, test, "Ldep"),
                            fresh_stem(arena, test, "pad"),
                            .site = {arena, .test = test}};
    struct column columns[MAX_THREADS] = {0};
    for (size_t t = 0; t < test->thread_count; t++) {
        writer.site.thread = t;
        writer.column = &columns[t];
        gather(&writer, changes, chosen);
        write_thread(&writer);
    }
    struct text out = text_new(arena);
    write_header(&out, changes, name);
    rewrite_table(&out, columns, test->thread_count);
    text_puts(&out, changes->table.start + changes->table.length);
    if (out.chars[out.length - 1] != '\n')
        text_puts(&out, "\n");

    struct source source = {arena_printf(arena, "%s (repaired)", test->source->path), out.chars,
                            out.length};
    const struct test *changed =
        litmus_read(arena, arena_copy(arena, &source, 1, sizeof source), arch_dialects, diag);
    if (changed && !shows_alike(test, changed)) {
        diag_in_file(diag, DIAG_UNDECIDED, source.path, "a register would change its type");
        return NULL;
    }
    return changed;
}
