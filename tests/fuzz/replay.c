/* Gives standard input to a target, with no fuzzer and any compiler. Usage: fuzz-replay TARGET */
#include "tests/fuzz/fuzz.h"

#include <stdio.h>

int main(int count, char **arguments)
{
    const struct fuzz_target *target = fuzz_find(count == 2 ? arguments[1] : NULL);
    struct arena arena = {0};
    struct text input = text_new(&arena);
    char chunk[BUFSIZ];
    for (size_t size; (size = fread(chunk, 1, sizeof chunk, stdin));)
        text_append(&input, chunk, size);
    fuzz_run(target, input.chars, input.length);
    arena_release(&arena);
    return ferror(stdin) != 0;
}
