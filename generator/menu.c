#include "generator/menu.h"

#include <stdlib.h>
#include <string.h>

#define BLANKS " \t"
#define SEPARATORS ",;:="

static const double MAX_COST = 1e6;

const char *const remedy_kind_names[REMEDY_KIND_COUNT] = {"fence", "dependency", "annotation"};

struct menu menu_of(const struct arch *arch)
{
    struct menu menu = {.strengthener = arch->strengthener};
    for (size_t i = 0; i < menu.strengthener->remedy_count; i++) {
        menu.costs[i] = menu.strengthener->remedies[i].cost;
        menu.is_offered[i] = !menu.strengthener->remedies[i].is_on_request;
        menu.is_estimated[i] = true;
    }
    return menu;
}

static const struct remedy *find_remedy(const struct strengthener *strengthener, struct span name)
{
    for (size_t i = 0; i < strengthener->remedy_count; i++)
        if (span_is_nocase(name, strengthener->remedies[i].name))
            return &strengthener->remedies[i];
    return NULL;
}

const struct remedy *menu_find(const struct menu *menu, const char *name)
{
    return find_remedy(menu->strengthener, span_of(name));
}

static bool is_any_remedy(struct span name)
{
    for (const struct arch *const *arch = arch_all; *arch; arch++)
        if (find_remedy((*arch)->strengthener, name))
            return true;
    return false;
}

/* name = "all" | KIND | REMEDY */
static bool offer(struct menu *menu, struct span name)
{
    static const char *const plurals[] = {"fences", "dependencies", "annotations"};
    unsigned kind = 0;
    while (kind < REMEDY_KIND_COUNT && !span_is_nocase(name, plurals[kind]) &&
           !span_is_nocase(name, remedy_kind_names[kind]))
        kind++;
    bool is_all = span_is_nocase(name, "all");
    for (size_t i = 0; i < menu->strengthener->remedy_count; i++) {
        const struct remedy *remedy = &menu->strengthener->remedies[i];
        menu->is_offered[i] |= is_all || span_is_nocase(name, remedy->name) ||
                               (remedy->kind == kind && !remedy->is_on_request);
    }
    return is_all || kind < REMEDY_KIND_COUNT || is_any_remedy(name);
}

/* names = name { "," name } */
bool menu_restrict(struct menu *menu, const char *names, struct diag *diag)
{
    memset(menu->is_offered, 0, sizeof menu->is_offered);
    do {
        names += strspn(names, BLANKS);
        struct span name = {names, (int)strcspn(names, "," BLANKS)};
        if (!offer(menu, name))
            return diag_set(diag, DIAG_INPUT,
                            "--using: '%.*s' is neither a remedy, such as dmb.sy or addr, nor one "
                            "of fences, dependencies, annotations and all",
                            name.length, name.start);
        names += name.length;
        names += strspn(names, BLANKS);
    } while (*names && (names += *names == ','));
    return true;
}

/* A field may be quoted, as a spreadsheet may do it. */
static struct span read_field(const char **at, const char *ends)
{
    *at += strspn(*at, BLANKS);
    bool is_quoted = **at == '"';
    struct span field = {*at + is_quoted, (int)strcspn(*at + is_quoted, is_quoted ? "\"\n" : ends)};
    *at = field.start + field.length;
    *at += is_quoted && **at == '"';
    *at += strspn(*at, BLANKS);
    return field;
}

static bool ends_line(const char *at)
{
    return strchr("#\n", at[strspn(at, BLANKS SEPARATORS)]);
}

static bool read_cost(const struct source *source, const char **at, double *cost, struct diag *diag)
{
    struct span field = read_field(at, BLANKS SEPARATORS "#\n");
    char *end;
    *cost = strtod(field.start, &end);
    if (!field.length || end != field.start + field.length || !(*cost >= 0 && *cost <= MAX_COST))
        return diag_at(diag, DIAG_INPUT, source, field.start,
                       "expected a cost: a number from 0 to %.0f, such as 20 or 1.5", MAX_COST);
    return ends_line(*at) ||
           diag_at(diag, DIAG_INPUT, source, *at,
                   "expected the end of the line: a cost is one number, written as 1500 or 1.5, "
                   "with no unit");
}

/* line = [ NAME [ SEPARATOR ] NUMBER ] [ "#" comment ] */
static bool read_line(struct menu *menu, const struct source *source, const char *at, size_t *count,
                      struct diag *diag)
{
    struct span name = read_field(&at, BLANKS SEPARATORS "#\n");
    at += *at && strchr(SEPARATORS, *at);
    const char *ahead = at;
    if (!*count && span_is_nocase(read_field(&ahead, BLANKS SEPARATORS "#\n"), "cost"))
        return true;
    double cost;
    if (!is_any_remedy(name))
        return diag_at(diag, DIAG_INPUT, source, name.start,
                       "'%.*s' is no remedy: expected a name such as mfence, dmb.sy or addr, and "
                       "then its cost",
                       name.length, name.start);
    if (!read_cost(source, &at, &cost, diag))
        return false;
    ++*count;
    const struct remedy *remedy = find_remedy(menu->strengthener, name);
    if (!remedy)
        return true;
    size_t index = menu_index(menu, remedy);
    if (!menu->is_estimated[index])
        return diag_at(diag, DIAG_INPUT, source, name.start, "%s has a cost already", remedy->name);
    menu->costs[index] = cost;
    menu->is_estimated[index] = false;
    return true;
}

bool menu_read_costs(struct menu *menu, const struct source *source, struct diag *diag)
{
    size_t count = 0;
    for (const char *at = source->text; *at; at += *at == '\n') {
        if (!ends_line(at) && !read_line(menu, source, at, &count, diag))
            return false;
        at += strcspn(at, "\n");
    }
    return count || diag_in_file(diag, DIAG_INPUT, source->path,
                                 "no costs: expected lines such as 'mfence 30'");
}
