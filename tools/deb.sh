#!/bin/sh
# Makes a Debian package of what `make install` has put in STAGE/debian/ordeal. It needs no root.
# Usage: deb.sh STAGE BUILD VERSION; the environment gives CC, DEB_MAINTAINER and SOURCE_DATE_EPOCH.
set -eu
umask 022
stage=$1 build=$2 version=$3
root=$stage/debian/ordeal

# shellcheck disable=SC2086 # CC may be several words
triplet=$($CC -dumpmachine) strip=$($CC -print-prog-name=strip)
# Debian's names for targets have no vendor, as clang's "pc".
architecture=$(dpkg-architecture -t "${triplet%%-*}-linux-${triplet##*-}" -q DEB_HOST_ARCH)

"$strip" --remove-section=.comment "$root/usr/bin/ordeal"
printf 'ordeal (%s) unstable; urgency=medium\n\n  * Ordeal %s.\n\n -- %s  %s\n' "$version" "$version" \
    "$DEB_MAINTAINER" "$(date -uR -d "@$SOURCE_DATE_EPOCH")" >"$root/usr/share/doc/ordeal/changelog"
gzip -9n "$root/usr/share/doc/ordeal/changelog" "$root/usr/share/man/man1/ordeal.1"

# dpkg-shlibdeps works only in what looks like a source package. A cross compiler's libraries are
# in a folder of their own.
mkdir "$root/DEBIAN"
printf 'Source: ordeal\n\nPackage: ordeal\nArchitecture: any\n' >"$stage/debian/control"
libraries=$(cd "$stage" && DEB_HOST_ARCH=$architecture \
    dpkg-shlibdeps -O -l"/usr/$triplet/lib" debian/ordeal/usr/bin/ordeal)

(cd "$root" && find usr -type f | LC_ALL=C sort | xargs md5sum) >"$root/DEBIAN/md5sums"
size=$(find "$root/usr" -type f -printf '%s\n' | awk '{ sum += int(($1 + 1023) / 1024) } END { print sum }')
VERSION=$version ARCHITECTURE=$architecture MAINTAINER=$DEB_MAINTAINER SIZE=$size \
    LIBRARIES=${libraries#*=} awk -F @ 'NF == 3 { $0 = $1 ENVIRON[$2] $3 } { print }' \
    packaging/control.in >"$root/DEBIAN/control"

# A folder of a lab's group hands its set-group-id bit down, and dpkg-deb refuses that.
chmod -R g-s "$root"
find "$root" -exec touch -d "@$SOURCE_DATE_EPOCH" {} +
package=$build/ordeal_${version}_$architecture.deb
dpkg-deb --root-owner-group -Zxz --build "$root" "$package" >/dev/null
echo "$package"
