#!/bin/sh
# Fails on an #include that the table in docs/architecture.md does not allow.
set -eu

status=0
allow() {
    folder=$1
    if grep -rnE --include='*.[ch]' '^#include "' "$folder" |
        grep -vE "#include \"($(echo "$*" | tr ' ' '|'))/[a-z_]+\.h\"" |
        grep -vE '^arch/.*"arch/[a-z0-9]+/'; then
        echo "$folder/ may include only the headers directly in: $*" >&2
        status=1
    fi
}

allow core
allow arch core
allow generator core arch
allow harness core arch
allow model core arch
allow results core
allow plots core results
allow cli core arch generator harness model results plots
exit $status
