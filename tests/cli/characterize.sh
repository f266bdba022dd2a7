# shellcheck shell=sh disable=SC2154 # isa_of sets $isa
# `ordeal characterize`. The unit tests have the inference; these have the runs that feed it.

# portrays FILE CONDITION: a jq condition on the file's last characterization.
portrays() {
    holds "$1" "map(select(.type == \"characterization\")) | last |
        def named(\$name): map(select(.name == \$name))[0]; $2"
}

test_characterize_finds_total_store_order() {
    needs_two_cpus
    ordeal 0 characterize --budget 4s -o results
    has out 'refuted by '
    has out 'Strongest model that survives: tso.'
    [ "$(wc -l <out)" -le 45 ] || fail 'it does not fit a screen'
    portrays results '.verdict == "ok" and .strongest == ["tso"] and (.emulated | not) and
        (.models | map([.name, .status]) | sort ==
            [["pso", "survives"], ["sc", "refuted"], ["tso", "survives"]]) and
        ([.reorderings[] | select(.status == "seen").name] - ["store-forwarding"] == ["write-read"])'
    portrays results '.reorderings | named("write-read").remedies |
        (named("mfence") | .count == 0 and .promised) and (named("sfence").promised | not)'
    portrays results '.tearing | map(select(.promised)) | length == 3 and all(.count == 0)'
    holds results '.[0].settings.placement == "all" and (tests | length > 15 and all(.verdict == "ok"))'
    ordeal 0 compare results
    ordeal 1 compare results --model sc
    ordeal 0 run basic/SB --iterations 1k -o results
    ordeal 0 compare results --format json
}

test_characterize_holds_the_machine_to_the_users_model() {
    needs_two_cpus
    printf '"mine"\nacyclic po | rf | co | fr\n' >mine.cat
    ordeal 1 characterize --budget 2s --model mine.cat --cpus "$(first_cpus 2)" --format json -o results
    cmp out results
    portrays out '.verdict == "violation" and
        (.models | named("mine.cat") | .binding and .witness.count > 0) and
        (.reorderings | named("non-multi-copy-atomic") | .status == "untested" and .trials == 0)'
}

test_characterize_names_no_model_on_one_cpu() {
    ordeal 3 characterize --budget 1s --cpus "$(first_cpus 1)" -o results
    has out 'No model can be named.'
    portrays results '.strongest == [] and (.reorderings | all(.status == "untested"))'
}

test_characterize_reports_what_it_had_when_interrupted() {
    needs_two_cpus
    "$ORDEAL" characterize --budget 20s -o results >screen 2>notes &
    await grep -qs '"type":"test"' results
    kill -TERM $!
    exits 3 wait $!
    has screen 'the run was interrupted'
    portrays results '.interrupted and .verdict == "undecided" and .iterations > 0'
}

test_characterize_refuses_bad_input_before_it_runs() {
    ordeal 2 characterize SB.litmus
    has err 'makes its own tests'
    ordeal 2 characterize --model armv8
    ordeal 2 characterize --model nonesuch
    ordeal 2 characterize --cpus 60000 -o results
    [ ! -e results ] || fail 'it left a file'
    echo precious >notes
    ordeal 2 characterize -o notes
    ordeal 3 characterize --toolchain vendor-
    has err "the assembler 'vendor-as' is not on PATH"
}

test_characterize_runs_every_probe_of_the_other_isas() {
    needs_two_cpus
    for word in $FOREIGN; do
        isa_of "$word"
        ordeal 0 characterize --target "$isa" --budget 1s -o "$isa"
        has out "EMULATED, not a CPU's results"
        portrays "$isa" '.emulated and (.tearing | map(select(.bytes <= 8)) | length == 15) and
            (.reorderings[:5] | all(.status == "seen" or .trials > 0))'
    done
    portrays aarch64 '.models | map(.name) | sort == ["armv8", "pso", "sc", "tso"]'
    portrays riscv64 '.models | map(.name) | sort == ["pso", "rvwmo", "sc", "tso", "ztso"]'
    portrays ppc64le '.models | map(.name) | sort == ["power", "pso", "sc", "tso"]'
}

test_characterize_says_which_vectors_a_cpu_lacks() {
    needs_two_cpus
    command -v qemu-x86_64 >/dev/null || skip 'needs qemu-x86_64'
    ordeal 0 characterize --runner 'qemu-x86_64 -cpu Nehalem' --budget 1s --format json
    portrays out '.emulated and (.tearing | all((.status == "lacking") == (.bytes > 16))) and
        (.untested | any(. == {what: "tearing of ymm", reason: "this CPU lacks AVX"}))'
}
