# shellcheck shell=sh
# Output that cannot be written, files that -o must leave alone, and what a killed command leaves.

RESULTS=$ROOT/results/reference/costs.jsonl

# each_command CHECK...: gives the check the arguments of each command that prints.
each_command() {
    "$@" --version
    "$@" --help
    "$@" run --help
    "$@" run basic/CoWW --iterations 1 --counters none
    "$@" check basic
    "$@" check basic/SB --model sc,tso
    "$@" check basic/SB --format junit
    "$@" refines basic/SB basic/SB+mfences
    "$@" explain basic/SB basic/MP
    "$@" compare "$ROOT/tests/data/format-1.jsonl"
    "$@" gen --size 4
    "$@" gen --show-edges
    "$@" characterize --budget 1s --format json
    "$@" fence basic/SB
    "$@" mapping list
    "$@" mapping show x86
    "$@" mapping apply x86 papers/cox/SB+sc
    "$@" mapping verify x86 papers/cox/SB+sc
    "$@" bench --only latency --budget 1s --counters none
    "$@" plot "$RESULTS" --kind cost --format csv
    "$@" report "$RESULTS"
    "$@" merge "$RESULTS"
    "$@" emit basic/SB
    "$@" machine --counters none
}

# loses CAUSE ARGUMENTS...: with descriptor 5 as its standard output.
loses() {
    cause=$1 status=0
    shift
    "$ORDEAL" "$@" >&5 2>err || status=$?
    [ $status = 2 ] || fail "exit code $status, not 2, from: $*"
    [ "$(grep -c "cannot write to standard output: $cause" err)" = 1 ] || fail "not said once: $*"
}

# Makes descriptor 5 a pipe that nobody reads any more.
close_pipe() {
    mkfifo pipe
    exec 4<>pipe
    exec 5>pipe 4<&-
}

test_every_command_tells_of_a_closed_pipe() {
    close_pipe
    each_command loses 'Broken pipe'
}

test_a_full_device_and_a_size_limit_are_told_too() {
    exec 5>/dev/full
    loses 'No space left' --version
    loses 'No space left' gen --size 4
    truncate -s 64M big
    exec 5>>big
    ulimit -f 32768
    loses 'File too large' --version
    loses 'File too large' run basic/CoWW --iterations 1 --counters none -o results
    holds results '.[0].type == "run"'
}

test_a_finding_outweighs_lost_output() {
    # shellcheck disable=SC2016 # expanded by the inner shell
    exits 1 sh -c '"$1" refines basic/SB+mfences basic/SB >/dev/full' sh "$ORDEAL"
    has err 'No space left'
}

# each_writer CHECK...: gives the check a file's name, then a command that writes it if given -o.
each_writer() {
    "$@" why.txt explain basic/SB
    "$@" fenced.litmus fence basic/SB
    "$@" made.litmus gen --cycle 'PodWR Fre PodWR Fre'
    "$@" table.csv plot "$RESULTS" --kind cost --format csv
    "$@" page.html report "$RESULTS"
}

# spares ORIGINAL FILE COMMAND...
spares() {
    original=$1 file=$2
    shift 2
    cp "$original" "$file"
    ordeal 2 "$@" -o "$file"
    has err "$file: error: this is a"
    cmp "$original" "$file" || fail "$1 replaced a copy of $original"
}

test_no_output_replaces_results() {
    ordeal 0 run basic/CoWW --iterations 1k --format litmus7 -o results --save-profile profile
    mv out litmus7
    ordeal 0 check basic/SB --format herd
    sed 's/$/\r/' out | iconv -t UTF-16 >herd
    ordeal 0 check basic/SB --format json
    mv out checked
    ordeal 0 merge results --format junit
    mv out junit
    for kept in results profile litmus7 herd checked junit; do
        each_writer spares $kept
    done
    mkdir family
    cp results family/SB.litmus
    ordeal 2 gen --cycle 'PodWR Fre PodWR Fre' -o family
    cmp results family/SB.litmus || fail "gen replaced results in a folder"
}

test_no_output_replaces_an_input() {
    ordeal 0 gen --cycle 'PodWR Fre PodWR Fre' -o tests
    cp tests/SB.litmus plain
    echo tests/SB.litmus >list
    echo 'include "part.cat"' >model
    echo 'acyclic po | rf | co | (rf^-1; co)' >part.cat
    echo 'SB: PodWR Fre PodWR Fre' >cycles.litmus
    ln -s tests/SB.litmus link
    ln tests/SB.litmus twin
    before=$(cat plain list model part.cat cycles.litmus tests/SB.litmus)
    for arguments in 'explain plain -o plain' 'explain @list -o list' 'explain tests -o twin' \
        'explain plain --model ./model -o model' 'explain plain --model ./model -o part.cat' \
        'fence @list -o list' 'fence tests -o link' 'gen --cycles cycles.litmus -o cycles.litmus'; do
        # shellcheck disable=SC2086 # several words
        ordeal 2 $arguments
        has err 'so -o leaves it alone'
    done
    [ "$(cat plain list model part.cat cycles.litmus tests/SB.litmus)" = "$before" ] ||
        fail "an input changed"
}

test_counterexamples_replace_no_input() {
    set -- mapping verify aarch64 --model rc11
    ordeal 1 "$@" --size 4 --threads 2 -o found
    found=found/LB+rlx-rlx+rlx-rlx.litmus
    ordeal 1 "$@" $found -o found
    lacks err error
    cp $found first.litmus
    sed -i 's/^C .*/C other/' $found
    ordeal 1 "$@" first.litmus $found -o found
    has err "$found: error: this is one of the command's inputs"
    has $found 'C other'
}

# writes_anywhere FILE COMMAND...
writes_anywhere() {
    file=$1
    shift
    ordeal 0 "$@" -o "$file"
    cp "$file" first
    chmod 640 "$file"
    echo earlier >>"$file"
    ln -s "$file" "link-$file"
    ordeal 0 "$@" -o "link-$file"
    [ -L "link-$file" ] || fail "$1 replaced a link"
    cmp first "$file" || fail "$1 did not replace its own output"
    [ "$(stat -c %a "$file")" = 640 ] || fail "$1 changed the permissions"

    mkfifo "fifo-$file"
    cat "fifo-$file" >piped &
    ordeal 0 "$@" -o "fifo-$file"
    wait $!
    cmp first piped || fail "$1 did not write to a FIFO"

    ln -s /dev/fd/5 "stream-$file"
    echo earlier >appended
    ordeal 0 "$@" -o "stream-$file" 5>>appended
    echo earlier | cat - first | cmp - appended || fail "$1 did not append to a stream"
    ordeal 2 "$@" -o "stream-$file" 5>/dev/full
    has err 'cannot write: No space left'
}

test_outputs_go_through_links_fifos_and_streams() {
    each_writer writes_anywhere
    ordeal 0 explain basic/SB -o /dev/stdout
    cmp out why.txt || fail "/dev/stdout got something else"
    mv out first-why.txt
    tr a b <first-why.txt >why.txt
    ordeal 0 explain basic/SB -o why.txt
    cmp first-why.txt why.txt || fail "a file of the same size was not replaced"
    touch -d 2000-01-01 why.txt
    ordeal 0 explain basic/SB -o why.txt
    [ -n "$(find why.txt -newermt 2001-01-01)" ] || fail "a file that stays the same looks stale"
    ordeal 0 explain basic/SB -o why.json
    ordeal 0 explain basic/MP -o why.json
    holds why.json 'map(.name) == ["MP"]'
}

# keeps_whole FILE COMMAND...: its message goes through a pipe, since no file may grow.
keeps_whole() {
    file=folder/$1
    shift
    echo earlier >"$file"
    (ulimit -f 0 && "$ORDEAL" "$@" -o "$file" || echo "exit $?") 2>&1 | cat >err
    has err 'cannot write: File too large'
    has err 'exit 2'
    [ "$(cat "$file")" = earlier ] || fail "$1 damaged the earlier file"
    rm "$file"
    [ -z "$(ls -A folder)" ] || fail "$1 left a draft"
}

test_a_failed_write_leaves_the_earlier_file_whole() {
    mkdir folder
    each_writer keeps_whole
}

test_a_disk_that_fills_keeps_what_was_written() {
    mkdir disk
    unshare -rm mount -t tmpfs none disk 2>/dev/null || skip "needs to mount a tmpfs"
    cat >fill <<'END'
mount -t tmpfs -o size=16k none disk
echo earlier >disk/page.html
"$1" report "$2" -o disk/page.html || echo "report $?"
"$1" run basic/CoWW basic --iterations 1 -o disk/results >/dev/null || echo "run $?"
cat /dev/zero >disk/filler 2>/dev/null
"$1" gen --size 4 -o disk || echo "gen $?"
cp -r disk kept
END
    exits 0 unshare -rm sh fill "$ORDEAL" "$RESULTS"
    [ "$(xargs <out)" = 'report 2 run 2 gen 2' ] || fail "a full disk passed"
    [ "$(grep -c 'No space left' err)" = 3 ] || fail "not said once by each"
    [ "$(cat kept/page.html)" = earlier ] || fail "the earlier page is damaged"
    [ "$(find kept -type f | wc -l)" = 3 ] || fail "a draft or a cut file is left"
    holds kept/results 'tests | length > 0'
}

has_ended() {
    ! ps -o stat= -p "$1" | grep -q '^[^Z]'
}

is_empty() {
    [ -z "$(ls -A "$1")" ]
}

# stand_in NAME LAST: a tool that makes a temporary file, starts a child, and then does LAST.
stand_in() {
    mkdir -p tools tmp
    cat >"tools/$1" <<END
#!/bin/sh
mktemp >/dev/null
grep SigIgn /proc/self/status >"$PWD/ignored"
sleep 600 >/dev/null 2>&1 &
echo \$\$ \$! \$(pgrep -P \$PPID) >"$PWD/pids.new" && mv "$PWD/pids.new" "$PWD/pids"
$2
END
    chmod +x "tools/$1"
}

# outlived_by_nothing SIGNAL ARGUMENTS...: signals ordeal's whole group while a stand-in hangs.
outlived_by_nothing() {
    signal=$1
    shift
    rm -f pids
    setsid env --default-signal PATH="$PWD/tools:$PATH" TMPDIR="$PWD/tmp" "$ORDEAL" "$@" >out 2>err &
    await test -e pids
    ! is_empty tmp || fail "the tool made no temporary file"
    kill -s "$signal" -- -$!
    ! wait $! || fail "exit code 0 after SIG$signal"
    read -r started <pids
    for pid in $started; do await has_ended "$pid"; done
    await is_empty tmp
}

test_no_tool_or_temporary_file_outlives_a_signal() {
    for tool in as gcc dot gnuplot; do stand_in $tool wait; done
    outlived_by_nothing KILL run papers/cox/SB+sc --counters none
    outlived_by_nothing KILL run basic/SB --counters none
    outlived_by_nothing INT explain basic/SB -o why.svg
    outlived_by_nothing HUP plot "$RESULTS" --kind cost -o cost.svg
    outlived_by_nothing TERM run basic/SB --counters none
    has err interrupted
}

test_nothing_outlives_a_normal_end() {
    stand_in as "exec $(command -v as) \"\$@\""
    exits 0 env --default-signal PATH="$PWD/tools:$PATH" TMPDIR="$PWD/tmp" "$ORDEAL" \
        run basic/CoWW --iterations 1 --counters none
    is_empty tmp || fail "a temporary file is left"
    read -r started <pids
    for pid in $started; do await has_ended "$pid"; done
    # SIGPIPE is 13, and SIGXFSZ 25.
    [ $((0x$(cut -f 2 ignored) & (1 << 12 | 1 << 24))) = 0 ] || fail "a tool ignores a lost write"
}
