#include "tests/unit/unit.h"

void repair_tests(void)
{
}
