#!/bin/sh
# Writes the harness's protocol as litmus tests, and fails unless each one's condition is forbidden.
# Usage: prove.sh ORDEAL TRACER FOLDER
set -eu

ordeal=$1 tracer=$2 folder=$3
status=0
rm -rf "$folder/default" "$folder/non-temporal"
mkdir -p "$folder"
"$tracer" "$folder" || status=1
{
    "$ordeal" check "$folder/default" --format json || status=1
    "$ordeal" check "$folder/non-temporal" --model "$(dirname "$0")/non-temporal.cat" \
        --format json || status=1
} >"$folder/checks.jsonl"

# A test with no permitted state would prove anything: it is a deadlock, or a fault of the tracer.
jq -rs --argjson written "$(find "$folder" -name '*.litmus' | wc -l)" '
    def fault:
        if .verdict != "ok" then "undecided: \(.reason)"
        elif .states == [] then "no execution ends"
        elif .prediction != "Never" then "\(.model) permits the bad outcome"
        else null end;
    def isa: .path | split("/")[-2];
    map(select(.type == "check"))
    | [(.[] | select(fault) | "\(.path): \(fault)\n"),
       (select(length != $written or length == 0) | "\(length) of \($written) were checked\n")]
      as $faults
    | if $faults == [] then group_by(isa)[] | "\(.[0] | isa): proved in \(length) tests"
      else $faults | add | halt_error(1) end' "$folder/checks.jsonl" || status=1

[ $status = 0 ] || echo "the harness's protocol is not proved; 'ordeal explain FILE' shows why" >&2
exit $status
