#include "tests/unit/unit.h"

void suite_tests(void)
{
}
