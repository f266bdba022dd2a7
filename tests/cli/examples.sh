# shellcheck shell=sh
# The manual against the program: its examples, links and options. docs/testing.md has the rules.

MANUAL=$ROOT/tests/manual

# The examples of these pages take two CPUs, and so run alone.
HARDWARE_PAGES='README guide-cpu guide-figures bench characterize placement plots report search'
MAPPING_PAGES='guide-mapping mappings'
TARGET_PAGES='targets c suites'

follow() {
    for tool in gnuplot dot; do
        command -v $tool >/dev/null || skip "needs $tool"
    done
    for word in $FOREIGN; do isa_of "$word"; done
    for name; do
        page=$ROOT/docs/$name.md
        [ "$name" != README ] || page=$ROOT/README.md
        bash "$MANUAL/page.sh" "$page"
    done
}

test_examples_on_hardware_work() {
    needs_two_cpus
    # shellcheck disable=SC2086 # one word for each page
    follow $HARDWARE_PAGES
}

test_examples_of_mappings_work() {
    # shellcheck disable=SC2086 # one word for each page
    follow $MAPPING_PAGES
}

test_examples_of_targets_work() {
    # shellcheck disable=SC2086 # one word for each page
    follow $TARGET_PAGES
}

test_examples_of_all_other_pages_work() {
    for file in "$ROOT"/docs/*.md; do
        case " $HARDWARE_PAGES $MAPPING_PAGES $TARGET_PAGES " in
        *" $(basename "$file" .md) "*) ;;
        *) follow "$(basename "$file" .md)" ;;
        esac
    done
}

# page_gives CODE KIND LINE...: a page with those lines in a block of that kind ends with the code.
page_gives() {
    code=$1 kind=$2
    shift 2
    printf '%s\n' "\`\`\`$kind" "$@" '```' >page.md
    exits "$code" bash "$MANUAL/page.sh" page.md
}

test_examples_that_are_wrong_fail() {
    page_gives 0 sh 'ordeal check missing.litmus  # exits 2' "ordeal check \\" '    basic/SB'
    page_gives 1 sh 'ordeal check basic/SB  # exits 1 or 3'
    has out 'page.md:2: exit code 0, not 1 or 3'
    page_gives 1 sh 'ordeal check missing.litmus | cat'
    page_gives 1 sh 'ordeal run basic/SB --budget soon'
    page_gives 0 'sh not-run' 'ordeal check missing.litmus > a; false'
    page_gives 1 'sh not-run' 'make && build/ordeal run --iterations many'
    has out 'refused: ordeal run --iterations many'
    page_gives 1 text 'ordeal check basic/SB'
    has out 'a command outside an sh block'
    page_gives 1 shell true
    page_gives 0 'text file=a' "it's" '```' '```sh' 'cat a' '```' '```text output' ... "it's"
    page_gives 1 sh 'echo one' '```' '```text output' two
    has out 'not printed: two'
    echo '    ordeal check basic/SB' >page.md
    exits 1 bash "$MANUAL/page.sh" page.md
}

# broken_links PAGE...: prints each.
broken_links() {
    awk -f "$MANUAL/links.awk" "$@" >links
    grep -E '\.md:[0-9]+ ' links | while read -r line; do
        page=${line%:*} target=${line##* }
        file=${target%%#*}
        [ -z "$file" ] || page=$(realpath -ms "${page%/*}/$file")
        case $target in
        *'#'*) grep -qxF -e "$page#${target#*#}" links ;;
        *) [ -e "$page" ] ;;
        esac || echo "$line"
    done
}

test_examples_links_resolve() {
    printf '%s\n' '# A *b*, c' '[1](#a-b-c) [2](page.md#a-b) [3](page.md) [4](gone.md)' >page.md
    [ "$(broken_links "$PWD/page.md" | sed 's/.* //' | xargs)" = 'page.md#a-b gone.md' ] ||
        fail "broken links are not found"

    broken_links "$ROOT/README.md" "$ROOT"/docs/*.md >out
    [ ! -s out ] || fail "these links lead nowhere"
    for file in "$ROOT"/docs/*.md; do
        has "$ROOT/README.md" "](docs/${file##*/})"
    done
}

test_examples_options_match_help() {
    commands=$("$ORDEAL" --help | sed -n 's/^  \([a-z][a-z]*\)  .*/\1/p' | xargs)
    # No command lists these. The last is for the completion script.
    printf 'any %s\n' --help --version --complete >known
    for command in $commands; do
        has "$ROOT/docs/commands.md" "\`ordeal $command"
        echo "$command --help"
        "$ORDEAL" "$command" --help | sed -n "s/^  \(--[a-z-]*\).*/$command \1\nany \1/p"
    done >>known
    has known 'run --iterations'

    awk -v commands=" $commands " -f "$MANUAL/options.awk" "$ROOT/README.md" "$ROOT"/docs/*.md >used
    awk 'NR == FNR { known[$0]; next } !(($(NF - 1) " " $NF) in known)' known used >out
    [ ! -s out ] || fail "the manual has options that --help lacks"
    awk 'NR == FNR { used[$NF]; next } !($2 in used)' used known >out
    [ ! -s out ] || fail "--help has options that the manual lacks"
}
