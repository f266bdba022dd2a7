# shellcheck shell=sh
# `ordeal check` with several models.

# row FILE LABEL WORDS: the table has this row.
row() {
    tr -s ' ' <"$1" | sed 's/^ //' | grep -qxF -e "$2 $3" || fail "no row: $2 $3"
}

racy_test() {
    printf 'C %s\n{ }\nP0 (int *x) { *x = 1; }\nP1 (int *x) { int r = *x; }\n%s\n' "$1" "$2" \
        >"$1.litmus"
}

test_table_has_a_row_for_each_test_and_a_column_for_each_model() {
    ordeal 0 check basic/SB basic/MP --model rvwmo --model sc,tso,pso,sc
    row out test 'sc tso pso'
    row out SB 'Never Sometimes Sometimes'
    row out MP 'Never Never Sometimes'
    has out '2 tests under 3 models'
    lacks out 'Always'
    ! grep -q ' $' out || fail "a line ends in a blank"
    ordeal 0 check basic --model 'sc, tso' --format json --jobs 4
    jq -c 'del(.seconds)' out >both
    ordeal 0 check basic --model tso --format json
    jq -c 'del(.seconds)' out >alone
    grep '"model":"tso"' both | cmp - alone
    holds both 'map(.model)[:4] == ["sc", "tso", "sc", "tso"]'
    "$ORDEAL" gen --cycle 'PodWR Fre PodWR Fre' | "$ORDEAL" check /dev/stdin --model sc,tso >out
    row out SB 'Never Sometimes'
}

test_table_shows_races() {
    racy_test asks 'exists (1:r=1)'
    racy_test mute ''
    printf 'C calm\n{ }\nP0 (int *x) { *x = 1; }\n' >calm.litmus
    printf '"Flags"\nacyclic po | rf | co | fr\nflag ~empty [W \\ IW] ; loc & ext ; [R] as data-race\n' \
        >flags.cat
    ordeal 0 check asks.litmus mute.litmus calm.litmus --model rc11,flags.cat,sc,armv8
    row out asks 'Undefined Sometimes! Sometimes -'
    row out mute 'Undefined Racy n/a -'
    row out calm 'Race-free Race-free n/a -'
    has out 'asks under rc11, flags.cat'
    has out '*x = 1'
}

# A check that follows a choice of order is run for each execution, apart from the others.
test_only_a_check_for_races_makes_a_test_race_free() {
    printf 'C calm\n{ }\nP0 (int *x) { *x = 1; }\n' >calm.litmus
    for name in data-race other; do
        printf 'with order from linearisations(M, po)\nflag ~empty order & ext & loc & (W \\ IW) * R as %s\n' \
            "$name" >"$name.cat"
    done
    ordeal 0 check calm.litmus --model data-race.cat,other.cat
    row out calm 'Race-free n/a'
}

test_table_tells_another_isas_model_from_a_faulty_one() {
    ordeal 0 check basic/SB aarch64/basic/MP --model tso,armv8
    row out SB 'Sometimes -'
    row out MP 'Never Sometimes'
    ordeal 0 check basic/SB --model tso,armv8 --format json
    holds out 'map([.type, .verdict]) == [["check", "ok"], ["check", "inapplicable"]]'
    ordeal 2 check basic/SB aarch64/basic/MP --model power,armv8
    has err 'none of the models is for X86_64 tests'
    row out MP '- Sometimes'
    for fault in 'acyclic (po' 'acyclic nonsense'; do
        echo "$fault" >bad.cat
        ordeal 2 check basic/SB basic/MP --model tso,bad.cat
        row out MP 'Never error'
        [ "$(grep -c '^bad.cat:' err)" = 1 ] || fail "the fault is not told once"
    done
    ordeal 2 check basic/SB --model tso,nonsense
    has err "unknown model 'nonsense'"
}

test_table_gives_reasons_and_goes_on() {
    solo flush 'clflush (x)' 'exists (x=0)'
    echo 'X86_64 broken' >broken.litmus
    ordeal 3 check flush.litmus --model sc,tso
    row out flush 'undecided undecided'
    has out "model 'tso' does not cover"
    ordeal 2 check broken.litmus missing.litmus flush.litmus basic/SB --model sc,tso
    row out broken.litmus 'error error'
    row out SB 'Never Sometimes'
    [ "$(grep -c '^broken.litmus:' err)" = 1 ] || fail "the fault is not told once"
}

test_table_tells_namesakes_apart() {
    mkdir a b
    for file in a/one a/two b/one; do cp "$ROOT/litmus/x86_64/basic/SB.litmus" $file.litmus; done
    cp "$ROOT/model/cat/sc.cat" a/m.cat
    cp "$ROOT/model/cat/tso.cat" b/m.cat
    ordeal 0 check a b --model a/m.cat,b/m.cat
    [ "$(head -n 6 out | awk '{ printf "%s ", $1 }')" = 'test a/ one.litmus two.litmus b/ SB ' ] ||
        fail "other labels"
    row out test 'a/m.cat b/m.cat'
}

test_table_takes_a_file_with_a_comma_and_only_check_takes_a_list() {
    cp "$ROOT/model/cat/sc.cat" 'tso,mine.cat'
    ordeal 0 explain basic/SB --model tso,mine.cat
    has out 'forbidden by tso,mine.cat'
    ordeal 0 check basic/SB --model pso,tso,mine.cat,tso
    row out SB 'Sometimes Never Sometimes'
    for command in 'run basic/SB' 'explain basic/SB' 'refines basic/SB basic/SB' gen; do
        # shellcheck disable=SC2086 # a list of words
        ordeal 2 $command --model sc,tso
        has err 'takes one model'
    done
    ordeal 2 check basic/SB --model sc,
    ordeal 2 check basic/SB --model sc,tso --format herd
    has err 'one model at a time'
}

test_a_table_as_junit() {
    ordeal 2 check basic/SB absent.litmus --model sc,tso,rc11 --format junit
    [ "$(grep -c '<testcase ' out)" = 4 ] || fail "not a case for each pair, and one for the error"
    has out 'name="SB under sc"'
    has out 'name="SB under tso"'
    has out '<skipped'
    has out '<error'
}
