# shellcheck shell=sh
# --host, against a real sshd.

# shellcheck source=tests/servers/sshd.sh
. "$ROOT/tests/servers/sshd.sh"

# Tests of one thread, which do not mind sharing the CPUs.
three_tests() {
    # shellcheck disable=SC2016 # assembly
    for name in a b c; do solo $name 'movq $1,(x)' 'exists (x=1)'; done
}

on_board() {
    wanted=$1
    shift
    ordeal "$wanted" run a.litmus b.litmus c.litmus --iterations 100 --host board -o r.jsonl "$@"
}

all_ran_once() {
    holds r.jsonl 'tests | map([.name, .verdict, .iterations]) == (["a", "b", "c"] | map([., "ok", 100]))'
}

errors_number() {
    [ "$(grep -c -e error: -e undecided: err)" = "$1" ] || fail "not $1 errors"
}

# with_uname SYSTEM ISA: what the board says that it is.
with_uname() {
    mkdir -p fake
    # shellcheck disable=SC2016 # expanded on the board
    printf '#!/bin/sh\nif [ "$1" = -s ]; then echo %s; else echo %s; fi\n' "$1" "$2" >fake/uname
    chmod +x fake/uname
    echo "PATH='$PWD/fake':\$PATH" >sshd/profile
}

test_host_runs_tests_on_a_board_and_leaves_nothing() {
    start_sshd
    three_tests
    cpu=$(first_cpus 1)
    ordeal 0 run ./?.litmus basic/CoWW --iterations 100 --cpus "$cpu" -o r.jsonl \
        --host "ssh://$(id -un)@127.0.0.1:$port"
    board_is_clean || fail "something is left on the board"
    holds r.jsonl 'tests | map([.name, .verdict, .iterations]) == (["a", "b", "c", "CoWW"] | map([., "ok", 100]))'
    holds r.jsonl "map(select(.type == \"run\")) | length == 1 and .[0].settings.cpus == [$cpu]"
    holds r.jsonl '.[0].machine | .emulated == false and .libraries.hwloc == null'
    has r.jsonl "@127.0.0.1:$port\""
    for noise in Welcome banner; do lacks out $noise && lacks err $noise; done

    # shellcheck disable=SC2016 # assembly
    printf 'X86_64 own\n{ }\n P0 ;\n movq $1,(x) ;\n movq (x),%%rax ;\nexists (0:rax=1)\n' >own.litmus
    echo 'empty rfi as never-its-own' >strict.cat
    ordeal 1 run own.litmus --iterations 100 --model strict.cat --format json --emulated \
        --host jumped --ssh 'ssh -o "ConnectTimeout 60"'
    holds out '.[0].machine.emulated and tests[0].verdict == "violation"'
}

test_host_serves_the_other_commands_that_run() {
    start_sshd
    ordeal 0 bench --host board --only fence --time 1ms --repeats 1 --format json
    holds out '.[0].machine.emulated == false and .[0].machine.libraries.hwloc == null and length > 1'
    ordeal 0 fence basic/SB --run --iterations 10 --host board --cpus "$(first_cpus 1)"
    [ "$(wc -l <sshd/sessions)" = 4 ] || fail "each asks for the ISA, then runs"
    ordeal 2 fence basic/SB --host board
    has err '--host is for --run'
    await board_is_clean
}

test_host_needs_only_busybox() {
    command -v busybox >/dev/null || skip "needs busybox"
    start_sshd
    three_tests
    mkdir applets
    for applet in sh rm chmod uname head dd; do ln -s "$(command -v busybox)" applets/$applet; done
    echo "PATH='$PWD/applets'" >sshd/profile
    on_board 0
    all_ran_once
    rm applets/head r.jsonl
    on_board 0
    all_ran_once
    board_is_clean || fail "something is left on the board"
}

# mounting COMMANDS: the board's sessions see these mounts.
mounting() {
    # shellcheck disable=SC2016 # expanded on the board
    printf 'exec unshare -rm sh -c '\''%s && exec sh -c "$SSH_ORIGINAL_COMMAND"'\''\n' "$1" >sshd/profile
}

test_host_looks_for_a_folder_that_will_do() {
    unshare -rm mount -t tmpfs none "$PWD" 2>/dev/null || skip "needs user namespaces"
    start_sshd
    three_tests
    mounting 'mount -t tmpfs -o noexec none board'
    on_board 0
    all_ran_once
    mounting 'mount -t tmpfs -o size=64k none board'
    on_board 3
    has err "board has no room for the bundle in $PWD/board"
    errors_number 1
    # shellcheck disable=SC2016 # expanded on the board
    mounting 'for d in board /var/tmp /dev/shm /tmp; do mount -t tmpfs -o noexec none $d; done'
    on_board 3
    has err 'read-only or mounted noexec'
    all_ran_once
}

test_host_runs_a_test_again_when_the_link_drops() {
    start_sshd
    three_tests
    printf '%s\n' '0 drop' '2 drop' >sshd/mishaps
    on_board 0
    all_ran_once
    holds r.jsonl 'map(select(.type == "run")) | length == 1'
    has err 'the link to board dropped'
    has err 'reconnecting, to run a again'
    has err 'reconnecting, to run c again'
    lacks err 'to run b again'
    await board_is_clean
}

test_host_notices_a_silent_link_at_both_ends() {
    start_sshd
    three_tests
    echo '1 stall' >sshd/mishaps
    # A connection that ssh shares is no way back, since it is the one that stalls.
    printf '%s\n' 'ControlMaster auto' 'ControlPath master' 'ControlPersist 60' >>sshd/client
    on_board 0 --timeout 1s
    all_ran_once
    has err 'the link to board fell silent; reconnecting, to run b again'
    await board_is_clean
    kill -0 "$(cat sshd/stalled)" || fail "the board could see that the link had closed"
}

test_host_gives_up_on_a_test_that_drops_the_link_twice() {
    start_sshd
    three_tests
    printf '%s\n' '1 drop' '1 drop' >sshd/mishaps
    on_board 3
    holds r.jsonl 'tests | map([.name, .verdict]) == [["a", "ok"], ["b", "undecided"], ["c", "ok"]]'
    holds r.jsonl 'tests[1].reason | contains("dropped") and contains("both tries")'
}

test_host_stops_when_the_board_stays_away_and_resumes() {
    start_sshd
    three_tests
    echo '1 go_down' >sshd/mishaps
    on_board 3 --reconnect 300ms
    holds r.jsonl 'map(.name // .type) == ["run", "a"]'
    lacks out 'Verdict: ok'
    has err 'cannot reach board: ssh: connect to host 127.0.0.1'
    has err '2 of 3 tests not run; the same command with --resume continues'
    errors_number 1
    await board_is_clean
    listen
    on_board 0 --resume
    all_ran_once
}

test_host_waits_for_a_board_and_announces_another_machine() {
    start_sshd
    three_tests
    echo '1 drop' >sshd/mishaps
    # The third login fails, as while it boots; then it has another kernel.
    cat >sshd/profile <<'END'
[ "$session" != 3 ] || exit 255
[ "$session" -lt 3 ] || exec setarch --uname-2.6 sh -c "$SSH_ORIGINAL_COMMAND"
END
    on_board 0
    has err 'trying again for 120s'
    holds r.jsonl 'map(.name // .type) == ["run", "a", "run", "b", "c"]'
    holds r.jsonl '.[0].machine.kernel != .[2].machine.kernel'
}

# The bundle, and the process of its test.
board_is_testing() {
    [ "$(board_processes | sed 's|.*|/proc/&/comm|' | xargs -r grep -hs '^ordeal-' | wc -l)" = 2 ]
}

test_host_leaves_nothing_after_an_interrupt_or_a_kill() {
    start_sshd
    three_tests
    for signal in INT KILL; do
        env --default-signal=INT "$ORDEAL" run ./?.litmus --time 1h --no-control --host board \
            -o $signal.jsonl >out 2>err &
        await board_is_testing
        [ -z "$(ls -A board)" ] || fail "a power cut would leave the bundle"
        kill -$signal $!
        status=0
        wait $! || status=$?
        [ $signal = KILL ] || [ $status = 3 ] || fail "exit code $status"
        await board_is_clean
    done
    holds INT.jsonl 'tests | map(.name) == ["a"]'
}

test_host_says_once_why_it_cannot_start() {
    start_sshd
    three_tests
    on_board 2 --target aarch64
    has err 'board is x86_64, but the target is aarch64'
    on_board 2 --cpus 9999
    errors_number 1
    with_uname Linux armv7l
    on_board 3
    has err 'board runs Linux on armv7l'
    with_uname Linux ppc
    on_board 3
    has err 'board runs Linux on ppc,'

    cp sshd/host.pub sshd/user.pub
    on_board 3
    has err 'Permission denied'
    has err 'without prompts'
    errors_number 1
    : >sshd/known
    for host in board jumped; do
        on_board 3 --host $host
        has err 'Host key verification failed'
    done
    [ ! -s r.jsonl ] || fail "tests that never ran have records"
}

test_host_takes_the_isa_of_the_board() {
    isa_of aarch64:AArch64:aarch64
    start_sshd
    with_uname Linux aarch64
    # In the place of an Arm CPU.
    cat >>sshd/profile <<'END'
SSH_ORIGINAL_COMMAND=$(echo "$SSH_ORIGINAL_COMMAND" | sed 's/"$f" --relay/qemu-aarch64 &/')
END
    ordeal 0 run basic/CoWW --iterations 100 --host board --format json
    holds out '.[0].machine | .arch == "aarch64" and .emulated'
    holds out 'tests | map([.model, .verdict]) == [["armv8", "ok"]]'
}

test_host_refuses_bad_usage_before_it_connects() {
    for host in '' -oProxyCommand=x me@-x 'a b' 'a;b'; do
        ordeal 2 run --host "$host" --ssh 'touch connected'
        has err '--host takes [USER@]HOST'
    done
    ordeal 2 run --host board --runner env --ssh 'touch connected'
    has err 'not both'
    [ ! -e connected ] || fail "it connected"
    ordeal 2 run --ssh ssh
    has err 'are for --host'
    exits 3 env PATH=/nowhere "$ORDEAL" run --host board
    has err 'install the package openssh-client'
}
