/*
 * A tearing probe is an ordinary test. The harness starts a large location on a line, so an offset
 * sets the alignment; only its instances differ in where pages end, and a filter picks among them.
 *
 * Every probe without a promise has that filter, even where it passes all. It reads the bits of an
 * address, so no model judges the probe, nor has the run wait for each of 256 ways to tear.
 */
#include "generator/probes.h"

#include "arch/tearing.h"

#include <inttypes.h>
#include <string.h>

enum {
    PAGE_BYTES = 4096,
    LINE_BYTES = 128, /* the most that is usual, so a multiple of it ends a shorter line too */
    WORD_BYTES = 8
};

/*
 * The harness adds a byte to a location and rounds up to lines. Copies of two lines keep every
 * boundary on a multiple of LINE_BYTES; those of three reach the end of a page now and then.
 */
static const struct {
    const char *tag;
    unsigned lines;
} layouts[ALIGN_COUNT] = {{"aligned", 1}, {"in16", 1}, {"in64", 1}, {"lines", 2}, {"pages", 3}};

struct column {
    const char **cells;
    size_t count;
};

static bool is_possible(const struct access_form *form, enum alignment alignment)
{
    return alignment == ALIGN_NATURAL ||
           (!form->must_be_aligned && (alignment != ALIGN_WITHIN_16 || form->bytes < 16) &&
            (alignment != ALIGN_WITHIN_64 || form->bytes < 64));
}

/* A misaligned access has half of its bytes on either side of the widest boundary allowed. */
static unsigned offset_of(const struct probe *probe)
{
    static const unsigned boundaries[ALIGN_COUNT] = {0, 8, 32, LINE_BYTES, LINE_BYTES};
    return probe->alignment == ALIGN_NATURAL ? 0 : boundaries[probe->alignment] - probe->bytes / 2;
}

static void add_cells(struct arena *arena, struct column *column, const char *instructions)
{
    do {
        size_t length = strcspn(instructions, ";");
        *ARENA_APPEND(arena, column->cells, column->count) =
            arena_string(arena, instructions, length);
        instructions += length;
    } while (*instructions++);
}

static struct column start_column(struct arena *arena, const struct tearing *isa, unsigned offset)
{
    struct column column = {0};
    const char *mark = strchr(isa->advance, '@');
    if (offset)
        add_cells(arena, &column,
                  arena_printf(arena, "%.*s%u%s", (int)(mark - isa->advance), isa->advance, offset,
                               mark + 1));
    return column;
}

static const char *cell_at(struct column column, size_t row)
{
    return row < column.count ? column.cells[row] : "";
}

static void write_program(struct text *out, const struct tearing *isa,
                          const struct access_form *form, const struct probe *probe)
{
    struct arena *arena = out->arena;
    struct column writer = start_column(arena, isa, offset_of(probe));
    struct column reader = start_column(arena, isa, offset_of(probe));
    add_cells(arena, &writer, form->store);
    if (!probe->is_promised)
        add_cells(arena, &writer, isa->locate);
    add_cells(arena, &reader, form->load);
    add_cells(arena, &reader, probe->is_promised ? form->load_again : isa->peek);
    text_printf(out, " %-34s | %-34s ;\n", "P0", "P1");
    for (size_t row = 0; row < writer.count || row < reader.count; row++)
        text_printf(out, " %-34s | %-34s ;\n", cell_at(writer, row), cell_at(reader, row));
}

/* A promised access has a location of its own size, which even a model without mixed sizes takes.
 */
static void write_initial(struct text *out, const struct tearing *isa,
                          const struct access_form *form, const struct probe *probe)
{
    if (probe->is_promised)
        text_printf(out, "{ uint%u_t x;", 8 * form->bytes);
    else
        text_printf(out, "{ uint64_t x[%u];",
                    layouts[probe->alignment].lines * LINE_BYTES / WORD_BYTES - 1);
    text_printf(out, " %s", isa->initial);
    for (size_t i = 0; i < COUNT_OF(isa->registers); i++)
        if (i != 1 || form->fills_two)
            text_printf(out, " uint64_t %s;", isa->registers[i]);
    text_puts(out, " }\n");
}

static void write_loaded(struct text *out, const struct tearing *isa,
                         const struct access_form *form, uint64_t value)
{
    text_printf(out, "%s=0x%" PRIx64, isa->registers[0], value);
    if (form->fills_two)
        text_printf(out, " /\\ %s=0x%" PRIx64, isa->registers[1], value);
}

static void write_final(struct text *out, const struct tearing *isa, const struct access_form *form,
                        const struct probe *probe)
{
    text_printf(out, "locations [%s;]\n", isa->registers[2]);
    if (!probe->is_promised)
        text_printf(
            out, "filter (%s%s%u)\n", isa->located,
            probe->alignment == ALIGN_ACROSS_PAGES ? "=" : "!=", PAGE_BYTES - form->bytes / 2);
    text_puts(out, "exists (not (");
    write_loaded(out, isa, form, 0);
    text_puts(out, " \\/ ");
    write_loaded(out, isa, form, form->ones);
    text_puts(out, "))\n");
}

static struct probe probe_of(struct arena *arena, const struct tearing *isa,
                             const struct access_form *form, enum alignment alignment)
{
    struct probe probe = {PROBE_TEARING,
                          .access = form->name,
                          .bytes = form->bytes,
                          .alignment = alignment,
                          .extension = form->extension,
                          .is_promised = form->load_again && alignment == ALIGN_NATURAL};
    char *name = arena_printf(arena, "Tear+%s+%s", form->name, layouts[alignment].tag);
    for (char *blank; (blank = strchr(name, ' '));)
        *blank = '.';
    struct text text = text_new(arena);
    text_printf(&text, "%s %s\n", isa->dialect, name);
    write_initial(&text, isa, form, &probe);
    write_program(&text, isa, form, &probe);
    write_final(&text, isa, form, &probe);
    struct source source = {name, text.chars, text.length};
    probe.source = arena_copy(arena, &source, 1, sizeof source);
    return probe;
}

/* Each test starts from the plans of those before it, so what tears one is tried on the rest. */
struct probes probes_of_tearing(struct arena *arena, const struct arch *arch)
{
    static const enum alignment order[] = {ALIGN_ACROSS_LINES, ALIGN_WITHIN_64, ALIGN_WITHIN_16,
                                           ALIGN_NATURAL, ALIGN_ACROSS_PAGES};
    struct probes probes = {0};
    for (const struct access_form *form = arch->tearing->forms; form->name; form++)
        for (size_t i = 0; i < COUNT_OF(order); i++)
            if (is_possible(form, order[i]))
                *ARENA_APPEND(arena, probes.items, probes.count) =
                    probe_of(arena, arch->tearing, form, order[i]);
    return probes;
}
