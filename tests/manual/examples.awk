# Turns a page of the manual into a script for page.sh. docs/testing.md has the convention.

function quoted(text,    parts, count, i, result) {
    count = split(text, parts, "'")
    result = parts[1]
    for (i = 2; i <= count; i++)
        result = result "'\\''" parts[i]
    return "'" result "'"
}

function step(verb, first, second) {
    print verb, quoted(FILENAME ":" start), quoted(first), quoted(second)
}

# Up to the first operator or comment that is outside quotes.
function simple_command(text,    i, sign, quote) {
    for (i = 1; i <= length(text); i++) {
        sign = substr(text, i, 1)
        if (quote)
            quote = sign == quote ? "" : quote
        else if (sign == "'" || sign == "\"")
            quote = sign
        else if (index("|&;<>#)", sign))
            break
    }
    return substr(text, 1, i - 1)
}

function run(command,    codes) {
    codes = 0
    if (match(command, /# exits [0-9]+( or [0-9]+)*/))
        codes = substr(command, RSTART + 8, RLENGTH - 8)
    step("run", command, codes)
}

# GNU parallel's list of inputs is dropped, and 1 stands for each of them.
function parse(command) {
    sub(/ (#|:::) .*/, "", command)
    gsub(/[{][}]/, "1", command)
    while (match(command, /(^|[ \/(])ordeal [a-z-]/)) {
        command = substr(command, RSTART + RLENGTH - 1)
        step("parse", simple_command(command))
    }
}

function open_block() {
    kind = $0
    sub(/^ *```/, "", kind)
    start = FNR
    body = ""
    if (kind !~ /^(sh|sh not-run|text output|text synopsis|[a-z]+ file=[^ \/]+|text|json|c|xml)$/)
        step("complain", "a block of unknown kind '" kind "'")
    is_open = 1
}

function close_block() {
    if (kind == "text output")
        step("printed", body)
    else if (match(kind, / file=/))
        step("write", substr(kind, RSTART + RLENGTH), body)
    is_open = 0
}

/^ *```/ {
    if (is_open)
        close_block()
    else
        open_block()
    next
}

is_open && kind ~ /^sh( not-run)?$/ {
    if (body == "")
        start = FNR
    body = body $0
    if (sub(/\\$/, "", body))
        next
    if (body !~ /^ *(#|$)/) {
        if (kind == "sh")
            run(body)
        else
            parse(body)
    }
    body = ""
    next
}

(is_open && kind != "text synopsis" || !is_open && /^(    |\$ )/) &&
/^ *(\$ )?([A-Z_]+=[^ ]* )*([^ ]*\/)?ordeal [a-z-]/ {
    start = FNR
    step("complain", "a command outside an sh block")
}

is_open { body = body $0 "\n" }

END {
    if (is_open)
        step("complain", "a block that is never closed")
}
