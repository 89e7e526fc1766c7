# Runs commands side by side, and prints the output of each in one piece. Source it from Bash.

# Each job is a process group, so that all of it can be stopped.
set -m
logs=$(mktemp -d)
job_names=()
job_ids=()

stop_jobs() {
    for id in $(jobs -p); do
        kill -- "-$id" 2>/dev/null || true
    done
    rm -rf "$logs"
}
trap stop_jobs EXIT

# start NAME COMMAND...: starts a job. A command that is a function stops at its first failure.
start() {
    (
        SECONDS=0
        trap 'echo "($SECONDS s)"' EXIT
        "${@:2}"
    ) </dev/null >"$logs/${#job_ids[@]}" 2>&1 9>&- &
    job_ids+=($!)
    job_names+=("$1")
}

# yielding COMMAND...: gives way to other jobs, for `start NAME yielding COMMAND...`.
yielding() {
    renice -n 10 -p $BASHPID >/dev/null || true
    "$@"
}

# Waits for the jobs that have been started, and prints their output. It fails if any of them did.
finish() {
    local index failed=()
    for index in "${!job_ids[@]}"; do
        echo "=== ${job_names[index]}"
        wait "${job_ids[index]}" || failed+=("${job_names[index]}")
        cat "$logs/$index"
    done
    job_names=()
    job_ids=()
    for name in "${failed[@]}"; do
        echo "FAILED: $name" >&2
    done
    ((${#failed[@]} == 0))
}
