# Prints "PAGE:LINE TARGET" for each relative link of the pages, and "PAGE#ANCHOR" for each heading.

FNR == 1 { is_code = 0 }
/^ *```/ { is_code = !is_code }
is_code { next }

# An anchor is made as GitHub makes it. A heading that repeats gets a number.
/^#+ / {
    anchor = tolower($0)
    sub(/^#+ /, "", anchor)
    gsub(/[^a-z0-9_ -]/, "", anchor)
    gsub(/ /, "-", anchor)
    anchor = FILENAME "#" anchor
    repeats = seen[anchor]++
    print anchor (repeats ? "-" repeats : "")
}

{
    rest = $0
    gsub(/`[^`]*`/, "", rest)
    while (match(rest, /\]\([^) ]*\)/)) {
        target = substr(rest, RSTART + 2, RLENGTH - 3)
        rest = substr(rest, RSTART + RLENGTH)
        if (target !~ /^[a-z]+:/)
            print FILENAME ":" FNR, target
    }
}
