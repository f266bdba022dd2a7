#!/bin/sh
# Prints the man page: packaging/ordeal.1.in, filled in with what the program's --help says.
# Usage: man-page.sh PROGRAM SECONDS-SINCE-1970
set -eu
program=$1
pieces=$(mktemp -d)
trap 'rm -rf "$pieces"' EXIT

# Reads help, and prints its part under one heading or, with none named, all of it.
roff() {
    sed 's/\\/\\e/g; s/-/\\-/g' | awk -v only="${1:-}" -v quote="'" '
        function marked(text) {
            while (match(text, /`[^`]*`/))
                text = substr(text, 1, RSTART - 1) "\\fB" substr(text, RSTART + 1, RLENGTH - 2) \
                    "\\fR" substr(text, RSTART + RLENGTH)
            gsub(quote, "\\(aq", text)
            return text
        }
        # In short lines, none of which starts as a request does.
        function prose(text,    words, count, i, lines, line) {
            count = split(marked(text), words, " ")
            for (i = 1; i <= count; i++) {
                if (length(line words[i]) > 76) { lines = lines line "\n"; line = "" }
                line = (line != "" ? line " " : words[i] ~ /^\./ ? "\\&" : "") words[i]
            }
            return lines line
        }
        # Splits a line at its first run of blanks into `term` and `meaning`.
        function cut(line) {
            sub(/^ +/, "", line)
            term = match(line, /  +/) ? substr(line, 1, RSTART - 1) : line
            meaning = RSTART ? substr(line, RSTART + RLENGTH) : ""
        }
        /^(Commands|Options|Examples):$/ { part = $1; if (!only && part == "Examples:") print ".PP\n" $0; next }
        /^$/ { part = ""; next }
        only && part != only { next }
        part == "Examples:" {
            cut($0)
            if (!examples++) print (only ? "" : ".RS 4\n") ".PD 0"
            print ".HP 4\n\\fB" prose(term) "\\fR" (meaning ? "\n.br\n" prose(meaning) : "")
            next
        }
        part && /^   / { cut($0); print prose(term); next }
        part {
            cut($0)
            sub(/ /, "\\fR \\fI", term)
            print (only ? ".TP 14" : ".TP") "\n\\fB" term "\\fR" (meaning ? "\n" prose(meaning) : "")
            next
        }
        /^(Usage:| ) / { sub(/^(Usage:)? +/, ""); print (usages++ ? ".br\n" : "") ".B " $0; next }
        { print (paragraphs++ ? "" : ".PP\n") prose($0) }
        END { if (examples) print ".PD" (only ? "" : "\n.RE") }'
}

"$program" --help >"$pieces/help"
roff Commands: <"$pieces/help" >"$pieces/COMMANDS"
roff Examples: <"$pieces/help" >"$pieces/EXAMPLES"
sed -n '/^Commands:$/,/^$/s/^  \([a-z][^ ]*\).*/\1/p' "$pieces/help" >"$pieces/names"
while read -r command; do
    "$program" "$command" --help >"$pieces/help"
    echo ".SS ordeal $command"
    roff <"$pieces/help"
done <"$pieces/names" >"$pieces/DETAILS"
"$program" --complete check --model '' >"$pieces/names"
sed '1d; $!s/.*/.BR & ,/; $s/.*/.BR & ./' "$pieces/names" >"$pieces/MODELS"

version=$("$program" --version)
awk -v pieces="$pieces" -v version="${version#* }" -v date="$(date -u -d "@$2" +%F)" '
    /^@[A-Z]+@$/ { gsub(/@/, ""); file = pieces "/" $0; while ((getline <file) > 0) print; next }
    { sub(/@VERSION@/, version); sub(/@DATE@/, date); print }' packaging/ordeal.1.in
