# shellcheck shell=sh
# Helpers for the command-line tests. Each test runs in an empty folder of its own.

ORDEAL=$BUILD/ordeal

fail() {
    echo "$*"
    for stream in out err; do
        [ ! -s $stream ] || head -n 40 $stream | cut -c 1-400 | sed "s/^/$stream: /"
    done
    exit 1
}

skip() {
    echo "$*"
    exit 77
}

# exits CODE COMMAND...: runs it, with its output in the files `out` and `err`.
exits() {
    wanted=$1 status=0
    shift
    "$@" >out 2>err || status=$?
    [ $status = "$wanted" ] || fail "exit code $status, not $wanted, from: $*"
}

ordeal() {
    wanted=$1
    shift
    exits "$wanted" "$ORDEAL" "$@"
}

has() {
    grep -qF -e "$2" "$1" || fail "$1 lacks: $2"
}

lacks() {
    ! grep -qF -e "$2" "$1" || fail "$1 has: $2"
}

# holds FILE CONDITION: a jq condition, in which `tests` is the list of the file's test records.
holds() {
    jq -es "def tests: map(select(.type == \"test\")); $2" "$1" >/dev/null || fail "$1 fails: $2"
}

# solo NAME CODE [FINAL]: writes NAME.litmus with one thread.
solo() {
    printf 'X86_64 %s\n{ }\n P0 ;\n %s ;\n%s\n' "$1" "$2" "${3:-locations [x]}" >"$1.litmus"
}

# Each other ISA as NAME:DIALECT:TRIPLET, for `isa_of`.
# shellcheck disable=SC2034 # used by the tests
FOREIGN='aarch64:AArch64:aarch64 riscv64:RISCV:riscv64 ppc64le:PPC:powerpc64le'

# isa_of WORD: sets $isa, $dialect and $triplet from a word of $FOREIGN.
isa_of() {
    isa=${1%%:*} triplet=${1##*:}-linux-gnu dialect=${1#*:}
    dialect=${dialect%:*}
    for tool in "$triplet-gcc" "qemu-$isa"; do
        command -v "$tool" >/dev/null || skip "needs $tool"
    done
}

# program NAME DIALECT STATE CODE FINAL: writes NAME.litmus with one thread.
program() {
    printf '%s %s\n{ %s }\n P0 ;\n %s ;\n%s\n' "$2" "$1" "$3" "$4" "$5" >"$1.litmus"
}

needs_two_cpus() {
    [ "$(nproc)" -ge 2 ] || skip "needs two CPUs"
}

# The first $1 CPUs that this process may use, as a list.
first_cpus() {
    "$ORDEAL" run basic/CoWW --iterations 1 --format json |
        jq -r "select(.type == \"run\") | .settings.cpus[:$1] | map(tostring) | join(\",\")"
}

# await COMMAND...: waits until it succeeds.
await() {
    tries=0
    until "$@"; do
        [ $((tries += 1)) -lt 1200 ] || fail "never came true: $*"
        sleep 0.05
    done
}

# message_passing NAME ISA FENCE: writes NAME.litmus, with the fence, if any, in both threads.
message_passing() {
    case $2 in
    AArch64) set -- "$@" X 'STR W1,[X2]' 'STR W1,[X3]' 'LDR W4,[X3]' 'LDR W5,[X2]' ;;
    RISCV) set -- "$@" x 'sw x1,0(x2)' 'sw x1,0(x3)' 'lw x4,0(x3)' 'lw x5,0(x2)' ;;
    PPC) set -- "$@" r 'stw r1,0(r2)' 'stw r1,0(r3)' 'lwz r4,0(r3)' 'lwz r5,0(r2)' ;;
    esac
    cat >"$1.litmus" <<END
$2 $1
{ 0:${4}1=1; 0:${4}2=x; 0:${4}3=y; 1:${4}2=x; 1:${4}3=y; }
 P0 | P1 ;
 $5 | $7 ;
 $3 | $3 ;
 $6 | $8 ;
exists (1:${4}4=1 /\\ 1:${4}5=0)
END
}

# A violation on any CPU: NAME.litmus reads its own store, which none.cat forbids.
violating() {
    printf '"none"\nempty rfi as no-own-reads\n' >none.cat
    # shellcheck disable=SC2016 # assembly's constant
    solo "$1" "$(printf 'movl $1,(x) ;\n movl (x),%%eax')" 'locations [0:rax]'
}
