#!/bin/sh
# Writes the source archive, whose bytes depend only on the files' contents and the date.
# Usage: dist.sh BUILD NAME SECONDS-SINCE-1970
set -eu
umask 022
build=$1 name=$2
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

# The archive carries its own list, so that it can be made again without git.
if [ -e .git ] && git -c core.quotePath=false ls-files >"$stage/list"; then
    git ls-files --others --exclude-standard | sed 's/^/left out, since git does not track it: /' >&2
elif [ -f MANIFEST ]; then
    cp MANIFEST "$stage/list"
else
    echo "neither git nor a MANIFEST lists the sources: taking every file outside $build" >&2
    mkdir -p "$build"
    find . \( -name .git -o -path ./build -o -samefile "$build" \) -prune -o ! -type d -printf '%P\n' \
        >"$stage/list"
fi

mkdir -p "$stage/$name" "$build"
grep -vx MANIFEST "$stage/list" | LC_ALL=C sort >"$stage/$name/MANIFEST"
tar -cf "$stage/files.tar" --verbatim-files-from --no-recursion -T "$stage/$name/MANIFEST"
tar -xf "$stage/files.tar" -C "$stage/$name"
tar -cf "$stage/$name.tar" -C "$stage" --format=ustar --sort=name --mtime="@$3" \
    --owner=0 --group=0 --numeric-owner --mode=u+rw,go=u-w,a-st "$name"
gzip -9n "$stage/$name.tar"
mv "$stage/$name.tar.gz" "$build/"
echo "$build/$name.tar.gz"
