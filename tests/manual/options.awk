# Prints "PAGE:LINE COMMAND OPTION" for each long option that the pages' prose and synopses give as
# Ordeal's. COMMAND is "any" if the option stands alone. Another program's option follows its name.
# The variable `commands` holds the commands' names, with a blank on each side of each.

function scan(code,    command, words) {
    sub(/^ *ordeal /, "", code)
    split(code, words, " ")
    if (words[1] ~ /^-/)
        command = "any"
    else if (index(commands, " " words[1] " "))
        command = words[1]
    else
        return
    gsub(/'[^']*'/, "", code)
    while (match(code, /--[a-z][a-z-]*/)) {
        print FILENAME ":" FNR, command, substr(code, RSTART, RLENGTH)
        code = substr(code, RSTART + RLENGTH)
    }
}

/^ *```/ {
    kind = kind ? "" : $0
    next
}

kind ~ /synopsis/ { scan($0) }

!kind {
    count = split($0, parts, "`")
    for (i = 2; i <= count; i += 2)
        scan(parts[i])
}
