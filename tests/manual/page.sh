#!/bin/bash
# Runs the examples of one page of the manual, in a new folder below this one.
# Usage: page.sh PAGE, with $BUILD set. It is for bash, whose pipefail shows a failure before a `|`.
set -u -o pipefail

_tools=$(cd "$(dirname "$0")" && pwd)
_work=$(mktemp -d "$PWD/page.XXXXXX")

# Each step gets the place in the page first. The examples share this shell, hence the underscores.
complain() {
    echo "$1: $2"
    [ ! -s "$_work/printed" ] || tail -n 30 "$_work/printed" | cut -c 1-300
    exit 1
}

run() {
    eval "$2" >"$_work/printed" 2>&1
    local status=$?
    [[ " $3 " = *" $status "* ]] || complain "$1" "exit code $status, not $3, from: $2"
}

# With --help, Ordeal reads every option and its value, and does nothing.
parse() {
    [[ $2 != *[\`\(]* ]] || complain "$1" "a command that cannot be checked without running it: $2"
    (set +u && eval "\"\$BUILD/ordeal\" $2 --help") >"$_work/printed" 2>&1 ||
        complain "$1" "refused: ordeal $2"
}

printed() {
    local line
    while IFS= read -r line; do
        [[ $line =~ ^\ *(\.\.\.)?$ ]] || grep -qxF -e "$line" "$_work/printed" ||
            complain "$1" "not printed: $line"
    done <<<"$2"
}

write() {
    printf %s "$3" >"$2"
}

awk -f "$_tools/examples.awk" "$1" >"$_work/steps" || exit
mkdir "$_work/bin" "$_work/folder" && cd "$_work/folder" || exit
ln -s "$_tools/shorten.sh" "$_work/bin/ordeal"
PATH=$_work/bin:$PATH
# shellcheck disable=SC1091 # made above
. "$_work/steps"
