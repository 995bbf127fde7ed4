#!/bin/bash
# Does one part of a script's last query in each task of a job array:
#     sbatch --array=1-32 parts.sbatch 32 DIR SCRIPT [lpcad-smt options]
# Then `lpcad-smt --join DIR SCRIPT` prints the reply, or the parts to run again, as in --array=3,7-9.
#SBATCH --job-name=lpcad-part
#SBATCH --cpus-per-task=1
#SBATCH --requeue
set -euo pipefail
if [[ -z ${SLURM_ARRAY_TASK_ID:-} || $# -lt 3 ]]; then
    echo "usage: sbatch --array=1-N parts.sbatch N DIR SCRIPT [options]" >&2
    exit 2
fi
count=$1
folder=$2
script=$3
shift 3
exec lpcad-smt --part "$SLURM_ARRAY_TASK_ID/$count" --out "$folder" --threads "${SLURM_CPUS_PER_TASK:-1}" "$@" "$script"
