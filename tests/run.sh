#!/bin/sh
# Runs the unit tests and every test_* function of tests/cli/*.sh. Usage: tests/run.sh BUILD [NAME]
# With NAME, only the command-line tests whose names contain it.
set -u

ROOT=$(cd "$(dirname "$0")/.." && pwd)
BUILD=$(cd "$1" && pwd)
export ROOT BUILD
only=${2:-}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'exit 130' INT TERM
# Runners for the other ISAs are compiled once for all the tests, and not into the user's cache.
export XDG_CACHE_HOME="$scratch/cache"

# Each test has a fresh shell and an empty folder. The time limit only catches hangs.
run_cli_test() {
    mkdir "$scratch/$2"
    # shellcheck disable=SC2016 # expanded by the inner shell
    (cd "$scratch/$2" && timeout -k 5 600 sh -euc '. "$ROOT/tests/lib.sh"; . "$1"; "$2"' sh "$1" "$2") \
        >"$scratch/$2.log" 2>&1 </dev/null
    case $? in
    0) echo "ok ${2#test_}" ;;
    77) echo "skip ${2#test_}: $(tail -n 1 "$scratch/$2.log")" ;;
    *)
        sed 's/^/    /' "$scratch/$2.log"
        echo "FAIL ${2#test_}"
        ;;
    esac
}

{
    [ -n "$only" ] || timeout 600 "$BUILD/unit-tests" 2>&1 || echo "FAIL the unit tests did not finish"
    for file in "$ROOT"/tests/cli/*.sh; do
        sed -n 's/^\(test_[a-z0-9_]*\)() {$/\1/p' "$file" | grep -e "$only" |
            while read -r name; do run_cli_test "$file" "$name"; done
    done
} | tee "$scratch/results"

count() {
    grep -c "^$1 " "$scratch/results"
}

skipped=
[ "$(count skip)" = 0 ] || skipped=", $(count skip) skipped"
echo "$(count ok) passed, $(count FAIL) failed$skipped"
[ "$(count FAIL)" = 0 ] && [ "$(count ok)" -gt 0 ]
