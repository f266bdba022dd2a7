/* `ordeal gen`: the tests of the cycles that the user names, or of a whole family. */
#include "cli/mill.h"
#include "cli/terminal.h"
#include "core/clock.h"
#include "results/words.h"

#include <string.h>

enum {
    DEFAULT_SIZE = 6,
    DEFAULT_THREADS = 4,
    MAX_FAULTY_LINES = 100
};

/* Cycles that the user wrote out. */
struct requests {
    struct arena *arena;
    struct mill *mill;
    const struct phrasebook *book;
    struct order order;           /* under way */
    struct outcomes tests, names; /* hashes of those so far */
};

static bool is_new(struct outcomes *set, const char *text)
{
    uint64_t hash = bytes_hash(text, strlen(text));
    size_t before = set->count;
    outcomes_add(set, &hash, 1);
    return set->count > before;
}

/* One cycle may come in two rotations or spellings. */
static bool take_requested(void *context, const struct cycle *cycle)
{
    struct requests *requests = context;
    struct order *order = &requests->order;
    struct arena arena = {0};
    struct diag fault = {0};
    struct naming naming = naming_of(&arena, cycle);
    const char *name = order->name ? order->name : naming.distinct_name;
    for (size_t i = 0; i < cycle->count; i++)
        naming.cycle.edges[i].is_spelt_ws = false;
    bool is_wanted = is_new(
        &requests->tests, arena_printf(&arena, "%s %s", name, cycle_string(&arena, &naming.cycle)));
    bool goes_on = !is_wanted || is_new(&requests->names, name);
    if (!goes_on) {
        diag_at(&fault, DIAG_INPUT, order->source, cycle->edges->at,
                "another cycle already has the name '%s'", name);
        mill_fault(requests->mill, &fault);
    }
    arena_release(&arena);
    order->cycle = *cycle;
    return goes_on && (!is_wanted || mill_add(requests->mill, *order));
}

static bool is_name(const char *name)
{
    for (const char *at = name; *at; at++)
        if ((unsigned char)*at <= ' ' || *at == '"')
            return false;
    return *name && !strstr(name, "(*");
}

/* request = [ NAME ":" ] cycle. Returns whether it is sound. */
static bool request(struct requests *requests, const struct source *source, struct span text,
                    const char *name)
{
    struct arena arena = {0};
    struct diag fault = {0};
    struct span cycle = text;
    const char *colon = memrchr(text.start, ':', (size_t)text.length), *end = colon;
    if (colon) {
        while (end > text.start && (end[-1] == ' ' || end[-1] == '\t'))
            end--;
        name = name ? name : arena_string(requests->arena, text.start, (size_t)(end - text.start));
        cycle = (struct span){colon + 1, (int)(text.start + text.length - colon - 1)};
    }
    if (name && !is_name(name))
        diag_at(&fault, DIAG_INPUT, source, text.start,
                "a test's name is one word, without quotes or a comment, not '%s'", name);
    struct choices choices = steps_read(&arena, requests->book, source, cycle, &fault);
    requests->order = (struct order){.name = name, .source = source};
    if (choices.count == 0 ||
        !cycles_of_choices(&choices, (struct cycle_sink){take_requested, requests}, &fault))
        mill_fault(requests->mill, &fault);
    arena_release(&arena);
    return fault.kind == DIAG_NONE;
}

/* A '#' at the start of a word starts a comment. */
static void request_lines(struct requests *requests, const struct source *source)
{
    struct diag fault = {0};
    bool has_any = false;
    unsigned faulty = 0;
    for (const char *line = source->text;
         *(line += strspn(line, " \t\n")) && !requests->mill->has_stopped;
         line += strcspn(line, "\n")) {
        int length = 0;
        while (line[length] && line[length] != '\n' &&
               !(line[length] == '#' && (length == 0 || strchr(" \t", line[length - 1]))))
            length++;
        has_any |= length > 0;
        if (length > 0 && !request(requests, source, (struct span){line, length}, NULL) &&
            ++faulty > MAX_FAULTY_LINES) {
            diag_at(&fault, DIAG_INPUT, source, line,
                    "more than the limit of %d lines are no cycles; the rest is not read",
                    MAX_FAULTY_LINES);
            mill_fault(requests->mill, &fault);
            return;
        }
    }
    if (!has_any && !diag_in_file(&fault, DIAG_INPUT, source->path, "this file has no cycle"))
        mill_fault(requests->mill, &fault);
}

static void mill_requests(struct mill *mill, struct arena *arena, const struct phrasebook *book)
{
    const struct gen_options *gen = &mill->options->gen;
    struct requests requests = {arena, mill, book, .tests = outcomes_new(arena, 1),
                                .names = outcomes_new(arena, 1)};
    for (size_t i = 0; i < gen->cycle_count + (gen->cycle_file != NULL); i++) {
        struct diag fault = {0};
        const char *cycle = i < gen->cycle_count ? gen->cycles[i] : NULL;
        const struct source *source =
            cycle ? source_decode(arena, "--cycle", cycle, strlen(cycle), &fault)
                  : source_read(arena, gen->cycle_file, &fault);
        if (!source)
            mill_fault(mill, &fault);
        else if (cycle)
            request(&requests, source, (struct span){source->text, (int)source->length}, gen->name);
        else
            request_lines(&requests, source);
    }
    mill->is_alone = requests.tests.count == 1;
    mill_flush(mill);
}

static struct family_limits limits_of(const struct gen_options *gen)
{
    return (struct family_limits){gen->size ? gen->size : DEFAULT_SIZE,
                                  gen->threads ? gen->threads : DEFAULT_THREADS,
                                  (enum family_mode)gen->mode};
}

static const struct family *read_family(struct arena *arena, const struct gen_options *gen,
                                        const struct phrasebook *book, struct diag *diag)
{
    const char *edges = gen->edges ? gen->edges : family_usual_edges(arena, book);
    const struct source *source = source_decode(arena, "--edges", edges, strlen(edges), diag);
    if (!source)
        return NULL;
    struct choices choices =
        steps_read(arena, book, source, (struct span){source->text, (int)source->length}, diag);
    return choices.count ? family_new(arena, &choices, limits_of(gen), diag) : NULL;
}

static bool take_member(void *context, const struct cycle *cycle)
{
    return mill_add(context, (struct order){.cycle = *cycle});
}

static void summarise(struct mill *mill, struct arena *arena, const struct phrasebook *book,
                      bool is_family)
{
    const struct options *options = mill->options;
    struct family_limits limits = limits_of(&options->gen);
    struct text out = text_new(arena);
    text_printf(&out, "ordeal: %s for %s",
                counted(&out, mill->kept, mill->sieve->family ? "minimal test" : "test"),
                book->name);
    if (mill->tried != mill->kept)
        text_printf(&out, ", of %s", counted(&out, mill->tried, "cycle"));
    if (is_family)
        text_printf(&out, " with up to %s and %s", counted(&out, limits.edges, "edge"),
                    counted(&out, limits.threads, "thread"));
    if (options->shard.count)
        text_printf(&out, ", shard %u/%u", options->shard.index, options->shard.count);
    text_printf(&out, ", in %.2f s", clock_seconds() - mill->progress.start);
    if (options->model)
        text_printf(&out, "; %s allows %s", options->model, grouped(&out, mill->allowed));
    if (mill->undecided)
        text_printf(&out, "; %s undecided", grouped(&out, mill->undecided));
    if (mill->has_stopped)
        text_puts(&out, mill->kept && mill->kept == options->gen.limit ? "; stopped at --limit"
                                                                       : "; cut short");
    if (mill->unwritable)
        text_printf(&out, "\nordeal: warning: left out %s with no test, such as %s",
                    counted(&out, mill->unwritable, "cycle"), mill->refusal.message);
    progress_clear(&mill->progress);
    fprintf(stderr, "%s\n", out.chars);
}

static bool check_usage(const struct options *options, struct diag *diag)
{
    const struct gen_options *gen = &options->gen;
    bool has_cycles = gen->cycle_count || gen->cycle_file;
    bool has_family = gen->edges || gen->size || gen->threads || gen->mode;
    if (options->test_count)
        return diag_set(
            diag, DIAG_INPUT,
            "unexpected '%s'; put a cycle in quotes, as in --cycle 'PodWR Fre PodWR Fre'",
            options->tests[0]);
    if (has_cycles && has_family)
        return diag_set(diag, DIAG_INPUT,
                        "--edges, --size, --threads and --mode are for a family, not for a cycle");
    if (gen->shows_edges && options->format == FORMAT_JSON)
        return diag_set(diag, DIAG_INPUT, "--show-edges has no JSON form");
    if (gen->name && (gen->cycle_count != 1 || gen->cycle_file))
        return diag_set(diag, DIAG_INPUT, "--name needs one --cycle");
    return has_cycles || has_family || gen->allowed_by || gen->forbidden_by || gen->shows_edges ||
           diag_set(diag, DIAG_INPUT,
                    "`ordeal gen` needs --cycle, or a family's --edges or --size; try `ordeal gen "
                    "--help`");
}

static enum exit_code generate(struct arena *arena, const struct options *options,
                               struct sieve *sieve, const struct phrasebook *book)
{
    const struct gen_options *gen = &options->gen;
    struct diag fault = {0};
    struct mill mill;
    bool is_family = !gen->cycle_count && !gen->cycle_file;
    const struct family *family = is_family ? read_family(arena, gen, book, &fault) : NULL;
    if ((is_family && !family) || !mill_open(&mill, options, sieve, &fault))
        return print_diag(&fault);
    if (gen->allowed_by && gen->forbidden_by && !gen->keeps_all)
        sieve->family = family;
    if (family) {
        family_each(family, (struct cycle_sink){take_member, &mill});
        mill_flush(&mill);
    } else {
        mill_requests(&mill, arena, book);
    }
    if (family || options->shard.count || mill.tried > 1 ||
        (mill.tried > mill.kept && mill.code == EXIT_DONE))
        summarise(&mill, arena, book, is_family);
    return mill.code;
}

static enum exit_code show_edges(struct arena *arena, const struct phrasebook *book)
{
    struct text out = text_new(arena);
    steps_describe(&out, book);
    text_printf(&out, "%-14s%s\n", "by default", family_usual_edges(arena, book));
    return print_results(&out) ? EXIT_DONE : EXIT_BAD_INPUT;
}

enum exit_code command_gen(struct arena *arena, const struct options *options)
{
    struct diag fault = {0};
    struct sieve sieve = {0};
    const struct phrasebook *book =
        check_usage(options, &fault) ? sieve_open(&sieve, arena, options, &fault) : NULL;
    enum exit_code code = !book                      ? print_diag(&fault)
                          : options->gen.shows_edges ? show_edges(arena, book)
                                                     : generate(arena, options, &sieve, book);
    sieve_close(&sieve);
    return code;
}
