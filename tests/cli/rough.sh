# shellcheck shell=sh
# shellcheck disable=SC1112 # curly quotes are the subject
# Tests and lists as people save them, and what a test may not hold.

# variants FILE: writes it again into the folder v, in each rough way.
variants() {
    mkdir v
    tab=$(printf '\t') nbsp=$(printf '\302\240') unseen=$(printf '\342\200\216')
    sed 's/$/\r/' "$1" >v/crlf.litmus
    tr '\n' '\r' <"$1" >v/cr.litmus
    { printf '\357\273\277' && cat "$1"; } >v/bom.litmus
    { echo '“Title”' && cat v/crlf.litmus; } >titled
    for encoding in UTF-16 UTF-16LE UTF-16BE; do
        iconv -f UTF-8 -t $encoding titled >v/$encoding.litmus
    done
    { cat "$1" && printf '(* caf\351 *)\n'; } >v/latin1.litmus
    sed "s/ /$tab/g" "$1" >v/tabs.litmus
    sed "s/ /$nbsp/g" "$1" >v/nbsp.litmus
    sed "s/[a-z]/&$unseen/g; s/ /$(printf '\342\200\202')/g" "$1" >v/unseen.litmus
    sed 's/$/\n\f\n/' "$1" >v/blank.litmus
    printf %s "$(cat "$1")" >v/unended.litmus
    sed '1s/^[^ ]*/\L&/; s/^exists/EXISTS/; s/P\([01]\)/p\1/g' "$1" >v/case.litmus
    { printf 'PPC and X86 differ here.\n\nAArch64 example:\n~~~\n' && cat "$1" && echo '~~~'; } >v/mail.litmus
    sed 's,/\\,∧,; s/|/│/; s/-/−/g; s/^exists/∃/; s/;/；/g; s/fl/ﬂ/g; s/\*/∗/g' "$1" >v/pdf.litmus
}

test_rough_tests_give_the_answer_of_the_clean_one() {
    cat >c.litmus <<'END'
C MP
{ data=-1; }
P0 (int *data, atomic_int *flag) { *data = 1; atomic_store(flag, 1); }
P1 (int *data, atomic_int *flag) { int seen = atomic_load(flag), got = seen ? *data : -2; }
exists (1:seen=1 /\ 1:got=-1)
END
    printf 'X86 MP\n{ }\nP0 | P1 ;\nMOV [x],-1 | MOV EAX,[x] ;\nexists (1:EAX=-1 /\\ x=-1)\n' >intel.litmus
    for clean in "$ROOT"/litmus/*/basic/MP.litmus intel.litmus c.litmus; do
        variants "$clean"
        ordeal 0 check "$clean" v --format json
        holds out 'length == 16 and (map({name, model, condition, states}) | unique | length == 1)
            and .[0].name == "MP" and (.[0].states | length > 1)'
        rm -r v
    done
}

test_rough_tests_run_as_the_clean_one() {
    printf 'X86_64 t\n{ flag=-3; }\nP0 ;\nincl (flag) ;\nmovl (flag),%%eax ;\nexists (flag=-2 /\\ 0:rax=-2)\n' >t.litmus
    variants t.litmus
    sed 's/incl/INCL/; s/eax/EAX/; s/rax/RAX/' t.litmus >v/upper.litmus
    ordeal 0 run v --iterations 100 --format json
    holds out 'tests | length == 16 and all(.outcomes | map([.state, .count, .matches]) ==
        [["0:rax=-2; [flag]=-2;", 100, true]])'
}

test_a_sign_in_a_comment_keeps_the_stored_hash() {
    printf 'X86_64 t\n"a — b ⇒ “c” ¬d"\n{ }\nP0 ;\nincl (x) ;\nexists (x=1)\n' >t.litmus
    ordeal 0 check t.litmus --format json
    holds out '.[0].hash == "d43581478a90e84d"'
}

test_rough_outcomes() {
    ordeal 0 explain basic/SB --outcome '0:rax=0; 1:rax=1;'
    mv out clean
    for outcome in 'p0:EAX = 0, P1:RAX = 1' 'exists (0:rax=0 ∧ 1:rax=1)' '0：rax＝0；　1∶rax=1'; do
        ordeal 0 explain basic/SB --outcome "$outcome"
        cmp -s out clean || fail "another answer for: $outcome"
    done
    ordeal 2 explain basic/SB --outcome 'X=1'
    has err "the test has no location 'X'"
}

test_rough_lists() {
    mkdir 'my tests'
    for name in a b c d e 'it’s #1'; do solo t nop && mv t.litmus "my tests/$name.litmus"; done
    printf '%s\r\n' '# Tests' '' '"my tests/a.litmus"' '  my tests/b.litmus	# flaky' \
        '.\my tests\c.litmus' 'my\ tests/d.litmus' '“my tests/e.litmus” # pasted' \
        'my tests/it’s #1.litmus' | iconv -f UTF-8 -t UTF-16 >list
    printf "@'list'\rbasic/SB # shipped" >outer
    ordeal 0 check @outer --format json
    holds out 'map(.path | sub(".*/"; "") | rtrimstr(".litmus")) == ["a", "b", "c", "d", "e", "it’s #1", "SB"]'
    printf '\r\nMy tests\r\nbasic/SB\r\n' >titled
    ordeal 2 check @titled
    has err 'My tests: error: cannot open: No such file or directory; it is named on line 2 of titled'
    has out SB
}

test_no_command_takes_a_system_call_or_a_directive() {
    solo call 'rex64 SYSCALL'
    solo bytes '.byte 15,5'
    solo good nop
    for command in check emit 'run --iterations 10'; do
        # shellcheck disable=SC2086 # a command and its options
        ordeal 2 $command call.litmus bytes.litmus good.litmus
        has err "call.litmus:4:8: error: 'SYSCALL' is a system call"
        has err "bytes.litmus:4:2: error: '.byte' is an assembler directive"
        has out good
    done
    ordeal 2 bundle call.litmus bytes.litmus -o bundle
    has err "call.litmus:4:8: error: 'SYSCALL' is a system call"
    [ ! -e bundle ] || fail "a bundle was written"
    sed 's/| *mfence/| syscall/' "$ROOT/mappings/x86.map" >call.map
    ordeal 2 mapping verify ./call.map
    has err "'syscall' is a system call"
}
