# shellcheck shell=sh
# A real one-node Slurm, with all its files in the test's folder. Its daemons listen on every
# address, so they get a network of their own, which has only loopback. They have a process
# namespace too: when the test ends, in whatever way, so does all that it started.

PATH=$PATH:/usr/sbin

# with_slurm FILE FUNCTION: runs that function of a file of tests beside a new Slurm.
with_slurm() {
    for tool in slurmctld slurmd sbatch munged ip; do
        command -v $tool >/dev/null || skip "needs slurmctld, slurmd, slurm-client, munge and iproute2"
    done
    spaces='--net --uts --pid --fork --kill-child --mount-proc'
    [ "$(id -u)" = 0 ] || spaces="--map-current-user --keep-caps $spaces"
    # shellcheck disable=SC2086 # several options
    unshare $spaces ip link set lo up 2>/dev/null || skip "needs network and process namespaces"
    # shellcheck disable=SC2016,SC2086 # expanded by the inner shell
    setpriv --pdeathsig KILL unshare $spaces \
        sh -euc '. "$ROOT/tests/lib.sh"; . "$1"; start_slurm; "$2"' sh "$@"
}

node_is_idle() {
    [ "$(sinfo --noheader --partition=main --format=%t 2>/dev/null)" = idle ]
}

start_slurm() {
    ip link set lo up
    ip address add 127.0.0.2/8 dev lo # with 127.0.0.1 alone, the resolver sees no IPv4
    hostname localhost
    at=$PWD/slurm
    mkdir "$at" "$at/state" "$at/spool"
    (umask 077 && head -c 128 /dev/urandom >"$at/key")
    munged --foreground --force --socket="$at/munge" --key-file="$at/key" \
        --pid-file="$at/munge.pid" --seed-file="$at/seed" 2>"$at/munged.log" &
    export SLURM_CONF="$at/slurm.conf"
    cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$at/munge
StateSaveLocation=$at/state
SlurmdSpoolDir=$at/spool
SlurmctldPidFile=$at/slurmctld.pid
SlurmdPidFile=$at/slurmd.pid
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
# Without --exclusive, a job would get one core, and be bound to it.
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
TaskPlugin=task/affinity
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1
JobRequeue=0
$(slurmd -C | sed -n '1s/ RealMemory.*//p') NodeAddr=127.0.0.1 Features=fast
PartitionName=main Nodes=ALL Default=YES
PartitionName=closed Nodes=ALL State=DOWN
END
    await test -S "$at/munge"
    slurmctld -D >"$at/slurmctld.log" 2>&1 &
    await grep -q 'Running as primary' "$at/slurmctld.log"
    slurmd -D >"$at/slurmd.log" 2>&1 &
    await node_is_idle
}
