/* What counts say about rates. docs/results.md gives the methods. */
#ifndef ORDEAL_RESULTS_STATISTICS_H
#define ORDEAL_RESULTS_STATISTICS_H

#include "core/observed.h"

/* Of something that was seen. Rates are per iteration. */
struct estimate {
    double rate, low, high; /* the last two bound it, with 95% confidence */
    uint64_t batches;       /* that showed it; 0 if the run has no census, and then so are these: */
    double first_seen;      /* seconds into the run */
    double again;           /* seconds more in which it would show again, with 95% probability */
};

/* `id` is of the census. It was seen `count` times, above 0, in `trials`. */
struct estimate estimate_of(const struct observed *observed, uint64_t id, uint64_t count,
                            uint64_t trials);

/* Only its rate and interval. `squares` is as in a census. With no spread, trials are independent.
 */
struct estimate estimate_of_spread(uint64_t count, uint64_t trials, const struct spread *spread,
                                   double squares);

/* With 95% confidence, the highest rate of something that this many trials never showed. */
double unseen_rate_bound(uint64_t trials);

enum {
    LEAST_MEDIAN_SAMPLES = 6 /* for an interval */
};

/* With its 95% interval. */
struct median {
    bool is_known, has_interval;
    double value, low, high;
};

/* It sorts the samples, of which there may be none. The interval assumes no distribution. */
struct median median_of(double *samples, size_t count);

/* The member "interval"; and the members from "rate" to "again". */
void put_interval(struct text *out, double low, double high);
void put_estimate(struct text *out, struct estimate estimate);

/* Such as "35.1% to 37.5%". It lives in the text's arena. */
const char *interval_phrase(const struct text *out, struct estimate estimate);

#endif
