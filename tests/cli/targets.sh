# shellcheck shell=sh disable=SC2154 # isa_of sets $isa, $dialect and $triplet
# `ordeal run` on the other ISAs, under qemu-user or a user's runner.

test_each_basic_suite_runs_and_is_marked_as_emulated() {
    for word in $FOREIGN; do
        isa_of "$word"
        ordeal 0 run --target "$isa" --iterations 5k --format json
        holds out "(.[0].machine | .arch == \"$isa\" and .emulated and .libraries.hwloc == null) and
            (tests | length > 25 and all(.verdict == \"ok\" and .emulated and
                ([.outcomes[].count] | add) + .filtered + .dropped == 5000))"
    done
    ordeal 0 run ppc64le/basic/SB --iterations 1k
    has out "EMULATED, not a CPU's results"
    ordeal 0 run ppc64le/basic/SB --iterations 1k --format litmus7
    mv out log
    ordeal 0 compare log --tests ppc64le/basic --format json
    holds out '.[0].emulated'
}

test_a_test_picks_its_target_and_each_machine_has_its_heading() {
    for word in $FOREIGN; do isa_of "$word" && message_passing "$isa" "$dialect" ''; done
    ordeal 0 run aarch64.litmus basic/MP riscv64.litmus ppc64le.litmus aarch64.litmus \
        --iterations 1k -o results
    holds results 'map(.machine.arch // .model) ==
        ["aarch64", "armv8", "x86_64", "tso", "riscv64", "rvwmo", "ppc64le", "power", "aarch64", "armv8"]'
    ordeal 0 compare results --format json
    holds out 'map(select(.name == "MP" or .name == "riscv64").emulated) | sort == [false, true]'
    ordeal 3 run riscv64.litmus aarch64.litmus --target arm64 --iterations 1k
    has err 'riscv64.litmus: undecided: this test is for riscv64, but the target is aarch64'
    has out '1 ok'
    ordeal 2 run --target mips
}

test_a_test_may_come_through_a_pipe() {
    isa_of riscv64:RISCV:riscv64
    message_passing t RISCV ''
    # shellcheck disable=SC2016 # expanded by the inner shell
    piped='cat t.litmus | "$0" "$@"'
    exits 0 sh -c "$piped" "$ORDEAL" run /dev/stdin --iterations 100
    exits 0 sh -c "$piped" "$ORDEAL" run basic/MP /dev/stdin --iterations 100
    has out '2 ok'
    exits 0 sh -c "$piped" "$ORDEAL" bundle /dev/stdin -o b
}

test_a_missing_tool_is_named_with_its_package() {
    isa_of aarch64:AArch64:aarch64
    mkdir tools
    ln -s "$(command -v as)" "$(command -v ld)" tools
    exits 3 env PATH="$PWD/tools" "$ORDEAL" run aarch64/basic/SB basic/SB --iterations 1k -o results
    has err 'packages binutils-aarch64-linux-gnu gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user'
    holds results 'map(.type) == ["run", "error", "test"]'
    for tool in as ld gcc; do ln -s "$(command -v "$triplet-$tool")" tools; done
    exits 3 env PATH="$PWD/tools" "$ORDEAL" run --target aarch64
    has err "the emulator 'qemu-aarch64' is not on PATH: install the package qemu-user"
    ordeal 3 run --target aarch64 --toolchain vendor-
    has err "the assembler 'vendor-as' is not on PATH"
}

# QEMU passes on x86's store buffering, in about one iteration in twenty.
test_a_violation_under_an_emulator_is_explained() {
    needs_two_cpus
    isa_of riscv64:RISCV:riscv64
    ordeal 1 run riscv64/basic/SB --model sc --iterations 1M --format json
    holds out 'tests[0].outcomes | map(select(.allowed | not).explanation.ruling) == ["forbidden"]'
}

test_one_emulated_cpu_folds_the_threads() {
    for word in $FOREIGN; do
        isa_of "$word"
        ordeal 0 run basic/SB basic/MP+spin --target "$isa" --model sc --cpus "$(first_cpus 1)" \
            --iterations 5k --format json
        holds out 'tests | all(.folded) and (.[0].outcomes | length == 2) and .[1].dropped > 0'
    done
    ordeal 2 run --target ppc64le --runner qemu-ppc64le --cpus 60000
    has err 'cannot pin to CPUs 60000'
}

test_a_missing_extension_leaves_a_test_undecided() {
    isa_of aarch64:AArch64:aarch64
    program lse AArch64 '0:X1=x; 0:X2=3' 'LDADD W2,W0,[X1]' 'forall x=3'
    program rcpc AArch64 '0:X1=x; x=4' 'LDAPR W0,[X1]' 'forall 0:X0=4'
    ordeal 0 run lse.litmus rcpc.litmus --iterations 100
    ordeal 3 run lse.litmus rcpc.litmus aarch64/basic/CoWW --iterations 100 --format json \
        --runner 'qemu-aarch64 -cpu cortex-a53'
    has err 'lse.litmus:4:2: undecided: this instruction needs the LSE extension, which this CPU lacks'
    has err 'needs the RCpc extension'
    holds out '(.[0].machine.extensions.LSE | not) and (tests | map(.iterations) == [0, 0, 100])'

    isa_of riscv64:RISCV:riscv64
    program zacas RISCV '0:a1=x' 'amocas.w a0,a2,(a1)' 'forall x=0'
    program zicbom RISCV '0:a1=x' 'cbo.flush (a1)' 'forall x=0'
    program zbb RISCV '0:a1=2' 'max a0,a1,a2' 'forall 0:a0=2'
    ordeal 3 run zacas.litmus zicbom.litmus zbb.litmus --iterations 100 --format json \
        --runner 'qemu-riscv64 -cpu sifive-u54'
    for extension in Zacas Zicbom Zbb; do has err "needs the $extension extension"; done
    holds out '.[0].machine.flush == "displacement"'
}

test_a_stronger_form_is_never_silent() {
    isa_of riscv64:RISCV:riscv64
    program t RISCV '0:a1=x; 0:a2=5' 'lw.aq a3,0(a1); sw.rl a2,0(a1); lw.aq a0,0(a1); lw.rl a4,0(a1)' \
        'forall 0:a0=5'
    set -- run t.litmus --iterations 1k --runner 'qemu-riscv64 -cpu sifive-u54'
    ordeal 0 "$@" --format json
    holds out 'tests[0].substitutions | map([.written, .ran, .lacking]) == [
        ["lw.aq a3,0(a1)", "lw; fence r,rw", "Zalasr"], ["sw.rl a2,0(a1)", "fence rw,w; sw", "Zalasr"],
        ["lw.aq a0,0(a1)", "fence rw,r; lw; fence r,rw", "Zalasr"],
        ["lw.rl a4,0(a1)", "fence rw,r; lw", null]]'
    ordeal 0 "$@"
    has out "P0 ran the stronger 'fence rw,w; sw' for 'sw.rl a2,0(a1)': this CPU lacks Zalasr"
    ordeal 0 "$@" --format litmus7
    has err "t.litmus: note: P0 ran the stronger 'lw; fence r,rw'"
    ordeal 3 "$@" --exact
    has err 'needs the Zalasr extension'
}

test_qemus_fault_is_mended_aloud_unless_the_run_is_exact() {
    isa_of aarch64:AArch64:aarch64
    cat >t.litmus <<'END'
AArch64 SB+rel-acqs
{ 0:X0=1; 0:X1=x; 0:X3=y; 1:X0=1; 1:X1=y; 1:X3=x; }
 P0           | P1           ;
 STLR W0,[X1] | STLR W0,[X1] ;
 LDAR W2,[X3] | LDAR W2,[X3] ;
exists (0:X2=0 /\ 1:X2=0)
END
    program weaker AArch64 '0:X1=x' 'LDAR W0,[X1]; STLR W0,[X1]; LDAPR W0,[X1]' 'forall x=0'
    ordeal 0 run t.litmus weaker.litmus --iterations 300k --format json
    holds out 'tests | map(.substitutions | map(.ran)) == [["stlr; dmb ish", "stlr; dmb ish"], []]'
    ordeal 0 run t.litmus --exact --cpus "$(first_cpus 1)" --iterations 1k --format json
    holds out '.[0].settings.exact and tests[0].substitutions == []'
    program stores AArch64 '0:X1=x' 'LDR W0,[X1]; DSB ISHST; STR W0,[X1]' 'forall x=0'
    ordeal 0 run aarch64/fences/SB+dmb.sy+dsb.st stores.litmus --iterations 100k --format json
    holds out 'tests | map(.substitutions | map(.ran)) == [["dsb; dmb ish"], []]'
}

test_the_result_says_how_threads_started() {
    ordeal 0 run basic/SB basic/IRIW basic/SPINLOCK --start barrier --iterations 50k --format json
    holds out 'tests | all(.start == "barrier" and .start_reason == "--start asked for it")'
    for word in $FOREIGN; do
        isa_of "$word"
        ordeal 0 run "$isa/basic/MP" --iterations 5k --format json
        holds out '(.[0].machine.timer_step > 32e-9) ==
            (tests[0] | .start == "barrier" and .start_reason == "the time base ticks too slowly")'
        ordeal 0 run "$isa/basic/MP" --iterations 5k --start timebase --format json
        holds out 'tests[0] | .start == "timebase" and .start_reason == null'
    done
}

# every_register DIALECT PREFIX FIRST LAST ADD: each register adds its own number to itself.
every_register() {
    state='' code='' shown=true
    for number in $(seq "$3" "$4"); do
        state="$state 0:$2$number=$((number + 1));"
        code="$code $5 $2$number,$2$number,$2$number;"
        shown="$shown /\\ 0:$2$number=$((2 * number + 2))"
    done
    program "up-to-$4" "$1" "$state" "$code nop" "forall $shown"
}

# fills DIALECT PREFIX FIRST LAST ADD: with as many registers as are available, and with all.
fills() {
    available=$(($4 - $3 + 1))
    [ "$1" = AArch64 ] && top=30 || top=31
    every_register "$@"
    every_register "$1" "$2" "$3" "$top" "$5"
    ordeal 3 run "up-to-$4.litmus" "up-to-$top.litmus" --iterations 5k --format json
    holds out 'tests | map([.verdict, .observation]) == [["ok", "Always"], ["undecided", null]]'
    has err "P0 needs $((top - $3 + 1)) general registers; $available are available"
}

test_every_register_runs_or_is_refused_with_the_count() {
    for word in $FOREIGN; do isa_of "$word"; done
    fills AArch64 X 0 26 ADD
    fills RISCV x 1 26 add
    fills PPC r 0 26 add
}

# The conditional store has no reservation, so it fails every time.
test_a_reservation_loop_that_never_succeeds_ends_at_its_bound() {
    for word in $FOREIGN; do isa_of "$word"; done
    program a AArch64 '0:X1=x' 'L: LDXR W0,[X1]; CLREX; STXR W2,W0,[X1]; CBNZ W2,L' 'exists x=0'
    program r RISCV '0:a1=x' 'L: lr.w a0,(a1); sc.w a2,a0,(a1); sc.w a2,a0,(a1); bnez a2,L' 'exists x=0'
    program p PPC '0:r5=x' 'L: lwarx r3,0,r5; stwcx. r3,0,r5; stwcx. r3,0,r5; bne L' 'exists x=0'
    program j AArch64 '' 'L: ADR X0,L; BR X0' 'exists x=0'
    ordeal 3 run a.litmus j.litmus r.litmus p.litmus --format json
    holds out 'tests | length == 4 and all(.dropped == .iterations and .loop_limit >= 1024 and
        (.reason | contains("no iteration left its loop within")))'
}

# Each thread's store would find the reservation that the other, or an earlier instance, left.
test_no_reservation_outlives_its_thread() {
    isa_of aarch64:AArch64:aarch64
    cat >t.litmus <<'END'
AArch64 lent
{ 0:X1=x; 1:X1=x; }
 P0              | P1              ;
 STXR W2,W0,[X1] | STXR W2,W0,[X1] ;
 LDXR W0,[X1]    | LDXR W0,[X1]    ;
forall (0:X2=1 /\ 1:X2=1)
END
    ordeal 0 run t.litmus --cpus "$(first_cpus 1)" --iterations 20k
}

test_nothing_comes_between_a_reservation_and_its_store() {
    isa_of riscv64:RISCV:riscv64
    program t RISCV '0:a1=x' 'L: lr.w a0,(a1); la a2,x; addi a0,a0,1; sc.w a3,a0,(a2); bnez a3,L' 'forall x=1'
    ordeal 0 run t.litmus --iterations 20k
    ordeal 0 emit t.litmus
    [ "$(sed -n '/^ *lr\.w/,/^ *sc\.w/p' out | awk '{ print $1 }' | sort -u | xargs)" = 'addi lr.w mv sc.w' ] ||
        fail 'the harness added an instruction'
}

test_a_crash_or_a_refusal_under_an_emulator_costs_one_test() {
    isa_of ppc64le:PPC:powerpc64le
    program wild PPC '' 'lwz r3,0(r4)' 'exists x=0'
    program typo PPC '' 'lzw r3,0(r4)' 'exists x=0'
    ordeal 2 run wild.litmus typo.litmus ppc64le/basic/MP --iterations 1k --format json
    has err 'wild.litmus: undecided: the test crashed with SIGSEGV'
    has err "typo.litmus:4:2: error: unknown mnemonic 'lzw'"
    holds out 'tests | map(.verdict) == ["undecided", "ok"]'
}

test_a_runner_may_chatter_copy_the_file_and_use_crlf() {
    isa_of riscv64:RISCV:riscv64
    cat >simulator <<'END'
#!/bin/sh
echo booting
cp "$1" image && shift && qemu-riscv64 image "$@" | sed -u 's/^/uart0: /; s/$/\r/'
END
    chmod +x simulator
    ordeal 0 run riscv64/basic/MP riscv64/basic/LB --runner ./simulator --iterations 1k --format json
    has err booting
    holds out 'tests | length == 2 and all(.emulated and .iterations == 1000)'
    ordeal 0 run basic/MP --runner env --iterations 1k --format json
    holds out '.[0].machine | .emulated and .emulator == "env"'
}

test_a_runner_that_fails_gives_no_verdict() {
    set -- run basic/MP basic/LB --iterations 1k --timeout 200ms --format json --runner
    ordeal 3 "$@" no-such-simulator
    has err "the runner 'no-such-simulator' exited with status 127 and no results"
    ordeal 3 "$@" true
    holds out 'map(.type) == ["run", "error", "error"]'
    ordeal 3 "$@" 'sleep 600 & echo $! >sleeper; wait; :'
    has err 'was killed after 0.2s without a result'
    await sh -c "! ps -o stat= -p $(cat sleeper) | grep -q '^[^Z]'"
    # The first launch has a digit of its first histogram changed; the second is left alone.
    cat >faulty <<'END'
#!/bin/sh
[ -e once ] && exec "$@"
touch once
"$@" | sed -u 's/\(:O.\{70\}\)./\1f/'
END
    chmod +x faulty
    ordeal 3 "$@" ./faulty --timeout 60s
    has err 'damaged or lost a line of the results'
    holds out 'tests | map([.verdict, .iterations]) == [["undecided", 0], ["ok", 1000]]'
}

test_an_interruption_reaches_the_emulator() {
    isa_of aarch64:AArch64:aarch64
    "$ORDEAL" run aarch64/basic/SB aarch64/basic/MP --time 1h -o results >out 2>err &
    await sh -c "pgrep -P \"\$(pgrep -P $! qemu-aarch64)\" >/dev/null 2>&1"
    kill -HUP $!
    exits 3 wait $!
    holds results 'tests | length == 1 and .[0].interrupted'
}
