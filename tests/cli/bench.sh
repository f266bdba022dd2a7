# shellcheck shell=sh
# shellcheck disable=SC2154 # isa_of sets $isa
# `ordeal bench`. No test depends on how long anything takes.

# costs FILE CONDITION: it holds of the list of the file's `cost` lines.
costs() {
    holds "$1" "map(select(.type == \"cost\")) | $2"
}

test_bench_measures_every_group_under_every_condition() {
    needs_two_cpus
    ordeal 0 bench --time 1ms --repeats 6 --cpus "$(first_cpus 2)" -o costs
    for text in 'store seq_cst' 'after a store' mfence '(x86-load-fence)' Unlock 'one way'; do
        has out "$text"
    done
    holds costs '.[0].type == "run" and (.[0].machine.emulated | not)'
    costs costs 'map(.group) | unique == ["access", "fence", "latency", "lock", "mapping", "remedy"]'
    costs costs 'map(select(.group == "access" or .group == "fence")) | group_by(.name)
        | length == 36 and all(map([.pending_store, .contended]) | unique | length == 4)'
    costs costs 'map(select(.group == "lock")) | length == 16 and (map(.name) | unique | length == 8)'
    costs costs 'map(select(.status != "ok") | [.name, .threads, .status, .nanoseconds])
        == [["Unsafe", 2, "skipped", null]]'
    costs costs 'map(select(.status == "ok")) | all((.samples | length == 6) and .operations > 0
        and (.cpus | length) == .threads and .nanoseconds.interval == [(.samples | min, max)]
        and (.baseline == null) == (.relative == null))'
    costs costs 'map(select(.name == "load acquire") | .relative.median) == [1, 1, 1, 1]'
}

test_bench_counts_events_and_names_those_it_cannot() {
    ordeal 0 bench --only remedy --time 1ms --repeats 2 --counters default,context-switches --format json
    costs out 'all(.nanoseconds.interval == null) and all(.[].counters[];
        if .status == "ok" then .total >= 0 else .total == null and (.reason | length > 0) end)'
}

test_bench_on_one_cpu_says_what_it_leaves_out() {
    ordeal 3 bench --only fence,latency --time 1ms --repeats 1 --cpus "$(first_cpus 1)" --format json
    has err 'that takes two CPUs'
    costs out 'length == 17 and all((.status == "ok") == (.threads == 1))'
}

test_bench_times_a_mapping_of_the_users() {
    "$ORDEAL" mapping show x86 | sed 's/^store seq_cst .*/store seq_cst | xchgl value,(address)/
        s/^unlock .*/unlock | absent/; s/^lock .*/lock | absent/' |
        sed '/^trylock/,/^unlock/c trylock | absent\nunlock | absent' >mine.map
    ordeal 0 bench --only mapping --mapping mine.map --time 1ms --repeats 1 --format json
    costs out 'length == 18 and all(.mapping == "mine.map")
        and any(.name == "store seq_cst" and .code == "xchgl value,(address)")'
    ordeal 2 bench --mapping aarch64
    has err 'is for aarch64, but the target is x86_64'
    ordeal 2 bench --placement all
    ordeal 2 bench --only fences
    ordeal 2 bench basic/SB
}

test_bench_keeps_its_repeats_when_interrupted() {
    "$ORDEAL" bench --only remedy --time 1h --repeats 10000 -o costs >out 2>err &
    await test -s costs
    kill -TERM $!
    status=0
    wait $! || status=$?
    [ $status = 3 ] || fail "exit code $status"
    costs costs 'length == 5 and all(.interrupted and (.status == "ok") == (.samples | length > 0))'
}

test_bench_runs_each_isa_under_its_emulator() {
    needs_two_cpus
    for word in $FOREIGN; do
        isa_of "$word"
        ordeal 0 bench --target "$isa" --time 1ms --repeats 1 --cpus "$(first_cpus 2)" -o "$isa"
        has out 'EMULATED'
        costs "$isa" "all(.emulated and .arch == \"$isa\") and (map(.group) | unique | length == 6)
            and all(.status == \"ok\" or (.reason | test(\"Zalasr|corrupt\")))"
        ordeal 2 fence "$isa/basic/SB" --costs "$isa"
        has err "an emulator's"
    done
}

test_bench_makes_a_bundle_that_measures_alone() {
    ordeal 0 bench --only remedy --time 1ms --bundle board
    exits 0 env -i ./board --repeats 2
    costs out 'length == 5 and all(.status == "ok" and (.samples | length == 2))'
    exits 0 ./board --help
    has out --repeats
    echo precious >notes
    ordeal 2 bench --bundle notes
    ordeal 2 bench --bundle board -o costs
}

test_fence_takes_its_costs_from_bench() {
    ordeal 0 bench --only remedy --time 1ms --repeats 1 -o measured
    for cheapest in mfence xchg lock.add; do
        jq -c --arg name $cheapest 'if .type == "cost"
            then .added.median = (if .name == $name then 1.5 else 40 end) else . end' measured >costs
        ordeal 0 fence basic/SB --costs costs --format json
        holds out ".[0] | (.costs | test(\"nanoseconds measured on .*from costs\"))
            and (.repairs[0] | .cost == 3 and all(.changes[]; .remedy == \"$cheapest\"))"
    done
    ordeal 2 fence aarch64/basic/SB --costs ./measured
    has err 'no costs of remedies for aarch64'
    jq -c '.machine.cpu? = "another"' measured | cat measured - >both
    ordeal 2 fence basic/SB --costs both
    has err 'give a file of one machine'
}

test_fence_reads_the_stored_sample_of_costs() {
    ordeal 0 fence basic/SB --costs "$ROOT/tests/data/format-1-costs.jsonl" --using mfence --format json
    wanted=$(jq 'select(.group == "remedy" and .name == "mfence").added.median * 10 | round / 10' \
        "$ROOT/tests/data/format-1-costs.jsonl")
    holds out "all(.[0].repairs[0].changes[]; .cost == $wanted)"
}

test_a_sweep_accounts_for_every_trial() {
    needs_two_cpus
    printf 'X86_64 any\n{ }\n P0 | P1 ;\n movl (x),%%eax | movl (y),%%eax ;\nexists (0:rax=0)\n' >any.litmus
    ordeal 0 run any.litmus basic/MP --search sweep --iterations 20k --placement pairs --format json
    holds out 'tests | .[1].sensitivity == null and (.[0].sensitivity | .controlled
        and (.offsets | map(.trials) | add == 20000) and all(.offsets[]; .count == .trials)
        and (.stress | length == 6 and all(.with.trials + .without.trials == 20000)))'
    ordeal 2 run any.litmus --search sweep --noise offset
    has err 'must have pace'
}
