/* What the harness's protocol must ensure, as litmus tests whose conditions are its failures. */
#ifndef ORDEAL_TESTS_PROTOCOL_OBLIGATIONS_H
#define ORDEAL_TESTS_PROTOCOL_OBLIGATIONS_H

#include "tests/protocol/draft.h"
#include "tests/protocol/scenario.h"

/*
 * Each takes the traces of the first and the last worker. If a test cannot be written, it says why
 * on standard error, goes on with the others, and returns false.
 */
bool write_ordering_tests(const struct output *output, const struct scenario *scenario,
                          const struct trace traces[2]);
bool write_folding_tests(const struct output *output, const struct scenario *scenario,
                         const struct trace traces[2]);

/* The folding tests with a CPU for each thread, which show that their conditions are forbidden. */
bool write_unfolded_tests(const struct output *output);

#endif
