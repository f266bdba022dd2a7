#include "cli/commands.h"

#include "cli/inputs.h"

#include <string.h>

const struct command commands[] = {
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
    {"submit", FOR_SUBMIT, "TESTS -o DIR",
     "run a campaign as a Slurm job array, on exclusive nodes",
     "  ordeal submit tests/ --time 10s --shards 16 --partition arm -o campaign\n"
     "  ordeal submit tests/ --time-limit 4h --constraint zen4 -o campaign --wait\n"
     "  ordeal submit basic -o campaign --dry-run    print the batch script\n",
     command_submit, NULL},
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
     "  ordeal emit SB.litmus\n"
     "  ordeal emit basic/MP --target riscv64   a shipped test, for another ISA\n",
     command_emit, NULL},
    {"machine", FOR_MACHINE, "", "show this machine's topology, timer and placements",
     "  ordeal machine\n"
     "  ordeal machine --cpus 0-3 --format json\n"
     "  HWLOC_XMLFILE=node.xml ordeal machine   another machine's, as lstopo saved it\n",
     command_machine, NULL},
    {0},
};

const struct command *command_find(const char *name)
{
    const struct command *it = commands;
    while (it->name && strcmp(it->name, name) != 0)
        it++;
    return it->name ? it : NULL;
}
