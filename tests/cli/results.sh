# shellcheck shell=sh
# The result file, interruptions and the terminal.

test_the_file_gets_the_lines_of_format_json() {
    ordeal 0 run basic/SB --iterations 10k --format json -o results
    cmp out results
    jq -j 'select(.type == "test").source' results | cmp - "$ROOT/litmus/x86_64/basic/SB.litmus"
}

# A program written against format 1 finds every field of the sample, with the same type.
test_format_1_keeps_its_fields() {
    solo broken 'movl (x'
    ordeal 2 run basic/SB basic/MP+spin basic/IRIW broken.litmus --iterations 10k --time 60s \
        --budget 1h --format json
    mv out now
    ordeal 0 check basic/SB --format json
    cat out >>now
    # shellcheck disable=SC2016 # jq's variables
    fields='. as $line | paths(scalars | true) as $path | getpath($path) | select(. != null) |
        [$line.type, ($path[] | strings), type] | join(".")'
    jq -r "$fields" "$ROOT/tests/data/format-1.jsonl" | grep -v microcode | sort -u >promised
    jq -r "$fields" now | sort -u | comm -23 promised - >lost
    if [ ! -s promised ] || [ -s lost ]; then fail "lost: $(cat lost)"; fi
}

test_earlier_results_are_never_destroyed() {
    head -c -20 "$ROOT/tests/data/format-1.jsonl" | tee before >results
    ordeal 0 run basic/SB --iterations 1k -o results
    head -c "$(wc -c <before)" results | cmp - before
    tail -n 2 results >added
    holds added 'map(.type) == ["run", "test"]'
    echo precious >notes
    ordeal 2 run basic/SB -o notes
    [ "$(cat notes)" = precious ] || fail 'notes changed'
}

test_a_full_disk_is_an_error() {
    ordeal 2 run basic/SB -o /dev/full
    has err 'cannot write results: No space left on device'
    # shellcheck disable=SC2016 # expanded by the inner shell
    exits 2 sh -c '"$1" check basic >/dev/full' sh "$ORDEAL"
}

is_running_a_test() {
    [ "$(wc -l <results)" -ge 2 ] && child=$(pgrep -P "$pid" -x ordeal) &&
        [ "$(ps -o times= -p "$child")" -ge 1 ]
}

is_gone() {
    ! ps -o stat= -p "$1" | grep -q '^[^Z]'
}

# Records one test, and returns while a second is running.
start_long_run() {
    solo crash ud2
    : >results
    "$ORDEAL" run crash.litmus basic/SB basic/MP --time 1h -o results >out 2>err &
    pid=$!
    await is_running_a_test
}

test_ctrl_c_keeps_what_is_done() {
    start_long_run
    kill -INT "$pid" "$child"
    status=0
    wait "$pid" || status=$?
    [ $status = 3 ] || fail "exit code $status"
    holds results 'tests | map(.name) == ["crash", "SB"] and
        (.[1] | .interrupted and .iterations > 0 and .iterations == ([.outcomes[].count] | add))'
    has out '1 not started'
}

test_a_kill_loses_one_test_and_leaves_no_child() {
    start_long_run
    kill -KILL "$pid"
    await is_gone "$child"
    holds results 'map(.type) == ["run", "test"]'
}

test_progress_and_colour_appear_only_on_a_terminal() {
    escape=$(printf '\033')
    command="'$ORDEAL' run basic/SB --time 1500ms"
    exits 0 env TERM=xterm NO_COLOR= script -qec "$command" /dev/null
    has out 's left'
    has out "${escape}[32m"
    exits 0 env TERM=xterm NO_COLOR=1 script -qec "$command" /dev/null
    lacks out "${escape}[32m"
    exits 0 sh -c "$command"
    lacks out "$escape"
    lacks err "$escape"
}
