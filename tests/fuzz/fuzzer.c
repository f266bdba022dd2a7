/* libFuzzer's entry points. The environment's FUZZ_TARGET picks the target. */
#include "tests/fuzz/fuzz.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const struct fuzz_target *target;
    if (!target)
        target = fuzz_find(getenv("FUZZ_TARGET"));
    fuzz_run(target, size ? (const char *)bytes : "", size);
    return 0;
}
