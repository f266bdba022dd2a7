#!/bin/sh
# Prints a C table of shipped files (core/source.h). Usage: embed.sh TABLE TEXT-FILE...
set -eu

echo '#include "core/source.h"'
echo "const struct shipped_file $1[] = {"
shift
for file; do
    printf '{SHIPPED_PREFIX "%s", ""\n' "$file"
    sed 's/[\\"?]/\\&/g; s/^/"/; s/$/\\n"/' "$file"
    echo '},'
done
echo '{0, 0}};'
