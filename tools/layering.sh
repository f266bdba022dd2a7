#!/bin/sh
# Fails, with file and line, on C code that breaks the layering of docs/architecture.md.
# Usage: tools/layering.sh [TREE]. The rules are in layering.awk.
set -eu

rules=$(cd "$(dirname "$0")" && pwd)/layering.awk
cd "${1:-$(dirname "$0")/..}"

# What make wrote is left out: build/, and any other BUILD, which is known by its `configuration`.
for entry in *; do
    [ "$entry" = build ] || [ -f "$entry/configuration" ] || find "$entry" -name '*.[ch]' ! -type d
done | LC_ALL=C sort | LC_ALL=C awk -f "$rules" >&2
