#!/bin/sh
# Rewrites the table of the papers' C tests against the language models, between a page's two
# markers. Usage: models-table.sh ORDEAL PAGE
set -eu

MODELS=rc11,cpp11,cpp20,n2480,pthreads,prism,ibm,java96,java,es2017,es2020
BEGIN='<!-- begin: written by make table -->'
END='<!-- end: written by make table -->'

[ "$(grep -xF -e "$BEGIN" -e "$END" "$2" | tr -d '\n')" = "$BEGIN$END" ] || {
    echo "$2 needs the line $BEGIN, and below it $END" >&2
    exit 1
}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# The time-out is long so that the table never depends on the machine.
"$1" check ordeal:papers --model $MODELS --format json --timeout 5m \
    >"$scratch/answers" 2>"$scratch/errors" || [ $? = 3 ] || {
    cat "$scratch/errors" >&2
    exit 1
}

# The halves of transformations are left out, and a paper's tests with equal answers share a row.
jq -rs --arg models $MODELS '
    def row: "| " + join(" | ") + " |";
    def entry:
        if .verdict != "ok" then "?"
        elif .undefined then "U"
        elif .condition == "forall (true)" then (if .races == [] then "-" else "!" end)
        else .prediction[:1] + (if .races == [] then "" else "!" end) end;
    ($models | split(",")) as $models |
    (["paper", "tests"] + $models | row, (map("---") | row | gsub(" "; ""))),
    (map(select(.path | test("\\.(before|after)\\.litmus$") | not)) | group_by(.path) |
        map((.[0].path | capture("papers/(?<paper>[^/]*)/(?<name>.*)\\.litmus$")) +
            {entries: map(entry)}) |
        group_by([.paper, .entries]) | sort_by(.[0] | [.paper, .name])[] |
        [.[0].paper, (map("`\(.name)`") | join(" "))] + .[0].entries | row)' \
    "$scratch/answers" >"$scratch/table"

awk -v begin="$BEGIN" -v end="$END" -v table="$scratch/table" '
    $0 == end { inside = 0 }
    !inside { print }
    $0 == begin { inside = 1; print ""; while ((getline line <table) > 0) print line; print "" }
' "$2" >"$scratch/page"
cat "$scratch/page" >"$2"
