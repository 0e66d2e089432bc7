#!/usr/bin/env bash
# Makes the estimates of the example sipp-couples from rough values: for each sample, first on coarse grids and then on the
# example's own. The last model.toml, in OUT/college_2plus, holds all four samples' estimates and their covariance.
# Usage: examples/sipp-couples.sh SIPP-MOMENTS.CSV OUT [OPTIONS OF EMAX ...]
set -euo pipefail
data=${1:?Name the file of SIPP moments.}
out=${2:?Name a folder for the results.}
shift 2

model=sipp-couples
for sample in hs_0-1 hs_2plus college_0-1 college_2plus; do
    rough=(
        --set "$sample.shares.11=0.85"
        --set "$sample.shares.12=0.15"
        --set "$sample.husband.offer_rate_employed=0.25"
        --set "$sample.husband.layoff_rate=0.005"
        --set "$sample.husband.log_wage_mean_low=5.8"
        --set "$sample.husband.leisure_low=0"
        --set "$sample.wife.offer_rate_*=0.1"
        --set "$sample.wife.layoff_rate=0.01"
        --set "$sample.wife.log_wage_mean_*=5.3"
        # From much less she would take every offer, and the search could not see her leisure.
        --set "$sample.wife.leisure_low=0.05"
        --set "$sample.couple.joint_leisure=0"
    )
    emax estimate "$model" --data "$data" --group "$sample" "${rough[@]}" --out "$out/coarse-$sample" "$@" \
        --set solver.wage_points=20 --set solver.wealth_points=32 --set estimation.diagnostics=false
    emax estimate "$out/coarse-$sample/model.toml" --data "$data" --group "$sample" --out "$out/$sample" "$@" \
        --set solver.wage_points=30 --set solver.wealth_points=40 --set estimation.diagnostics=true
    model=$out/$sample/model.toml
done
