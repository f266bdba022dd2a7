#!/bin/sh
# That ten times the input takes about ten times the CPU time, and at most ten times the memory.
# docs/benchmarks.md has the method. Usage: bench/scale.sh ORDEAL
set -eu

# shellcheck source=bench/lib.sh
. "$(dirname "$0")/lib.sh"

TESTS=25000
MEGABYTES=100
# The larger input misses the caches more often. What grows as a square would give 100.
MOST_TIME=15
MOST_MEMORY=10.5
# The clock counts hundredths, so a short command is repeated for this many seconds.
LEAST_SECONDS=0.5

# sample STEP SIZE: sets $seconds, of the step and its children, and $kilobytes, of the largest.
sample() {
    seconds=0 repeats=0
    while [ "$(verdict "$seconds < $LEAST_SECONDS")" = met ]; do
        "$1" "$2" >log 2>errors || { echo "$1 $2 failed:" && tail -n 5 errors && exit 1; }
        read -r user system kilobytes <usage
        seconds=$(calculate %f "$seconds + $user + $system + 0.001") repeats=$((repeats + 1))
    done
    seconds=$(calculate %f "$seconds / $repeats")
}

# What a step calls, once, for the command that counts.
timed() {
    env time -f '%U %S %M' -o usage "$ordeal" "$@"
}

# measure LABEL STEP: the step is a function, which is given `small` or `large`.
measure() {
    sample "$2" small
    few_seconds=$seconds few_kilobytes=$kilobytes
    sample "$2" large
    slower=$(calculate %.1f "$seconds / $few_seconds")
    larger=$(calculate %.1f "$kilobytes / $few_kilobytes")
    printf '  %-22s %6.2f s %6.2f s x%-5s %5d MB %5d MB x%-5s %s\n' "$1" "$few_seconds" "$seconds" \
        "$slower" $((few_kilobytes / 1000)) $((kilobytes / 1000)) "$larger" \
        "$(verdict "$slower <= $MOST_TIME && $larger <= $MOST_MEMORY")"
}

# A family's later tests are longer, so the small input is every tenth item of the large one.
# The first line of a result file is of the run, and is kept.
every_tenth() {
    awk 'NR % 10 == 1'
}

generate() {
    rm -rf family
    [ "$1" = large ] && limit=$TESTS || limit=$((TESTS / 10))
    timed gen --threads 2 --size 8 --mode free --limit "$limit" -o family
}

check() {
    timed check "@$1.list" --format json
}

# On one CPU, since the time that threads spin for each other depends on the machine's load.
run_briefly() {
    timed run "$@" --iterations 10 --no-control --cpus "$cpu"
}

run() {
    rm -f "$1.run"
    run_briefly "@$1.list" -o "$1.run"
}

# As if the run was killed a hundredth before its end.
resume() {
    head -n $(($(wc -l <"$1.run") * 99 / 100)) "$1.run" >resumed
    run_briefly "@$1.list" -o resumed --resume
}

compare() {
    timed compare "$1.jsonl"
}

report() {
    rm -f page.html
    timed report "$1.jsonl" -o page.html
}

plot_matrix() {
    rm -f matrix.svg
    timed plot "$1.jsonl" --kind matrix --model sc --test '*' -o matrix.svg
}

plot_discovery() {
    timed plot "$1.jsonl" --kind discovery --format csv
}

merge() {
    rm -f merged
    timed merge "$1.odd" "$1.even" -o merged
}

cpu=$(sed -n 's/^Cpus_allowed_list:[^0-9]*\([0-9]*\).*/\1/p' /proc/self/status)
"$ordeal" --version
echo "$((TESTS / 10)) tests and $TESTS: CPU time, peak memory; targets x$MOST_TIME and x$MOST_MEMORY"
measure gen generate
find family -name '*.litmus' | sort >large.list
[ "$(wc -l <large.list)" = $TESTS ] || { echo "The family is too small." && exit 1; }
every_tenth <large.list >small.list
measure check check
measure run run
measure 'run --resume' resume

# Each run has its own seed, so no line is there twice.
cp large.run all.jsonl
while [ "$(wc -c <all.jsonl)" -lt ${MEGABYTES}000000 ]; do
    run_briefly @small.list --format json >>all.jsonl
done
head -c ${MEGABYTES}000000 all.jsonl | sed '$d' >large.jsonl
every_tenth <large.jsonl >small.jsonl
for size in small large; do
    awk 'NR == 1 || NR % 2' $size.jsonl >$size.odd
    awk 'NR == 1 || NR % 2 == 0' $size.jsonl >$size.even
done
echo "Result files of $(calculate %.1f "$(wc -c <small.jsonl) / 1e6") MB and $MEGABYTES MB," \
    "with $(grep -c '"type":"test"' large.jsonl) records"
measure compare compare
measure report report
measure 'plot --kind matrix' plot_matrix
measure 'plot --kind discovery' plot_discovery
measure merge merge
