# shellcheck shell=sh
# The proof of the harness's protocol: that it holds, and that it fails when a barrier is missing.

EVERY_ISA='aarch64 ppc64le riscv64 x86_64'

# prove CODE TRACER
prove() {
    exits "$1" sh "$ROOT/tests/protocol/prove.sh" "$ORDEAL" "$2" proof
}

build_tracer() {
    exits 0 env -u MAKEFLAGS make -s -j2 -C copy BUILD=build CFLAGS=-O0 \
        WITHOUT='hwloc jansson numa papi' build/tracer
}

copy_sources() {
    mkdir -p copy/tests
    (cd "$ROOT" && tar cf - Makefile arch core harness tests/protocol tools) | tar xf - -C copy
}

# breaks FILE EDIT TEST ISAS: after the sed script EDIT, the proof fails on those ISAs and no other.
# On each, the model permits the bad outcome of a test whose name starts with TEST.
breaks() {
    echo "$1: $2"
    [ -d copy ] || copy_sources
    cp "copy/$1" original
    sed "$2" original >"copy/$1"
    ! cmp -s original "copy/$1" || fail "the edit changes nothing"
    build_tracer
    prove 1 copy/build/tracer
    failed=$(sed -n 's|^proof/[^/]*/\([^/]*\)/.*|\1|p' err | sort -u | xargs)
    [ "$failed" = "$4" ] || fail "the proof fails on '$failed', not on '$4'"
    for isa in $4; do
        grep -q "/$isa/$3.* permits the bad outcome" err || fail "$3 still holds on $isa"
    done
    cp original "copy/$1"
}

test_protocol_is_proved_on_every_isa() {
    prove 0 "$BUILD/tracer"
    for isa in $EVERY_ISA; do
        has out "$isa: proved in"
    done
}

test_protocol_needs_each_barrier() {
    breaks harness/worker.c '\|barrier_wait.*/\* 1 \*/|d' tally-before-reset "$EVERY_ISA"
    breaks harness/worker.c '\|start_together.*/\* 2 \*/|d' reset-seen "$EVERY_ISA"
    breaks harness/worker.c '\|barrier_wait.*/\* 3 \*/|d' store-seen "$EVERY_ISA"
    breaks harness/start.c '/^static uint64_t meet/,/^}/{/barrier_wait/d;}' \
        reset-seen+timebase "$EVERY_ISA"
    breaks harness/start.c '/^void start_together/,/^}/{/barrier_wait/d;}' \
        reset-seen+barrier "$EVERY_ISA"
}

test_protocol_needs_each_fence_of_the_worker() {
    breaks harness/worker.c '/^static void run_chunk(/,/^}/s/host_fence()//' fold- "$EVERY_ISA"
    breaks harness/worker.c '/^static void run(/,/^}/s/host_fence()//' nt-store-seen x86_64
}

test_protocol_needs_the_right_wait() {
    breaks harness/barrier.c 's/arrivals) < round;/arrivals) + 1 < round;/' order-seen "$EVERY_ISA"
    breaks harness/barrier.c 's/other < barrier->count;/other < 2;/' \
        store-seen+warmed "$EVERY_ISA"
    breaks harness/start.c \
        '/^static uint64_t meet/,/^}/{/barrier_wait/{h;d;};/return last/{x;G;};}' \
        tick-seen "$EVERY_ISA"
}

test_protocol_needs_each_ordering_instruction() {
    breaks arch/x86/protocol.h '/define/s/"mfence"/""/' fold-IRIW x86_64
    breaks arch/aarch64/protocol.h '/define/s/"stlr /"str /' order-seen aarch64
    breaks arch/aarch64/protocol.h '/define/s/"ldar /"ldr /' order-seen aarch64
    breaks arch/aarch64/protocol.h '/define/s/"dmb sy"/""/' fold-IRIW aarch64
    breaks arch/riscv/protocol.h '/define/s/"fence rw,w; /"/' order-seen riscv64
    breaks arch/riscv/protocol.h '/define/s/; fence r,rw"/"/' order-seen riscv64
    breaks arch/riscv/protocol.h '/define/s/"fence rw,rw"/""/' fold-IRIW riscv64
    breaks arch/power/protocol.h '/define/s/"lwsync; /"/' order-seen ppc64le
    breaks arch/power/protocol.h '/define/s/; lwsync"/"/' order-seen ppc64le
    breaks arch/power/protocol.h '/define/s/"sync"/""/' fold-ISA2 ppc64le
}

test_protocol_needs_more_than_store_fences() {
    breaks arch/x86/protocol.h '/define/s/"mfence"/"sfence"/' fold-IRIW x86_64
    breaks arch/aarch64/protocol.h '/define/s/"dmb sy"/"dmb st"/' fold-IRIW aarch64
    breaks arch/riscv/protocol.h '/define/s/"fence rw,w; /"fence w,w; /' tally-before-reset riscv64
    breaks arch/power/protocol.h '/define/s/"lwsync; /"eieio; /' tally-before-reset ppc64le
}

# Where a wait can never end, every outcome is forbidden.
test_protocol_proof_refuses_a_deadlock() {
    copy_sources
    sed 's/arrivals) < round;/arrivals) < round + 2;/' "$ROOT/harness/barrier.c" \
        >copy/harness/barrier.c
    build_tracer
    prove 1 copy/build/tracer
    has err 'no execution ends'
}

# compiles_to TRIPLET FOLDER MACRO FILE COUNT: the code of harness/FILE.c has that sequence of
# arch/FOLDER/protocol.h, with any registers, at least COUNT times.
compiles_to() {
    [ -f "$1-$4.s" ] ||
        exits 0 "$1-linux-gnu-gcc" -std=c17 -D_GNU_SOURCE -I"$ROOT" -O2 -S -o "$1-$4.s" \
            "$ROOT/harness/$4.c"
    pattern=$(sed -n "s/^#define $3 \"\\(.*\\)\"\$/\\1/p" "$ROOT/arch/$2/protocol.h" |
        sed 's/%\[[a-z]*\]/@/g; s/[][]/\\&/g; s/@/[%a-z0-9]*/g')
    [ -n "$pattern" ] || fail "arch/$2/protocol.h lacks $3"
    [ "$(grep -c "^[[:space:]]*$pattern\$" "$1-$4.s")" -ge "$5" ] ||
        fail "harness/$4.c for $1 lacks $3"
}

# emits_protocol TRIPLET FOLDER PREFIX
emits_protocol() {
    command -v "$1-linux-gnu-gcc" >/dev/null || skip "needs $1-linux-gnu-gcc"
    compiles_to "$1" "$2" "$3_PUBLISH" barrier 1
    compiles_to "$1" "$2" "$3_OBSERVE" barrier 1
    compiles_to "$1" "$2" "$3_FENCE" worker 2
}

test_protocol_is_what_is_compiled_for_x86_64() {
    emits_protocol x86_64 x86 X86
}

test_protocol_is_what_is_compiled_for_aarch64() {
    emits_protocol aarch64 aarch64 A64
}

test_protocol_is_what_is_compiled_for_riscv64() {
    emits_protocol riscv64 riscv RISCV
}

test_protocol_is_what_is_compiled_for_ppc64le() {
    emits_protocol powerpc64le power POWER
}
