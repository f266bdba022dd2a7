/* Private to option_rows.c: what each option does with its value. False refuses the value. */
#ifndef ORDEAL_CLI_OPTION_SETTERS_H
#define ORDEAL_CLI_OPTION_SETTERS_H

#include "cli/cli.h"

bool set_iterations(struct options *options, const char *value);
bool set_time(struct options *options, const char *value);
bool set_budget(struct options *options, const char *value);
bool set_timeout(struct options *options, const char *value);
bool set_unroll(struct options *options, const char *value);
bool set_jobs(struct options *options, const char *value);
bool add_variants(struct options *options, const char *value);
bool add_tests(struct options *options, const char *value);
bool set_outcome(struct options *options, const char *value);
bool set_seed(struct options *options, const char *value);
bool set_models(struct options *options, const char *value);
bool set_cpus(struct options *options, const char *value);
bool set_placement(struct options *options, const char *value);
bool set_memory(struct options *options, const char *value);
bool set_counters(struct options *options, const char *value);
bool set_profile(struct options *options, const char *value);
bool set_saved_profile(struct options *options, const char *value);
bool set_no_control(struct options *options, const char *value);
bool set_search(struct options *options, const char *value);
bool set_until(struct options *options, const char *value);
bool set_output(struct options *options, const char *value);
bool set_resume(struct options *options, const char *value);
bool set_shard(struct options *options, const char *value);
bool set_pool(struct options *options, const char *value);
bool set_target(struct options *options, const char *value);
bool set_runner(struct options *options, const char *value);
bool set_host(struct options *options, const char *value);
bool set_ssh(struct options *options, const char *value);
bool set_reconnect(struct options *options, const char *value);
bool set_toolchain(struct options *options, const char *value);
bool set_compiler(struct options *options, const char *value);
bool set_list(struct options *options, const char *value);
bool set_emulated(struct options *options, const char *value);
bool set_exact(struct options *options, const char *value);
bool set_start(struct options *options, const char *value);
bool set_stress(struct options *options, const char *value);
bool set_noise(struct options *options, const char *value);
bool set_run_format(struct options *options, const char *value);
bool set_check_format(struct options *options, const char *value);
bool set_explain_format(struct options *options, const char *value);
bool set_compare_format(struct options *options, const char *value);
bool set_merge_format(struct options *options, const char *value);
bool set_fence_format(struct options *options, const char *value);
bool set_runs(struct options *options, const char *value);
bool set_costs(struct options *options, const char *value);
bool set_using(struct options *options, const char *value);
bool set_answers(struct options *options, const char *value);
bool set_arch(struct options *options, const char *value);
bool add_cycle(struct options *options, const char *value);
bool add_edges(struct options *options, const char *value);
bool set_cycle_file(struct options *options, const char *value);
bool set_name(struct options *options, const char *value);
bool set_allowed_by(struct options *options, const char *value);
bool set_forbidden_by(struct options *options, const char *value);
bool set_size(struct options *options, const char *value);
bool set_threads(struct options *options, const char *value);
bool set_limit(struct options *options, const char *value);
bool set_mode(struct options *options, const char *value);
bool set_keeps_all(struct options *options, const char *value);
bool set_shows_edges(struct options *options, const char *value);
bool set_with(struct options *options, const char *value);
bool set_hardware(struct options *options, const char *value);
bool set_minimal(struct options *options, const char *value);
bool set_shape_size(struct options *options, const char *value);
bool set_shape_threads(struct options *options, const char *value);
bool set_groups(struct options *options, const char *value);
bool set_repeats(struct options *options, const char *value);
bool add_mappings(struct options *options, const char *value);
bool set_bundle(struct options *options, const char *value);
bool set_kind(struct options *options, const char *value);
bool set_width(struct options *options, const char *value);
bool set_title(struct options *options, const char *value);
bool set_machine(struct options *options, const char *value);
bool set_table_format(struct options *options, const char *value);
bool set_keeps_script(struct options *options, const char *value);

#endif
