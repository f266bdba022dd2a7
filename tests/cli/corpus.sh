# shellcheck shell=sh
# Public tests with herd7's answers, if the archive is there. $ORDEAL_CORPORA names its folder.

unpack() {
    archive=${ORDEAL_CORPORA:-$ROOT/../shared/corpora}/x86.tar.xz
    [ -f "$archive" ] || skip "needs x86.tar.xz in \$ORDEAL_CORPORA or ../shared/corpora"
    tar xf "$archive"
}

# Logs as sorted lines "NUMBER FACT", for each state and each Observation word of the NUMBERth test.
facts() {
    awk '/^Test / { n++ } /;$/ && !/^Condition/ { print n, $0 } /^Observation / { print n, $(NF - 2) }' |
        sort
}

# agree LIST SUFFIX MODEL: for each test in the list, the model's facts are those in NAME.SUFFIX.
agree() {
    [ -s "$1" ] || fail "$1 is empty"
    ordeal 0 check "@$1" --model "$3" --format herd
    facts <out >ours
    sed "s/litmus\$/$2/" "$1" | tr '\n' '\0' | xargs -0 cat | facts >theirs
    diff theirs ours >out || fail "differs from the reference under $3"
}

answered() {
    find x86/tests -name "*.$1" | sed "s/$1\$/litmus/" | sort
}

test_corpus_states_under_sc() {
    unpack
    answered sc >all
    agree all sc sc
}

# The reference is wrong about xchg (docs/models.md). With that one fault put into our model, every
# test must agree. Without it, every test that has no xchg must; and a test that has one must
# confirm its own `forall`, which lists the right states.
test_corpus_states_under_tso() {
    unpack
    answered tso >all
    agree all tso "$ROOT/tests/data/herd7-7.58-tso.cat"
    grep -ril --include='*.litmus' xchg x86/tests >exchanging
    grep -vxFf exchanging all >others
    agree others tso tso
    ordeal 0 check @exchanging --format json
    holds out 'map(select(.condition | startswith("forall"))) | length > 0 and all(.prediction == "Always")'
}

test_corpus_runs_without_a_violation_in_little_memory() {
    unpack
    exits 0 env time -f %M -o kilobytes "$ORDEAL" run x86/tests --iterations 10k --format json
    holds out "tests | length == $(answered tso | wc -l) and all(.verdict == \"ok\")"
    [ "$(cat kilobytes)" -lt 256000 ] || fail "used $(cat kilobytes) KB"
}
