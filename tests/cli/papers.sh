# shellcheck shell=sh
# What the papers state of the suite `papers`, and the rules of each language model.
# docs/suites.md has the format of the expected lines.

# expectations FILE...: each line as JSON, with `kind` "unparsable" if it has neither form.
expectations() {
    for file; do
        jq -Rnc --arg file "${file#"$ROOT"/}" '
            def names: "\\s+(?<path>\\S+)\\s+(?<model>\\S+)\\s+";
            def source: "\\s+\".+\"\\s*$";
            [inputs] | to_entries[] | {where: "\($file):\(.key + 1)", line: .value} |
            select(.line | test("^\\s*(#|$)") | not) |
            . + (.line | capture("^(?<kind>check)" + names + "(?!-\\s+-)" +
                    "(?<verdict>Never|Sometimes|Always|Undefined|undecided|-)\\s+(?<race>racy|race-free|-)" + source)
                // capture("^(?<kind>refines)" + names + "(?<verdict>accepts|rejects)" + source)
                // {kind: "unparsable"})' "$file"
    done
}

# answers FOLDER: one process for each model's checks, and one for each transformation.
answers() {
    jq -rs '(map(select(.kind == "check")) | group_by(.model)[] |
                "check --model \(.[0].model) \(map(.path + ".litmus") | unique | join(" "))"),
            (map(select(.kind == "refines")) | unique_by([.model, .path])[] |
                "refines --model \(.model) \(.path).before.litmus \(.path).after.litmus")' expected |
        while read -r command; do
            # shellcheck disable=SC2086 # a list of words
            (set -f && cd "$1" && "$ORDEAL" $command --format json --timeout 5m) || [ $? -le 3 ] ||
                echo '{"type": "crash"}'
        done
}

# faults FOLDER FILE...: a line for each expectation that fails, and each test that has none.
faults() {
    folder=$1
    shift
    expectations "$@" >expected
    answers "$folder" >answered 2>err
    (cd "$folder" && find . -name '*.litmus') | sed 's|^\./||' | sort >files
    jq -rn --slurpfile expected expected --slurpfile answered answered --rawfile files files '
        def files: if .kind == "refines" then .path + (".before", ".after") else .path end + ".litmus";
        def answer_to($it): first(($answered[] |
            select(.model == $it.model and (.path // .before.path) == first($it | files) and
                (.type == "check") == ($it.kind == "check"))), {reason: "no answer"});
        def said:
            if .type == "refinement" and .verdict != "undecided" then
                [if .verdict == "ok" then "accepts" else "rejects" end]
            elif .verdict == "ok" then
                [if .undefined then "Undefined" else .prediction end, if .races == [] then "race-free" else "racy" end]
            elif .verdict == "undecided" then ["undecided", .reason]
            else ["no answer", .reason] end;
        def meets($it): . as $said |
            [$it.verdict, $it.race | values | select(. != "-")] - $said == [];
        ($expected[] | . as $it |
            if .kind == "unparsable" then "\(.where): unparsable: \(.line)"
            else answer_to($it) | said | select(meets($it) | not) |
                "\($it.where): \($it.line): got \(join(" "))" end),
        ($answered[] | select(.type == "crash") | "ordeal crashed"),
        (($files | split("\n")) - [""] - [$expected[] | select(.path) | files] | .[] |
            "\(.) is in no expected line")'
}

agrees() {
    faults "$@" >found
    [ ! -s found ] || fail "$(cat found)"
}

test_papers_verdicts_are_those_that_the_papers_state() {
    agrees "$ROOT/litmus/papers" "$ROOT"/tests/data/papers/*.txt
}

test_papers_models_keep_each_of_their_rules() {
    for family in "$ROOT"/tests/data/languages/*/; do
        agrees "$family" "$family/verdicts.txt"
    done
}

test_papers_driver_finds_each_kind_of_fault() {
    mkdir suite
    basic=$ROOT/litmus/x86_64/basic
    cp "$basic/SB.litmus" "$basic/MP.litmus" suite
    cp "$basic/SB+mfences.litmus" suite/T.before.litmus
    cp "$basic/SB.litmus" suite/T.after.litmus
    cat >lines <<'END'
# Those that say "right" are.
check    SB    tso   Sometimes  race-free  "right"
refines  T     tso   rejects               "right"
refines  T     sc    accepts               "right"
check    SB    sc    Sometimes  -          "verdict"
check    SB    tso   -          racy       "race"
check    SB    tso   -          -          "no claim"
check    SB    tso   Sometimes  -
check    LB    tso   Never      -          "no file"
check    SB    none  Never      -          "no model"
refines  T     tso   accepts               "ruling"
END
    faults suite lines >out
    [ "$(cut -d ' ' -f 1 out | tr -d '\n')" = \
        lines:5:lines:6:lines:7:lines:8:lines:9:lines:10:lines:11:MP.litmus ] || fail "other faults"
}

test_papers_are_found_by_name() {
    ordeal 0 check papers --model sc --format json --timeout 5m
    jq -r '.path | ltrimstr("ordeal:")' out | sort >shipped
    (cd "$ROOT" && find litmus/papers -name '*.litmus') | sort | diff - shipped >out ||
        fail "the suite is not what litmus/papers holds"
    ordeal 0 check papers/cox/MP+plain --format json
    holds out 'length == 1 and .[0].model == "cpp20"'
    ordeal 0 check papers/cox/ --format json
    holds out 'map(.model) | unique == ["armv8", "cpp20", "power", "tso"]'
    ordeal 2 check papers/co
}

test_papers_that_a_command_cannot_use_are_left_out_aloud() {
    ordeal 0 check papers/cox --model armv8 --format json
    holds out 'length > 0 and all(.path | contains("/aarch64/"))'
    has err 'note: leaving out'
    ordeal 2 check papers/cox/x86_64 --model armv8
    ordeal 2 check "$ROOT/litmus/papers/cox" --model armv8
    ordeal 0 run papers/cox --model tso --iterations 100 --format json
    holds out 'tests | any(.path | contains("/x86_64/")) and all(.emulated | not)'
    has err 'for another ISA than the target'
}

test_papers_table_in_the_manual_is_fresh() {
    cp "$ROOT/docs/models.md" models.md
    exits 0 sh "$ROOT/tools/models-table.sh" "$ORDEAL" models.md
    diff "$ROOT/docs/models.md" models.md >out || fail "docs/models.md is stale: run 'make table'"
}
