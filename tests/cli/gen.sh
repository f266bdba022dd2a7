# shellcheck shell=sh
# `ordeal gen`.

SB='PodWR Fre PodWR Fre'

# lists NAMES: `out` is a list of just these tests, in this order.
lists() {
    [ "$(cut -d: -f1 out | tr '\n' ' ')" = "$1 " ] || fail "the list is not: $1"
}

test_gen_writes_a_test_that_each_isa_checks() {
    while read -r isa name verdict cycle; do
        ordeal 0 gen --arch "$isa" --cycle "$cycle" -o one.litmus
        ordeal 0 check one.litmus --format herd
        has out "Observation $name $verdict"
    done <<END
x86_64 SB Sometimes Fre PodWR Fre PodWR
x86_64 SB+mfences Never MFencedWR Fre MFencedWR Fre
aarch64 MP+dmb.sy+addr Never DMB.SYdWW Rfe DpAddrdR Fre
aarch64 MP+dmb.sy+ctrl Sometimes DMB.SYdWW Rfe DpCtrldR Fre
aarch64 MP+popl+poap Never PodWW L Rfe A PodRR Fre
riscv64 LB+datas Never DpDatadW Rfe DpDatadW Rfe
ppc64le IRIW+lwsyncs Sometimes Rfe LwSyncdRR Fre Rfe LwSyncdRR Fre
ppc64le IRIW+syncs Never Rfe SyncdRR Fre Rfe SyncdRR Fre
END
}

test_gen_tests_run() {
    ordeal 0 gen --edges 'Pod**,MFenced**,Rmw,Rfe,Rfi,Fre,Coe' --size 5 --threads 2 -o a/family
    ordeal 0 run a/family --iterations 2k --format json
    holds out "tests | length == $(find a -type f | wc -l) and length > 40 and all(.verdict == \"ok\")"
}

test_gen_c_tests_are_c() {
    ordeal 0 gen --arch c --edges 'Pod**,FenceScd**,DpAddrd*,DpDatad*,DpCtrld*,Rmw,Rfe,Fre,Coe,Na,Acq,Rel' --size 4 --format json
    holds out 'length > 1000'
    {
        echo '#include <stdatomic.h>'
        jq -r .source out | awk '/^P[0-9]/ { sub(/^P[0-9]+/, "void f" NR); on = 1 } on; /^}/ { on = 0 }'
    } >all.c
    exits 0 cc -std=c17 -Werror -fsyntax-only all.c
}

test_gen_tells_language_models_apart() {
    ordeal 0 gen --allowed-by cpp20 --forbidden-by rc11 --edges 'Pod**,Rfe,Fre,Coe,Na' --size 4 --format json
    holds out 'map(.name) == ["LB"]'
    ordeal 0 gen --model cpp20 --cycle 'PodWW Rfe PodRR Fre' --cycle 'PodWWNaNa RfeNaNa PodRRNaNa FreNaNa' --format json
    holds out 'map(.observation) == ["Sometimes", "Undefined"]'
}

test_gen_says_why_a_cycle_is_impossible_and_goes_on() {
    printf '# three\nfirst: %s\nPodWR Rfe PodRR Fre\n  PodWW Rfe Podd Fre\nPodWW Coe PodWW Coe # last\n' "$SB" >cycles
    ordeal 2 gen --cycles cycles --list
    lists 'first 2+2W'
    has err 'cycles:3:7: error: impossible cycle: PodWR ends at a read, but Rfe starts at a write'
    has err "cycles:4:13: error: x86_64 has no edge 'Podd'"
    ordeal 2 gen --cycle 'DMB.SYdWR Fre DMB.SYdWR Fre'
    has err 'but aarch64 has'
}

test_gen_refuses_bad_usage() {
    ordeal 2 gen
    ordeal 2 gen PodWR Fre
    has err 'put a cycle in quotes'
    ordeal 2 gen --cycle "$SB" --size 4
    ordeal 2 gen --size 4 --name x
    ordeal 2 gen --edges 'Pod**'
    has err 'add Rfe, Fre or Coe'
    ordeal 2 gen --size 4 -o one.litmus
    has err '-o needs a folder'
    : >file
    ordeal 2 gen --cycle "$SB" -o file/folder
    has err 'cannot make this folder'
    ordeal 2 gen --allowed-by armv8 --forbidden-by rvwmo
    has err 'these models are for different ISAs'
    ordeal 2 gen --show-edges --format json
}

test_gen_reads_its_own_list() {
    ordeal 0 gen --arch aarch64 --size 4 --model armv8
    mv out list
    ordeal 0 gen --arch aarch64 --size 4 -o family
    ordeal 0 gen --arch aarch64 --cycles list -o again
    [ "$(find again -type f | wc -l)" = "$(wc -l <list)" ] || fail "two tests share a file"
    exits 0 diff -r family again
}

test_gen_takes_alternatives_names_and_limits() {
    ordeal 0 gen --cycle 'PodWR|MFencedWR Fre PodWR|MFencedWR Fre' --model tso --format json
    holds out 'map([.type, .name, .observation]) == [["generated", "SB", "Sometimes"],
        ["generated", "SB+mfence+po", "Sometimes"], ["generated", "SB+mfences", "Never"]]'
    ordeal 0 gen --cycle "$SB" --name ../up -o folder
    ordeal 0 check folder --format json
    holds out 'map(.name) == ["../up"]'
    ordeal 0 gen --edges 'Pod**,Rfe,Fre,Coe' --limit 3 --list
    lists 'MP LB S'
    has err 'stopped at --limit'
    ordeal 0 gen --cycle 'PodWW Coe PodWW Coe' --cycle 'PodWW Wse PodWW Wse' --list
    lists '2+2W'
}

test_gen_tells_models_apart() {
    ordeal 0 gen --allowed-by tso --forbidden-by sc --list
    lists 'SB R'
    ordeal 0 gen --allowed-by pso --forbidden-by tso --list
    lists 'MP S R+po+mfence 2+2W'
    ordeal 0 gen --allowed-by tso --forbidden-by sc --list --keep-all
    has out 'SB+mfence+po:'
    lacks out 'SB+mfences:'
    ordeal 0 gen --allowed-by sc --forbidden-by tso
    has err '0 minimal tests'
    ordeal 0 gen --allowed-by rvwmo --forbidden-by ztso --size 4 --list
    lists 'MP LB S R+po+fence.rw.rw 2+2W'
    has err 'for riscv64'
}

test_gen_never_guesses_a_verdict() {
    ordeal 3 gen --arch ppc64le --cycle 'PodWWh0h0 Rfeh0w0 PodRRw0w0 Frew0h0' --model power
    has out '# undecided'
    ordeal 3 gen --arch ppc64le --cycle 'PodWWh0h0 Rfeh0w0 PodRRw0w0 Frew0h0' --allowed-by power
    [ ! -s out ] || fail "an undecided test was kept"
}

# With one job: several keep results waiting for a slow one, as many as the scheduler lets them.
test_gen_streams_a_family_in_flat_memory() {
    for limit in 5000 100000; do
        exits 0 env time -f %M -o "kilobytes$limit" "$ORDEAL" gen --arch aarch64 --size 6 --model armv8 \
            --jobs 1 --limit $limit
        [ "$(cut -d: -f1 out | sort -u | wc -l)" = $limit ] || fail "not $limit different names"
    done
    [ "$(cat kilobytes100000)" -lt $((2 * $(cat kilobytes5000))) ] || fail "grew: $(cat kilobytes*)"
}

test_gen_gives_up_on_a_file_that_is_not_of_cycles() {
    { yes 'no cycle' | head -n 100 && echo 'PodWR Fre PodWR Fre'; } >cycles
    ordeal 2 gen --cycles cycles --list
    has out 'SB:'
    echo 'no cycle' | cat - cycles >longer
    ordeal 2 gen --cycles longer --list
    has err 'longer:101:1: error: more than the limit of 100 lines'
    lacks out 'SB:'
}
