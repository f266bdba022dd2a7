# shellcheck shell=sh
# What goes wrong gets a message and an exit code, and costs no other test.

# spoils CODE MESSAGE [OPTION...]: bad.litmus, between two good tests.
spoils() {
    code=$1 message=$2
    shift 2
    ordeal "$code" run basic/MP bad.litmus basic/LB --iterations 10k --format json "$@"
    has err "$message"
    holds out 'tests | map(select(.verdict == "ok").name) == ["MP", "LB"]'
}

test_a_syntax_error() {
    solo bad 'movl (x,%eax'
    spoils 2 "bad.litmus:4:15: error: expected ')', found ';'"
    has err '                ^'
    holds out '.[2] | [.type, .kind, .line, .column] == ["error", "input", 4, 15]'
}

test_an_unknown_mnemonic() {
    solo bad 'mvoq (x),%rax'
    spoils 2 "bad.litmus:4:2: error: unknown mnemonic 'mvoq'"
    for command in check emit; do
        ordeal 2 $command bad.litmus
        has err "bad.litmus:4:2: error: unknown mnemonic 'mvoq'"
    done
}

test_operands_that_only_the_assembler_can_refuse() {
    solo bad 'bswap (x)'
    spoils 2 'bad.litmus:4:2: error: the assembler rejects this instruction'
}

test_a_bad_address() {
    solo bad 'incl (%rax)'
    spoils 3 'bad.litmus: undecided: the test crashed with SIGSEGV'
}

test_an_illegal_instruction() {
    solo bad ud2
    spoils 3 'the test crashed with SIGILL'
}

test_a_breakpoint() {
    solo bad int3
    spoils 3 'the test crashed with SIGTRAP'
}

test_an_endless_loop() {
    solo bad 'top: jmp top'
    spoils 3 'the test never ends: no iteration left its loop'
}

# fenced_by CODE OPTION...: runs a test in C whose fence the compiler turns into that code.
fenced_by() {
    printf '%s\n' 'C bad' '{ }' 'P0(atomic_int *x) { atomic_thread_fence(memory_order_seq_cst); }' \
        'exists (x=0)' >bad.litmus
    printf '#include <fcntl.h>\n#include <unistd.h>\n#define __atomic_thread_fence(order) %s\n' \
        "$1" >fence.h
    shift
    spoils 3 "$@" --compiler 'gcc -include fence.h'
}

# No loop limit can reach it there.
test_a_test_that_blocks() {
    fenced_by 'sleep(600)' 'the test never ends: killed after 0.5s without progress' --timeout 500ms
}

test_a_test_that_makes_a_system_call() {
    ordeal 0 machine --format json
    jq -e .machine.confined out >/dev/null || skip "needs seccomp filters"
    fenced_by 'open("made", O_WRONLY | O_CREAT, 0600)' \
        'bad.litmus: undecided: the test was stopped at system call 257'
    [ ! -e made ] || fail "the test made a file"
    holds out '.[0].machine | .confined and .confined_reason == null'
    # 24 is sched_yield, which is allowed; but this way in takes i386's numbers, or is shut.
    fenced_by "{ int call = 24; __asm__ volatile(\"int \$0x80\" : \"+a\"(call)); }" 'undecided: the test'
    grep -Eq 'system call 24,|crashed with SIGSEGV' err || fail "an i386 call passed"
    fenced_by 'syscall(24 | 1 << 30)' 'stopped at system call 1073741848'
}

test_a_machine_without_seccomp_says_so() {
    command -v qemu-x86_64 >/dev/null || skip "needs qemu-x86_64"
    ! grep -q __asan_init "$ORDEAL" || skip "QEMU cannot map AddressSanitizer's shadow"
    exits 0 qemu-x86_64 "$ORDEAL" machine --counters none
    grep -q '^Confined  *NO: this kernel or emulator has no seccomp filters' out || fail "not shown"
    exits 0 qemu-x86_64 "$ORDEAL" run basic/CoWW --iterations 10 --counters none -o results
    has out 'Tests are not confined: '
    holds results '(.[0].machine | .confined == false and (.confined_reason | test("seccomp"))) and
                   tests[0].verdict == "ok"'
}

test_too_many_states() {
    solo bad rdtsc 'locations [0:rax]'
    ordeal 3 run bad.litmus --iterations 100M
    has err 'distinct states'
}

test_another_architecture() {
    printf 'ARM t\n{ }\nP0;\nDMB;\nexists (x=1)\n' >bad.litmus
    spoils 3 'bad.litmus:1:1: undecided: ARM tests are not supported'
}

test_a_missing_assembler_or_linker() {
    mkdir tools
    exits 3 env PATH="$PWD/tools" "$ORDEAL" run basic/SB
    has err "the assembler 'as' is not on PATH: install the package binutils"
    exits 0 env PATH="$PWD/tools" "$ORDEAL" check basic/SB
    ln -s "$(command -v as)" tools
    exits 3 env PATH="$PWD/tools" "$ORDEAL" run basic/SB
    has err "the linker 'ld' is not on PATH"
}

test_a_pinning_that_fails() {
    ordeal 2 run basic/SB --cpus 0,60000
    has err 'cannot pin to CPUs 0,60000'
    exits 3 env HWLOC_SYNTHETIC='core:2 pu:2' "$ORDEAL" run basic/SB --format json
    has err 'cannot pin to CPU 0'
    holds out 'tests[0] | .verdict == "undecided" and .iterations == 0'
    # Whole cores come before their SMT siblings.
    holds out '.[0].settings.cpus == [0, 2, 1, 3]'
}

test_names_stay_text() {
    name="a\"b'\$(c)\\%s*/[é]#;"
    printf 'X86_64 %s\n{ }\nP0;\nincl (x);\nexists (x=1)\n' "$name" >"$(printf 'odd \351\n.litmus')"
    ordeal 0 run . --iterations 1k --format json
    [ "$(jq -r 'select(.type == "test").name' out)" = "$name" ] || fail 'the name changed'
}
