#include "cli/benching.h"

#include "cli/terminal.h"
#include "harness/stopwatch.h"
#include "results/costs.h"

static const double DEFAULT_SECONDS = 0.05;

void benching_complete(struct options *options)
{
    options->settings.stress = options->settings.noise = 0;
    options->settings.skips_control = true;
    if (!options_have_limit(options))
        options->settings.seconds = DEFAULT_SECONDS;
}

bool benching_open(struct rig *rig, struct arena *arena, const struct options *options,
                   struct diag *diag)
{
    const struct placement_request *request = &options->settings.placement;
    if (request->is_all || request->is_pairs || (request->labels & (request->labels - 1)))
        return diag_set(diag, DIAG_INPUT,
                        "`bench` takes one placement, of smt, cache, core, numa and package; "
                        "latency is measured for all pairs anyway");
    return running_open(rig, arena, options, diag);
}

struct watcher {
    struct suite *suite;
    void (*on_progress)(struct suite *suite, double share);
};

static void watch(void *context, double share)
{
    const struct watcher *watcher = context;
    watcher->on_progress(watcher->suite, share);
}

void benching_measure(struct suite *suite, const struct rig *rig,
                      const struct thread_variants *const *code, struct cost_sheet *sheet,
                      void (*on_progress)(struct suite *suite, double share))
{
    const struct options *options = suite->options;
    struct timing timing = {
        .code = code,
        .topology = &rig->topology,
        .counters = rig->counters,
        .placement = options->settings.placement,
        .seconds = options->settings.seconds,
        .budget = running_share(suite, 1),
        .patience = options->timeout,
        .interrupted = &interrupted,
        .on_progress = watch,
        .context = &(struct watcher){suite, on_progress},
    };
    stopwatch_run(suite->arena, &timing, sheet);
}

enum exit_code benching_report(struct suite *suite, const struct cost_sheet *sheet,
                               const struct machine *machine)
{
    struct text json = text_new(suite->arena), text = text_new(suite->arena);
    struct diag fault = {0}, closing = {0};
    costs_write_json(&json, sheet, machine);
    if (suite->options->format == FORMAT_TEXT)
        costs_write_text(&text, sheet);
    if (!suite->stopped)
        suite_write(suite, &json, &text);
    if (sheet->was_interrupted)
        diag_set(&fault, DIAG_UNDECIDED, "interrupted; the repeats that were done are kept");
    for (size_t i = 0; i < sheet->gauge_count; i++)
        if (sheet->gauges[i].has_failed)
            diag_set(&fault, DIAG_UNDECIDED, "not all was measured: %s",
                     sheet->gauges[i].unmeasured);
    if (fault.kind != DIAG_NONE)
        suite->code = worse_exit_code(suite->code, print_diag(&fault));
    return result_file_close(&suite->file, &closing)
               ? suite->code
               : worse_exit_code(suite->code, print_diag(&closing));
}
