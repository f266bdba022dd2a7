# shellcheck shell=sh
# tools/layering.sh, on a copy of the tree with breaks planted in it.

# copy_tree [FOLDER...]: these, with what they may include; or the whole program.
copy_tree() {
    [ $# != 0 ] || set -- arch generator harness model results plots cli
    mkdir tree tree/docs
    for entry in Makefile tools core "$@"; do cp -R "$ROOT/$entry" tree; done
    cp "$ROOT/docs/architecture.md" tree/docs
    : >expected
}

# plant FILE TEXT [MESSAGE]: appends the text, and expects the message for its first line.
plant() {
    mkdir -p "$(dirname "tree/$1")"
    : >>"tree/$1"
    [ $# = 2 ] || echo "$1:$(($(wc -l <"tree/$1") + 1)): $3" >>expected
    printf '%s\n' "$2" >>"tree/$1"
}

finds_what_was_planted() {
    exits 1 sh tree/tools/layering.sh
    sed 's/: see docs.*//' err | sort >found
    sort expected | diff - found || fail "other breaks were found than were planted"
}

# set_rule FOLDER RULE: rewrites the last cell of its row.
set_rule() {
    sed "/^| \`$1\/\` |/s/|[^|]*|\$/| $2 |/" "$ROOT/docs/architecture.md" >tree/docs/architecture.md
}

test_layering_finds_every_form_of_include() {
    copy_tree
    for form in '#include "cli/cli.h"' '  #  include  "cli/cli.h" // why' '#include"cli/cli.h"' \
        '#include <cli/cli.h>' '#include "../cli/cli.h"' '#include "./cli//cli.h"' \
        '#include "core/../cli/cli.h"' '/* a */ # /* b */ include /* c */ "cli/cli.h"' \
        '%:include "cli/cli.h"' '#include_next <cli/cli.h>' '#inc\
lude "cli/cli.h"'; do
        plant core/text.c "$form" 'core/ may not include cli/cli.h'
    done
    plant model/check.h '#include "harness/plan.h"' 'model/ may not include harness/plan.h'
    plant results/deep/new.c '#include "../../arch/arch.h"' 'results/ may not include arch/arch.h'
    plant cli/main.c '#include "tests/unit/unit.h"' 'cli/ may not include tests/unit/unit.h'
    plant core/text.c '#include HEADER' 'an include must name its header, so that it can be checked'
    plant core/text.c '#include "arena.h"' 'write this as #include "core/arena.h"'
    plant model/check.c '#include <core/arena.h>' 'write this as #include "core/arena.h"'
    for name in cli.h core/rows.inc extra/new.h /src/cli/cli.h; do
        plant core/text.c "#include \"$name\"" "$name is no C file of a folder in docs/architecture.md"
    done
    for file in extra/new.h stray.c; do
        plant $file '' 'its folder is not in the table of docs/architecture.md'
    done
    for file in arch/riscv/riscv.c arch/c/c.c arch/risc.h harness/plan.c cli/main.c; do
        plant $file '#include "arch/x86/x86.h"' 'arch/x86/x86.h is private to arch/x86/'
    done
    plant arch/power/power.c '#include "../x86/x86.h"' 'arch/x86/x86.h is private to arch/x86/'
    plant arch/lower.c '#include "x86/x86.h"' 'arch/x86/x86.h is private to arch/x86/'

    plant core/text.c '/*
#include "cli/cli.h"
*/
// #include "cli/cli.h"
#include <sys/types.h>'
    plant tests/new.c '#include "arch/x86/x86.h"'
    plant build/shipped.c '#include "cli/cli.h"'
    plant other-build/shipped.c '#include "cli/cli.h"'
    plant other-build/configuration ''
    finds_what_was_planted
}

test_layering_finds_printing_and_questions_about_the_isa() {
    copy_tree
    for code in 'printf("a");' 'fputs("/*", stderr);' 'if (a) exit (1);' 'write(2, "a", 1);' \
        "a = '\"'; perror(\"a\");"; do
        plant model/check.c "$code" 'only cli/ prints or exits'
    done
    for code in '#ifdef __aarch64__' '#if defined(__riscv)' 'a = arch == &power_arch;' \
        'a = !strcmp(arch->name, "x86_64");' 'a = arch->elf_machine == EM_RISCV;'; do
        plant cli/run.c "$code" 'only arch/ asks which ISA it has'
    done
    plant model/check.c 'text_printf(out, "printf(stdout) \" exit(1)"); /* puts(a) */ it->exit(1);'
    plant harness/plan.c '_exit(1); a = "__x86_64__";'
    plant cli/run.c 'puts("x86_64");'
    plant arch/arch.c '#ifdef __aarch64__'
    finds_what_was_planted
}

test_layering_takes_its_rules_from_the_manual() {
    copy_tree results plots
    plant results/record.c '#include "plots/page.h"'
    set_rule results 'core, plots'
    exits 0 sh tree/tools/layering.sh
    set_rule plots core
    exits 1 sh tree/tools/layering.sh
    has err 'plots/ may not include results/archive.h'
    set_rule plots 'core, resluts'
    exits 1 sh tree/tools/layering.sh
    has err "'resluts' has no rule of its own"
    echo '# Architecture' >tree/docs/architecture.md
    exits 1 sh tree/tools/layering.sh
    has err "expected a table under 'Folders'"
}

# The other checkers are slow, and are replaced by commands that pass.
test_layering_is_part_of_lint() {
    copy_tree results
    mkdir bin
    for tool in clang clang-format clang-tidy shellcheck; do
        printf '#!/bin/sh\n' >bin/$tool
        chmod +x bin/$tool
    done
    plant core/text.c '#include "cli/cli.h"' 'core/ may not include cli/cli.h'
    exits 2 env PATH="$PWD/bin:$PATH" MAKEFLAGS= make -C tree lint SOURCES=core/arena.c
    has err "$(cat expected)"
    grep -q '^make .*lint' "$ROOT/.ci/run" || fail "CI does not run make lint"
}
