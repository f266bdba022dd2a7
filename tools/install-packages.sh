#!/bin/sh
# Installs, on Debian or Ubuntu, the packages that building, running and testing need, and any
# others that are named as arguments. It does nothing if all are there.
set -eu

# On x86-64, also what runs the other ISAs' tests. Debian lacks PAPI for some ports.
extra=
if [ "$(dpkg --print-architecture)" = amd64 ]; then
    extra='libpapi-dev qemu-user'
    for pair in aarch64:arm64 riscv64:riscv64 powerpc64le:ppc64el; do
        extra="$extra gcc-${pair%:*}-linux-gnu libc6-dev-${pair#*:}-cross"
    done
elif apt-cache show libpapi-dev >/dev/null 2>&1; then
    extra=libpapi-dev
fi

is_installed() {
    dpkg-query -W -f '${Status}\n' "$1" 2>/dev/null | grep -q 'ok installed'
}

missing=
for package in gcc libc6-dev make binutils pkg-config libhwloc-dev libjansson-dev libnuma-dev graphviz \
    gnuplot-nox fonts-dejavu-core jq xz-utils util-linux bsdutils procps time $extra "$@"; do
    is_installed "$package" || missing="$missing $package"
done
[ -n "$missing" ] || exit 0

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# The tests start servers of their own. So one that is installed here, by name or as a dependency,
# must start neither now nor at the next boot. One that was there before is left as it is.
new_servers=
for server in openssh-server:ssh munge:munge slurmctld:slurmctld slurmd:slurmd; do
    [ $# = 0 ] || is_installed "${server%:*}" || new_servers="$new_servers $server"
done

policy=/usr/sbin/policy-rc.d has_own_policy=
quieten_servers() {
    for server in $new_servers; do
        is_installed "${server%:*}" || continue
        as_root update-rc.d "${server#*:}" disable 2>/dev/null || true
        for unit in "${server#*:}.service" "${server#*:}.socket"; do
            as_root systemctl disable --now "$unit" >/dev/null 2>&1 || true
        done
    done
    [ -z "$has_own_policy" ] || as_root rm -f $policy
}

trap quieten_servers EXIT
trap 'exit 130' HUP INT TERM
if [ -n "$new_servers" ] && [ ! -e $policy ]; then
    has_own_policy=yes
    printf '#!/bin/sh\ncase "$*" in *ssh* | *munge* | *slurm*) exit 101 ;; esac\n' | as_root tee $policy >/dev/null
    as_root chmod 755 $policy
fi

as_root apt-get update -qq
# shellcheck disable=SC2086 # one word for each package
as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
