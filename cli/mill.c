#include "cli/mill.h"

#include "cli/files.h"
#include "cli/jobs.h"
#include "cli/terminal.h"
#include "results/json.h"

#include <inttypes.h>
#include <string.h>

enum {
    BATCH_SIZE = 2048,
    LONGEST_STEM = 200 /* of a file's name */
};

struct product {
    const char *name, *cycle;
    const struct source *source; /* or NULL */
    bool is_kept, is_elsewhere;  /* the latter, in another shard */
    const char *observation;     /* or NULL */
    struct diag fault;
};

static bool names_one_file(const char *output)
{
    const char *dot = output ? strrchr(output, '.') : NULL;
    return dot && strcmp(dot, ".litmus") == 0;
}

bool mill_open(struct mill *mill, const struct options *options, const struct sieve *sieve,
               struct diag *diag)
{
    const char *output = options->output;
    *mill = (struct mill){options, sieve, .progress = progress_start(0)};
    return !output || names_one_file(output) || make_folder(options->arena, output, diag);
}

void mill_fault(struct mill *mill, const struct diag *diag)
{
    progress_clear(&mill->progress);
    mill->code = worse_exit_code(mill->code, print_diag(diag));
}

static void *produce(void *context, size_t index, struct arena *arena)
{
    const struct mill *mill = context;
    const struct order *order = &mill->orders[index];
    struct product *product = arena_alloc(arena, 1, sizeof *product);
    struct naming naming = naming_of(arena, &order->cycle);
    product->name = order->name ? order->name : mill->is_alone ? naming.name : naming.distinct_name;
    product->is_elsewhere = !shard_holds(mill->options->shard, product->name);
    if (product->is_elsewhere)
        return product;
    product->cycle = cycle_string(arena, &naming.cycle);
    product->source = compose(arena, &naming.cycle, product->name, &product->fault);
    product->is_kept = product->source && sieve_keeps(mill->sieve, arena, &naming.cycle,
                                                      product->source, &product->fault);
    if (product->is_kept)
        product->observation =
            sieve_observation(mill->sieve, arena, product->source, &product->fault);
    return product;
}

/* A name may hold anything, and be of any length. */
static const char *path_for(struct arena *arena, const char *output, const char *name)
{
    if (names_one_file(output))
        return output;
    size_t length = strlen(name);
    char *stem = arena_string(arena, name, length < LONGEST_STEM ? length : LONGEST_STEM);
    for (char *at = stem; *at; at++)
        if (*at == '/' || (at == stem && *at == '.'))
            *at = '_';
    return strcmp(stem, name) == 0 ? arena_printf(arena, "%s/%s.litmus", output, stem)
                                   : arena_printf(arena, "%s/%s-%016" PRIx64 ".litmus", output,
                                                  stem, bytes_hash(name, length));
}

static struct text printed_form(const struct mill *mill, struct arena *arena,
                                const struct product *product)
{
    const struct options *options = mill->options;
    struct text out = text_new(arena);
    if (options->format == FORMAT_JSON) {
        json_write_generated(&out, &(struct generated){product->name, product->cycle,
                                                       product->source->text, options->model,
                                                       product->observation});
    } else if (options->wants_list || options->model) {
        text_printf(&out, "%s: %s", product->name, product->cycle);
        if (options->model)
            text_printf(&out, " # %s", product->observation ? product->observation : "undecided");
        text_puts(&out, "\n");
    } else if (!options->output) {
        text_printf(&out, "%s%s", mill->kept ? "\n" : "", product->source->text);
    }
    return out;
}

static bool write_product(struct mill *mill, struct arena *arena, const struct product *product)
{
    const char *output = mill->options->output;
    struct diag fault = {0};
    if (names_one_file(output) && mill->kept > 0)
        diag_in_file(&fault, DIAG_INPUT, output,
                     "this holds only the first test; -o needs a folder");
    else if (output)
        output_save(mill->options, (struct inputs){0}, path_for(arena, output, product->name),
                    product->source->text, &fault);
    if (fault.kind != DIAG_NONE) {
        mill_fault(mill, &fault);
        return false;
    }
    struct text text = printed_form(mill, arena, product);
    if (text.length > 0)
        progress_clear(&mill->progress);
    if (text.length > 0 && !print_results(&text)) {
        mill->code = worse_exit_code(mill->code, EXIT_BAD_INPUT);
        return false;
    }
    mill->allowed += product->observation && strcmp(product->observation, "Never") != 0;
    return ++mill->kept != mill->options->gen.limit;
}

static void refuse(struct mill *mill, const struct order *order, const struct product *product)
{
    struct diag fault = {0};
    if (order->source) {
        diag_at(&fault, DIAG_INPUT, order->source, order->cycle.edges->at, "impossible cycle: %s",
                product->fault.message);
        mill_fault(mill, &fault);
    } else {
        mill->unwritable++;
        diag_set(&mill->refusal, DIAG_INPUT, "%s: %s", product->name, product->fault.message);
    }
}

static bool deliver(void *context, size_t index, struct arena *arena, void *result)
{
    struct mill *mill = context;
    const struct product *product = result;
    if (product->is_elsewhere)
        return true;
    mill->tried++;
    if (!product->source) {
        refuse(mill, &mill->orders[index], product);
        return true;
    }
    if (product->fault.kind != DIAG_NONE) {
        mill->undecided++;
        mill_fault(mill, &product->fault);
    }
    /* A faulty model would be so for every test. */
    mill->has_stopped = product->fault.kind == DIAG_INPUT ||
                        (product->is_kept && !write_product(mill, arena, product));
    return !mill->has_stopped;
}

void mill_flush(struct mill *mill)
{
    struct diag fault = {0};
    struct jobs jobs = {mill->order_count, mill->options->jobs, produce, deliver, mill};
    if (jobs.count > 0 && !mill->has_stopped && !jobs_run(&jobs, &fault)) {
        mill_fault(mill, &fault);
        mill->has_stopped = true;
    }
    arena_release(&mill->arena);
    mill->orders = NULL;
    mill->order_count = 0;
}

bool mill_add(struct mill *mill, struct order order)
{
    if (mill->order_count == BATCH_SIZE) {
        mill_flush(mill);
        progress_count(&mill->progress, mill->tried);
    }
    order.cycle = cycle_copy(&mill->arena, &order.cycle, 0);
    *ARENA_APPEND(&mill->arena, mill->orders, mill->order_count) = order;
    return !mill->has_stopped;
}
