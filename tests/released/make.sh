#!/usr/bin/env bash
# How the files in this folder were made, from model.toml and commands.txt. Usage: make.sh PATH/TO/emax
# They stand for what users of Emax 0.1.0 (commit 88e6958) have on disk, so only that release may make them.
set -euo pipefail
program=$1
emax() { "$program" "$@" --threads 1 >/dev/null; }
"$program" info | grep -qx 'version: 0.1.0'
cd "$(dirname "$0")"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
keep_only() { find "$1" -mindepth 1 -maxdepth 1 -regextype egrep ! -regex ".*/($2)" -exec rm -r {} +; }

emax simulate model.toml --people 100 --set '*.offer_rate_unemployed=0.4' --set '*.log_wage_mean=7.9' --out "$work"
sed -E 's/(\.[0-9]{2})[0-9]+/\1/g' "$work/panel.csv" >panel.csv
emax moments model.toml --data panel.csv --out data
keep_only data 'moments.csv|moments_covariance.csv'
emax run model.toml --data data/moments.csv --out finished
keep_only finished 'model.toml|covariance.csv|estimates.csv|run.json|results.json|tables'
keep_only finished/tables 'estimates.csv'

# A run deletes its checkpoint at the end. A second link keeps it, as if the run had been killed just before.
stopped() {
    local folder=stopped-$1
    shift
    mkdir "$folder" && touch "$folder/checkpoint.log" && ln "$folder/checkpoint.log" "$folder/kept"
    emax "$@" --resume --out "$folder"
    mv "$folder/kept" "$folder/checkpoint.log"
    keep_only "$folder" 'checkpoint.log|estimates.csv|montecarlo.csv'
}
stopped chi-square estimate model.toml --data panel.csv
stopped inverse-variance estimate model.toml --data panel.csv --set estimation.weighting=inverse-variance
stopped optimal estimate model.toml --data data/moments.csv --set estimation.weighting=optimal
stopped montecarlo montecarlo model.toml --samples 3 --people 200 --group black

# A plan holds the absolute path of its working folder, which the tests fill in.
batch() {
    local folder=batch-$1
    emax batch plan "$@" --out "$folder"
    emax batch submit "$folder" --local
    rm -r "$folder/batch/submissions"
    keep_only "$folder" 'batch|estimates.csv|montecarlo.csv|experiments.csv'
    sed -i 's/"working_folder": ".*"/"working_folder": "."/' "$folder/batch/plan.json"
}
batch bootstrap model.toml --data panel.csv --tasks 4
batch multistart model.toml --data panel.csv --tasks 3
batch montecarlo one-type --tasks 3 --people 200 --free '*.layoff_rate' --set solver.wealth_points=21 --set solver.wage_points=9
batch experiment finished/model.toml

for command in run init solve simulate moments estimate experiment decompose montecarlo report bench info \
    'batch plan' 'batch submit' 'batch status' 'batch gather' 'batch work'; do
    # shellcheck disable=SC2086
    echo "$command: $("$program" $command --help | sed -n '/^Options:/,$p' | cut -c1-32 | grep -oE -e '--[a-z-]+' | paste -sd " ")"
done >options.txt

while read -r -a command; do
    rm -rf "$work/out"
    emax "${command[@]}" --out "$work/out"
    for table in "$work"/out/*.csv; do
        echo "${command[*]}|$(basename "$table")|$(head -n 1 "$table")"
    done
done <commands.txt >columns.txt
