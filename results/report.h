/* Records as text for a person. */
#ifndef ORDEAL_RESULTS_REPORT_H
#define ORDEAL_RESULTS_REPORT_H

#include "results/json.h"

void report_run_header(struct text *out, const struct run_header *header);

/* A histogram if the test was run, else the states that the model permits. */
void report_record(struct text *out, const struct record *record, bool colour);

/* A line for each instruction that was replaced. */
void report_stand_ins(struct text *out, const char *lead, const struct observed *observed);

/* Why each of the record's forbidden states is so. */
void report_explanations(struct text *out, const struct record *record);

/* For the summary's list: a test that is not "ok" or whose control is not, or a file with no test.
 */
void report_finding(struct text *findings, const struct record *record);
void report_fault(struct text *findings, const struct diag *fault);
void report_earlier_finding(struct text *findings, enum verdict verdict, const char *path,
                            const char *reason);

struct summary {
    const struct totals *totals;
    const char *findings;
    const char *model;
    bool ran;      /* as against only being checked */
    bool emulated; /* some or all of it */
    double seconds;
};

void report_summary(struct text *out, const struct summary *summary, bool colour);

#endif
