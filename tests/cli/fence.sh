# shellcheck shell=sh
# `ordeal fence`.

# repairs_are FILE NAMES: the JSON list of its first repairs' names starts with these.
repairs_are() {
    holds "$1" ".[0] | [$2] as \$names | .cheapest and all(.repairs[]; .minimal)
        and (.repairs | map(.name))[:\$names | length] == \$names"
}

test_fence_gives_the_classic_answers() {
    ordeal 0 fence x86_64/basic/SB --format json
    repairs_are out '"SB+mfences"'
    ordeal 0 fence aarch64/basic/MP --format json
    repairs_are out '"MP+dmb.st+addr", "MP+rel+addr", "MP+dmb.st+acq", "MP+rel+acq"'
    ordeal 0 fence riscv64/basic/MP --format json --answers 1
    repairs_are out '"MP+fence.w.w+addr"'
    holds out '.[0].repairs | length == 1'
    ordeal 0 fence ppc64le/basic/SB
    has out '1. SB+syncs, cost 100'
    has out 'weakening any one change lets the outcome back'
    lacks out lwsync
    ordeal 0 fence ppc64le/basic/SB+lwsyncs
    has out 'P0  sync  instead of lwsync'
    ordeal 0 fence x86_64/basic/MP --model pso --format json
    repairs_are out '"MP+sfence+po"'
}

test_fence_repairs_are_forbidden_in_every_basic_suite() {
    for isa in x86_64 aarch64 riscv64 ppc64le; do
        ordeal 0 fence "$isa/basic" --format json --timeout 5m
        holds out 'all(.[]; .result != "undecided") and any(.[]; .result == "repaired")'
        mkdir "$isa"
        jq -r '.repairs[].source | "@\n" + .' out |
            awk -v folder="$isa" '$0 == "@" { close(file); file = folder "/" NR ".litmus"; next }
                { print >file }'
        ordeal 0 check "$isa" --format herd
        [ "$(grep -c '^Observation .* Never' out)" = "$(find "$isa" -type f | wc -l)" ] ||
            fail "a repair for $isa is allowed"
    done
}

test_fence_writes_the_repaired_test() {
    message_passing MP AArch64 ''
    ordeal 0 fence MP.litmus --using annotations --format litmus
    mv out printed.litmus
    has printed.litmus ' STLR W1,[X3] | LDR W5,[X2]  ;'
    ordeal 0 fence MP.litmus --using rel,acq -o saved.litmus
    has out '1. MP+rel+acq'
    cmp printed.litmus saved.litmus
    ordeal 0 fence saved.litmus --format litmus
    cmp out saved.litmus
    has err 'already forbidden'
    ordeal 2 fence MP.litmus -o ./MP.litmus
    lacks MP.litmus DMB
    ordeal 2 fence MP.litmus -o nowhere/new.litmus
    has err 'cannot write'
    ordeal 2 fence MP.litmus saved.litmus --format litmus
    has err 'holds one test'
}

test_fence_says_why_there_is_no_repair() {
    ordeal 0 fence basic/INC
    has out 'the outcome is sequentially consistent'
    ordeal 2 fence basic/INC -o none.litmus
    [ ! -e none.litmus ] || fail 'a file without a repair'
    ordeal 0 fence ppc64le/basic/SB --using lwsync,dependencies
    has out 'the remedies that --using names are not enough'
    echo 'acyclic po-loc | rf | co | fr' >loose.cat
    ordeal 0 fence basic/SB --model loose.cat
    has out 'even with every remedy in every place'
    has out 'if under this model more ordering never permits more'
    solo idle 'nop'
    ordeal 2 fence idle.litmus
    has err 'no condition to forbid'
    solo flush 'clflush (x)' 'exists x=1'
    ordeal 3 fence flush.litmus basic/SB --format json
    holds out 'map(.result) == ["undecided", "repaired"]'
    has err 'does not cover cache-line flushes'
}

test_fence_names_what_a_test_can_spare() {
    message_passing MP PPC sync
    ordeal 0 fence MP.litmus
    has out 'already forbidden by power'
    has out 'P0  sync (line 5): needed; it costs 50, and for 15 this can replace it'
    has out 'P1  addr  from lwz r4,0(r3) to lwz r5,0(r2) (line 6)'
    message_passing MP AArch64 'DMB SY'
    ordeal 0 fence MP.litmus --model tso --format json
    holds out '.[0].review | map(.need) == ["unneeded", "unneeded"]'
    ordeal 0 fence x86_64/basic/R+mfence+po
    has out 'P0  mfence (line 6): not needed'
}

test_fence_takes_costs_from_a_file() {
    costs=$ROOT/tests/data/costs-sample.txt
    ordeal 0 fence basic/SB aarch64/basic/MP --costs "$costs" --format json
    holds out 'map(.repairs[0] | [.name, .cost]) == [["SB+lock.adds", 10], ["MP+rel+acq", 4.5]]'
    has out "and the table's for sfence, lfence"
    printf '\357\273\277remedy,cost\r\n"XCHG",0\r\n' >sheet.csv
    ordeal 0 fence basic/SB --costs sheet.csv --format json
    repairs_are out '"SB+xchgs"'
    for case in "mfense 3@2:1: error: 'mfense' is no remedy" 'mfence -1@2:8: error: expected a cost' \
        'mfence@2:7: error: expected a cost' 'mfence 1,5@2:9: error: expected the end' \
        'mfence nan@2:8: error: expected a cost' 'addr 2@2:1: error: addr has a cost already'; do
        printf 'addr 1\n%s\n' "${case%@*}" >bad
        ordeal 2 fence basic/SB --costs bad
        has err "bad:${case#*@}"
    done
    : >empty
    ordeal 2 fence basic/SB --costs empty
    ordeal 2 fence basic/SB --costs missing
}

test_fence_refuses_remedies_that_it_does_not_have() {
    ordeal 2 fence basic/SB --using mfence,barriers
    has err "'barriers' is neither a remedy"
    ordeal 2 fence basic/SB --using dependencies
    has err 'names no remedy of x86_64, which has sfence'
    ordeal 0 fence aarch64/basic/SB --using dmb.ish,mfence --format json
    repairs_are out '"SB+dmb.ishs"'
}

test_fence_measures_costs_only_on_this_cpu() {
    ordeal 0 fence basic/SB --costs measured --answers 9 --format json
    holds out '.[0] | (.costs | test("measured")) and (.repairs | length == 9)
        and all(.repairs[].changes[]; .cost > 0)'
    ordeal 3 fence aarch64/basic/SB --costs measured
    has err 'aarch64 tests would not run on it'
    ordeal 3 fence basic/SB --costs measured --emulated
    has err 'this machine is emulated'
}

test_fence_runs_the_test_and_its_repair() {
    for remedy in mfence xchg lock.add; do
        ordeal 0 fence basic/SB --using $remedy --run --iterations 10k --format json
        holds out '.[0].runs | map(.iterations) == [10000, 10000]
            and (.[1] | .seen == 0 and .rate_below < 0.00031 and (.emulated | not))'
    done
    ordeal 2 fence basic/SB --iterations 10k
}

# By this model, a fence keeps a read from seeing its own thread's write. No CPU agrees.
test_fence_reports_a_repair_that_the_machine_refutes() {
    echo 'empty rf & fencerel(MFENCE)' >wrong.cat
    # shellcheck disable=SC2016 # an immediate
    solo own 'movl $1,(x); movl (x),%eax' 'exists 0:rax=1'
    ordeal 1 fence own.litmus --model wrong.cat --using mfence --run --iterations 1000
    has out 'own+mfence  seen in 1,000 of 1,000 iterations (100%); VIOLATION'
}

test_fence_labels_an_emulated_run() {
    isa_of aarch64:AArch64:aarch64
    ordeal 0 fence aarch64/basic/MP --run --iterations 1000
    has out 'EMULATED (QEMU)'
    has out 'MP+dmb.st+addr  never seen in 1,000 emulated iterations'
}
