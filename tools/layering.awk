# Reads the names of a tree's C files, and prints each break of these rules:
#
#   1. A folder includes only itself and what its row in the table under "Folders" names. A row that
#      says nothing is of no part of the program: it may include anything, and no part includes it.
#   2. An ISA's headers are for its own folder, and for the two files that choose among the ISAs.
#   3. A header of the project is named in quotes, by its path from the top.
#   4. Only cli/ prints or exits. A forked child ends with _exit, wherever its code is.
#   5. Only arch/ asks which ISA it has: by a predefined macro, a descriptor or a name.

BEGIN {
    PAGE = "docs/architecture.md"
    chooses_isa["arch/arch.c"] = chooses_isa["arch/host.h"] = 1
    may_abort["core/arena.c"] = 1
    BEFORE = "(^|[^A-Za-z0-9_])"
    AFTER = "([^A-Za-z0-9_]|$)"
    CALLED = "(^|[^A-Za-z0-9_.>])"
    PRINTS = BEFORE "(stdout|stderr)" AFTER "|" CALLED "((v?printf|puts|putchar|perror|psignal|" \
        "v?errx?|v?warnx?|exit|_Exit|quick_exit|abort) *[(]|" \
        "(write|v?dprintf) *[(] *(1|2|STDOUT_FILENO|STDERR_FILENO) *,)"
    ISA_MACROS = "__(x86_64|amd64|i386|aarch64|arm|ARM_|riscv|powerpc|ppc|PPC)[A-Za-z0-9_]*|" \
        "(EM|AUDIT_ARCH)_(X86_64|AARCH64|RISCV|PPC64[A-Z]*)|HOST_ARCH"
}

{
    files[++file_count] = $0
    exists[$0] = 1
}

END {
    read_table()
    if (failed)
        exit 1
    for (n = 1; n <= file_count; n++)
        if (isa_of(files[n]) != "")
            learn_isa(files[n])
    for (n = 1; n <= file_count; n++)
        check_file(files[n])
    exit failed
}

function complain(file, line, message) {
    print file ":" line ": " message
    failed = 1
}

function folder_of(path) {
    return substr(path, 1, index(path, "/") - 1)
}

function isa_of(path,    parts) {
    return split(path, parts, "/") > 2 && parts[1] == "arch" ? parts[2] : ""
}

# Fills rule[FOLDER] with its last cell, and row[FOLDER] with its line.
function read_table(    text, line, inside, cells, count, folder) {
    while ((getline text <PAGE) > 0) {
        line++
        if (text ~ /^#/)
            inside = text ~ /^#+ Folders *$/
        if (!inside || text !~ /^[|] *`/)
            continue
        count = split(text, cells, "|")
        gsub(/[ `\/]/, "", cells[count - 1])
        while (match(cells[2], /`[^`\/]+\/`/)) {
            folder = substr(cells[2], RSTART + 1, RLENGTH - 3)
            cells[2] = substr(cells[2], RSTART + RLENGTH)
            rule[folder] = cells[count - 1]
            row[folder] = line
        }
    }
    if (!is_layer("cli") || !is_layer("arch"))
        complain(PAGE, 1, "expected a table under 'Folders' that says what cli/ and arch/ may include")
    for (folder in rule)
        read_rule(folder)
}

function is_layer(folder) {
    return (folder in rule) && rule[folder] != ""
}

function read_rule(folder,    names, count, i, other) {
    allowed[folder, folder] = 1
    if (rule[folder] == "all") {
        for (other in rule)
            allowed[folder, other] = is_layer(other)
    } else if (rule[folder] != "nothing") {
        count = split(rule[folder], names, ",")
        for (i = 1; i <= count; i++)
            if (!(allowed[folder, names[i]] = is_layer(names[i])))
                complain(PAGE, row[folder], "'" names[i] "' has no rule of its own in this table")
    }
}

# Notes the symbols of descriptors, and the names that are more than a letter.
function learn_isa(file,    text, words, is_descriptor) {
    while ((getline text <file) > 0) {
        if (text ~ /^const struct (arch|dialect) [a-z0-9_]+ =/) {
            split(text, words, " ")
            descriptors = descriptors "|" words[4]
            is_descriptor = 1
        } else if (text ~ /^}/) {
            is_descriptor = 0
        } else if (is_descriptor && text ~ /^ *[.]name = "[A-Za-z0-9_][A-Za-z0-9_]+"/) {
            split(text, words, "\"")
            isa_names = isa_names (isa_names == "" ? "" : "|") words[2]
        }
    }
    close(file)
}

# Sets `code` to the line without its comments, and `bare` to that with its literals emptied.
function strip(text,    token) {
    code = bare = ""
    while (text != "") {
        if (in_comment) {
            in_comment = !match(text, /[*]\//)
            text = in_comment ? "" : " " substr(text, RSTART + 2)
        } else if (match(text, /\/[*\/]|"([^"\\]|\\.)*"|'([^'\\]|\\.)*'/)) {
            token = substr(text, RSTART, RLENGTH)
            code = code substr(text, 1, RSTART - 1) (token ~ /^\// ? "" : token)
            bare = bare substr(text, 1, RSTART - 1) (token ~ /^\// ? "" : "\"\"")
            in_comment = token == "/*"
            text = token == "//" ? "" : substr(text, RSTART + RLENGTH)
        } else {
            code = code text
            bare = bare text
            text = ""
        }
    }
}

function check_file(file,    folder, text, more, line, lines_read) {
    folder = folder_of(file)
    if (!(folder in rule))
        complain(file, 1, "its folder is not in the table of " PAGE)
    if (!is_layer(folder))
        return
    in_comment = 0
    while ((getline text <file) > 0) {
        line = ++lines_read
        for (; text ~ /\\$/ && (getline more <file) > 0; lines_read++)
            text = substr(text, 1, length(text) - 1) more
        strip(text)
        if (match(code, /^[ \t]*(#|%:)[ \t]*(include_next|include|import)[ \t]*/))
            check_include(file, line, substr(code, RLENGTH + 1))
        else
            check_code(file, line, folder)
    }
    close(file)
}

# Without its "." and "..", as far as it stays in the tree.
function normalised(path,    parts, count, kept, depth, i) {
    count = split(path, parts, "/")
    for (i = 1; i <= count; i++) {
        if (parts[i] == ".." && depth > 0 && kept[depth] != "..")
            depth--
        else if (parts[i] != "." && parts[i] != "")
            kept[++depth] = parts[i]
    }
    path = kept[1]
    for (i = 2; i <= depth; i++)
        path = path "/" kept[i]
    return path
}

# As the compiler looks: for a name in quotes beside the file, and then for any at the top.
function resolved(file, name, is_quoted,    beside) {
    beside = normalised(file "/../" name)
    return is_quoted && (beside in exists) ? beside : normalised(name)
}

function check_include(file, line, operand,    is_quoted, name, target, from, to) {
    if (!match(operand, /^("[^"]+"|<[^>]+>)/))
        return complain(file, line, "an include must name its header, so that it can be checked")
    is_quoted = operand ~ /^"/
    name = substr(operand, 2, RLENGTH - 2)
    target = resolved(file, name, is_quoted)
    from = folder_of(file)
    to = folder_of(target)
    if (!is_quoted && !(to in rule) && !(target in exists) && name !~ /^[.\/]/)
        return
    if ((to in rule) && !allowed[from, to])
        complain(file, line, from "/ may not include " target ": see " PAGE ":" row[from])
    else if (isa_of(target) != "" && isa_of(target) != isa_of(file) && !(file in chooses_isa))
        complain(file, line, target " is private to arch/" isa_of(target) "/")
    else if (!(target in exists) || !(to in rule))
        complain(file, line, name " is no C file of a folder in " PAGE)
    else if (!is_quoted || name != target)
        complain(file, line, "write this as #include \"" target "\"")
}

function check_code(file, line, folder) {
    if (folder != "cli" && !(file in may_abort) && bare ~ PRINTS)
        complain(file, line, "only cli/ prints or exits")
    if (folder != "arch" && (bare ~ (BEFORE "(" ISA_MACROS descriptors ")" AFTER) ||
        (isa_names != "" && bare ~ /(cmp|strstr|_is|_find) *[(]/ && code ~ ("\"(" isa_names ")\""))))
        complain(file, line, "only arch/ asks which ISA it has")
}
