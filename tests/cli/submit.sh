# shellcheck shell=sh
# `ordeal submit`, against a real Slurm.

# shellcheck source=tests/servers/slurm.sh
. "$ROOT/tests/servers/slurm.sh"

# some_tests COUNT: writes suite/t1.litmus and so on. With one thread, they can share the CPUs.
some_tests() {
    mkdir suite
    # shellcheck disable=SC2016 # assembly
    for n in $(seq "$1"); do (cd suite && solo "t$n" 'movq $1,(x)' 'exists (x=1)'); done
}

# each_once FILE COUNT
each_once() {
    holds "$1" "tests | map(.name) | sort == ([range($2) | \"t\(. + 1)\"] | sort)"
}

queue_is_empty() {
    [ -z "$(squeue --noheader)" ]
}

three_shards() {
    here="it's 100%j \"here\""
    mkdir "$here"
    cd "$here" || exit
    some_tests 12
    # shellcheck disable=SC2016 # it must stay a name
    mv suite/t1.litmus './-t $(touch hacked) `touch hacked`.litmus'
    folder='camp %a; aign'
    ordeal 0 submit --counters --shards 3 suite --iterations 100 -o "$folder" --wait --format json \
        -- ./-t*
    each_once out 12
    each_once "$folder/merged/all.jsonl" 12
    for n in 1 2 3; do holds "$folder/shard-$n.jsonl" 'tests | length > 0'; done
    ordeal 0 merge "$folder" -o all.jsonl
    each_once all.jsonl 12
    holds all.jsonl 'tests | all(.iterations == 100)'
    holds all.jsonl "map(select(.type == \"run\")) | length == 3 and (map(.seed) | unique | length) == 1
        and all(.settings.cpus | length == $(nproc))"
    [ ! -e hacked ] || fail "a name was run"

    ordeal 2 submit suite --shards 4 -o "$folder"
    has err 'this campaign has --shards 3'
    ordeal 2 submit suite --seed 1 -o "$folder"
    has err 'this campaign has --seed'
    # shellcheck disable=SC2016 # assembly
    (cd suite && solo t13 'movq $1,(x)' 'exists (x=1)')
    ordeal 0 submit suite ./-t* --counters --iterations 100 -o "$folder" --wait
    cat "$folder"/*.jsonl >shards.jsonl
    each_once shards.jsonl 13
    each_once "$folder/merged/all.jsonl" 13
    holds shards.jsonl 'map(select(.type == "run").seed) | unique | length == 1'
}

test_submit_runs_each_test_once() {
    with_slurm "$ROOT/tests/cli/submit.sh" three_shards
}

has_recorded_more_than() {
    [ -f c/shard-1.jsonl ] && [ "$(grep -c '"type":"test"' c/shard-1.jsonl)" -gt "$1" ]
}

task_is() {
    [ "$(squeue --noheader --format=%T)" = "$1" ]
}

# Slurm holds a requeued task back for two minutes. It needs a second: a start in the very second
# of the requeue has its credential revoked too.
release() {
    await task_is PENDING
    sleep 1
    recorded=$(grep -c '"type":"test"' c/shard-1.jsonl)
    scontrol update JobId=1_1 StartTime=now
}

# The runner lets one test's results through for each start, until the gate is opened.
requeued() {
    some_tests 4
    cat >runner <<'END'
[ ! -e open ] || exec "$@"
"$@" | sed -u '/^@ordeal:O/q'
exec sleep 600
END
    # shellcheck disable=SC2016 # assembly
    printf 'X86_64 t1\n{ }\n P0 ;\n movq $1,(x) ;\n movq (x),%%rax ;\nexists (0:rax=1)\n' >suite/t1.litmus
    echo 'empty rfi as never-its-own' >strict.cat # which only the first start sees broken
    "$ORDEAL" submit suite --iterations 100 --runner 'sh runner' --timeout 10m --model strict.cat \
        -o c --wait >out 2>err &
    await has_recorded_more_than 0
    scontrol requeue 1_1
    release
    await has_recorded_more_than "$recorded"
    scancel --batch --signal=USR1 1_1 # as Slurm does before the time limit
    await task_is PENDING
    touch open
    release
    status=0
    wait $! || status=$?
    [ $status = 1 ] || fail "exit code $status"
    has err 'shard 1 saw a violation; see c/shard-1.log'
    holds c/shard-1.jsonl 'map(.name // .type) == ["run", "t1", "run", "t2", "run", "t3", "t4"]'
    each_once c/merged/all.jsonl 4
    has c/shard-1.log 'DUE TO JOB REQUEUE'
}

test_submit_resumes_a_requeued_task() {
    with_slurm "$ROOT/tests/cli/submit.sh" requeued
}

# Slurm's signal reaches a task's children first.
test_submit_blames_no_test_for_a_requeue() {
    some_tests 1
    for ending in 'exit 143' 'kill $$'; do
        rm -f ended r.jsonl
        printf '"$@" | sed -u "/^@ordeal:M/q"\n: >ended\n%s\n' "$ending" >runner
        "$ORDEAL" run suite --iterations 10 --runner 'exec sh runner' -o r.jsonl --resume >out 2>err &
        await test -e ended
        sleep 0.1
        kill $!
        wait $! || true
        holds r.jsonl 'map(.type) == ["run"]'
    done
}

queued() {
    some_tests 2
    ordeal 2 submit suite -o c --partition nowhere
    has err 'no job was submitted'
    has err 'invalid partition'
    echo junk >bad.litmus
    exits 2 env SBATCH_PARTITION=main "$ORDEAL" submit suite bad.litmus -o c --shards 2 \
        --partition closed --time-limit 90m --constraint fast --sbatch '--comment="a b" --nice=7'
    has err bad.litmus:1
    has out '2 tests in 2 shards'
    scontrol show job >shown
    for field in ArrayTaskId=1-2 Partition=closed TimeLimit=01:30:00 Features=fast 'Comment=a b' \
        Nice=7 Requeue=1 OverSubscribe=NO; do
        has shown "$field"
    done
    exits 2 env SQUEUE_STATES=running "$ORDEAL" submit suite -o c
    has err 'is still queued'
    scancel --partition closed
    await queue_is_empty

    "$ORDEAL" submit suite -o c --partition closed --wait >out 2>err &
    await grep -q 'submitted job' err
    scancel --partition closed
    status=0
    wait $! || status=$?
    [ $status = 3 ] || fail "exit code $status"
    has err 'shard 2 did not finish'
}

test_submit_passes_options_to_slurm() {
    with_slurm "$ROOT/tests/cli/submit.sh" queued
}

# With no sbatch on PATH, nothing can reach a real cluster.
refused() {
    message=$1
    shift
    exits 2 env PATH=/nowhere "$ORDEAL" submit "$@"
    has err "$message"
}

test_submit_checks_before_it_submits() {
    some_tests 1
    refused 'needs -o DIR' suite
    refused 'nothing is submitted' missing.litmus -o c
    refused nomodel suite --model nomodel -o c
    echo 'acyclic nothing' >bad.cat
    refused bad.cat:1 basic --model bad.cat -o c
    [ "$(grep -c bad.cat:1 err)" = 1 ] || fail "once for each test"
    refused 'cannot read a pipe' /dev/stdin -o c <suite/t1.litmus
    refused '--cpus takes' suite --cpus x -o c
    refused 'needs a --profile' suite --search replay -o c
    refused '--sbatch takes' suite -o c --sbatch "$(printf -- '--nice\ntouch hacked')"
    refused '--partition takes' suite -o c --partition 'a" --uid="0'
    refused --host suite -o c --host board
    exits 3 env PATH=/nowhere "$ORDEAL" submit suite -o c
    has err 'install the package slurm-client'
    [ ! -e c ] || fail "it made the folder"
    mkdir c
    : >c/old.jsonl
    refused 'holds results' suite -o c --dry-run
}

test_submit_prints_a_script_that_runs_a_shard() {
    some_tests 51
    folder=$(printf 'a\\b\n"c')
    ordeal 0 submit suite --iterations 10 --seed 5 -o "$folder" --dry-run
    [ ! -e "$folder" ] || fail "it made the folder"
    for directive in --array=1-2 --exclusive --requeue; do has out "#SBATCH $directive"; done
    mv out script
    mkdir "$folder" elsewhere
    (cd elsewhere && SLURM_ARRAY_TASK_ID=2 sh ../script)
    holds "$folder/shard-2.jsonl" '.[0].seed == 5 and (tests | length > 0 and length < 51)'
}

test_submit_continues_a_campaign_of_format_1() {
    mkdir c
    cp "$ROOT/tests/data/campaign-1.txt" c/campaign.txt
    ordeal 0 submit basic -o c --dry-run
    has out '--array=1-3'
    has out '--seed 7'
}
