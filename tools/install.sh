#!/bin/sh
# Does `make install` and `make uninstall`, from one list of files. Usage: install.sh add|remove
# The environment gives BUILD, DESTDIR, bindir, man1dir, docdir and completionsdir.
# shellcheck disable=SC2154 # set by mk/install.mk
set -eu
umask 022

# A shell may leave the tilde of PREFIX=~/.local as it is.
home_in() {
    case $1 in
    \~ | \~/*) printf '%s\n' "$HOME${1#?}" ;;
    *) printf '%s\n' "$1" ;;
    esac
}

place_of() {
    printf '%s\n' "$(home_in "$DESTDIR")$(home_in "$1")"
}

# Each of these takes SOURCE MODE PATH. Unlike `install -d`, mkdir leaves a folder's mode alone.
add() {
    place=$(place_of "$3")
    mkdir -p -- "${place%/*}"
    install -T -m "$2" -- "$1" "$place"
}

remove() {
    rm -f -- "$(place_of "$3")"
}

action=$1
"$action" "$BUILD/ordeal" 755 "$bindir/ordeal"
"$action" packaging/ordeal.bash 644 "$completionsdir/ordeal"
"$action" "$BUILD/ordeal.1" 644 "$man1dir/ordeal.1"
for page in README.md docs/*.md docs/figures/*; do
    "$action" "$page" 644 "$docdir/$page"
done

if [ "$action" = add ]; then
    # The man page says where the manual is. This escapes the path for roff, then for sed.
    manual=$(home_in "$docdir" | sed 's/\\/\\e/g; s/[- ]/\\&/g; s/"/\\(dq/g; s/[\\&|]/\\&/g')
    sed -i "s|@DOCDIR@|$manual|" "$(place_of "$man1dir/ordeal.1")"
else
    # The other folders are shared with other programs.
    for folder in "$docdir/docs/figures" "$docdir/docs" "$docdir"; do
        place=$(place_of "$folder")
        [ ! -d "$place" ] || rmdir --ignore-fail-on-non-empty -- "$place"
    done
fi
