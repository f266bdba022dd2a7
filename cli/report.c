/* `ordeal report`: result files as one HTML page. */
#include "cli/files.h"
#include "cli/report_annex.h"
#include "cli/terminal.h"
#include "generator/process.h"
#include "results/words.h"

#include <string.h>

#ifndef HAVE_JANSSON
/* Never reached: such a build reads no results. */
size_t page_write(struct text *out, const struct page_request *request)
{
    (void)out;
    (void)request;
    return 0;
}
#endif

struct artist {
    struct arena *arena;
    struct diag fault; /* the first */
};

/* Graphviz writes one document after another. */
static bool share_out(struct arena *arena, const char *svgs, struct drawing *drawings, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const char *end = strstr(svgs, "</svg>");
        if (!end)
            return false;
        end += strlen("</svg>");
        drawings[i].svg = arena_string(arena, svgs, (size_t)(end - svgs));
        svgs = end;
    }
    return true;
}

/* One process draws them all, as starting it takes longest. Halving finds one that it refuses. */
static void draw(void *context, struct drawing *drawings, size_t count)
{
    struct artist *artist = context;
    struct tool dot = {"Graphviz program", "graphviz", (const char *[]){"dot", "-Tsvg", NULL}};
    struct text text = text_new(artist->arena);
    struct diag fault = {0};
    for (size_t i = 0; i < count; i++)
        text_puts(&text, drawings[i].dot);
    if (tool_filter(dot, &text, &fault) && share_out(artist->arena, text.chars, drawings, count))
        return;
    if (count > 1 && tool_is_there(artist->arena, "dot")) {
        draw(artist, drawings, count / 2);
        draw(artist, drawings + count / 2, count - count / 2);
        return;
    }
    diag_set(&fault, DIAG_UNDECIDED, "the Graphviz program 'dot' drew nothing");
    diag_set(&artist->fault, DIAG_UNDECIDED, "violations are left without diagrams: %s",
             fault.message);
    for (size_t i = 0; i < count; i++)
        drawings[i] =
            (struct drawing){.why_no_svg = arena_printf(artist->arena, "%s", fault.message)};
}

enum exit_code command_report(struct arena *arena, const struct options *options)
{
    struct diag fault = {0};
    if (!output_check(options, (struct inputs){0}, options->output, &fault))
        return print_diag(&fault);
    const struct archive *archive = archive_read(arena, options->logs, options->log_count);
    enum exit_code code = EXIT_DONE;
    for (size_t i = 0; i < archive->fault_count; i++)
        code = worse_exit_code(code, print_diag(&archive->faults[i]));
    if (!archive->test_count && !archive->cost_count && !archive->characterization_count &&
        !archive->check_count && !archive->error_count) {
        diag_set(&fault, DIAG_INPUT, "there is nothing to report, so no page is written");
        return print_diag(&fault);
    }

    struct artist artist = {.arena = arena};
    struct page_request request = {archive,
                                   annexes_make(arena, options, archive, &fault),
                                   options->plot.title,
                                   ORDEAL_VERSION,
                                   draw,
                                   &artist};
    if (!request.annexes)
        return worse_exit_code(code, print_diag(&fault));
    struct text page = text_new(arena);
    size_t violations = page_write(&page, &request);
    if (artist.fault.kind != DIAG_NONE)
        code = worse_exit_code(code, print_diag(&artist.fault));
    if (violations)
        fprintf(stderr, "ordeal: these results hold %s\n", counted(&page, violations, "violation"));
    return worse_exit_code(code, output_deliver(&page, options->output));
}
