#!/bin/sh
# As tests/run.sh, for a sanitized build. Reports go to files, and any of them fails the run, so
# none can hide in a child process or in a command that was meant to fail.
set -u

reports=$(cd "$1" && pwd)/reports
rm -rf "$reports"
mkdir -m 777 "$reports"
# A test's own crash must reach the watchdog as its signal.
export ASAN_OPTIONS="log_path=$reports/report:exitcode=86:handle_segv=0:handle_sigbus=0:handle_sigfpe=0"
# The usual 256 MB of freed memory would be copied by every fork, and count against a test's limit.
ASAN_OPTIONS=$ASAN_OPTIONS:quarantine_size_mb=64
export UBSAN_OPTIONS="log_path=$reports/report:exitcode=86:print_stacktrace=1"

sh "$(dirname "$0")/run.sh" "$@"
status=$?
count=$(find "$reports" -type f | wc -l)
echo "$count reports of the sanitizers in $reports"
[ $status = 0 ] && [ "$count" = 0 ]
