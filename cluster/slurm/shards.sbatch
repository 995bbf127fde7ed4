#!/bin/bash
# Runs one shard of lpcad-bench in each task of a job array:
#     sbatch --array=1-8 shards.sbatch OUT [lpcad-bench options] PATH...
#SBATCH --job-name=lpcad-bench
#SBATCH --cpus-per-task=1
set -euo pipefail
out=$1
shift
shard=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN + 1))
# A folder for each shard, since a cluster's file system may have no locks.
exec lpcad-bench --shard "$shard/$SLURM_ARRAY_TASK_COUNT" --out "$out/shard-$shard" "$@"
