#include "tests/unit/unit.h"

void portrait_tests(void)
{
}
