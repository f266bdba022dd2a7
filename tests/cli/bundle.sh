# shellcheck shell=sh disable=SC2154 # isa_of sets $isa, $dialect and $triplet
# `ordeal bundle`, and builds of Ordeal itself for the other ISAs.

test_a_bundle_runs_alone_in_an_empty_folder() {
    for word in $FOREIGN; do
        isa_of "$word"
        mkdir "$isa"
        ordeal 0 bundle basic --target "$isa" -o "$isa/board"
        "$triplet-readelf" -lW "$isa/board" >out
        lacks out INTERP
        exits 0 env -i -C "$isa" "$(command -v "qemu-$isa")" ./board --iterations 2k
        [ "$(ls -A "$isa")" = board ] || fail 'it left a file'
        holds out "(.[0] | .type == \"run\" and .machine.emulated and .machine.arch == \"$isa\") and
            (tests | length > 25 and all(.verdict == \"ok\" and .iterations == 2000))"
        mv out results
        ordeal 0 compare results
    done
}

test_a_bundle_judges_and_exits_by_the_usual_codes() {
    echo 'empty rf \ (IW * R)' >stale.cat
    solo own 'incl (x); movl (x),%eax' 'exists 0:rax=1'
    solo wild 'incl (%rax)'
    solo idle nop
    solo broken 'movl (x'
    ordeal 2 bundle own.litmus wild.litmus broken.litmus idle.litmus --model stale.cat -o b
    has out 'b holds 3 of 4 tests for x86_64'
    rm ./*.litmus stale.cat
    exits 1 ./b --iterations 1k -o results
    holds results 'tests | map(.verdict) == ["violation", "undecided", "ok"]'
    cmp out results
    exits 3 ./b wild idle.litmus --iterations 1k --format text
    has out 'the test crashed with SIGSEGV'
    exits 0 ./b idle --iterations 1k --emulated
    holds out '.[0].machine.emulated'
    exits 2 ./b absent
    exits 2 ./b --model sc
    exits 0 ./b --list
    [ "$(cut -f 1 out | xargs)" = 'own wild idle' ] || fail 'the list is wrong'
    exits 0 ./b --help
    has out 'Usage: ./b [NAMES]'
}

test_a_bundle_sees_the_machine_that_hwloc_sees() {
    ordeal 0 bundle basic/SB --iterations 3k --seed 5 --noise none -o b
    exits 0 ./b
    holds out '.[0].seed == 5 and (tests[0] | .iterations == 3000 and .noise == [])'
    facts='[(.[0].machine | .cpu, .emulated, .cores, .threads), (.[0].settings.cpus | sort)]'
    theirs=$("$ORDEAL" run basic/SB --iterations 1 --format json | jq -cs "$facts")
    holds out "$facts == $theirs"
    exits 0 ./b --time 20ms
    holds out '.[0].settings | .iterations == null and .time == 0.02'
}

test_a_damaged_bundle_runs_nothing() {
    ordeal 0 bundle basic/SB -o b
    LC_ALL=C sed 's/exists (0:rax=0/exists (0:rax=1/' b >damaged
    chmod +x damaged
    exits 2 ./damaged
    has err 'this bundle is damaged'
    # Its code too: every mfence becomes an lfence.
    ordeal 0 bundle basic/SB+mfences -o b
    LC_ALL=C sed 's/\x0f\xae\xf0/\x0f\xae\xe8/g' b >damaged
    exits 2 ./damaged
    strip b
    exits 0 ./b --iterations 1k
}

test_a_damaged_cache_is_compiled_anew() {
    ordeal 0 bundle basic/SB -o b
    # In a copy, or the tests that run beside this one would compile too.
    mkdir -p cache/ordeal
    cp "$XDG_CACHE_HOME"/ordeal/runner-x86_64-*.o cache/ordeal
    XDG_CACHE_HOME=$PWD/cache
    truncate -s 1000 "$XDG_CACHE_HOME"/ordeal/runner-x86_64-*.o
    ordeal 0 bundle basic/SB -o b
    has err 'compiling the runner'
    ordeal 0 bundle basic/SB -o b
    lacks err 'compiling the runner'
}

test_a_bundle_replaces_nothing_but_an_executable() {
    solo t nop
    ordeal 2 bundle t.litmus
    ordeal 2 bundle t.litmus -o t.litmus
    has err 'exists and is not an executable'
    ordeal 2 bundle t.litmus -o absent/b
    ordeal 3 bundle aarch64/basic/SB --target x86_64 -o b
    [ ! -e b ] || fail 'an empty bundle was written'
    ordeal 0 bundle t.litmus -o b
    exits 0 env -u HOME -u XDG_CACHE_HOME "$ORDEAL" bundle t.litmus -o b
    has err 'it cannot be kept for the next time'
}

# builds_natively WORD: the same Makefile, and then that build runs its ISA's tests by itself.
builds_natively() {
    isa_of "$1"
    exits 0 env -u MAKEFLAGS make -s -C "$ROOT" -j"$(nproc)" CC="$triplet-gcc" BUILD="$PWD/b" \
        CFLAGS='-O0 -Werror'
    cp out notices
    # Where the target's libraries are installed, so is its own C library.
    [ -e "/usr/lib/$triplet/libc.so.6" ] || export QEMU_LD_PREFIX="/usr/$triplet"
    exits 0 "qemu-$isa" b/ordeal run --iterations 2k --format json
    holds out "(.[0].machine | .arch == \"$isa\" and .emulated) and .[0].toolchain.compiler == null and
        (tests | length > 25 and all(.verdict == \"ok\"))"
    for library in hwloc:hwloc numa:libnuma papi:papi; do
        grep -q "without ${library%:*}:" notices && is=null || is=string
        holds out ".[0].machine.libraries.${library#*:} | type == \"$is\""
    done
    exits 0 "qemu-$isa" b/ordeal bench --only remedy --time 1ms --repeats 1 --format json
    holds out "map(select(.type == \"cost\" and .status == \"ok\" and .emulated)) | length > 7"
    exits 0 "qemu-$isa" b/ordeal check basic x86_64/basic --format json
    jq -c 'del(.seconds)' out >theirs
    ordeal 0 check "$isa/basic" basic --format json
    jq -c 'del(.seconds)' out | cmp - theirs || fail 'its answers differ from this build'"'"'s'
}

test_a_native_build_for_aarch64() {
    builds_natively aarch64:AArch64:aarch64
}

test_a_native_build_for_riscv64() {
    builds_natively riscv64:RISCV:riscv64
}

test_a_native_build_for_ppc64le() {
    builds_natively ppc64le:PPC:powerpc64le
}
