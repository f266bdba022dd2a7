#include "cli/cli.h"
#include "cli/inputs.h"
#include "cli/terminal.h"

#include <malloc.h>
#include <string.h>

enum {
    KEPT_HEAP_BYTES = 32 << 20
};

static const struct command commands[] = {
    {"run", FOR_RUN, "[TESTS]", "run tests on this machine and judge each outcome by a model",
     "  ordeal run                              the basic suite, in about ten seconds\n"
     "  ordeal run tests/ --time 50ms -o results.jsonl\n"
     "  ordeal run SB.litmus --model sc --iterations 10M\n"
     "  ordeal run MP+rel+acq.litmus --compiler 'clang -O3'\n"
     "  ordeal run --target aarch64             another ISA's basic suite, under QEMU\n",
     command_run, NULL},
    {"check", FOR_CHECK, "TESTS", "list the final states that a model permits",
     "  ordeal check SB.litmus\n"
     "  ordeal check tests/ --model mine.cat --format herd\n"
     "  ordeal check papers/cox --model rc11,cpp20,java,tso    a table of tests against models\n",
     command_check, NULL},
    {"refines", FOR_REFINES, "BEFORE AFTER",
     "say whether a transformation of a program adds an outcome or a race",
     "  ordeal refines before.litmus after.litmus --model cpp20\n"
     "  ordeal refines basic/SB+mfences basic/SB    exits 1: the fences are needed\n",
     command_refines, NULL},
    {"explain", FOR_EXPLAIN, "TESTS", "show why a model allows or forbids a test's condition",
     "  ordeal explain MP.litmus\n"
     "  ordeal explain basic/SB --model sc --outcome '0:rax=0; 1:rax=0;'\n"
     "  ordeal explain MP.litmus -o MP.svg\n",
     command_explain, NULL},
    {"compare", FOR_COMPARE, "LOGS [--tests TESTS]",
     "judge result files or litmus7 logs by a model, and against each other",
     "  ordeal compare board.log --tests tests/\n"
     "  ordeal compare results.jsonl --model sc\n"
     "  ordeal compare before.log after.log\n",
     command_compare, inputs_names_tests},
    {"gen", FOR_GEN, "", "make a test from a cycle of edges, or a whole family of them",
     "  ordeal gen --arch aarch64 --cycle 'DMB.SYdWW Rfe DpAddrdR Fre'\n"
     "  ordeal gen --edges 'Pod**,MFenced**,Rfe,Fre,Coe' --threads 3 --size 6 -o family\n"
     "  ordeal gen --allowed-by tso --forbidden-by sc\n",
     command_gen, NULL},
    {"characterize", FOR_CHARACTERIZE, "",
     "find which reorderings this CPU shows, and which models survive",
     "  ordeal characterize\n"
     "  ordeal characterize --budget 10m -o cpu.jsonl\n"
     "  ordeal characterize --model mine.cat    your own model, beside the shipped ones\n",
     command_characterize, NULL},
    {"fence", FOR_FENCE, "TESTS",
     "find the cheapest fences, dependencies or annotations that forbid a condition",
     "  ordeal fence basic/SB --run\n"
     "  ordeal fence aarch64/basic/MP --using fences -o repaired.litmus\n",
     command_fence, NULL},
    {"mapping", FOR_MAPPING, "verify M [TESTS] | apply M TESTS | list | show M",
     "say whether a mapping, or a compiler, lowers atomics with enough fences",
     "  ordeal mapping verify power-trailing --model cpp11\n"
     "  ordeal mapping verify riscv-a6 --with riscv-a7\n"
     "  ordeal mapping show x86 > mine.map; ordeal mapping verify mine.map --minimal\n"
     "  ordeal mapping verify --compiler 'aarch64-linux-gnu-gcc -O2'\n"
     "  ordeal mapping apply aarch64 papers/cox/SB+sc\n",
     command_mapping, NULL},
    {"bench", FOR_BENCH, "", "measure what each fence, ordering and lock costs here",
     "  ordeal bench -o costs.jsonl\n"
     "  ordeal bench --only mapping --mapping x86,mine.map\n"
     "  ordeal fence basic/SB --costs costs.jsonl\n",
     command_bench, NULL},
    {"plot", FOR_PLOT, "RESULTS --kind K -o FILE", "draw a figure for a paper, or export its table",
     "  ordeal plot results.jsonl --kind histogram --test SB -o SB.pdf\n"
     "  ordeal plot a.jsonl b.jsonl --kind matrix --model sc,tso --width two -o matrix.svg\n"
     "  ordeal plot costs.jsonl --kind cost --only lock -o locks.png --keep\n"
     "  ordeal plot costs.jsonl --kind cost -o costs.tex\n",
     command_plot, NULL},
    {"report", FOR_REPORT, "RESULTS -o FILE", "write one HTML page for a design review",
     "  ordeal report cpu.jsonl costs.jsonl -o report.html\n"
     "  ordeal report before.jsonl after.jsonl --title 'Stepping B0' -o b0.html\n",
     command_report, NULL},
    {"merge", FOR_MERGE, "RESULTS -o FILE",
     "join result files, with machines kept apart and nothing counted twice",
     "  ordeal merge shard-*.jsonl -o all.jsonl\n"
     "  ordeal merge campaign/ --pool cluster -o all.jsonl\n"
     "  ordeal merge campaign/ --format junit > junit.xml\n",
     command_merge, NULL},
    {"bundle", FOR_BUNDLE, "TESTS -o FILE",
     "make one static executable that runs and judges tests on another machine",
     "  ordeal bundle basic --target riscv64 -o ordeal-board\n"
     "  ordeal bundle tests/ --time 1s -o campaign        with its own default limit\n",
     command_bundle, NULL},
    {"emit", FOR_EMIT, "TESTS", "print the assembly, or the C, that `run` would build",
     "  ordeal emit SB.litmus\n", command_emit, NULL},
    {"machine", FOR_MACHINE, "", "show this machine's topology, timer and placements",
     "  ordeal machine\n"
     "  ordeal machine --cpus 0-3 --format json\n"
     "  HWLOC_XMLFILE=node.xml ordeal machine   another machine's, as lstopo saved it\n",
     command_machine, NULL},
};

static void print_overview(FILE *stream)
{
    fputs("Ordeal runs litmus tests on hardware and compares them with memory models.\n\n"
          "Usage: ordeal COMMAND [TESTS] [OPTIONS]\n\n",
          stream);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        fprintf(stream, "  %-13s %s\n", commands[i].name, commands[i].purpose);
    fputs("\n`ordeal COMMAND --help` lists a command's options; `ordeal --version` the version.\n"
          "Exit codes: 0 done, 1 a forbidden outcome was seen, a transformation is unsafe or a\n"
          "mapping is insufficient, 2 bad input, 3 undecided.\n",
          stream);
}

static enum exit_code run_command(const struct command *command, char *const *arguments)
{
    struct arena arena = {0};
    struct options options = options_default(&arena);
    struct diag diag = {0};
    enum exit_code code = EXIT_DONE;
    if (!options_parse(command, arguments, &options, &diag))
        code = print_diag(&diag);
    else if (options.wants_help)
        options_print_help(command);
    else
        code = command->run(&arena, &options);
    arena_release(&arena);
    return code;
}

static enum exit_code dispatch(const char *word, char *const *arguments)
{
    bool help = strcmp(word, "help") == 0 || strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
    const char *name = help && arguments[0] ? arguments[0] : word;
    for (const struct command *it = commands; it < commands + COUNT_OF(commands); it++)
        if (strcmp(name, it->name) == 0)
            return run_command(it, help ? (char *[]){"--help", NULL} : arguments);
    if (help) {
        print_overview(stdout);
    } else if (strcmp(word, "--version") == 0) {
        puts("ordeal " ORDEAL_VERSION);
    } else {
        fprintf(stderr, "ordeal: error: unknown command '%s'; try `ordeal --help`\n", word);
        return EXIT_BAD_INPUT;
    }
    return EXIT_DONE;
}

int main(int count, char **arguments)
{
    reset_inheritance();
    /* Arenas come and go by the thousand; handing each back to the kernel would double the time. */
    mallopt(M_TRIM_THRESHOLD, KEPT_HEAP_BYTES);
    if (count < 2) {
        print_overview(stderr);
        return EXIT_BAD_INPUT;
    }
    return (int)dispatch(arguments[1], arguments + 2);
}
