#!/bin/sh
# Fuzzes each target in turn, and fails if any has a finding. Usage: run.sh BUILD SECONDS TARGET...
# BUILD/fuzz/runs/TARGET gets the log, the findings, and a corpus that the next run starts from.
set -eu

ROOT=$(cd "$(dirname "$0")/../.." && pwd)
BUILD=$(cd "$1" && pwd)
seconds=$2
shift 2
# shellcheck source=tests/fuzz/seeds.sh
. "$ROOT/tests/fuzz/seeds.sh"

# One input that takes longer is a hang.
HANG_SECONDS=${FUZZ_HANG_SECONDS:-10}
export UBSAN_OPTIONS="${UBSAN_OPTIONS:-print_stacktrace=1}"

status=0
for target; do
    command -v "seed_$target" >/dev/null || { echo "unknown target '$target'" >&2 && exit 2; }
done
for target; do
    folder=$BUILD/fuzz/runs/$target
    rm -rf "$folder/seeds"
    mkdir -p "$folder/seeds" "$folder/corpus" "$folder/findings"
    (cd "$folder/seeds" && "seed_$target")
    [ ! -d "$ROOT/tests/fuzz/found/$target" ] || cp "$ROOT/tests/fuzz/found/$target"/* "$folder/seeds"
    dictionary "$folder/seeds" >"$folder/dictionary"
    if (
        cd "$folder"
        code=0
        FUZZ_TARGET=$target "$BUILD/fuzz/fuzz-engine" -max_total_time="$seconds" -max_len=8192 \
            -timeout="$HANG_SECONDS" -dict=dictionary -artifact_prefix=findings/ -close_fd_mask=3 \
            -print_final_stats=1 corpus seeds || code=$?
        times
        exit $code
    ) >"$folder/log" 2>&1; then
        awk -v target="$target" '$2 == "DONE" { runs = substr($1, 2); edges = $4 }
            $1 == "Done" { wall = $5 } { split($0, used, /[ms ]+/) }
            END { printf "%s: no finding in %d s (%d s of CPU), %d runs, %d edges covered\n", target,
                wall, 60 * (used[1] + used[3]) + used[2] + used[4], runs, edges }' "$folder/log"
    else
        echo "$target: FAILED; see $folder/log"
        grep -E '^SUMMARY|runtime error|Test unit written' "$folder/log" || true
        status=1
    fi
done
exit $status
