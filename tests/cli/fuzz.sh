# shellcheck shell=sh
# What fuzzing found, and the readers of models, mappings, logs and the like on rough files.

test_fuzz_findings_stay_fixed() {
    for input in "$ROOT"/tests/fuzz/found/*/*; do
        folder=${input%/*}
        "$BUILD/fuzz-replay" "${folder##*/}" <"$input" >out 2>err || fail "not survived: $input"
    done
    exits 2 "$BUILD/fuzz-replay" nonesuch
}

# same_as_clean FILE COMMAND...: with this as the file `input`, it prints what `clean.out` holds.
same_as_clean() {
    cp "$1" input
    name=$1
    shift
    ordeal "$clean_code" "$@"
    cmp -s out clean.out || fail "$name gives another result"
    [ ! -s err ] || fail "$name gives a message"
}

# in_any_encoding CODE FILE COMMAND...: makes `clean.out`, and tries the forms that all files have.
in_any_encoding() {
    clean_code=$1 clean=$2
    shift 2
    cp "$clean" input
    ordeal "$clean_code" "$@"
    cp out clean.out
    sed 's/$/\r/' "$clean" >crlf
    { printf '\357\273\277' && cat crlf; } >marked
    iconv -f UTF-8 -t UTF-16 crlf >wide
    sed 's/^/\t/; s/$/ \n/' "$clean" >spaced
    printf '%s' "$(cat "$clean")" >unended
    for form in crlf marked wide spaced unended; do same_as_clean $form "$@"; done
}

# through_a_console FILE COMMAND...: after in_any_encoding, tries what terminals and loggers add.
through_a_console() {
    clean=$1
    shift
    { printf 'U-Boot 2024.01\n[    0.000000] Linux version 6.1 {early}\n\n# ./run\n' && cat "$clean"; } >booted
    same_as_clean booted "$@"
    printf '\033]0;board\007' | cat - "$clean" |
        sed 's/^/\x1b[1;32m/; s/rax/\x1b[7m&\x1b(B\x1b[m/; s/$/\x1b[K\r/' >coloured
    same_as_clean coloured "$@"
    for stamp in '[   12.345678] ' '[2025-01-31 10:11:12.345] [ 3.5]' '2025-01-31T10:11:12.3Z ' \
        'Jan  2 10:11:12 board run.sh[77]: ' '10:11:12\t' '1738318272.123456 '; do
        sed "s/^/$stamp/" booted >"after $stamp"
        same_as_clean "after $stamp" "$@"
    done
}

litmus7_log() {
    for name; do
        printf 'Test %s Allowed\nHistogram (2 states)\n' "$name"
        printf '12    *>0:rax=0; 1:rax=0;\n3456  :>0:rax=1; 1:rax=0;\nOk\n\nWitnesses\n'
        printf 'Positive: 12, Negative: 3456\nCondition exists (0:rax=0 /\\ 1:rax=0) is validated\n'
        printf 'Hash=0123456789abcdef0123456789abcdef\nObservation %s Sometimes 12 3456\n' "$name"
        printf 'Time %s 0.26\n\n' "$name"
    done
}

test_fuzz_rough_logs_are_read_like_clean_ones() {
    litmus7_log SB SB+mfences >litmus7.log
    ordeal 0 check x86_64/basic/SB x86_64/basic/R --format herd
    cp out herd.log
    set -- compare input --tests x86_64/basic --model sc --format json
    for log in litmus7.log herd.log; do
        in_any_encoding 1 $log "$@"
        holds out 'length == 2 and all(.finding == "violation")'
        through_a_console $log "$@"
        sed 's/ /\xc2\xa0/g' $log >unbroken
        sed 's/ /\xe2\x80\x82/g' $log >typeset
        sed 's/^Test/TEST/; s/^Histogram/histogram/; s/^States/STATES/; s/rax/RAX/' $log >cased
        { printf 'r\351sum\351\n' && cat $log && printf 'board:~# '; } >latin
        for form in unbroken typeset cased latin; do same_as_clean $form "$@"; done
    done
}

test_fuzz_rough_result_files_are_read_like_clean_ones() {
    head -n 3 "$ROOT/tests/data/format-1.jsonl" >clean.jsonl
    set -- compare input --model sc --format json
    in_any_encoding 1 clean.jsonl "$@"
    through_a_console clean.jsonl "$@"
    sed 's/\("count":[0-9]*\)/\1.0/g' clean.jsonl >real
    same_as_clean real "$@"
    sed 's/$/\n\v\n\f/' clean.jsonl >paged
    same_as_clean paged "$@"
    ordeal 0 plot clean.jsonl --kind histogram --format csv
    cp out clean.csv
    ordeal 0 plot coloured --kind histogram --format csv
    cmp out clean.csv

    jq . clean.jsonl >spread
    jq -cs . clean.jsonl >array
    sed '2s/"type":"test",//; 3s/^/node1: /' clean.jsonl >damaged
    ordeal 2 compare spread array damaged
    has err 'spread:1:1: error: this JSON is spread over several lines'
    has err 'array:1:1: error: this is a JSON array'
    has err "damaged:2:1: error: this record has no 'type'"
    has err 'damaged:3:1: error: this line is damaged, or has other text than a time stamp in front'
    [ "$(grep -c error: err)" = 4 ] || fail 'one message for each cause is enough'

    { head -c -40 clean.jsonl && sed 's/"emulated":false/"emulated":true/' clean.jsonl; } >joined
    ordeal 2 compare joined --format json
    has err 'joined:3:'
    holds out 'map(select(.type == "comparison") | .emulated) | sort == [false, true, true]'
    repeated 1000 '{"type":"run"' >glued
    ordeal 2 compare glued
    [ "$(grep -c error: err)" = 2 ] || fail 'a line must be gone through once, not once for each run'
}

test_fuzz_a_log_loses_no_test_in_silence() {
    ordeal 0 check x86_64/basic/SB --format herd
    litmus7_log SB | sed 's/^/node1: /' >hosts.log
    sed 's/^Test/login: &/' out | cat out - >prompt.log
    ordeal 2 compare hosts.log prompt.log
    has err "hosts.log:2:1: error: there is text in front of this test's lines"
    has err "error: no line that starts with 'Test' names the test of these states"
    for rest in T 'Test M' 'Test MP Allowed' 'Test MP Allowed\nHisto' 'Wit' 'Positive: 1' Hash=0123 \
        'Condition exists (0:r' 'Observation SB Some' 'Time S' 'Emulated=t' \
        'Test MP Allowed\nHistogram (1 states)\n1 :>1:rax=0; 1:rbx'; do
        { litmus7_log SB && printf '%b' "$rest"; } >cut.log
        ordeal 2 compare cut.log --tests x86_64/basic/SB x86_64/basic/MP
        has err 'cut short'
        has out ': 1 ok'
    done
}

test_fuzz_rough_models_are_read_like_clean_ones() {
    cat >clean.cat <<'END'
"Store order" (* resume *)
let kept = po \ (W * R) | 0
acyclic po & loc | rf | co | (rf^-1 ; co)
irreflexive (kept | rfe | co | fr)+ ; (po & ~po)* as order
END
    set -- explain x86_64/basic/MP --model ./input
    in_any_encoding 0 clean.cat "$@"
    has out order
    sed 's/resume/r\xe9sum\xe9/' clean.cat >latin
    sed 's/ /\xc2\xa0/g; s/"S/“S/; s/r"/r”/; s/|/∪/g; s/&/∩/g; s/\\/∖/; s/W \* R/W × R/; s/\^-1/⁻¹/
        s/+/⁺/; s/\*/∗/g; s/~/¬/; s/0/∅/' clean.cat >typeset
    for form in latin typeset; do same_as_clean $form "$@"; done
}

test_fuzz_rough_tables_are_read_like_clean_ones() {
    echo 'C t {} P0(atomic_int *x) { atomic_store(x, atomic_fetch_or(x, 2)); } exists x=0' >t.litmus
    set -- mapping apply ./input t.litmus
    in_any_encoding 0 "$ROOT/mappings/x86.map" "$@"
    has out mfence
    sed 's/ /\xc2\xa0/g; s/|/∣/; s/After/Apr\xe8s/; s/^isa/ISA/; s/^store/Store/; s/seq_cst/SEQ_CST/' \
        "$ROOT/mappings/x86.map" >typeset
    same_as_clean typeset "$@"
    ordeal 2 mapping apply power-trailng t.litmus
    has err "did you mean 'power-trailing'?"

    in_any_encoding 0 "$ROOT/tests/data/costs-sample.txt" fence x86_64/basic/SB --costs input
    sed 's/  */\xe2\x80\x82/; s/^mfence/\x1b[1mMFENCE\x1b[0m/' "$ROOT/tests/data/costs-sample.txt" >typeset
    same_as_clean typeset fence x86_64/basic/SB --costs input
    printf '# one\nMine: PodWR Fre Pod*R Fre\n' >cycles
    in_any_encoding 0 cycles gen --arch x86_64 --cycles input --list
    ordeal 2 gen --arch x86_64 --cycle 'podwr Fre PodWR Fre'
    has err "letter case matters; did you mean 'PodWR'?"
    ordeal 2 gen --cycle "$(printf 'PodWR\342\200\202Fre PodWR Fre')"
    has err 'this holds U+2002'
}

# repeated COUNT TEXT: with each % as the number of the round, and each @ as that of the last.
repeated() {
    awk -v count="$1" -v text="$2" 'BEGIN { for (i = 1; i <= count; i++) {
        line = text; gsub(/%/, i, line); gsub(/@/, i - 1, line); printf "%s", line } }'
}

# refused CODE LIMIT: the model on standard input.
refused() {
    cat >m.cat
    ordeal "$1" check x86_64/basic/CoWW --model m.cat
    cat out err >both
    has both "$2"
}

test_fuzz_models_have_limits() {
    { echo acyclic && repeated 501 '('; } | refused 2 'nested more than'
    { printf 'acyclic po' && repeated 2001 '?'; } | refused 2 'limit of 2000 deep'
    { printf 'acyclic po' && repeated 2000 "$(repeated 100 '?')"; } | refused 2 'limit of 200000 terms'
    repeated 10001 'let a% = 0 ' | refused 2 'limit of 10000 names'
    { echo 'let f0 r = r | r' && repeated 40 'let f% r = f@ (f@ r)\n' && echo 'acyclic f40 po'; } >doubling
    refused 2 'limit of 5000 operations' <doubling
    sed 's/r | r/r/' doubling | refused 2 'limit of 500000 steps'
    { echo 'with e from W let t0 = e' && repeated 60 'let t% = (t@, t@)\n'; } >tuples
    echo 'empty if t60 = t60 then 0 else po' | cat tuples - | refused 3 'limit of 3000000 steps'
    for i in $(seq 300); do echo "include \"$((i + 1)).cat\"" >"$i.cat"; done
    refused 2 'limit of 256 files are included' <1.cat
    echo 'include "./m.cat"' >back.cat
    echo 'include "./back.cat" include "sc.cat"' | refused 0 'Never'
}

test_fuzz_tables_have_limits() {
    { cat "$ROOT/mappings/x86.map" && repeated 256 '| mfence\n'; } >long.map
    ordeal 2 mapping verify ./long.map
    has err 'more than the limit of 256 instructions'
    { cat "$ROOT/mappings/x86.map" && repeated 4097 '|'; } >wide.map
    ordeal 2 mapping verify ./wide.map
    has err 'longer than the limit of 4096 bytes'
    { head -n 2 "$ROOT/tests/data/profile-1.txt" && repeated 1001 'rare count=%\n'; } >profile
    ordeal 2 run basic/SB --profile profile
    has err 'profile:1003:6: error: this test has more than the limit of 1000 plans'
    ordeal 2 gen --cycle "$(repeated 200 'PodWR Fre ')"
    has err 'the limit is 48 edges'
    ordeal 2 gen --cycle "$(repeated 30 'Po*** ')"
    has err 'gave up at the limit of 100000 choices'
    ordeal 2 gen --cycle "$(repeated 900 '[Po***,Po***,Po***,Po***]|')Rfe"
    has err 'more than the limit of 1000000 edges'
    ordeal 0 gen --list --cycle "$(repeated 16 'PodWR|PodWR|PodWR Fre|Fre|Fre ')"
    [ "$(wc -l <out)" = 1 ] || fail 'these alternatives are all one cycle'
}
