/* Runs gnuplot on files in memory, so that a failure leaves nothing behind. */
#include "cli/files.h"
#include "cli/plot.h"
#include "cli/terminal.h"
#include "core/nearest.h"
#include "generator/process.h"
#include "generator/save.h"
#include "plots/png.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    TALLEST_PNG = 32767 /* pixels that cairo takes */
};

static const struct form {
    const char *ending, *table_name;
    enum picture_format format;
    void (*write_table)(struct text *out, const struct sheet *sheet);
} forms[] = {{".svg", .format = PICTURE_SVG},
             {".pdf", .format = PICTURE_PDF},
             {".png", .format = PICTURE_PNG},
             {".csv", "csv", .write_table = sheet_write_csv},
             {".md", "markdown", .write_table = sheet_write_markdown},
             {".tex", "latex", .write_table = sheet_write_latex}};

static const struct form *form_of(struct arena *arena, const char *path, const char *table_name,
                                  struct diag *fault)
{
    const char *dot = path ? strrchr(path, '.') : NULL;
    const struct form *by_path = NULL, *by_name = NULL;
    struct nearest nearest = {.word = table_name};
    for (const struct form *it = forms; it < forms + COUNT_OF(forms); it++) {
        if (table_name && it->table_name)
            nearest_offer(&nearest, it->table_name);
        by_path = dot && strcasecmp(dot, it->ending) == 0 ? it : by_path;
        by_name =
            table_name && it->table_name && strcmp(table_name, it->table_name) == 0 ? it : by_name;
    }
    if (table_name && !by_name)
        diag_set(fault, DIAG_INPUT, "--format takes csv, markdown or latex, not '%s'%s", table_name,
                 nearest_hint(arena, nearest.name));
    else if (by_path && by_name && by_path != by_name)
        diag_set(fault, DIAG_INPUT, "--format %s does not go with a %s file", table_name, dot);
    else if (by_path || by_name)
        return by_path ? by_path : by_name;
    else
        diag_set(fault, DIAG_INPUT,
                 "-o must name a figure (.svg, .pdf, .png) or a table (.csv, .md, .tex); or "
                 "--format prints the table");
    return NULL;
}

/* A file whose name the user did not give is replaced only if --keep wrote it. */
static bool may_keep(const struct options *options, const char *path, struct diag *fault)
{
    struct stat target;
    return !path || stat(path, &target) != 0 ||
           strncmp(file_opening(options->arena, path), CANVAS_OPENING, strlen(CANVAS_OPENING)) ==
               0 ||
           diag_in_file(fault, DIAG_INPUT, path, "--keep did not write this, so it is left alone");
}

bool destination_of(const struct options *options, struct destination *to, struct diag *fault)
{
    const char *path = options->output;
    const struct form *form = form_of(options->arena, path, options->plot.table_format, fault);
    if (!form)
        return false;
    *to = (struct destination){path, form->write_table, .picture_format = form->format};
    if (to->write_table && (options->plot.keeps_script || options->plot.width))
        return diag_set(fault, DIAG_INPUT, "%s is for a figure, not for a table",
                        options->plot.width ? "--width" : "--keep");
    if (options->plot.keeps_script && path) {
        int stem = (int)(strlen(path) - strlen(form->ending));
        to->script = arena_printf(options->arena, "%.*s.gp", stem, path);
        to->data = arena_printf(options->arena, "%.*s.dat", stem, path);
    }
    return output_check(options, (struct inputs){0}, path, fault) &&
           may_keep(options, to->script, fault) && may_keep(options, to->data, fault);
}

/* gnuplot shows the line at fault first, and says what is wrong last. */
static const char *last_line(struct text *text)
{
    while (text->length && strchr(" \n", text->chars[text->length - 1]))
        text->chars[--text->length] = '\0';
    const char *line = strrchr(text->chars, '\n') ? strrchr(text->chars, '\n') : text->chars;
    return line + strspn(line, " \n");
}

static bool draw(const struct canvas *canvas, enum picture_format format, struct text *picture,
                 struct diag *fault)
{
    struct tool gnuplot = {"plotting program", "gnuplot-nox",
                           (const char *[]){"gnuplot", "--default-settings", NULL}};
    if (format == PICTURE_PNG &&
        (canvas->y + LINE) / POINTS_PER_INCH * PNG_DOTS_PER_INCH > TALLEST_PNG)
        return diag_set(fault, DIAG_INPUT, "the figure is too high for a PNG; use SVG or PDF");
    int data = memory_file_of(&canvas->data, fault);
    if (data < 0)
        return false;
    struct diag trouble = {0};
    unsetenv("GNUTERM");
    *picture = canvas_script(canvas, format, memory_file_path(canvas->arena, data), NULL);
    bool is_drawn = tool_filter(gnuplot, picture, &trouble);
    close(data);
    if (!is_drawn && picture->length)
        return diag_set(fault, DIAG_UNDECIDED, "gnuplot failed: %s", last_line(picture));
    if (!is_drawn)
        return diag_set(fault, trouble.kind, "%s; a table (.csv, .md, .tex) needs none",
                        trouble.message);
    if (picture->length == 0)
        return diag_set(fault, DIAG_UNDECIDED, "gnuplot drew nothing");
    png_set_resolution(picture, PNG_DOTS_PER_INCH);
    return fault->kind == DIAG_NONE;
}

static const char *file_name(const char *path)
{
    return strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
}

static bool keep_script(const struct destination *to, const struct canvas *canvas,
                        struct diag *fault)
{
    struct text script =
        canvas_script(canvas, to->picture_format, file_name(to->data), file_name(to->path));
    return text_save(&canvas->data, to->data, 0666, fault) &&
           text_save(&script, to->script, 0666, fault);
}

enum exit_code destination_deliver(const struct destination *to, const struct figure *figure)
{
    struct diag fault = {0};
    struct text out = text_new(figure->arena);
    if (to->write_table)
        to->write_table(&out, &figure->sheet);
    else if (!draw(&figure->canvas, to->picture_format, &out, &fault))
        return print_diag(&fault);
    enum exit_code code = output_deliver(&out, to->path);
    return code != EXIT_DONE || !to->script || keep_script(to, &figure->canvas, &fault)
               ? code
               : print_diag(&fault);
}
