# shellcheck shell=sh
# --help, --version, the nearest match for a mistyped word, the man page and completion.

all_commands() {
    "$ORDEAL" --complete '' | sed '1d; /^help$/d'
}

# options_in FILE: the options that its help lists.
options_in() {
    sed -n 's/^  \(-[^ ]*\).*/\1/p' "$1"
}

test_help_of_each_command_has_examples_and_fits() {
    ordeal 0 --help
    mv out overview
    [ "$(all_commands | wc -l)" -ge 16 ] || fail 'too few commands'
    for command in $(all_commands); do
        has overview "  $command  "
        ordeal 0 help "$command"
        mv out "$command.help"
        ordeal 0 "$command" --help
        cmp out "$command.help"
        has out "Usage: ordeal $command "
        sed '1,/^Examples:$/d' out >examples
        has examples "  ordeal $command"
        grep -o "ordeal $command [^|;]*" examples | sed "s/'[^']*'//g; s/   *[^ ].*//" | tr ' ' '\n' |
            sed -n 's/=.*//; /^-/p' >used
        ! options_in out | grep -vxF -f - used || fail "an example of $command has an option that it lacks"
    done
    ! grep '.\{101\}' overview ./*.help || fail 'wider than 100 columns'
    ordeal 0 mapping verify --help
    cmp out mapping.help
    has out '       ordeal mapping show M [OPTIONS]'
    ordeal 0 help help
    cmp out overview
    ordeal 2
    cmp err overview
}

test_help_and_version_report_a_failed_write() {
    ordeal 0 --version
    has "$ROOT/cli/cli.h" "ORDEAL_VERSION \"$(sed 's/^ordeal //' out)\""
    for words in --version --help 'help run' 'run --help'; do
        for redirection in '>/dev/full' '>&-'; do
            exits 2 sh -c "\"\$0\" $words $redirection" "$ORDEAL"
            has err 'cannot write to standard output'
        done
    done
}

# suggests MEANT WORD...
suggests() {
    meant=$1
    shift
    ordeal 2 "$@"
    has err "; did you mean '$meant'?"
}

test_help_names_the_nearest_command() {
    for command in $(all_commands); do
        suggests "$command" "${command}x"
        suggests "$command" "$(echo "$command" | sed 's/^\(.\)\(.\)/\2\1/')"
    done
    suggests run RUN
    suggests characterize characterise
    suggests characterize char
    suggests check help chek
    suggests check herd7
    suggests 'mapping verify' verify
    suggests --version -V
    suggests 'run SB.litmus' SB.litmus
    ordeal 2 --model sc check basic
    has err "a command must come before '--model'"
    for word in xylophone '' "$(printf '%0300d' 0)"; do
        ordeal 2 "$word"
        has err 'unknown command'
        lacks err 'did you mean'
    done
}

test_help_names_the_nearest_option() {
    suggests --iterations run --iteratons 5
    suggests --iterations run --iter=5
    suggests --model run --mode sc
    suggests --mode gen --mdoe free
    suggests --model check -model sc
    suggests --model check -cat my.cat
    suggests --jobs check -j4
    suggests --threads gen -nprocs 2
    suggests -o run --output x
    suggests --iterations run -s 5k
    suggests --iterations run -r 200
    has err "'-r', which is litmus7's"
    ordeal 2 run --kind cost
    has err "'--kind', which is for \`ordeal plot\`"
    # Nothing is suggested that the command would refuse in turn.
    ordeal 2 check -s 5k
    lacks err 'did you mean'
    has err 'ordeal check --help'
}

test_help_names_the_nearest_value_and_model() {
    suggests json run --format jsno
    suggests herd check --format=herd7
    suggests aarch64 run --target arch64
    suggests riscv64 gen --arch risc
    suggests layout run --stress cache,layuot,tlb
    suggests bind: run --memory bnd:0
    suggests histogram plot results.jsonl --kind histgram -o figure.svg
    suggests markdown plot results.jsonl --kind cost --format markdwn
    suggests verify mapping verfy x86
    suggests all run --until-seen=al
    ordeal 2 run --format herd
    lacks err 'did you mean'
    for pair in tos:tso TSO:tso c++11:cpp11 armv7:armv8 rvmwo:rvwmo tso.cat:tso aarch64.cat:armv8 \
        x86tso.cat:tso ppc:power; do
        suggests "${pair#*:}" check basic/SB --model "${pair%:*}"
    done
    suggests sc gen --allowed-by tso --forbidden-by cs
    suggests armv8 mapping verify aarch64 --hardware arm8
    ordeal 2 check basic/SB --model mine.cat
    has err 'mine.cat: error: cannot open'
    lacks err 'did you mean'
}

test_help_is_all_in_the_man_page() {
    command -v mandoc >/dev/null || skip 'needs mandoc'
    (cd "$ROOT" && sh tools/man-page.sh "$ORDEAL" 86400) >ordeal.1
    exits 0 mandoc -Tlint ordeal.1
    mandoc -Tascii -Owidth=400 ordeal.1 | sed 's/.\x08//g' | tr -s ' \n' ' ' >page
    for command in $(all_commands); do
        "$ORDEAL" "$command" --help
    done | sed 's/^Usage://; /^Options:$/d; s/`//g' | tr -s ' ' | sort -u >said
    while read -r line; do
        has page "$line"
    done <said
    for part in 1970-01-02 'code that runs natively' 'EXIT STATUS' 'sc, tso'; do
        has page "$part"
    done
    grep -rhoE --include='*.c' --exclude-dir=tests --exclude-dir=build 'getenv\("[A-Z_]+"' "$ROOT" |
        cut -d '"' -f 2 | sort -u >variables
    has variables NO_COLOR
    while read -r variable; do
        has page "$variable"
    done <variables
}

# offers LINE WORDS: what bash is given for the line, cut into words as bash would cut it.
offers() {
    # shellcheck disable=SC2016 # expanded by bash
    exits 0 env PATH="$BUILD:$PATH" bash -uc '. "$ROOT/packaging/ordeal.bash"
        COMP_LINE="ordeal $1" COMP_POINT=$((7 + ${#1}))
        read -ra COMP_WORDS <<<"${COMP_LINE//=/ = }"
        [[ $COMP_LINE != *" " ]] || COMP_WORDS+=("")
        COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
        _ordeal ordeal "${COMP_LINE##*[ =]}"
        printf "%s\n" "${COMPREPLY[@]}" | LC_ALL=C sort | paste -sd " "' bash "$1"
    [ "$(cat out)" = "$2" ] || fail "'$1' is not completed by: $2"
    [ ! -s err ] || fail "completing '$1' printed an error"
}

test_help_by_completion_in_bash() {
    command -v bash >/dev/null || skip 'needs bash'
    mkdir mine
    touch my.litmus my.cat my.map my.jsonl 'mine/a b.litmus'
    offers ch 'characterize check'
    offers --v --version
    offers 'help pl' plot
    offers 'run --it' --iterations
    offers 'check --it' ''
    offers 'run --iterations ' ''
    offers 'check --model cpp' 'cpp11 cpp20'
    offers 'check --model=ts' tso
    offers 'check --model sc,ts' sc,tso
    offers 'check --model sc,m' 'sc,mine/ sc,my.cat'
    offers 'run --model m' 'mine my.cat'
    offers 'explain --format ' 'dot json svg text'
    offers 'explain --format=' 'dot json svg text'
    offers 'run --target ' 'aarch64 ppc64le riscv64 x86_64'
    offers 'run --stress cache,' 'cache,cache cache,layout cache,misses cache,order cache,threads cache,tlb'
    offers 'run --until-seen=' 'all condition'
    offers 'plot --kind co' 'cost counters'
    offers 'plot my' 'my.cat my.jsonl my.litmus my.map'
    offers 'gen -o m' mine
    offers 'run m' 'mine mixed-size/ my.litmus'
    offers 'run @my.j' @my.jsonl
    offers 'run mine/' 'mine/a b.litmus'
    offers 'run --exact papers/c' papers/cox/
    offers 'run basic/SB+mfences' basic/SB+mfences
    offers 'run --target aarch64 basic/SB+mfences' ''
    offers 'run -- --' ''
    offers 'mapping ' 'apply list show verify'
    offers 'mapping verify power-' 'power-leading power-trailing'
    offers 'mapping verify --size 4 my' my.map
    offers 'mapping verify x86 my' my.litmus
    offers 'mapping verify --compiler gcc my' my.litmus
    offers 'mapping verify x86 --with riscv-a' 'riscv-a6 riscv-a7'
    offers 'mapping list ' ''
    offers 'nonsense ' ''
}

test_help_and_completion_offer_only_what_is_taken() {
    for command in $(all_commands); do
        ordeal 0 "$command" --help
        { options_in out && echo --help; } >listed
        "$ORDEAL" --complete "$command" - | sed 1d | cmp - listed
        while read -r option; do
            "$ORDEAL" --complete "$command" "$option=" | sed '1d; s/:$/:0/; \|/$|d'
        done <listed >values
        # shellcheck disable=SC2046 # one word for each value
        ordeal 0 "$command" $(cat values) --help
        cat values >>all
    done
    has all --placement=smt
    has all --costs=measured
}
