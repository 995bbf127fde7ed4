#!/bin/bash
# Runs one shard of lpcad-bench in each task of a job array:
#     sbatch --array=1-8 shards.sbatch OUT [lpcad-bench options] PATH...
# Later calls with the same OUT may name any of those tasks, as in --array=3.
#SBATCH --job-name=lpcad-bench
#SBATCH --cpus-per-task=1
set -euo pipefail
fail() {
    echo "shards.sbatch: $1" >&2
    exit 2
}
[[ -n ${SLURM_ARRAY_TASK_ID:-} && $# -ge 2 ]] || fail "usage: sbatch --array=1-N shards.sbatch OUT [options] PATH..."
out=$1
shift

# A part of an array does not show how many shards there are, so the first call writes that down.
if [[ ! -e $out/array ]]; then
    first=$SLURM_ARRAY_TASK_MIN
    count=$SLURM_ARRAY_TASK_COUNT
    ((first <= 1 && SLURM_ARRAY_TASK_MAX - first + 1 == count)) ||
        fail "the first call for $out needs a whole array, such as --array=1-8"
    mkdir -p "$out"
    echo "$first $count" >"$out/array.$SLURM_ARRAY_TASK_ID"
    mv "$out/array.$SLURM_ARRAY_TASK_ID" "$out/array"
fi
read -r first count <"$out/array"
shard=$((SLURM_ARRAY_TASK_ID - first + 1))
((1 <= shard && shard <= count)) || fail "$out has tasks $first to $((first + count - 1)), not $SLURM_ARRAY_TASK_ID"

# A folder for each shard, since a cluster's file system may have no locks.
exec lpcad-bench --shard "$shard/$count" --out "$out/shard-$shard" "$@"
