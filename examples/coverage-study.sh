#!/bin/sh
# The Monte Carlo studies of docs/estimation.md: 400 samples from the one-type model, at 500 and 2,000 people, quarterly
# and yearly, under two weightings. It takes about an hour and a half of one processor. Run it again to resume.
# Usage: examples/coverage-study.sh DIR
set -eu
mkdir -p "$1"
cd "$1"
[ -e one-type.toml ] || emax init one-type

cat one-type.toml - >quarterly.toml <<'END'
[[experiments]]
name = "Higher transfers"
shift = { "*.transfers" = 100 }
END

cat quarterly.toml - >yearly.toml <<'END'
[data]
columns = { person = "person", time = "year", status = "status", wage = "wage", wealth = "wealth" }
period = "year"
start = { time = 1 }
interview_quarter = 2
END

for people in 500 2000; do
    for interviews in quarterly yearly; do
        for weighting in chi-square optimal; do
            out=$people-$interviews-$weighting
            [ -e "$out/montecarlo.csv" ] || emax montecarlo "$interviews.toml" --samples 400 --people "$people" \
                --effects --set "estimation.weighting=$weighting" --out "$out" --resume
        done
    done
done
