#!/bin/sh
# How long a report of many tests takes to write, and to open in Chromium.
# docs/benchmarks.md has the method. Usage: bench/report.sh ORDEAL
set -eu

# shellcheck source=tests/report/browser.sh
. "$(dirname "$0")/../tests/report/browser.sh"
# shellcheck source=bench/lib.sh
. "$(dirname "$0")/lib.sh"

if ! command -v chromium >/dev/null; then
    echo "chromium is not on PATH: no report is timed."
    exit
fi

# It runs after the page's own script, and leaves the times in the title. Reading a height lays out.
# shellcheck disable=SC2016 # JavaScript's
STOPWATCH='<script>addEventListener("load", () => {
    const laid = () => document.body.offsetHeight && performance.now();
    const opened = laid();
    document.querySelector(".row button").click();
    document.title = `timed ${opened} ${laid() - opened}`;
});</script>'

# measure FILE: sets $opening, in seconds.
measure() {
    start=$(now)
    "$ordeal" report "$1" -o page.html
    writing=$(calculate %.1f "$(now) - $start")
    echo "$STOPWATCH" | cat page.html - >timed.html
    for _ in 1 2 3 4 5; do
        browse timed.html | sed -n 's/^<title>timed \(.*\)<.*/\1/p'
    done >timings
    [ "$(wc -l <timings)" = 5 ] || { echo "The page did not open." && exit 1; }
    opening=$(calculate %.2f "$(cut -d ' ' -f 1 timings | median) / 1000")
    printf '  %6s tests: %5.1f MB, written in %s s; opens in %s s, and its first row in %.0f ms\n' \
        "$(grep -c '"type":"test"' "$1")" "$(calculate %f "$(wc -c <page.html) / 1e6")" "$writing" \
        "$opening" "$(cut -d ' ' -f 2 timings | median)"
}

echo "Reports of generated tests, 200 iterations each"
"$ordeal" gen --size 8 --limit 2500 -o family 2>log
"$ordeal" run family --iterations 200 -o some.jsonl >log 2>&1
measure some.jsonl
echo "  target 2 s for 2,500: $(verdict "$opening <= 2")"
jq -c 'if .type == "test" then .name += ".\(range(10))" else . end' some.jsonl >many.jsonl
measure many.jsonl
