#include "generator/rewrite.h"

#include <ctype.h>
#include <string.h>

/* Past the ';' that ends the row. One that follows a prefix does not. */
static const char *end_of_row(const struct test *test, const char *at)
{
    struct diag diag = {0};
    struct scanner scan = scan_start(test->source, &diag);
    scan.at = at;
    scan.name_marks = "_.";
    while (!scan_done(&scan) && !scan_accept(&scan, ";")) {
        struct span word = scan_name(&scan);
        if (!word.length)
            scan.at++;
        else if (test->dialect->is_prefix && test->dialect->is_prefix(word))
            scan_accept(&scan, ";");
    }
    return scan.at;
}

/* The instruction with this number among those that an edit puts in; empty if there are fewer. */
static struct span part_of(const struct edit *edit, unsigned number)
{
    const char *at = edit->becomes;
    for (; number > 0; number--) {
        at += strcspn(at, ";");
        at += strspn(at, "; ");
    }
    return (struct span){at, (int)strcspn(at, ";")};
}

/* A row of the edits' parts with this number, in the columns of the line that has the first. */
static bool add_row(struct text *out, const struct test *test, struct edits row, unsigned number)
{
    struct span cells[MAX_THREADS] = {0};
    bool is_needed = false;
    for (const struct edit *edit = row.items; edit < row.items + row.count; edit++) {
        cells[edit->thread] = part_of(edit, number);
        is_needed |= cells[edit->thread].length > 0;
    }
    const char *column = row.items[0].text.start;
    while (is_needed && column > test->source->text && column[-1] != '\n')
        column--;
    for (size_t t = 0; is_needed && t < test->thread_count; t++) {
        bool is_last = t + 1 == test->thread_count;
        int width = (int)strcspn(column, "|\n");
        column += width + (column[width] == '|');
        text_printf(out, "%s %-*.*s%c", t ? "" : "\n", width > 2 ? width - 1 - is_last : 0,
                    cells[t].length, cells[t].length ? cells[t].start : "", is_last ? ';' : '|');
    }
    return is_needed;
}

/* Copies from `from` to `end`, the end of the row, and adds the rows that its edits need. */
static void rewrite_row(struct text *out, const struct test *test, struct edits row,
                        const char *from, const char *end)
{
    for (const struct edit *edit = row.items; edit < row.items + row.count; edit++) {
        struct span first = part_of(edit, 0);
        text_append(out, from, (size_t)(edit->text.start - from));
        text_printf(out, "%-*.*s", edit->text.length, first.length, first.start);
        from = edit->text.start + edit->text.length;
        for (int over = first.length - edit->text.length; over > 0 && *from == ' '; over--)
            from++;
    }
    text_append(out, from, (size_t)(end - from));
    for (unsigned number = 1; add_row(out, test, row, number); number++)
        continue;
}

const struct source *rewrite_in_place(struct arena *arena, const struct test *test,
                                      struct edits edits)
{
    struct text out = text_new(arena);
    const char *from = test->source->text;
    for (size_t i = 0; i < edits.count;) {
        struct edits row = {&edits.items[i], 0};
        const char *end = end_of_row(test, row.items->text.start);
        for (; i < edits.count && edits.items[i].text.start < end; i++)
            row.count++;
        rewrite_row(&out, test, row, from, end);
        from = end;
    }
    text_puts(&out, from);
    const char *path = arena_string(arena, test->source->path, strlen(test->source->path));
    return arena_copy(arena, &(struct source){path, out.chars, out.length}, 1,
                      sizeof(struct source));
}

void column_add_each(struct arena *arena, struct column *column, const char *instructions)
{
    struct edit edit = {.becomes = instructions};
    for (unsigned number = 0; part_of(&edit, number).length; number++)
        *ARENA_APPEND(arena, column->cells, column->count) = part_of(&edit, number);
}

bool label_is_numbered(const struct label *label)
{
    return label->name[0] && !label->name[strspn(label->name, "0123456789")];
}

/* Whether the threads' names start here, with nothing but empty cells from there to `first`. */
static bool is_heading(const struct test *test, const char *at, const char *first)
{
    struct scanner scan = scan_start(test->source, &(struct diag){0});
    scan.at = at;
    for (size_t t = 0; t < test->thread_count; t++) {
        uint64_t number;
        if ((!scan_name(&scan).length && !scan_number(&scan, &number)) ||
            !scan_accept(&scan, t + 1 < test->thread_count ? "|" : ";"))
            return false;
    }
    while (scan_accept(&scan, "|") || scan_accept(&scan, ";"))
        continue;
    return scan_here(&scan) == first;
}

static void widen(const char **first, const char **last, const char *at)
{
    *first = *first && *first < at ? *first : at;
    *last = *last && *last > at ? *last : at;
}

struct span rewrite_find_table(const struct test *test)
{
    const char *first = NULL, *last = NULL, *start = test->source->text;
    for (const struct thread *it = test->threads; it < test->threads + test->thread_count; it++) {
        for (size_t i = 0; i < it->instruction_count; i++)
            widen(&first, &last, it->instructions[i].text.start);
        for (size_t i = 0; i < it->label_count; i++)
            if (it->labels[i].defined_at && !label_is_numbered(&it->labels[i]))
                widen(&first, &last, it->labels[i].defined_at);
    }
    if (!first)
        return (struct span){0};
    while (start < first && !(strchr("Pp0", *start) && is_heading(test, start, first)))
        start++;
    struct scanner scan = scan_start(test->source, &(struct diag){0});
    const char *end = scan.at = end_of_row(test, last);
    while (scan_accept(&scan, "|") || scan_accept(&scan, ";"))
        end = scan.at;
    return (struct span){start, (int)(end - start)};
}

static struct span cell_at(struct arena *arena, const struct column *columns, size_t thread,
                           size_t row)
{
    if (row > columns[thread].count)
        return (struct span){"", 0};
    if (row > 0)
        return columns[thread].cells[row - 1];
    const char *name = arena_printf(arena, "P%zu", thread);
    return span_of(name);
}

void rewrite_table(struct text *out, const struct column *columns, size_t count)
{
    int widths[MAX_THREADS] = {0};
    size_t rows = 0;
    for (size_t t = 0; t < count; t++) {
        rows = columns[t].count > rows ? columns[t].count : rows;
        for (size_t row = 0; row <= columns[t].count; row++) {
            int length = cell_at(out->arena, columns, t, row).length;
            widths[t] = length > widths[t] ? length : widths[t];
        }
    }
    while (out->length && isspace((unsigned char)out->chars[out->length - 1]))
        out->length--;
    for (size_t row = 0; row <= rows; row++) {
        for (size_t t = 0; t < count; t++) {
            struct span cell = cell_at(out->arena, columns, t, row);
            text_printf(out, "%s %-*.*s %c", t ? "" : "\n", widths[t], cell.length, cell.start,
                        t + 1 < count ? '|' : ';');
        }
    }
}
