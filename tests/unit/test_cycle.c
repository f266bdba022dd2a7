#include "tests/unit/unit.h"

void cycle_tests(void)
{
}
