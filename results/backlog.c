#include "results/backlog.h"

#include <stdlib.h>
#include <string.h>

/*
 * Dues look for a record in this order. Where a test has several, a violation must not hide behind
 * the others. Paths only break ties between copies of one text, so that a run can be resumed from
 * another folder.
 */
enum pass {
    PASS_VIOLATION_AT_PATH,
    PASS_VIOLATION,
    PASS_AT_PATH,
    PASS_ANY,
    PASS_COUNT
};

/* Lists of records, newest first. A key's count is its list's first link, plus one. */
struct shelf {
    struct arena arena;
    struct outcomes keys;
    struct link {
        struct kept *kept;
        uint64_t next;
    } * links;
    size_t link_count;
};

struct backlog backlog_new(struct arena *arena, struct arena *for_errors)
{
    return (struct backlog){arena, .errors = outcomes_new(for_errors, 1), .last_run = {"", 0}};
}

void backlog_take(struct backlog *backlog, const struct reel *reel)
{
    struct span line = reel->line;
    backlog->last_run = reel->run;
    if (skim_is(line, "type", "error"))
        outcomes_add(&backlog->errors, &(uint64_t){span_hash(line)}, 0);
    if (!skim_is(line, "type", "test"))
        return;
    bool is_violation = skim_is(line, "verdict", "violation");
    if (is_violation || !skim_flag(line, "interrupted"))
        *ARENA_APPEND(backlog->arena, backlog->records, backlog->count) =
            (struct kept){line, reel->run, .is_violation = is_violation};
}

bool backlog_has_error(const struct backlog *backlog, struct span line)
{
    return outcomes_find(&backlog->errors, &(uint64_t){span_hash(line)}) != OUTCOME_ABSENT;
}

/* As it would be read back from a file. */
static uint64_t hash_of(const char *string)
{
    struct arena scratch = {0};
    const char *stored = source_utf8(&scratch, or_empty(string));
    uint64_t hash = bytes_hash(stored, strlen(stored));
    arena_release(&scratch);
    return hash;
}

static uint64_t *list_for(struct shelf *shelf, const struct due *due, enum pass pass)
{
    bool has_path = pass == PASS_VIOLATION_AT_PATH || pass == PASS_AT_PATH;
    uint64_t parts[] = {due->hash,
                        due->model_hash,
                        hash_of(due->arch),
                        hash_of(due->compiler),
                        has_path ? hash_of(due->path) : 0,
                        pass};
    uint64_t key = bytes_hash((const char *)parts, sizeof parts);
    size_t index = outcomes_add(&shelf->keys, &key, 0);
    return &shelf->keys.counts[index];
}

static void shelve(struct shelf *shelf, struct kept *kept, const struct due *as)
{
    for (enum pass pass = kept->is_violation ? 0 : PASS_AT_PATH; pass < PASS_COUNT; pass++) {
        uint64_t *first = list_for(shelf, as, pass);
        *ARENA_APPEND(&shelf->arena, shelf->links, shelf->link_count) = (struct link){kept, *first};
        *first = shelf->link_count;
    }
}

static uint64_t hash_in(struct span line, const char *key)
{
    struct span value = skim_member(line, key);
    return value.length > 0 && value.start[0] == '"' ? strtoull(value.start + 1, NULL, 16) : 0;
}

/* An emulator's record never stands for a CPU's. The default compiler's goes by two names. */
static void shelve_if_alike(struct shelf *shelf, struct kept *kept, const struct whereabouts *where)
{
    struct arena scratch = {0};
    struct span settings = skim_member(kept->run, "settings");
    struct span machine = skim_member(kept->run, "machine");
    struct due as = {skim_string(&scratch, kept->line, "path"),
                     skim_string(&scratch, machine, "arch"), hash_in(kept->line, "hash"),
                     hash_in(kept->line, "model_hash"),
                     .compiler = skim_string(&scratch, kept->line, "compiler")};
    bool is_alike = hash_of(skim_string(&scratch, settings, "host")) == hash_of(where->host) &&
                    hash_of(skim_string(&scratch, settings, "runner")) == hash_of(where->runner) &&
                    !(where->hardware && skim_is(machine, "arch", where->hardware) &&
                      skim_flag(machine, "emulated"));
    if (is_alike)
        shelve(shelf, kept, &as);
    if (is_alike && as.compiler && !skim_member(settings, "compiler").length) {
        as.compiler = NULL;
        shelve(shelf, kept, &as);
    }
    arena_release(&scratch);
}

static const struct kept *take(struct shelf *shelf, const struct due *due, enum pass pass)
{
    for (uint64_t *first = list_for(shelf, due, pass); *first;) {
        const struct link *link = &shelf->links[*first - 1];
        *first = link->next;
        if (!link->kept->is_taken) {
            link->kept->is_taken = true;
            return link->kept;
        }
    }
    return NULL;
}

size_t backlog_match(struct backlog *backlog, const struct whereabouts *where, struct due *dues,
                     size_t count)
{
    struct shelf shelf = {0};
    struct outcomes spare = outcomes_new(&shelf.arena, 1);
    shelf.keys = outcomes_new(&shelf.arena, 1);
    for (size_t i = 0; i < backlog->count; i++)
        shelve_if_alike(&shelf, &backlog->records[i], where);
    for (enum pass pass = 0; pass < PASS_COUNT; pass++)
        for (struct due *due = dues; due < dues + count; due++)
            if (due->arch && !due->found)
                due->found = take(&shelf, due, pass);
    for (size_t i = 0; i < backlog->count; i++)
        if (!backlog->records[i].is_taken)
            outcomes_add(&spare, &(uint64_t){hash_in(backlog->records[i].line, "hash")}, 0);
    size_t done = 0;
    for (const struct due *due = dues; due < dues + count; due++) {
        done += due->found != NULL;
        backlog->unlike +=
            due->arch && !due->found && outcomes_find(&spare, &due->hash) != OUTCOME_ABSENT;
    }
    arena_release(&shelf.arena);
    return done;
}
