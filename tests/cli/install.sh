# shellcheck shell=sh
# make install, uninstall, dist and deb.

# Without the variables of the make that runs the tests, which name its BUILD.
plain_make() {
    exits 0 env -i PATH="$PATH" HOME="${HOME:-}" WITHOUT="${WITHOUT:-}" make -s "$@"
}

# Packs the program under test, and writes nothing into the source tree.
make_with_built() {
    [ -d built ] || { mkdir built && cp "$ORDEAL" built/; }
    plain_make -C "$ROOT" BUILD="$PWD/built" -o "$PWD/built/ordeal" "$@"
}

version() {
    "$ORDEAL" --version | sed 's/^ordeal //'
}

files_in() {
    (cd "$1" && find . ! -type d | LC_ALL=C sort)
}

# works_from PREFIX: elsewhere, with no home, and as a user who is not root. Such a user cannot
# reach a test's own folder, so the files move to an open one.
works_from() {
    open=$(mktemp -d /tmp/ordeal-installed.XXXXXX)
    trap 'rm -rf "$open"' EXIT
    mv "$1" "$open/prefix"
    chmod 755 "$open"
    set -- env -i -C / PATH="$open/prefix/bin:/usr/bin:/bin" HOME=/nonexistent
    [ "$(id -u)" != 0 ] || set -- setpriv --reuid 65534 --regid 65534 --clear-groups "$@"
    exits 0 "$@" ordeal run basic/SB basic/MP --iterations 1k --format json
    holds out 'tests | map([.name, .verdict, .iterations]) == [["SB", "ok", 1000], ["MP", "ok", 1000]]'
    exits 0 "$@" ordeal mapping show x86
    exits 0 "$@" find "$open/prefix" ! -readable -o -perm /022
    [ ! -s out ] || fail 'files that others cannot read, or can write'
    rm -rf "$open"
}

test_install_and_uninstall_leave_the_rest_alone() {
    umask 077
    stage="$PWD/a stage's root" prefix='/opt/r&d lab'
    mkdir -p "$stage$prefix/bin" "$stage$prefix/share/doc"
    chmod 2775 "$stage$prefix/bin"
    touch "$stage$prefix/bin/other"
    make_with_built install DESTDIR="$stage" PREFIX="$prefix"
    cmp "$ORDEAL" "$stage$prefix/bin/ordeal"
    [ "$(stat -c %a "$stage$prefix/bin" "$stage$prefix/bin/ordeal" "$stage$prefix/share/man" | xargs)" = \
        '2775 755 755' ] || fail 'wrong modes'
    cmp "$ROOT/packaging/ordeal.bash" "$stage$prefix/share/bash-completion/completions/ordeal"
    cmp "$ROOT/README.md" "$stage$prefix/share/doc/ordeal/README.md"
    diff -r "$ROOT/docs" "$stage$prefix/share/doc/ordeal/docs"
    has "$stage$prefix/share/man/man1/ordeal.1" '.I /opt/r&d\ lab/share/doc/ordeal/README.md'
    ! grep -rlF "$stage" "$stage" || fail 'DESTDIR is in an installed file'
    for _ in 1 2; do
        make_with_built uninstall DESTDIR="$stage" PREFIX="$prefix"
    done
    [ "$(files_in "$stage")" = ".$prefix/bin/other" ] || fail "left: $(files_in "$stage")"
    [ ! -e "$stage$prefix/share/doc/ordeal" ] || fail 'the folder of the manual is left'
}

test_install_takes_each_folder_from_the_command_line() {
    export HOME="$PWD/home"
    # shellcheck disable=SC2088 # as a shell that does not expand it passes it on
    set -- PREFIX='~/.local' bindir="$HOME/b" mandir="$HOME/m" completionsdir="$HOME/c"
    make_with_built install "$@"
    files_in home | grep -v /docs/ | xargs >files
    has files './.local/share/doc/ordeal/README.md ./b/ordeal ./c/ordeal ./m/man1/ordeal.1'
    touch home/.local/share/doc/ordeal/docs/notes
    make_with_built uninstall "$@"
    [ "$(files_in home)" = ./.local/share/doc/ordeal/docs/notes ] || fail "left: $(files_in home)"
}

test_install_from_the_debian_package() {
    command -v dpkg-shlibdeps >/dev/null || skip 'needs dpkg-dev'
    umask 077
    make_with_built deb PREFIX=/elsewhere
    package=built/ordeal_$(version)_$(dpkg --print-architecture).deb
    dpkg-deb --field "$package" Depends >depends
    for needed in 'libc6 (>= ' binutils; do
        has depends "$needed"
    done
    for library in hwloc jansson numa papi; do
        ! readelf -d "$ORDEAL" | grep -q "NEEDED.*lib$library" || has depends "lib$library"
    done
    ! dpkg-deb --contents "$package" | grep -v ' root/root ' || fail 'a file is not owned by root'
    dpkg-deb --raw-extract "$package" root
    (cd root && md5sum --quiet --check DEBIAN/md5sums)
    gzip -dc root/usr/share/man/man1/ordeal.1.gz >page
    has page /usr/share/doc/ordeal/README.md
    rm -r built
    works_from root/usr
}

test_install_from_the_archive_and_from_a_clone() {
    name=ordeal-$(version)
    archive=$PWD/built/$name.tar.gz
    make_with_built dist
    tar -xf "$archive"
    plain_make -C "$name" -j2 CFLAGS='-O0 -pipe' install PREFIX="$PWD/from-archive"
    touch "$name/results.jsonl"
    (umask 077 && plain_make -C "$name" dist)
    cmp "$archive" "$name/build/$name.tar.gz"
    date=$(stat -c %Y "$name/Makefile")
    mv "$name/build" objects
    rm -r "$name"
    works_from from-archive

    command -v git >/dev/null || skip 'the archive works; the clone needs git'
    tar -xf "$archive" --exclude MANIFEST
    git -C "$name" init -q
    git -C "$name" add .
    git -C "$name" -c user.name=test -c user.email=test@test.invalid -c commit.gpgsign=false commit -qm all
    git clone -q "file://$PWD/$name" clone
    # The sources are the same, so the clone takes the objects, compiles cli/main.c and links.
    diff -r -x .git "$name" clone
    rm objects/ordeal* objects/cli/main.o
    touch now
    find objects -exec touch -r now {} +
    mv objects clone/build
    plain_make -C clone CFLAGS='-O0 -pipe' install dist PREFIX="$PWD/from-clone" SOURCE_DATE_EPOCH="$date"
    cmp "$archive" "clone/build/$name.tar.gz"
    [ -z "$(git -C clone status --porcelain)" ] || fail 'make left files that git does not ignore'
    rm -rf "$name" clone built
    works_from from-clone
}
