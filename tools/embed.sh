#!/bin/sh
# Prints the C table of shipped files (core/source.h) for the text files given.
set -eu

echo '#include "core/source.h"'
echo 'const struct shipped_file shipped_files[] = {'
for file; do
    printf '{SHIPPED_PREFIX "%s", ""\n' "$file"
    sed 's/[\\"?]/\\&/g; s/^/"/; s/$/\\n"/' "$file"
    echo '},'
done
echo '{0, 0}};'
