#include "cli/running.h"

#include "cli/terminal.h"
#include "core/clock.h"
#include "results/report.h"

#include <math.h>
#include <sys/random.h>

enum {
    DEFAULT_ITERATIONS = 1000000
};

static const double DEFAULT_SECONDS = 2, LEAST_SECONDS = 0.001;

void running_complete(struct options *options)
{
    if (!options_have_limit(options)) {
        options->settings.iterations = DEFAULT_ITERATIONS;
        options->settings.seconds = DEFAULT_SECONDS;
    }
    if (!options->has_seed) {
        uint32_t seed = (uint32_t)time(NULL);
        (void)!getrandom(&seed, sizeof seed, GRND_NONBLOCK); /* any seed will do; it is recorded */
        options->settings.seed = seed;
    }
}

bool running_open(struct topology *topology, struct arena *arena, const struct options *options,
                  struct diag *diag)
{
    bool opened = topology_open(topology, arena, options->cpus, diag);
    if (options->is_emulated && !topology->machine.emulator)
        topology->machine.emulator = "unnamed";
    return opened;
}

void running_announce(struct suite *suite, const struct machine *machine,
                      struct tool_versions tools)
{
    const struct options *options = suite->options;
    struct run_header header = {ORDEAL_VERSION, machine, tools, &options->settings,
                                options->budget};
    struct arena arena = {0};
    struct text json = text_new(&arena), other = text_new(&arena);
    json_write_run(&json, &header);
    if (options->format == FORMAT_TEXT)
        report_run_header(&other, &header);
    else if (options->format == FORMAT_LITMUS7 && machine->emulator)
        fputs("ordeal: this machine is emulated; these are not a CPU's results\n", stderr);
    suite_write(suite, &json, &other);
    suite->emulated |= machine->emulator != NULL;
    arena_release(&arena);
}

/* Each test gets an even share of what is left. Every test runs, if briefly. */
double running_share(const struct suite *suite, size_t count)
{
    double budget = suite->options->budget;
    double left = budget - (clock_seconds() - suite->progress.start);
    return budget > 0
               ? (double)count * fmax(left / (double)(suite->count - suite->done), LEAST_SECONDS)
               : 0;
}

struct watcher {
    struct suite *suite;
    struct run_settings settings;
    double start;
    void (*on_progress)(struct suite *suite, double share);
};

static void watch(void *context, uint64_t iterations)
{
    const struct watcher *watcher = context;
    const struct run_settings *settings = &watcher->settings;
    double by_count = settings->iterations ? (double)iterations / (double)settings->iterations : 0;
    double by_time =
        settings->seconds > 0 ? (clock_seconds() - watcher->start) / settings->seconds : 0;
    watcher->on_progress(watcher->suite, fmin(fmax(by_count, by_time), 0.999));
}

const struct observed *running_observe(struct suite *suite, struct arena *arena,
                                       const struct topology *topology, const struct test *test,
                                       const struct thread_variants *code,
                                       void (*on_progress)(struct suite *suite, double share))
{
    struct watcher watcher = {suite, suite->options->settings, clock_seconds(), on_progress};
    double share = running_share(suite, 1), *seconds = &watcher.settings.seconds;
    if (share > 0)
        *seconds = *seconds > 0 ? fmin(*seconds, share) : share;
    return harness_run(arena,
                       &(struct job){test, code, topology, watcher.settings,
                                     suite->options->timeout, &interrupted, watch, &watcher});
}

void running_show(struct suite *suite, double share)
{
    progress_show(&suite->progress, (double)suite->done + share);
}
