# shellcheck shell=sh
# A real sshd on a free port of loopback, with all its files in the test's folder. It stands for a
# board whose temporary folder is ./board. See login.sh for what a test can do to a session.

SSHD=/usr/sbin/sshd

# Root's sshd insists on /run/sshd, and gets it in a mount namespace if the system has none.
run_sshd() {
    set -- setpriv --pdeathsig KILL $SSHD -D -e -f "$PWD/sshd/config" -p "$port"
    if [ "$(id -u)" = 0 ] && [ ! -d /run/sshd ]; then
        exec unshare -m sh -c 'mount -t tmpfs none /run && mkdir /run/sshd && exec "$@"' sh "$@"
    fi
    exec "$@"
}

sshd_has_settled() {
    grep -q 'Server listening' sshd/log || ! kill -0 "$(cat sshd/pid)" 2>/dev/null
}

listen() {
    : >sshd/log
    run_sshd 2>>sshd/log &
    echo $! >sshd/pid
    await sshd_has_settled
    grep -q 'Server listening' sshd/log
}

# Sets $port. `ssh` on PATH is then the real one with ./sshd/client as its configuration.
start_sshd() {
    if [ ! -x $SSHD ] || ! command -v ssh >/dev/null; then
        skip "needs openssh-server and openssh-client"
    fi
    case $(getent passwd "$(id -u)") in
    '' | */nologin | */false) skip "needs a user who may log in" ;;
    esac
    [ "$(id -u)" != 0 ] || [ -d /run/sshd ] || unshare -m true || skip "needs /run/sshd"
    mkdir sshd board bin
    for key in host user; do ssh-keygen -q -t ed25519 -N '' -f sshd/$key; done
    cat >sshd/config <<END
ListenAddress 127.0.0.1
HostKey "$PWD/sshd/host"
AuthorizedKeysFile "$PWD/sshd/user.pub"
KexAlgorithms curve25519-sha256
PidFile none
StrictModes no
PasswordAuthentication no
KbdInteractiveAuthentication no
PermitUserRC no
Banner "$PWD/sshd/banner"
SetEnv "TMPDIR=$PWD/board" "HOME=$PWD/board" "FOLDER=$PWD"
ForceCommand exec sh "$ROOT/tests/servers/login.sh"
END
    echo 'A banner for all who come' >sshd/banner
    trap stop_sshd EXIT
    trap 'exit 130' INT TERM
    for try in 1 2 3 4 5 6 7 8 ''; do
        [ -n "$try" ] || fail "sshd does not start: $(cat sshd/log)"
        port=$(($(od -An -N2 -tu2 /dev/urandom) % 12000 + 20000))
        ! listen || break
    done
    echo "[127.0.0.1]:$port $(cat sshd/host.pub)" >sshd/known
    cat >sshd/client <<END
Host jumped
    ProxyJump board
Host *
    HostName 127.0.0.1
    Port $port
    IdentityFile "$PWD/sshd/user"
    IdentityAgent none
    UserKnownHostsFile "$PWD/sshd/known"
    GlobalKnownHostsFile /dev/null
END
    printf '#!/bin/sh\nexec %s -F "%s" "$@"\n' "$(command -v ssh)" "$PWD/sshd/client" >bin/ssh
    chmod +x bin/ssh
    PATH=$PWD/bin:$PATH
}

stop_sshd() {
    for file in sshd/pid sshd/stalled; do
        [ ! -s $file ] || kill -KILL "$(cat $file)" 2>/dev/null || true
    done
}

# Those of a session have its variables.
board_processes() {
    grep -lszxF "FOLDER=$PWD" /proc/[0-9]*/environ | cut -d / -f 3
}

board_is_clean() {
    [ -z "$(ls -A board)$(board_processes)" ]
}
