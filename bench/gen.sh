#!/bin/sh
# A family of 100,000 tests, generated and checked, against diy7 and herd7.
# docs/benchmarks.md has the method. Usage: bench/gen.sh ORDEAL
set -eu

# shellcheck source=bench/lib.sh
. "$(dirname "$0")/lib.sh"

# measure LABEL COMMAND...: sets $took, and leaves the output in the file `log`.
measure() {
    label=$1
    shift
    env time -f '%e %M' -o usage "$@" >log 2>errors
    read -r took kilobytes <usage
    printf '  %-28s %6.2f s %7.1f MB\n' "$label" "$took" "$(calculate %f "$kilobytes / 1000")"
}

tests_in() {
    find "$1" -name '*.litmus' | wc -l
}

echo "The default AArch64 family"
measure 'the first 10,000, checked' "$ordeal" gen --arch aarch64 --size 6 --model armv8 --limit 10k
measure 'all, checked' "$ordeal" gen --arch aarch64 --size 6 --model armv8
echo "  $(wc -l <log) tests; target 60 s for 100,000: $(verdict "$took <= 60")"
measure 'all, written to files' "$ordeal" gen --arch aarch64 --size 6 -o family
measure 'check of those files' "$ordeal" check family --format herd
rm -r family

if ! command -v diy7 >/dev/null; then
    echo "diy7 is not on PATH: no comparison."
    exit
fi

EDGES='Pod**,DMB.SYd**,DMB.LDd**,DMB.STd**,DpAddrdR,DpAddrdW,DpDatadW,Rfe,Fre,Wse'
echo "Critical cycles of $EDGES, to files and then to verdicts"
measure 'ordeal gen' "$ordeal" gen --arch aarch64 --edges "$EDGES" --mode critical --size 6 -o ours
ours=$took
measure 'ordeal check' "$ordeal" check ours --jobs 1 --format herd
ours="$ours + $took" forbidden=$(grep -c '^Observation .* Never' log)
mkdir theirs
measure diy7 diy7 -arch AArch64 -safe "$EDGES" -mode critical -size 6 -nprocs 4 -num false -o theirs </dev/null
theirs=$took
measure herd7 sh -c "find theirs -name '*.litmus' | xargs -n 100 herd7"
echo "  ordeal: $(tests_in ours) tests, $forbidden forbidden"
echo "  theirs: $(tests_in theirs) tests, $(grep -c '^Observation .* Never' log) forbidden"
echo "  $(calculate %.0f "($theirs + $took) / ($ours)") times as fast"
