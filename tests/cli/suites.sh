# shellcheck shell=sh
# The shipped suites. tests/unit/test_suites.c holds what is promised of `smoke`.
# shellcheck disable=SC2154 # tests/lib.sh sets $isa

SUITES='coherence fences dependencies atomics mixed-size smoke'

# herd7 gives the same verdicts, but where docs/models.md says otherwise.
test_suites_have_their_expected_verdicts() {
    ordeal 3 check x86_64 aarch64 riscv64 ppc64le --format json
    jq -r '(.path | ltrimstr("ordeal:litmus/") | rtrimstr(".litmus")) + " " +
        if .verdict == "ok" then .prediction else .verdict end' out | LC_ALL=C sort >verdicts
    diff "$ROOT/tests/data/suite-verdicts.txt" verdicts >out || fail "verdicts differ"
}

test_suites_are_found_by_name_on_each_isa() {
    for isa in x86_64 aarch64 riscv64 ppc64le; do
        for suite in $SUITES; do
            "$ORDEAL" check "$isa/$suite" --format json >out 2>err || [ $? = 3 ]
            holds out 'length >= 8 and (map(.prediction) | index("Never") and index("Sometimes"))'
        done
    done
}

test_suites_run_here_without_a_violation() {
    # shellcheck disable=SC2086 # a list of names
    ordeal 0 run $SUITES --iterations 2k --format json
    holds out 'tests | length >= 48 and all(.verdict == "ok" and .iterations == 2000)'
}

# Under QEMU a test costs a tenth of a second, so only `smoke` runs there; a bundle assembles all.
test_suites_assemble_and_smoke_runs_under_qemu() {
    for word in $FOREIGN; do
        isa_of "$word"
        ordeal 0 run "$isa/smoke" --iterations 500 --format json
        holds out 'tests | length >= 8 and all(.verdict == "ok" and .iterations == 500)'
        "$ORDEAL" bundle "$isa" --target "$isa" -o board >out 2>err || [ $? = 3 ]
        count=$(grep -c "^$isa/" "$ROOT/tests/data/suite-verdicts.txt")
        has out "board holds $count of $count tests"
    done
}
