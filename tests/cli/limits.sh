# shellcheck shell=sh
# Both sides of the limits on files, lists and events. The unit tests have those of the readers.

test_the_size_of_a_file_is_limited() {
    solo t nop
    head -c $((16 * 1024 * 1024 - $(wc -c <t.litmus) - 1)) /dev/zero | tr '\0' '\351' >big.litmus
    { echo && cat t.litmus; } >>big.litmus
    ordeal 0 check big.litmus
    echo >>big.litmus
    ordeal 2 check big.litmus t.litmus
    has err 'big.litmus: error: larger than the limit of 16 MiB'
    has out t.litmus
    truncate -s $((1024 * 1024 * 1024 + 1)) big.log
    ordeal 2 compare big.log --tests t.litmus
    has err 'big.log: error: larger than the limit of 1024 MiB'
}

test_endless_input_is_refused() {
    for name in /dev/zero @/dev/zero; do
        ordeal 2 check $name
        has err '/dev/zero: error: larger than the limit of 16 MiB'
    done
    ordeal 2 compare /dev/zero --tests basic/SB
    has err '/dev/zero: error: larger than the limit of 16 MiB'
    mkfifo pipe
    yes >pipe 2>/dev/null &
    ordeal 2 check pipe
    has err 'pipe: error: larger than the limit of 16 MiB'
}

test_the_depth_of_lists_is_limited() {
    echo basic/SB >l0
    for depth in $(seq 32); do echo "@l$((depth - 1))" >"l$depth"; done
    ordeal 0 check @l31
    ordeal 2 check @l32
    has err 'l0: error: lists are nested more than 32 deep'
}

test_lists_that_multiply_are_refused() {
    echo ordeal:x86_64 >l0
    for depth in $(seq 30); do printf '@l%d\n' $((depth - 1)) $((depth - 1)) >"l$depth"; done
    ordeal 2 check @l30 basic/SB
    has err 'l30: error: this list makes more than 1000000 tests'
    has out SB
}

# loads THREADS ROWS: writes t.litmus, in which each thread reads x that often.
loads() {
    awk -v threads="$1" -v rows="$2" 'BEGIN { print "X86_64 t\n{ }"
        for (row = 0; row <= rows; row++) for (t = 0; t < threads; t++)
            printf "%s %s", row ? "movl (x),%eax" : "P" t, t + 1 < threads ? "|" : ";\n"
        print "exists (x=0)" }' >t.litmus
}

test_the_events_of_a_test_are_limited() {
    loads 1 128
    ordeal 0 check t.litmus
    loads 1 129
    ordeal 3 check t.litmus
    has err 'over 128 accesses'
    loads 7 73
    ordeal 0 check t.litmus
    loads 8 64
    ordeal 3 check t.litmus
    has err 'more than 512 events'
}
