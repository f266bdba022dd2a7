# shellcheck shell=sh
# shellcheck disable=SC2016 # jq's variables
# --shard, and `ordeal merge`.

names_in() {
    jq -r 'select(.name).name' "$@" | sort
}

# Three runs of the same tests: two on a machine, and one on another of its kind.
sittings() {
    solo a 'movl $1,(x)'
    solo b 'movl $2,(x)'
    for run in first:left second:left third:right; do
        ORDEAL_MACHINE=${run#*:} ordeal 0 run a.litmus b.litmus --iterations 100 -o "${run%:*}.jsonl"
    done
}

test_three_shards_merged_hold_each_test_once() {
    mkdir parts
    for i in 1 2 3; do ordeal 0 run basic --iterations 10 --no-control --shard $i/3 -o parts/$i.jsonl; done
    ordeal 0 merge parts -o all
    lacks err warning
    ordeal 0 check basic --format json
    names_in out >wanted
    names_in all | cmp - wanted
    ordeal 0 check basic --shard 2/3 --format json
    names_in out >second
    names_in parts/2.jsonl | cmp - second
    head -n 3 parts/3.jsonl >begun
    ordeal 0 merge parts/1.jsonl begun
    has err 'no results of 1 of the 3 shards: 2'
    has err "begun lacks $(($(wc -l <parts/3.jsonl) - 3)) tests"
}

# Stored campaigns rest on these: they may never change.
test_a_test_keeps_its_shard() {
    ordeal 0 check basic/SB basic/MP basic/LB basic/IRIW basic/R basic/S --shard 1/2 --format json
    [ "$(names_in out | xargs)" = 'LB MP R' ] || fail "shard 1/2 holds $(names_in out | xargs)"
}

test_a_family_is_split_like_its_folder() {
    ordeal 0 gen --arch aarch64 --size 4 -o family
    total=$(find family -type f | wc -l)
    for i in 1 2 3 4; do
        ordeal 0 gen --arch aarch64 --size 4 --shard $i/4 --format json
        names_in out | tee -a every >generated
        [ "$(wc -l <generated)" -gt $((total / 8)) ] || fail "shard $i is thin"
        ordeal 0 check family --shard $i/4 --format json
        names_in out | cmp - generated
    done
    if [ "$(wc -l <every)" != "$total" ] || [ -n "$(sort every | uniq -d)" ]; then fail 'no partition'; fi
}

test_an_empty_shard_is_recorded_and_a_missing_file_is_told_in_each() {
    for i in 1 2; do
        ordeal 0 run basic/CoWW --iterations 10 --shard $i/2 -o $i.jsonl
        cat err >>notes
        ordeal 2 check basic/CoWW nowhere --shard $i/2
        has err 'nowhere: error'
    done
    has notes 'holds none of the 1 tests'
    ordeal 0 merge 1.jsonl 2.jsonl
    lacks err warning
    holds out 'tests | length == 1'
    for wrong in 0/3 4/3 1 1/0 1/2x /2 1/99999999999; do
        ordeal 2 run --shard $wrong
        has err 'from 1/N to N/N'
    done
}

test_merge_counts_nothing_twice() {
    sittings
    head -n 2 first.jsonl >begun
    sed 's/$/\r/' first.jsonl >windows
    ordeal 0 merge begun third.jsonl first.jsonl windows first.jsonl second.jsonl -o all
    has err 'merged 6 records; left out 5'
    cat ./*.jsonl | sort >wanted
    sort -u all | cmp - wanted
    holds all 'tests | length == 6'
    cp all before
    ordeal 0 merge all before . -o all
    cmp all before
    ordeal 0 merge third.jsonl -o first.jsonl
    holds first.jsonl 'tests | length == 4'
}

test_merge_keeps_machines_apart_unless_they_are_pooled() {
    sittings
    head -n 2 first.jsonl >begun
    ordeal 0 merge begun third.jsonl first.jsonl second.jsonl -o all
    has err ', left: 4 tests'
    has err ', right: 2 tests'
    ordeal 0 plot all --kind histogram --test b --format csv --machine left
    grep -q ', left",.*,200,' out || fail 'left is not added up'
    ordeal 0 plot all --kind histogram --test b --format csv --machine right
    grep -q ', right",.*,100,' out || fail 'right is not apart'
    ordeal 0 merge all --machine right
    cmp out third.jsonl
    ordeal 2 merge all --machine middle
    ordeal 0 merge all --pool lab -o pooled
    ordeal 0 merge all pooled --pool lab
    holds out 'tests | length == 6'
    ordeal 0 plot pooled all --kind histogram --test b --format csv
    grep -q ', lab",.*,300,' out || fail 'the pool is not added up'
    lacks out left
    sed 's/"cpu":"[^"]*"/"cpu":"Other"/' first.jsonl >other
    ordeal 0 merge first.jsonl other --pool lab
    has err 'Other (x86_64), lab: 2 tests'
}

test_merge_reports_damage_and_takes_the_rest() {
    sittings
    head -c -30 first.jsonl >short
    ordeal 2 merge short
    has err 'short:3:1: error: this line is damaged or cut short'
    holds out 'tests | length == 1'
    head -c 20 second.jsonl | cat short - third.jsonl >glued
    ordeal 2 merge glued
    has err ', right: 2 tests'
    { cat first.jsonl && sed '1s/}$//' third.jsonl; } >orphans
    sed '1s/"format":1/"format":2/' second.jsonl >later
    tail -n 1 third.jsonl >headless
    echo 'Test SB Allowed' >log
    ordeal 2 merge orphans later headless log missing
    cmp out first.jsonl
    for message in 'orphans:4:1' 'newer Ordeal' 'which machine' 'no result file' 'missing: error'; do
        has err "$message"
    done
    ordeal 2 merge first.jsonl -o log
    has err 'left alone'
    ordeal 2 merge first.jsonl -o /dev/full
    has err 'No space left'
}

test_merge_keeps_every_line_of_each_released_format() {
    for sample in "$ROOT"/tests/data/format-*.jsonl "$ROOT"/results/reference/*.jsonl; do
        ordeal 0 merge "$sample" "$sample"
        cmp out "$sample"
    done
}

test_merge_reads_what_a_console_captured() {
    sittings
    { echo 'Booting' && echo && sed 's/^/[   12.345678] \x1b[0m/; s/$/\r/' first.jsonl; } >captured
    ordeal 0 merge captured
    cmp out first.jsonl
    echo '[   13.0] {"type":"te' >>captured
    ordeal 2 merge captured
    has err 'captured:6:1: error'
    head -c -1 first.jsonl | cat - third.jsonl >joined
    ordeal 0 merge joined
    cat first.jsonl third.jsonl | cmp - out
}
