/* Whether a model has anything to say of all of a test's instructions and variants. */
#ifndef ORDEAL_MODEL_COVERAGE_H
#define ORDEAL_MODEL_COVERAGE_H

#include "model/survey.h"

/* If not, the survey is given up, with the reason. */
bool model_covers_test(struct survey *survey);

#endif
