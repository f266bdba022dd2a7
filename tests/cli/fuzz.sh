# shellcheck shell=sh
# What fuzzing found, and the readers of models, mappings, logs and the like on rough files.

test_fuzz_findings_stay_fixed() {
    for input in "$ROOT"/tests/fuzz/found/*/*; do
        folder=${input%/*}
        "$BUILD/fuzz-replay" "${folder##*/}" <"$input" >out 2>err || fail "not survived: $input"
    done
    exits 2 "$BUILD/fuzz-replay" nonesuch
}
