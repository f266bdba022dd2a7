#!/bin/sh
# Names each missing dependency and the Debian package that holds it.
# An argument is COMMAND:PACKAGE, or lib/NAME:PACKAGE for a library that pkg-config knows.
set -eu

status=0
for dependency; do
    name=${dependency%:*}
    case $name in
    lib/*) pkg-config --exists "${name#lib/}" 2>/dev/null && continue ;;
    *) command -v "$name" >/dev/null && continue ;;
    esac
    echo "${name#lib/} is missing: install the package ${dependency##*:}" >&2
    status=1
done
exit $status
