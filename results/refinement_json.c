/* The answer of `refines` as a line of JSON. */
#include "results/json_fields.h"
#include "results/races.h"
#include "results/refinement.h"

static void put_names(struct text *out, const char *key, const struct names *names)
{
    put_open(out, key, '[');
    for (size_t i = 0; i < names->count; i++)
        put_string(out, NULL, names->items[i]);
    put_close(out, ']');
}

static void put_version(struct text *out, const char *key, const struct test *test,
                        const struct permitted *permitted, size_t count)
{
    put_open(out, key, '{');
    put_string(out, "name", test->name);
    put_string(out, "path", test->source->path);
    put_count(out, "states", count);
    put_flag(out, "exact", permitted_is_settled(permitted));
    put_names(out, "flags", &(struct names){permitted->flags, permitted->flag_count});
    put_races(out, permitted);
    put_close(out, '}');
}

void refinement_write_json(struct text *out, const struct refinement *it)
{
    static const char *const vacuities[] = {NULL, "before-undefined", "after-never-ends",
                                            "after-filtered-out"};
    put_line_start(out, "refinement");
    put_string(out, "model", it->after->model);
    put_string(out, "verdict", verdict_name(it->verdict));
    put_string(out, "reason",
               it->verdict == VERDICT_UNDECIDED ? diag_string(out->arena, &it->reason) : NULL);
    put_string(out, "vacuous", vacuities[it->vacuity]);
    put_version(out, "before", it->view->before, it->before, it->before_count);
    put_version(out, "after", it->view->after, it->after, it->after_count);
    put_names(out, "compared", &it->view->places);
    put_names(out, "temporaries", &it->view->temporaries);
    put_names(out, "unobserved", &it->view->unobserved);
    put_string(out, "filter", it->view->filter);
    put_names(out, "new_states", &it->new_states);
    put_open(out, "new_races", '[');
    for (size_t i = 0; i < it->new_race_count; i++)
        put_race(out, NULL, &it->new_races[i]);
    put_close(out, ']');
    put_explained(out, "state_witness", it->state_witness);
    put_explained(out, "race_witness", it->race_witness);
    put_line_end(out);
}
