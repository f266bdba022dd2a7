/*
 * The report: one HTML page from an archive. docs/report.md describes it. Whatever takes a model,
 * an ISA or a tool comes from the caller.
 */
#ifndef ORDEAL_PLOTS_PAGE_H
#define ORDEAL_PLOTS_PAGE_H

#include "results/archive.h"

/* What this version of Ordeal makes of a stored test's source. */
struct annex {
    const char *listing, *why_no_listing; /* one is NULL */
    bool is_language;
    enum standing *under_sc;    /* for each of the test's outcomes */
    const char *why_not_judged; /* NULL if all are known */
    const char *model_hash;     /* of the shipped model that has its model's name, or NULL */
};

struct drawing {
    const char *dot;
    const char *svg, *why_no_svg; /* as Graphviz writes it; `draw` sets one of the two */
};

struct page_request {
    const struct archive *archive;
    const struct annex *annexes; /* for each test */
    const char *title;           /* or NULL */
    const char *version;
    void (*draw)(void *context, struct drawing *drawings, size_t count);
    void *context;
};

/* Returns how many tests and characterizations are violations. */
size_t page_write(struct text *out, const struct page_request *request);

#endif
