# shellcheck shell=sh
# shellcheck disable=SC2016 # assembly's constants
# --format junit, as libxml2 reads it.

# finds PATH VALUE: in `out`.
finds() {
    command -v xmllint >/dev/null || skip "needs xmllint"
    found=$(xmllint --xpath "string($1)" out) || fail 'this is no XML'
    [ "$found" = "$2" ] || fail "$1 is '$found', not '$2'"
}

mixed_run() {
    solo good 'movl (x),%eax'
    violating bad
    solo crash ud2
    solo broken 'movl (x'
    ordeal 1 run good.litmus bad.litmus crash.litmus broken.litmus --model none.cat --iterations 10 \
        -o results --format junit "$@"
}

has_each_ending() {
    finds 'concat(/testsuites/@tests, /testsuites/@failures, /testsuites/@errors)' 412
    finds 'count(//testcase)' 4
    finds 'count(//testcase[@name="good"]/*[name() != "system-out"])' 0
    finds '//testcase[@name="bad"]/failure/@message' "none.cat forbids '0:rax=1;' (seen 10 times)"
    finds '//testcase[@name="crash"]/error/@type' undecided
    finds '//testcase[@file="broken.litmus"]/error/@type' input
}

test_junit_has_a_case_for_each_test() {
    mixed_run
    has_each_ending
    mixed_run --resume
    has_each_ending
    ordeal 0 merge results --format junit
    has_each_ending
}

test_names_stay_text_in_junit() {
    name="a<b>&'c]]>"
    mkdir '"&<'
    solo plain 'movl $1,(x)'
    sed "1s/plain/a<b>\\&'c]]>/" plain.litmus >"\"&</$(printf 'x\001\377\357\277\277').litmus"
    for command in 'run --iterations 10' check 'check --model sc,tso'; do
        # shellcheck disable=SC2086 # a command and its options
        ordeal 0 $command '"&<' --format junit
        finds 'substring(//testcase/@name, 1, 10)' "$name"
        finds '//testcase/@classname' '"&<'
    done
    finds 'count(//testcase)' 2
}

test_junit_has_a_suite_for_each_machine_and_fails_a_gap() {
    ORDEAL_MACHINE=left ordeal 0 run basic/CoWW --iterations 10 -o left
    ORDEAL_MACHINE=right ordeal 0 run basic/CoWW basic/CoWW --iterations 10 --emulated -o right
    head -n 2 right >begun
    ordeal 0 merge left begun --format junit
    finds 'count(//testsuite)' 2
    finds '//testsuite[@hostname="right"]//property[@name="emulated"]/@value' true
    finds '//error/@type' incomplete
}

test_merge_makes_junit_of_other_commands_lines() {
    ordeal 1 refines basic/SB+mfences basic/SB --format json
    mv out refined
    ordeal 0 mapping verify x86 papers/cox/SB+sc --format json
    mv out verified
    ordeal 0 merge refined verified --format junit
    finds 'count(//testcase[@name="refinement"]/failure)' 1
    finds 'count(//testcase[@name="verification"]/*)' 1
    finds 'concat(/testsuites/@failures, /testsuites/@errors)' 10
}
