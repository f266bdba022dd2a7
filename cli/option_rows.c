/* Each option: who takes it, what it sets, and its line of help. */
#include "cli/option_rows.h"

#include "arch/arch.h"
#include "arch/phrasebook.h"
#include "cli/option_values.h"
#include "core/cost.h"

#include <string.h>

enum {
    MAX_UNROLL = 100,
    MAX_ANSWERS = 100,
    MAX_CYCLE_SIZE = 48,
    MAX_CYCLE_THREADS = 16,
    MAX_REPEATS = 10000,
    MAX_JOBS = 1024
};

static bool set_iterations(struct options *options, const char *value)
{
    return parse_count(value, &options->settings.iterations);
}

static bool set_time(struct options *options, const char *value)
{
    return parse_duration(value, &options->settings.seconds);
}

static bool set_budget(struct options *options, const char *value)
{
    return parse_duration(value, &options->budget);
}

static bool set_timeout(struct options *options, const char *value)
{
    return parse_duration(value, &options->timeout);
}

static bool set_unroll(struct options *options, const char *value)
{
    uint64_t bound;
    bool valid = parse_whole(value, MAX_UNROLL, &bound);
    options->unroll = (unsigned)bound;
    return valid;
}

static bool set_jobs(struct options *options, const char *value)
{
    return parse_positive(value, MAX_JOBS, &options->jobs);
}

static bool add_variants(struct options *options, const char *value)
{
    do {
        size_t length = strcspn(value, ",");
        if (length == 0)
            return false;
        *ARENA_APPEND(options->arena, options->variants, options->variant_count) =
            arena_string(options->arena, value, length);
        value += length;
    } while (*value++);
    return true;
}

static bool add_tests(struct options *options, const char *value)
{
    return *(*ARENA_APPEND(options->arena, options->tests, options->test_count) = value);
}

static bool set_outcome(struct options *options, const char *value)
{
    return *(options->outcome = value);
}

static bool set_seed(struct options *options, const char *value)
{
    options->has_seed = true;
    return parse_whole(value, INT64_MAX, &options->settings.seed);
}

static bool set_models(struct options *options, const char *value)
{
    options->models = NULL;
    options->model_count = 0;
    bool valid = parse_names(options->arena, value, &options->models, &options->model_count);
    options->model = valid ? options->models[0] : NULL;
    return valid;
}

static bool set_cpus(struct options *options, const char *value)
{
    return *(options->cpus = value);
}

static bool set_placement(struct options *options, const char *value)
{
    return placement_parse(value, &options->settings.placement);
}

static bool set_memory(struct options *options, const char *value)
{
    return memory_request_parse(value, &options->settings.memory);
}

static bool set_counters(struct options *options, const char *value)
{
    return *(options->counters = value);
}

static bool set_profile(struct options *options, const char *value)
{
    return *(options->profile = value);
}

static bool set_saved_profile(struct options *options, const char *value)
{
    return *(options->saved_profile = value);
}

static bool set_no_control(struct options *options, const char *value)
{
    options->settings.skips_control = true;
    return !value;
}

static bool set_search(struct options *options, const char *value)
{
    options->settings.search = (enum search)index_of(value, search_names, SEARCH_COUNT);
    return options->settings.search < SEARCH_COUNT;
}

static bool set_until(struct options *options, const char *value)
{
    options->settings.until =
        value ? (enum until)index_of(value, until_names, UNTIL_COUNT) : UNTIL_CONDITION;
    return options->settings.until < UNTIL_COUNT;
}

static bool set_output(struct options *options, const char *value)
{
    return *(options->output = value);
}

static bool set_resume(struct options *options, const char *value)
{
    options->wants_resume = true;
    return !value;
}

static bool set_shard(struct options *options, const char *value)
{
    return shard_parse(value, &options->shard);
}

static bool set_pool(struct options *options, const char *value)
{
    return *(options->pool = value);
}

static bool set_target(struct options *options, const char *value)
{
    return (options->target = arch_find(value));
}

static bool set_runner(struct options *options, const char *value)
{
    options->runner = value;
    return value[strspn(value, " \t")];
}

/* ssh would take a leading '-' for an option, and may hand the name to a ProxyCommand's shell. */
static bool set_host(struct options *options, const char *value)
{
    options->host = value;
    return *value && *value != '-' && !strstr(value, "@-") && !strstr(value, "://-") &&
           !value[strcspn(value, " \t\r\n'\"`$;&|<>(){}")];
}

static bool set_ssh(struct options *options, const char *value)
{
    options->link.ssh = value;
    return value[strspn(value, " \t")];
}

static bool set_reconnect(struct options *options, const char *value)
{
    return parse_duration(value, &options->link.reconnect);
}

static bool set_toolchain(struct options *options, const char *value)
{
    options->toolchain = value;
    return true;
}

static bool set_compiler(struct options *options, const char *value)
{
    options->compiler = value;
    return value[strspn(value, " \t")] && !strchr(value, '\n');
}

static bool set_list(struct options *options, const char *value)
{
    options->wants_list = true;
    return !value;
}

static bool set_emulated(struct options *options, const char *value)
{
    options->is_emulated = true;
    return !value;
}

static bool set_exact(struct options *options, const char *value)
{
    options->settings.is_exact = true;
    return !value;
}

static bool set_start(struct options *options, const char *value)
{
    static const char *const names[] = {"auto", "timebase", "barrier"};
    options->settings.start = (enum start_choice)index_of(value, names, COUNT_OF(names));
    return options->settings.start < COUNT_OF(names);
}

static bool set_stress(struct options *options, const char *value)
{
    return parse_kinds(value, stress_names, STRESS_COUNT, &options->settings.stress);
}

static bool set_noise(struct options *options, const char *value)
{
    return parse_kinds(value, noise_names, NOISE_COUNT, &options->settings.noise);
}

/* `others` holds a bit for each format that the command has, besides text and JSON. */
static bool set_format(struct options *options, const char *value, unsigned others)
{
    static const char *const names[] = {"text", "json", "litmus7", "herd",
                                        "dot",  "svg",  "litmus",  "junit"};
    options->has_format = true;
    options->format = (enum format)index_of(value, names, COUNT_OF(names));
    return options->format <= FORMAT_JSON || (others >> options->format & 1);
}

static bool set_run_format(struct options *options, const char *value)
{
    return set_format(options, value, 1 << FORMAT_LITMUS7 | 1 << FORMAT_JUNIT);
}

static bool set_check_format(struct options *options, const char *value)
{
    return set_format(options, value, 1 << FORMAT_HERD | 1 << FORMAT_JUNIT);
}

static bool set_explain_format(struct options *options, const char *value)
{
    return set_format(options, value, 1 << FORMAT_DOT | 1 << FORMAT_SVG);
}

static bool set_compare_format(struct options *options, const char *value)
{
    return set_format(options, value, 0);
}

static bool set_merge_format(struct options *options, const char *value)
{
    return set_format(options, value, 1 << FORMAT_JUNIT) && options->format != FORMAT_TEXT;
}

static bool set_fence_format(struct options *options, const char *value)
{
    return set_format(options, value, 1 << FORMAT_LITMUS);
}

static bool set_runs(struct options *options, const char *value)
{
    options->wants_run = true;
    return !value;
}

static bool set_costs(struct options *options, const char *value)
{
    return *(options->fence.costs = value);
}

static bool set_using(struct options *options, const char *value)
{
    return *(options->fence.using = value);
}

static bool set_answers(struct options *options, const char *value)
{
    return parse_positive(value, MAX_ANSWERS, &options->fence.answers);
}

static bool set_arch(struct options *options, const char *value)
{
    return (options->gen.book = phrasebook_find(value));
}

static bool add_cycle(struct options *options, const char *value)
{
    return *(*ARENA_APPEND(options->arena, options->gen.cycles, options->gen.cycle_count) = value);
}

static bool add_edges(struct options *options, const char *value)
{
    const char *before = options->gen.edges;
    options->gen.edges = before ? arena_printf(options->arena, "%s,%s", before, value) : value;
    return *value;
}

static bool set_cycle_file(struct options *options, const char *value)
{
    return *(options->gen.cycle_file = value);
}

static bool set_name(struct options *options, const char *value)
{
    return *(options->gen.name = value);
}

static bool set_allowed_by(struct options *options, const char *value)
{
    return *(options->gen.allowed_by = value);
}

static bool set_forbidden_by(struct options *options, const char *value)
{
    return *(options->gen.forbidden_by = value);
}

static bool set_size(struct options *options, const char *value)
{
    return parse_whole(value, MAX_CYCLE_SIZE, &options->gen.size) && options->gen.size >= 2;
}

static bool set_threads(struct options *options, const char *value)
{
    return parse_whole(value, MAX_CYCLE_THREADS, &options->gen.threads) && options->gen.threads;
}

static bool set_limit(struct options *options, const char *value)
{
    return parse_count(value, &options->gen.limit);
}

static bool set_mode(struct options *options, const char *value)
{
    static const char *const names[] = {"default", "critical", "free"};
    options->gen.mode = (unsigned)index_of(value, names, COUNT_OF(names));
    return options->gen.mode < COUNT_OF(names);
}

static bool set_keeps_all(struct options *options, const char *value)
{
    options->gen.keeps_all = true;
    return !value;
}

static bool set_shows_edges(struct options *options, const char *value)
{
    options->gen.shows_edges = true;
    return !value;
}

static bool set_with(struct options *options, const char *value)
{
    return *(options->mapping.with = value);
}

static bool set_hardware(struct options *options, const char *value)
{
    return *(options->mapping.hardware = value);
}

static bool set_minimal(struct options *options, const char *value)
{
    options->mapping.is_minimal = true;
    return !value;
}

static bool set_shape_size(struct options *options, const char *value)
{
    return parse_whole(value, MAX_MAPPING_SIZE, &options->gen.size) && options->gen.size >= 4;
}

static bool set_shape_threads(struct options *options, const char *value)
{
    return parse_whole(value, MAX_MAPPING_THREADS, &options->gen.threads) &&
           options->gen.threads >= 2;
}

static bool set_groups(struct options *options, const char *value)
{
    return parse_kinds(value, cost_group_names, COST_GROUP_COUNT, &options->bench.groups) &&
           options->bench.groups;
}

static bool set_repeats(struct options *options, const char *value)
{
    return parse_positive(value, MAX_REPEATS, &options->bench.repeats);
}

static bool add_mappings(struct options *options, const char *value)
{
    struct bench_options *bench = &options->bench;
    return parse_names(options->arena, value, &bench->mappings, &bench->mapping_count);
}

static bool set_bundle(struct options *options, const char *value)
{
    return *(options->bench.bundle = value);
}

static bool set_kind(struct options *options, const char *value)
{
    return *(options->plot.kind = value);
}

static bool set_width(struct options *options, const char *value)
{
    return *(options->plot.width = value);
}

static bool set_title(struct options *options, const char *value)
{
    options->plot.title = value;
    return true;
}

static bool set_machine(struct options *options, const char *value)
{
    return *(options->plot.machine = value);
}

static bool set_table_format(struct options *options, const char *value)
{
    return *(options->plot.table_format = value);
}

static bool set_keeps_script(struct options *options, const char *value)
{
    options->plot.keeps_script = true;
    return !value;
}

#define FOR_BOARDS (FOR_RUN | FOR_OTHERS_RUNS | FOR_BENCH)
#define COST_GROUPS "access,fence,remedy,mapping,lock,latency"
#define PLOT_KINDS "histogram, matrix, sensitivity, discovery, counters, cost or topology"
#define STRESS_KINDS "layout,cache,misses,threads,order,tlb"
#define NOISE_KINDS "offset,pace,gaps,rotation"
#define DURATION "a duration such as 50ms, 10s, 2m or 1h"

const struct option_row option_rows[] = {
    {"--arch", "ISA", FOR_GEN, set_arch, "x86_64, aarch64, riscv64, ppc64le or c",
     "x86_64, aarch64, riscv64, ppc64le or c (default: the models', or this one)"},
    {"--cycle", "EDGES", FOR_GEN, add_cycle, "edges such as 'PodWR Fre PodWR Fre'",
     "one cycle, such as 'PodWR Fre PodWR Fre'"},
    {"--cycles", "FILE", FOR_GEN, set_cycle_file, "a file's name",
     "a cycle on each line, perhaps after a name and ':'"},
    {"--name", "NAME", FOR_GEN, set_name, "a name", "instead of the cycle's conventional name"},
    {"--edges", "EDGES", FOR_GEN, add_edges, "edges such as 'Pod**,Rfe,Fre,Coe'",
     "what a family is made of (default: see --show-edges)"},
    {"--size", "N", FOR_GEN, set_size, "a whole number from 2 to 48",
     "most edges in a family's cycles (default: 6)"},
    {"--threads", "N", FOR_GEN, set_threads, "a whole number from 1 to 16",
     "most threads in a family's cycles (default: 4)"},
    {"--mode", "M", FOR_GEN, set_mode, "default, critical or free",
     "default; critical for one edge in each thread; free for any edge after any"},
    {"--allowed-by", "M", FOR_GEN, set_allowed_by, "a model's name or a .cat file",
     "keep the tests whose condition this model allows"},
    {"--forbidden-by", "M", FOR_GEN, set_forbidden_by, "a model's name or a .cat file",
     "and that this one forbids; with both, only the minimal ones"},
    {"--keep-all", "", FOR_GEN, set_keeps_all, "no value", "keep those that are not minimal too"},
    {"--model", "M", FOR_GEN, set_models, "a model's name or a .cat file",
     "list the tests, each with this model's verdict"},
    {"--limit", "N", FOR_GEN, set_limit, "a count such as 100000, 100k or 10M",
     "stop after so many tests"},
    {"--list", "", FOR_GEN, set_list, "no value", "print names and cycles, not whole tests"},
    {"--show-edges", "", FOR_GEN, set_shows_edges, "no value", "list the ISA's edges"},
    {"-o", "DIR", FOR_GEN, set_output, "a folder's name",
     "write a file for each test into this folder; or one test to NAME.litmus"},
    {"--model", "M", FOR_MAPPING, set_models, "a model's name or a .cat file",
     "the language's model (default: the mapping's own, or cpp20)"},
    {"--hardware", "M", FOR_MAPPING, set_hardware, "a model's name or a .cat file",
     "the hardware's model (default: tso, armv8, rvwmo or power by ISA)"},
    {"--compiler", "CMD", FOR_MAPPING, set_compiler, "a command such as 'gcc -O2'",
     "check the code that this makes, instead of a mapping"},
    {"--with", "M2", FOR_MAPPING, set_with, "a mapping's name or a file's",
     "mix the two mappings, operation by operation"},
    {"--minimal", "", FOR_MAPPING, set_minimal, "no value",
     "weaken each row in turn, and name the test that needs it"},
    {"--threads", "N", FOR_MAPPING, set_shape_threads, "a whole number from 2 to 6",
     "most threads in a generated test (default: 4)"},
    {"--size", "N", FOR_MAPPING, set_shape_size, "a whole number from 4 to 10",
     "most accesses in a generated test (default: 8; 6 with --compiler)"},
    {"-o", "DIR", FOR_MAPPING, set_output, "a folder's name",
     "write the counterexamples into this folder"},
    {"--run", "", FOR_MAPPING, set_runs, "no value",
     "also run lowered tests, and say whether this CPU shows the fault"},
    {"--only", "GROUPS", FOR_BENCH, set_groups, "all, or some of " COST_GROUPS,
     "only some of " COST_GROUPS},
    {"--mapping", "M,...", FOR_BENCH, add_mappings, "mappings' names or files, separated by commas",
     "the mappings to time; the first also lowers accesses (default: the ISA's for C)"},
    {"--repeats", "N", FOR_TIMING, set_repeats, "a whole number from 1 to 10000",
     "samples of each measurement (default: 15); an interval takes 6"},
    {"--time", "T", FOR_TIMING, set_time, DURATION,
     "time for all the samples of a measurement (default: 50ms)"},
    {"--budget", "T", FOR_TIMING, set_budget, DURATION, "time for it all"},
    {"--placement", "P", FOR_TIMING, set_placement, "smt, cache, core, numa or package",
     "how two threads' CPUs are related: smt, cache, core, numa or package"},
    {"--bundle", "FILE", FOR_BENCH, set_bundle, "a file's name",
     "instead, write a static executable that measures another machine"},
    {"--iterations", "N", FOR_HARNESS | FOR_FENCE | FOR_MAPPING, set_iterations,
     "a count such as 100000, 100k or 10M",
     "iterations of each test (default: 1M, or 2s if that comes first)"},
    {"--time", "T", FOR_HARNESS | FOR_FENCE | FOR_MAPPING, set_time, DURATION,
     "time for each test"},
    {"--budget", "T", FOR_HARNESS, set_budget, DURATION,
     "time for the whole run; more goes to tests with outcomes still unseen"},
    {"--budget", "T", FOR_CHARACTERIZE, set_budget, DURATION, "time for it all (default: 60s)"},
    {"--until-seen", "", FOR_HARNESS, set_until, "no value, =condition or =all",
     "end a test once its condition is seen; with =all, every permitted state too"},
    {"--tests", "TESTS", FOR_COMPARE, add_tests, "files, folders or lists of tests",
     "the sources of the tests in litmus7 logs"},
    {"--outcome", "S", FOR_EXPLAIN, set_outcome, "a state such as '0:rax=0; 1:rax=0;'",
     "explain this state, such as '0:rax=0; 1:rax=0;', not the condition"},
    {"--model", "M,...", FOR_CHECK, set_models, "models' names or .cat files, separated by commas",
     "shipped models or .cat files; several give a table (default: by ISA or language)"},
    {"--model", "M", FOR_MODELS & ~(FOR_CHECK | FOR_MAPPING), set_models,
     "a model's name or a .cat file",
     "a shipped model or a .cat file (default: tso, armv8, rvwmo or power by ISA; cpp20 for C)"},
    {"--variant", "V", FOR_MODELS | FOR_GEN, add_variants, "names separated by commas",
     "turn on variants of the model, such as zalasr,lrscdiffok"},
    {"--jobs", "N", FOR_GEN | FOR_CHECK | FOR_COMPARE | FOR_MAPPING, set_jobs,
     "a whole number from 1 to 1024", "tests to check at once (default: one for each CPU)"},
    {"--seed", "S", FOR_HARNESS | FOR_OTHERS_RUNS, set_seed, "a whole number below 2^63",
     "seed of stress and noise (default: random, and recorded)"},
    {"--cpus", "LIST", FOR_RUN | FOR_OTHERS_RUNS | IN_BUNDLE | FOR_MACHINE | FOR_TIMING, set_cpus,
     "a list such as 0,2-3", "CPUs to use, such as 0,2-3 (default: all that are allowed)"},
    {"--placement", "P", FOR_HARNESS | FOR_OTHERS_RUNS, set_placement, PLACEMENT_SYNTAX,
     "how threads' CPUs are related: " PLACEMENT_SYNTAX},
    {"--memory", "HOW", FOR_HARNESS | FOR_OTHERS_RUNS, set_memory, MEMORY_SYNTAX,
     "NUMA nodes: " MEMORY_SYNTAX},
    {"--stress", "KINDS", FOR_HARNESS | FOR_OTHERS_RUNS, set_stress,
     "all, none, or some of " STRESS_KINDS, "all (default), none, or some of " STRESS_KINDS},
    {"--noise", "KINDS", FOR_HARNESS | FOR_OTHERS_RUNS, set_noise,
     "all, none, or some of " NOISE_KINDS, "all (default), none, or some of " NOISE_KINDS},
    {"--search", "HOW", FOR_HARNESS, set_search, "learn, random, replay or sweep",
     "learn (default) which stress works; random; replay the profile's; or sweep, for a plot"},
    {"--profile", "FILE", FOR_HARNESS | FOR_OTHERS_RUNS, set_profile, "a file's name",
     "start from what an earlier run learned"},
    {"--save-profile", "FILE", FOR_RUN | IN_BUNDLE, set_saved_profile, "a file's name",
     "append what this run learns to this file"},
    {"--no-control", "", FOR_HARNESS, set_no_control, "no value",
     "do not also run a weakened copy of a test whose condition is forbidden"},
    {"--counters", "LIST", FOR_HARNESS | FOR_MACHINE | FOR_TIMING, set_counters,
     "default, none, or a list of events",
     "default, none, or PAPI's and perf's events, such as PAPI_TOT_CYC,r02c3"},
    {"--start", "HOW", FOR_HARNESS | FOR_OTHERS_RUNS, set_start, "auto, timebase or barrier",
     "auto (default: the time base if it is fine enough), timebase or barrier"},
    {"--exact", "", FOR_HARNESS | FOR_OTHERS_RUNS, set_exact, "no value",
     "never run a stronger form in the place of an instruction"},
    {"--target", "ISA", FOR_RUN | FOR_CHARACTERIZE | FOR_FENCE | FOR_BUNDLE | FOR_EMIT | FOR_BENCH,
     set_target, "x86_64, aarch64, riscv64 or ppc64le",
     "x86_64, aarch64, riscv64 or ppc64le (default: each test's own)"},
    {"--runner", "CMD", FOR_RUN | FOR_OTHERS_RUNS | FOR_BENCH, set_runner, "a command",
     "run through this simulator, which is given an executable and its arguments"},
    {"--host", "USER@BOARD", FOR_BOARDS, set_host, "[USER@]HOST or ssh://[USER@]HOST[:PORT]",
     "run on this machine, through your ssh; it needs only a shell"},
    {"--ssh", "CMD", FOR_BOARDS, set_ssh, "a command such as 'ssh -i key -p 2222'",
     "the command that reaches --host, with its flags (default: ssh)"},
    {"--reconnect", "T", FOR_BOARDS, set_reconnect, DURATION,
     "how long to try to reach --host again when the link drops (default: 2m)"},
    {"--toolchain", "PRE", FOR_RUN | FOR_OTHERS_RUNS | FOR_BUNDLE | FOR_BENCH, set_toolchain,
     "a prefix", "what comes before as, ld and gcc (default: Debian's, as aarch64-linux-gnu-)"},
    {"--compiler", "CMD", FOR_RUN | FOR_BUNDLE, set_compiler, "a command such as 'gcc -O2'",
     "compile tests in C with this (default: the toolchain's gcc, with -O2)"},
    {"--emulated", "", FOR_RUN | FOR_OTHERS_RUNS | IN_BUNDLE | FOR_TIMING, set_emulated, "no value",
     "mark the results as emulated, in a simulator that does not show itself"},
    {"--list", "", IN_BUNDLE, set_list, "no value", "list the tests, and run none"},
    {"-o", "FILE", FOR_BUNDLE, set_output, "a file's name", "the executable to write"},
    {"--format", "F", IN_BUNDLE, set_run_format, "text, litmus7, json or junit",
     "json (default), text, litmus7 or junit"},
    {"--format", "F", IN_BENCH_BUNDLE, set_compare_format, "text or json",
     "json (default) or text"},
    {"-o", "FILE", FOR_RUN | IN_BUNDLE | FOR_CHARACTERIZE | FOR_TIMING, set_output, "a file's name",
     "append the results to this file"},
    {"--resume", "", FOR_RUN | IN_BUNDLE, set_resume, "no value",
     "run only the tests that the file of -o does not hold yet"},
    {"--shard", "I/N", FOR_RUN | IN_BUNDLE | FOR_BUNDLE | FOR_CHECK | FOR_GEN, set_shard,
     "a part and a count such as 2/8, from 1/N to N/N",
     "only the Ith of N parts of the tests, split by their names"},
    {"--format", "F", FOR_RUN, set_run_format, "text, litmus7, json or junit",
     "text (default), litmus7, json or junit"},
    {"--format", "F", FOR_CHECK, set_check_format, "text, herd, json or junit",
     "text (default), herd, json or junit"},
    {"-o", "FILE", FOR_MERGE, set_output, "a file's name",
     "append what this result file lacks (default: all, to standard output)"},
    {"--format", "F", FOR_MERGE, set_merge_format, "json or junit",
     "json (default without -o) or junit"},
    {"--machine", "TEXT", FOR_MERGE, set_machine, "a part of a machine's name",
     "only the machines whose name, id or CPU holds this text"},
    {"--pool", "NAME", FOR_MERGE, set_pool, "a name",
     "let plots and reports add up machines of one kind, under this name"},
    {"-o", "FILE", FOR_EXPLAIN, set_output, "a file's name",
     "write to this file; .dot, .svg or .json also sets the format"},
    {"--format", "F", FOR_EXPLAIN, set_explain_format, "text, dot, svg or json",
     "text (default), dot, svg or json"},
    {"--format", "F",
     FOR_COMPARE | FOR_MACHINE | FOR_CHARACTERIZE | FOR_GEN | FOR_REFINES | FOR_MAPPING | FOR_BENCH,
     set_compare_format, "text or json", "text (default) or json"},
    {"--run", "", FOR_FENCE, set_runs, "no value", "also run the test and its repair"},
    {"--costs", "FROM", FOR_FENCE, set_costs, "table, measured or a file's name",
     "table (default), measured on this machine, or a file: of costs, or from `bench`"},
    {"--using", "KINDS", FOR_FENCE, set_using, "names separated by commas",
     "only these of fences,dependencies,annotations; or single ones, such as dmb.sy,addr"},
    {"--answers", "N", FOR_FENCE, set_answers, "a whole number from 1 to 100",
     "how many repairs to list (default: 5)"},
    {"-o", "FILE", FOR_FENCE, set_output, "a file's name", "write the repaired test to this file"},
    {"--format", "F", FOR_FENCE, set_fence_format, "text, litmus or json",
     "text (default), json, or litmus for the repaired test alone"},
    {"--kind", "K", FOR_PLOT, set_kind, PLOT_KINDS, PLOT_KINDS},
    {"-o", "FILE", FOR_PLOT, set_output, "a file's name",
     "a figure (.svg, .pdf, .png), or its table (.csv, .md, .tex)"},
    {"--format", "F", FOR_PLOT, set_table_format, "csv, markdown or latex",
     "the table, as csv, markdown or latex; without -o, to standard output"},
    {"--test", "NAME", FOR_PLOT, add_tests, "a test's name, or a pattern",
     "only this test, or those that match a pattern such as 'SB*'; may be repeated"},
    {"--outcome", "S", FOR_PLOT, set_outcome, "a state such as '0:rax=0; 1:rax=0;'",
     "the rate of this state, not of the condition, where the file has it"},
    {"--machine", "TEXT", FOR_PLOT, set_machine, "a part of a machine's name",
     "only the machines whose names hold this text"},
    {"--model", "M,...", FOR_PLOT, set_models, "models' names or .cat files, separated by commas",
     "in a matrix, a column for each of these models too"},
    {"--only", "GROUPS", FOR_PLOT, set_groups, "all, or some of " COST_GROUPS,
     "of the costs, only some of " COST_GROUPS},
    {"--width", "W", FOR_PLOT, set_width, "one, two, or a length such as 12cm",
     "one or two columns of a paper, or a length such as 12cm or 5in (default: by kind)"},
    {"--title", "TEXT", FOR_PLOT, set_title, "some text",
     "instead of the line that names the test and the machine; '' for none"},
    {"--keep", "", FOR_PLOT, set_keeps_script, "no value",
     "leave the gnuplot script and its data beside the figure"},
    {"-o", "FILE", FOR_REPORT, set_output, "a file's name",
     "the page to write (default: standard output)"},
    {"--title", "TEXT", FOR_REPORT, set_title, "some text", "the page's heading"},
    {"--timeout", "T", FOR_PLOT | FOR_REPORT, set_timeout, DURATION,
     "give up on a test that takes a model this long (default: 10s)"},
    {"--timeout", "T", FOR_MODELS | FOR_GEN | IN_BUNDLE | FOR_TIMING, set_timeout, DURATION,
     "give up on a test that takes the model, or stalls, this long (default: 10s)"},
    {"--unroll", "N", FOR_MODELS | FOR_GEN, set_unroll, "a whole number up to 100",
     "the model's bound on turns of loops that depend on loads (default: 8)"},
};

const size_t option_row_count = COUNT_OF(option_rows);
