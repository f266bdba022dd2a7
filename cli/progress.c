#include "cli/progress.h"

#include "cli/terminal.h"
#include "core/clock.h"

#include <math.h>
#include <string.h>

enum {
    BAR_WIDTH = 24
};

static const double QUIET_SECONDS = 0.5, LOG_SECONDS = 15;

struct progress progress_start(size_t total)
{
    double now = clock_seconds();
    return (struct progress){total, "tests", now, now, .interactive = is_interactive(stderr)};
}

static void print_time_left(double seconds)
{
    long left = (long)(seconds + 1);
    if (left >= 3600)
        fprintf(stderr, ", %ldh %02ldm left", left / 3600, left / 60 % 60);
    else if (left >= 60)
        fprintf(stderr, ", %ldm %02lds left", left / 60, left % 60);
    else
        fprintf(stderr, ", %lds left", left);
}

static bool is_due(struct progress *progress, double now)
{
    if (progress->interactive ? now - progress->start < QUIET_SECONDS
                              : now - progress->last_shown < LOG_SECONDS)
        return false;
    progress->last_shown = now;
    progress->on_screen = progress->interactive;
    return true;
}

void progress_count(struct progress *progress, size_t done)
{
    if (is_due(progress, clock_seconds()))
        fprintf(stderr, "%s%zu cycles so far%s", progress->interactive ? "\r" : "ordeal: ", done,
                progress->interactive ? "\033[K" : "\n");
}

void progress_show(struct progress *progress, double done)
{
    double now = clock_seconds(), share = done / (double)progress->total;
    if (!is_due(progress, now))
        return;
    if (progress->interactive) {
        char bar[BAR_WIDTH + 1] = "";
        memset(bar, '#', (size_t)(share * BAR_WIDTH));
        fprintf(stderr, "\r[%-*s] ", BAR_WIDTH, bar);
    } else {
        fputs("ordeal: ", stderr);
    }
    if (progress->unit)
        fprintf(stderr, "%zu of %zu %s done", (size_t)done, progress->total, progress->unit);
    else
        fprintf(stderr, "%.0f%% done", floor(100 * share));
    if (share > 0)
        print_time_left(progress->end > 0 ? fmax(progress->end - now, 0)
                                          : (now - progress->start) * (1 - share) / share);
    fputs(progress->interactive ? "\033[K" : "\n", stderr);
}

void progress_clear(struct progress *progress)
{
    if (progress->on_screen)
        fputs("\r\033[K", stderr);
    progress->on_screen = false;
}
