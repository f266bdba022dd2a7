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

missing=
for package in gcc libc6-dev make binutils pkg-config libhwloc-dev libjansson-dev libnuma-dev graphviz \
    gnuplot-nox fonts-dejavu-core jq xz-utils util-linux bsdutils procps time $extra "$@"; do
    dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' ||
        missing="$missing $package"
done
[ -n "$missing" ] || exit 0

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

as_root apt-get update -qq
# shellcheck disable=SC2086 # one word for each package
as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
