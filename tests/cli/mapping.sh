# shellcheck shell=sh disable=SC2154 # isa_of sets $isa and $triplet
# Mappings and compilers: lowering, verdicts, and faulty files.

# edited NAME SCRIPT: writes the shipped mapping, changed by sed, to mine.map.
edited() {
    ordeal 0 mapping show "$1"
    sed "$2" out >mine.map
    ! cmp -s out mine.map || fail "nothing in $1 matches: $2"
}

# verifies CODE CONDITION ARGUMENT...: the condition is of the verification's JSON.
verifies() {
    code=$1 condition=$2
    shift 2
    ordeal "$code" mapping verify "$@" --format json
    holds out "last | def names: [.counterexamples[].name]; .type == \"verification\" and ($condition)"
}

suffices() {
    verifies 0 '.verdict == "sufficient" and .counts.hold > 0 and .counts.undecided == 0' "$@"
}

# fails_by PREFIX ARGUMENT...: the smallest counterexample's name starts so.
fails_by() {
    prefix=$1
    shift
    verifies 1 ".verdict == \"insufficient\" and (names[0] | startswith(\"$prefix\"))" "$@"
}

UNFENCED='s/^\(store seq_cst *|\).*/\1 movl value,(address)/'

buffering() {
    cat >sb.litmus <<END
C sb
{ }
P0 (atomic_int *x, atomic_int *y) { atomic_store(x, 1); int r = atomic_load(y); }
P1 (atomic_int *x, atomic_int *y) { atomic_store(y, 1); int r = atomic_load(x); }
exists (0:r=0 /\\ 1:r=0)
END
}

test_mapping_shipped_ones_suffice() {
    ordeal 0 mapping list --format json
    names=$(jq -r .name out)
    holds out '["x86", "x86-load-fence", "aarch64", "aarch64-rcpc", "riscv-a6", "riscv-a7",
        "riscv-psabi", "power-leading", "power-trailing"] - map(.name) == []'
    for name in $names; do
        suffices "$name" --size 6
    done
    ordeal 0 mapping verify x86 --size 4 --threads 2
    has out 'sufficient up to 2 threads and size 4, for cpp20'
}

test_mapping_power_breaks_cpp11() {
    verifies 1 'names | any(test("^IRIW.*acq-sc.*acq-sc"))' power-trailing --model cpp11 --size 6
    verifies 1 'names | any(test("sc-rel"))' power-leading --model cpp11 --size 6
}

test_mapping_relaxed_accesses_break_rc11() {
    fails_by LB+rlx-rlx+rlx-rlx aarch64 --model rc11 --size 4
}

test_mapping_shows_the_smallest_counterexample() {
    edited x86 "$UNFENCED"
    ordeal 1 mapping verify mine.map --size 5 -o found
    has out 'Smallest counterexample: SB+sc-sc+sc-sc'
    grep -q 'movl.*| atomic_store_explicit(x, 1, memory_order_seq_cst)' out || fail "not side by side"
    grep -q 'mine.map:9 *store seq_cst' out || fail "the row is not named"
    has out 'takes effect before the earlier write'
    ordeal 0 check found/SB+sc-sc+sc-sc.litmus --format herd
    has out Never
    ordeal 0 check found/SB+sc-sc+sc-sc.x86_64.litmus --format herd
    has out Sometimes
}

# Each line is a mapping, the start of the counterexample's name, and the fault.
test_mapping_faulty_rows_are_found() {
    while read -r name prefix script; do
        edited "$name" "$script"
        fails_by "$prefix" mine.map --size 4
    done <<'END'
aarch64-rcpc SB s/| ldar /| ldapr /
aarch64 MP /^fence/s/dmb ishld/dmb ishst/
power-leading SB /^fence/s/| sync/| lwsync/
x86 contest+add s/lock xaddl/xaddl/
x86 value /^fetch_op/,/jne/s/<op>l/orl/
riscv-a6 MP /^store/s/fence rw,w/fence r,w/
END
}

# Each line is a mapping; a verdict, or the start of a counterexample's name; and a row to put in.
with_rows() {
    while read -r name prefix row; do
        ordeal 0 mapping show "$name"
        awk -v row="$row" 'BEGIN { split(row, words, / *\| */) }
            /^[a-z]/ { left = $0; sub(/ *\|.*/, "", left); drops = left == words[1] }
            !drops { print } END { print row }' out >mine.map
        case $prefix in
        sufficient) suffices mine.map --size 4 ;;
        undecided) verifies 3 '.verdict == "undecided"' mine.map --size 4 ;;
        *) verifies 1 "names | any(startswith(\"$prefix\"))" mine.map --size 4 ;;
        esac
    done
}

test_mapping_wrong_values_are_found() {
    with_rows <<'END'
x86 value load any | movl (address),result; andl $255,result
x86 value load any | movl (address),result; andl $0x7fffffff,result
aarch64 value load plain relaxed | ldr result,[address]; sxth result,result
aarch64 value store release seq_cst | and value,value,#0xffff; stlr value,[address]
riscv-a6 value load plain relaxed | lwu result,0(address)
aarch64-rcpc value+and fetch_and relaxed | neg tmp,value; ldclr tmp,result,[address]
aarch64 value+cas compare_exchange relaxed | 1: ldxr result,[address]; eor tmp,result,expected; tst tmp,#255; b.ne 2f; stxr status,value,[address]; cbnz status,1b; 2:
power-leading value+cas compare_exchange relaxed | 1: lwarx result,0,address; cmpd result,expected; bne 2f; stwcx. value,0,address; bne 1b; 2:
END
}

test_mapping_registers_that_were_never_set_are_found() {
    with_rows <<'END'
x86 exclusion trylock | lock cmpxchgl value,(address); movl %eax,result
x86 value load any | addl (address),result
x86 value load any | addl (address),%ecx; movl %ecx,result
aarch64-rcpc exclusion trylock | casa result,value,[address]
aarch64 value store plain relaxed | add tmp,tmp,value; str tmp,[address]
END
    ordeal 1 mapping verify mine.map --size 4
    has out 'stands for whatever a register held'
}

test_mapping_surplus_and_skipped_writes_are_found() {
    with_rows <<'END'
x86 rival store seq_cst | movl value,(address); movl value,(address); mfence
aarch64 rival store release seq_cst | stlr wzr,[address]; stlr value,[address]
x86 idle fetch_add any | testl value,value; jnz 1f; movl (address),result; jmp 2f; 1: movl value,result; lock xaddl result,(address); 2:
aarch64-rcpc idle.receive fetch_add consume acquire | cbnz value,1f; ldadd value,result,[address]; b 2f; 1: ldadda value,result,[address]; 2:
x86 idle store seq_cst | cmpl value,(address); je 1f; movl value,(address); mfence; 1:
END
}

test_mapping_locks_that_fail_at_the_third_taking_are_found() {
    with_rows <<'END'
x86 exclusion lock | movl $1,tmp; xchgl tmp,(address); testl tmp,tmp; jz 3f; 2: cmpl $0,(address); jne 2b; 3:
x86 exclusion lock | movl $1,tmp; xchgl tmp,(address); testl tmp,tmp; jz 3f; 2: cmpl $0,(address); jne 2b; movl $1,(address); 3:
x86 exclusion unlock | movl value,(address); movl value,(address)
x86 exclusion trylock | movl $1,result; xchgl result,(address); cmpl $0,result; je 1f; movl $0,(address); 1:
END
}

test_mapping_rows_that_never_end_are_undecided() {
    with_rows <<'END'
x86 undecided fence consume acquire release acq_rel | 1: jmp 1b
x86 undecided trylock | 1: movl $0,%eax; lock cmpxchgl value,(address); jne 1b; movl %eax,result
END
}

test_mapping_other_sound_rows_suffice() {
    with_rows <<'END'
x86 sufficient store seq_cst | xchgl value,(address)
x86 sufficient fence seq_cst | lock orl $0,(%rsp)
x86 sufficient trylock | movl $1,result; xchgl result,(address)
x86 sufficient lock | 1: movl $1,tmp; xchgl tmp,(address); testl tmp,tmp; jnz 1b
x86 sufficient lock | 1: cmpl $0,(address); jne 1b; movl $0,%eax; lock cmpxchgl value,(address); jne 1b
aarch64 sufficient unlock | dmb ish; str wzr,[address]
riscv-a6 sufficient lock | 1: amoswap.w.aq tmp,value,(address); bnez tmp,1b
riscv-a6 sufficient unlock | amoswap.w.rl x0,x0,(address)
END
}

test_mapping_runs_a_counterexample() {
    needs_two_cpus
    [ "$(uname -m)" = x86_64 ] || skip "needs an x86-64 CPU"
    buffering
    edited x86 "$UNFENCED"
    verifies 1 '.runs | length == 1 and all(.iterations == 5000 and .emulator == null)' \
        mine.map sb.litmus --run --iterations 5000
    verifies 0 '.runs | length == 1 and all(.iterations == 5000 and .faulty == 0)' \
        x86 sb.litmus --run --iterations 5000
    edited x86 's/^\(store seq_cst *|\).*/\1 incl value; movl value,(address); mfence/'
    ordeal 1 mapping verify mine.map sb.litmus --run --iterations 5000
    has out 'This CPU shows the fault.'
}

test_mapping_mixes() {
    verifies 1 '[.counterexamples[0].rows[].mapping] | unique == ["x86", "x86-load-fence"]' \
        x86 --with x86-load-fence --size 4
    fails_by SB riscv-a6 --with riscv-a7 --size 4
    suffices riscv-psabi --with riscv-a7 --size 4
    buffering
    fails_by sb x86-load-fence sb.litmus --with x86
    ordeal 2 mapping verify x86 --with aarch64
    has err 'cannot be mixed'
}

test_mapping_minimal_tells_waste_from_need() {
    edited x86 's/^\(fence consume.*|\) nothing/\1 mfence/'
    verifies 0 '.weakenings | map(select(.instruction == "mfence" and .becomes == "nothing")) |
        (map(select(.operation == "fence acquire"))[0].verdict == "not-needed") and
        (map(select(.operation == "store seq_cst"))[0] | .verdict == "needed" and .needed_by)' \
        mine.map --size 4 --minimal
}

test_mapping_javascript_needed_its_repair() {
    verifies 1 '.counts.fail == 1' javascript-aarch64 papers/cox --model es2017
    suffices javascript-aarch64 papers/cox --model es2020
}

test_mapping_trylock_needs_more_than_acquire() {
    verifies 1 '.counterexamples | all(.source | test("trylock"))' aarch64 papers/boehm \
        --model pthreads --timeout 10m
    edited aarch64 '/^trylock/{N;s/.*/trylock | absent/;}'
    verifies 0 '.absent == ["trylock"] and .counts.absent > 0 and .counts.racy > 0' \
        mine.map papers/boehm --model pthreads --timeout 10m
}

test_mapping_lowered_tests_are_read_back() {
    buffering
    for name in x86 aarch64 riscv-a7 power-leading; do
        ordeal 0 mapping apply $name sb.litmus
        mv out lowered.litmus
        ordeal 0 check lowered.litmus --variant zalasr --format herd
        has out Never
    done
}

# A lowered thread must compute what its source does. One random statement fits the registers.
test_mapping_keeps_the_values_of_random_programs() {
    mkdir programs
    exits 0 "$BUILD/random-programs" c 1 200 programs
    rm -f programs/*.c
    sed -i '9,14d; 17d' programs/*.litmus
    for name in x86 aarch64 riscv-a6 power-leading; do
        "$ORDEAL" mapping verify $name programs --format json >out 2>err || :
        holds out 'last.counts | .fail == 0 and .errors == 0 and .hold >= 140'
    done
}

test_mapping_without_a_test_to_judge_is_undecided() {
    printf 'C racy\n{ }\nP0 (int *x) { *x = 1; }\nP1 (int *x) { *x = 2; }\nexists (x=1)\n' >t.litmus
    verifies 3 '.verdict == "undecided" and .counts.racy == 1' x86 t.litmus
}

test_mapping_a_bad_test_leaves_the_others_judged() {
    buffering
    echo 'C broken { P0' >broken.litmus
    verifies 2 '.counts.hold == 1 and .counts.errors == 1' x86 broken.litmus sb.litmus
    has err broken.litmus:
}

test_mapping_faulty_files_are_pointed_at() {
    while IFS='|' read -r script place message; do
        edited x86 "$script"
        ordeal 2 mapping verify mine.map --size 4
        has err "mine.map:$place: error: "
        has err "$message"
        lacks out sufficient
    done <<'END'
/^fence seq_cst/d|19:1|there is no row for 'fence seq_cst'
s/; mfence/; mfense/|9:63|unknown instruction 'mfense'
s/^store seq_cst/store sc/|9:7|sc
s/^store seq_cst/store release/|9:7|store release
s/^isa .*/isa vax/|2:5|vax
3s/^/model nope/|3:7|nope
3s/^/model tso/|3:7|tso
3s/^/variant nope/|3:9|nope
s/movl value,(address); mfence//|9:41|expected instructions
s/; mfence/; jmp away/|9:63|this row has no label
END
}

test_mapping_refuses_options_that_do_not_fit() {
    while IFS='|' read -r arguments message; do
        # shellcheck disable=SC2086 # several words
        ordeal 2 mapping $arguments
        has err "$message"
    done <<END
prove x86|goes on with verify
verify|needs a mapping
apply x86|needs a test
list --minimal|is for
verify x86 --iterations 5|are for --run
list --compiler gcc|is for
verify --compiler gcc --minimal|--compiler has none
verify x86 papers --size 4|give them or TESTS
END
}

test_mapping_format_1_opens() {
    suffices "$ROOT/tests/data/mapping-1.map" --size 4
}

# The verdict is left open, since compilers have faults of their own.
test_mapping_compilers_are_read_back() {
    for word in x86_64:X86_64:x86_64 $FOREIGN; do
        isa_of "$word"
        for compiler in "$triplet-gcc -O3" "clang --target=$triplet -O2"; do
            command -v "${compiler%% *}" >/dev/null || continue
            "$ORDEAL" mapping verify --compiler "$compiler" --size 4 --format json >out 2>err || :
            holds out "last | .isa == \"$isa\" and .counts.hold > 100 and .counts.undecided == 0"
        done
    done
}

# wrapper SCRIPT: writes ./cc, which is gcc with its assembly changed by sed.
wrapper() {
    [ "$(uname -m)" = x86_64 ] || skip "needs gcc for x86-64"
    cat >cc <<END
#!/bin/sh
gcc "\$@" || exit
for last; do :; done
case \$last in *.s) sed -i '$1' "\$last" ;; esac
END
    chmod +x cc
}

test_mapping_a_compiler_that_drops_a_fence_is_caught() {
    wrapper '/lock or/d; /mfence/d'
    suffices --compiler 'gcc -O2' --size 4
    verifies 1 'names[0] | test("f.sc")' --compiler './cc -O2' --size 4
}

test_mapping_code_that_cannot_be_read_back_is_undecided() {
    wrapper 's/xchgl.*/call elsewhere/'
    buffering
    verifies 3 '.undecided[0].reason | test("call elsewhere")' --compiler './cc -O2' sb.litmus
}
