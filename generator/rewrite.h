/* Changes the text of a test's program: in place, line for line, or by laying its table out anew.
 */
#ifndef ORDEAL_GENERATOR_REWRITE_H
#define ORDEAL_GENERATOR_REWRITE_H

#include "core/test.h"
#include "core/text.h"

/* What takes an instruction's place: "" for nothing, or several separated by "; ". */
struct edit {
    struct span text;
    unsigned thread;
    const char *becomes;
};

/* In the order of the source. */
struct edits {
    struct edit *items;
    size_t count;
};

/* Lines keep their numbers, unless an instruction becomes several. It has the test's path. */
const struct source *rewrite_in_place(struct arena *arena, const struct test *test,
                                      struct edits edits);

/* One thread's cells, from the top. */
struct column {
    struct span *cells;
    size_t count;
};

/* Adds a cell for each of the instructions, which are separated by "; ". */
void column_add_each(struct arena *arena, struct column *column, const char *instructions);

/* From "P0" to the last ';' of the table. Empty if there is no instruction. */
struct span rewrite_find_table(const struct test *test);

/* Appends an aligned table with a column for each thread, which starts on a line of its own. */
void rewrite_table(struct text *out, const struct column *columns, size_t count);

/* Whether a label stands for a distance, as in ".+8", or for a return address. */
bool label_is_numbered(const struct label *label);

#endif
