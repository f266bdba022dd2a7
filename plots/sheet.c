#include "plots/sheet.h"

#include "plots/lettering.h"
#include "results/words.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

enum {
    PAGE_ROWS = 45,
    PAGE_CHARACTERS = 95, /* across a page, in small type */
    LEAST_WRAPPED = 12,
    UNBROKEN = 12 /* letters, after which LaTeX may break a word */
};

void sheet_add_columns(struct sheet *sheet, const struct sheet_column *columns, size_t count)
{
    for (size_t i = 0; i < count; i++)
        *ARENA_APPEND(sheet->arena, sheet->columns, sheet->column_count) = columns[i];
}

static void add_cell(struct sheet *sheet, struct sheet_cell cell)
{
    *ARENA_APPEND(sheet->arena, sheet->cells, sheet->cell_count) = cell;
}

void sheet_text(struct sheet *sheet, const char *text)
{
    add_cell(sheet, (struct sheet_cell){text && text[0], .text = text});
}

void sheet_number(struct sheet *sheet, double number)
{
    add_cell(sheet, (struct sheet_cell){isfinite(number), .number = number});
}

void sheet_share(struct sheet *sheet, struct proportion share)
{
    add_cell(sheet, (struct sheet_cell){share.trials > 0, .share = share});
}

void sheet_median(struct sheet *sheet, struct stored_median median)
{
    add_cell(sheet, (struct sheet_cell){median.is_known, .median = median});
}

/* A spreadsheet takes some text for a formula, even in quotes, unless an apostrophe leads. */
static void put_csv_text(struct text *out, const char *text)
{
    text = source_utf8(out->arena, text);
    char first = text[strspn(text, " \t\r\n")];
    bool is_number = text[0] == '-' && text[1] && !text[1 + strspn(text + 1, "0123456789")];
    bool is_formula =
        (first && strchr("=+-@", first) && !is_number) || text[0] == '\t' || text[0] == '\r';
    const char *quote = is_formula || text[strcspn(text, "\",;\t\r\n")] ? "\"" : "";
    text_printf(out, "%s%s", quote, is_formula ? "'" : "");
    for (const char *at = text; *at; at++)
        text_append(out, *at == '"' ? "\"\"" : at, *at == '"' ? 2 : 1);
    text_puts(out, quote);
}

static void put_csv_heading(struct text *out, const struct sheet_column *column)
{
    static const char *const parts[][6] = {
        [COLUMN_SHARE] = {" count", " trials", "", " low", " high"},
        [COLUMN_MEDIAN] = {"", " low", " high"}};
    if (!parts[column->type][0])
        put_csv_text(out, column->name);
    for (size_t i = 0; parts[column->type][i]; i++) {
        text_puts(out, i ? "," : "");
        put_csv_text(out, arena_printf(out->arena, "%s%s", column->name, parts[column->type][i]));
    }
}

static void put_csv_cell(struct text *out, enum column_type type, const struct sheet_cell *cell)
{
    const struct proportion *share = &cell->share;
    if (!cell->is_known)
        text_puts(out, type == COLUMN_SHARE ? ",,,," : type == COLUMN_MEDIAN ? ",," : "");
    else if (type == COLUMN_SHARE)
        text_printf(out, "%" PRIu64 ",%" PRIu64 ",%g,%g,%g", share->count, share->trials,
                    share->rate, share->low, share->high);
    else if (type == COLUMN_MEDIAN)
        text_printf(out, cell->median.has_interval ? "%g,%g,%g" : "%g,,", cell->median.value,
                    cell->median.low, cell->median.high);
    else if (type == COLUMN_WHOLE || type == COLUMN_REAL)
        text_printf(out, type == COLUMN_WHOLE ? "%.0f" : "%g", cell->number);
    else
        put_csv_text(out, cell->text);
}

static void write_csv(struct text *out, const struct sheet *sheet)
{
    size_t width = sheet->column_count;
    for (size_t i = 0; i < width + sheet->cell_count; i++) {
        if (i < width)
            put_csv_heading(out, &sheet->columns[i]);
        else
            put_csv_cell(out, sheet->columns[i % width].type, &sheet->cells[i - width]);
        text_puts(out, (i + 1) % width ? "," : "\n");
    }
}

static const char *phrase_of(struct text *out, enum column_type type, const struct sheet_cell *cell)
{
    struct arena *arena = out->arena;
    const struct proportion *share = &cell->share;
    const struct stored_median *median = &cell->median;
    if (!cell->is_known)
        return "";
    if (type == COLUMN_SHARE && share->count == 0)
        return arena_printf(arena, "< %s", lettering_bound(arena, share->high));
    if (type == COLUMN_SHARE)
        return arena_printf(arena, "%s (%s to %s)",
                            share_phrase(out, share->rate, share->rate < 1e-4),
                            share_phrase(out, share->low, share->rate < 1e-4),
                            share_phrase(out, share->high, share->rate < 1e-4));
    if (type == COLUMN_MEDIAN && median->has_interval)
        return arena_printf(arena, "%s (%s to %s)", lettering_number(arena, median->value),
                            lettering_number(arena, median->low),
                            lettering_number(arena, median->high));
    if (type == COLUMN_WHOLE)
        return grouped(out, (uint64_t)fmin(cell->number, 1e19));
    if (type == COLUMN_MEDIAN || type == COLUMN_REAL)
        return lettering_number(arena, type == COLUMN_REAL ? cell->number : median->value);
    return cell->text;
}

/* The columns that say something to a person, as text. The first row holds their names. */
struct prose {
    size_t width, height;
    const char ***columns;
    bool *is_numeric;
};

static struct prose prose_of(struct text *out, const struct sheet *sheet)
{
    size_t width = sheet->column_count;
    struct prose prose = {0, sheet->cell_count / width + 1,
                          arena_alloc(out->arena, width, sizeof *prose.columns),
                          arena_alloc(out->arena, width, sizeof *prose.is_numeric)};
    for (size_t i = 0; i < width; i++) {
        enum column_type type = sheet->columns[i].type;
        const char **column = arena_alloc(out->arena, prose.height, sizeof *column);
        bool is_blank = true;
        column[0] = sheet->columns[i].name;
        for (size_t row = 1; row < prose.height; row++) {
            column[row] = phrase_of(out, type, &sheet->cells[(row - 1) * width + i]);
            is_blank &= !column[row][0];
        }
        prose.columns[prose.width] = column;
        prose.is_numeric[prose.width] = type != COLUMN_TEXT;
        prose.width += type != COLUMN_CONTEXT && !is_blank;
    }
    return prose;
}

static void put_markdown(struct text *out, const char *text)
{
    for (const char *at = source_utf8(out->arena, text); *at; at++) {
        if (*at == '<' || *at == '>' || *at == '&')
            text_puts(out, *at == '<' ? "&lt;" : *at == '>' ? "&gt;" : "&amp;");
        else if (iscntrl((unsigned char)*at))
            text_printf(out, "\\%s", lettering_visible(out->arena, (char[]){*at, '\0'}));
        else
            text_printf(out, "%s%c", strchr("\\`*_[]|~^$#@{}", *at) ? "\\" : "", *at);
    }
}

static void write_markdown(struct text *out, const struct sheet *sheet)
{
    struct prose prose = prose_of(out, sheet);
    for (size_t row = 0; row < prose.height; row++) {
        for (size_t i = 0; i < prose.width; i++) {
            text_puts(out, i ? " | " : "| ");
            put_markdown(out, prose.columns[i][row]);
        }
        text_puts(out, " |\n");
        for (size_t i = 0; row == 0 && i < prose.width; i++)
            text_printf(out, "|---%s%s", prose.is_numeric[i] ? ":" : "",
                        i + 1 < prose.width ? "" : "|\n");
    }
    /* After a word of our own, no name can start a list or a heading. */
    for (size_t i = 0; i < sheet->caption.count; i++) {
        text_puts(out, i ? " " : "\nTable: ");
        put_markdown(out, sheet->caption.items[i]);
    }
    text_puts(out, sheet->caption.count ? "\n" : "");
}

/* What pdflatex sets with no package, beyond ASCII: the accented letters of western Europe. */
static bool is_plain_latex(uint32_t code)
{
    uint32_t lower = code | 0x20;
    return code >= 0xc0 && code <= 0xff && lower != 0xf0 && lower != 0xf7 && lower != 0xfe;
}

static const char *latex_name(uint32_t code)
{
    static const char *const names[128] = {['\\'] = "\\textbackslash{}",
                                           ['^'] = "\\textasciicircum{}",
                                           ['~'] = "\\textasciitilde{}",
                                           ['<'] = "\\textless{}",
                                           ['>'] = "\\textgreater{}",
                                           ['|'] = "\\textbar{}",
                                           ['`'] = "\\textasciigrave{}",
                                           ['\''] = "\\textquotesingle{}",
                                           ['"'] = "\\texttt{\\char34}",
                                           ['\n'] = "\\textbackslash{}n",
                                           ['['] = "{[}",
                                           ['*'] = "{*}",
                                           ['#'] = "\\#",
                                           ['$'] = "\\$",
                                           ['%'] = "\\%",
                                           ['&'] = "\\&",
                                           ['_'] = "\\_",
                                           ['{'] = "\\{",
                                           ['}'] = "\\}"};
    return code < COUNT_OF(names) ? names[code] : NULL;
}

static void put_latex(struct text *out, const char *text, bool may_break)
{
    size_t unbroken = 0;
    for (const char *at = source_utf8(out->arena, text); *at;) {
        const char *start = at;
        uint32_t code = lettering_next(&at);
        unbroken = code == ' ' ? 0 : unbroken + 1;
        if (may_break && unbroken > UNBROKEN)
            text_puts(out, "\\allowbreak{}");
        if (latex_name(code))
            text_puts(out, latex_name(code));
        else if ((code >= ' ' && code <= '~') || is_plain_latex(code))
            text_append(out, start, (size_t)(at - start));
        else
            text_printf(out, "\\textbackslash{}%c%0*X", code > 0xffff ? 'U' : 'u',
                        code > 0xffff ? 8 : 4, (unsigned)code);
        if ((code == '-' || code == ',') && *at == *start) /* a ligature */
            text_puts(out, "{}");
    }
}

/* For each column, the characters at which it wraps so that the table fits a page; or 0. */
static size_t *latex_wraps(struct arena *arena, const struct prose *prose)
{
    size_t *widths = arena_alloc(arena, prose->width, sizeof *widths), limit = PAGE_CHARACTERS;
    for (size_t i = 0; i < prose->width; i++)
        for (size_t row = 0; row < prose->height; row++)
            if (width_of(prose->columns[i][row]) > widths[i])
                widths[i] = width_of(prose->columns[i][row]);
    for (; limit > LEAST_WRAPPED; limit--) {
        size_t total = 0;
        for (size_t i = 0; i < prose->width; i++)
            total += 3 + (widths[i] < limit ? widths[i] : limit);
        if (total <= PAGE_CHARACTERS)
            break;
    }
    for (size_t i = 0; i < prose->width; i++)
        widths[i] = widths[i] > limit ? limit : 0;
    return widths;
}

static void write_latex(struct text *out, const struct sheet *sheet)
{
    struct prose prose = prose_of(out, sheet);
    const size_t *wraps = latex_wraps(out->arena, &prose);
    bool is_long = prose.height > PAGE_ROWS;
    text_puts(out, is_long ? "% This needs \\usepackage{longtable}.\n{\\small\n\\begin{longtable}{"
                           : "{\\small\n\\begin{tabular}{");
    for (size_t i = 0; i < prose.width; i++)
        text_printf(out,
                    wraps[i]              ? "p{%.1fem}"
                    : prose.is_numeric[i] ? "r"
                                          : "l",
                    (double)wraps[i] / 2);
    text_puts(out, "}\n\\hline\n");
    for (size_t row = 0; row < prose.height; row++) {
        for (size_t i = 0; i < prose.width; i++) {
            text_printf(out, "%s%s", i ? " & " : "", wraps[i] ? "\\raggedright " : "");
            put_latex(out, prose.columns[i][row], wraps[i]);
        }
        text_printf(out, " \\tabularnewline\n%s",
                    row       ? ""
                    : is_long ? "\\hline\n\\endhead\n"
                              : "\\hline\n");
    }
    text_printf(out, "\\hline\n\\end{%s}\n\\par\\smallskip\\noindent\n",
                is_long ? "longtable" : "tabular");
    for (size_t i = 0; i < sheet->caption.count; i++) {
        put_latex(out, sheet->caption.items[i], true);
        text_puts(out, "\n");
    }
    text_puts(out, "\\par}\n");
}

void sheet_write(struct text *out, const struct sheet *sheet, enum sheet_format format)
{
    if (format == SHEET_CSV)
        write_csv(out, sheet);
    else if (format == SHEET_MARKDOWN)
        write_markdown(out, sheet);
    else
        write_latex(out, sheet);
}
