#!/bin/bash
# A sweep of random walks as a Slurm job array. Submit it with `sbatch sweep.sbatch`, and when every task is done:
#
#     aleph-tui walk merge shard-*.json -o sweep.svg
#
# Each task names its shard outright, so `sbatch --array=3 sweep.sbatch` redoes task 3 alone. A task that is stopped
# writes a checkpoint, and takes it up again when it is requeued or submitted again.
#SBATCH --array=0-7
#SBATCH --cpus-per-task=1
#SBATCH --time=01:00:00
#SBATCH --requeue

# The number of tasks in the whole array above. Slurm's own count is only of those in the present submission.
shards=8

exec aleph-tui walk sweep --dim 2 --bias 0.01 --width 1,10,100 --distance 1..1000:16log \
    --method simulate --precision 0.01 --seed 1 --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --shard "$SLURM_ARRAY_TASK_ID/$shards" \
    --checkpoint "checkpoint-$SLURM_ARRAY_TASK_ID.json" -o "shard-$SLURM_ARRAY_TASK_ID.json"
