#!/usr/bin/env bash
# Makes the parameter set "ours" of eckstein-keane-lifshitz-2024, in the current folder. Run it again to go on after a stop.
# The result is in last/model.toml. The search is rough, so another instruction set ends at another point of like fit.
set -euo pipefail

# The name of a stage, and then the options of its estimation. Each starts where the one before it ended.
from=eckstein-keane-lifshitz-2024
stage() {
    [[ -f $1/model.toml ]] || emax estimate "$from" "${@:2}" --resume --out "$1"
    from=$1/model.toml
    ln -sfn "$1" last
}
changes() { printf -- '--set\n%s\n' "$@"; }

scales='*.leisure_scale,*.child_time_*,*.sd_school,*.sd_match,*.sd_preg_*,*.wage_ability,*.child_support_amount'
tastes='*.preg_n*,*.preg_unmarried,*.preg_age,*.match_const,*.match_*_higher,*.school_tuition,*.school_const,*.school_ability'
tastes+=',*.kids_weight_married,*.women.kids_weight_single,*.divorce_const,*.wedding_const,*.home_const,*.women.home_birth,*.meet_in_school'
own='*.wage_constant.*,*.wage_experience.hsg,*.wage_experience.sc,*.keep_job.constant,*.offer_full.constant'
own+=',*.meet_age,*.meet_age_sq,*.college_const,*.sc_const,*.women.college_if_*,*.women.sc_if_hs'
first="$scales,$tastes,$own,*.wage_experience.cg"
second="$first,*.child_support_prob,*.meet_const,*.keep_job.experience,*.offer_full.experience,*.keep_job.health,*.men.offer_full.health"

# "working" has almost no dropouts, and its men refuse wives without college. The search cannot leave that, so it starts elsewhere.
mapfile -t start < <(changes parameter_set=working settings.last_age=41 estimation.diagnostics=false solver.{knots=3,people=3000} \
    preferences.{match_const=200,sd_match=6.5,sd_school=6.3,school_tuition=-400,welfare_utility_post1996=-70,leisure_scale=48} \
    preferences.preg_n{0,1,2plus}=-600 preferences.{women,men}.{school_ability=700,school_const=-400} \
    preferences.{women.kids_weight_married=0.16,men.kids_weight_married=0.33} \
    '*.marriage.'{meet_const=-1.7,men.meet_age=0.114,men.meet_age_sq=-0.0035,women.college_if_hs=-2.8,women.sc_if_hs=-1.4})
stage first "${start[@]}" --set estimation.max_iterations=8 --free "$first,*.welfare_utility_post1996,*.divorce_per_child"

# Welfare has no taste shock, so take-up jumps with the stigma. That is set between two jumps, and held.
stage second --set preferences.welfare_utility_post1996=-110 --set preferences.child_support_prob=1 \
    --set estimation.max_iterations=6 --set estimation.tolerance=0.02 --free "$second"
stage white_1970 --set solver.knots=4 --set solver.people=5000 --set estimation.max_iterations=4 --free "$second"

# The other cells start from the markets of white_1970, since their printed ones lead far from the data.
mapfile -t markets < <(awk -F ' = ' '/^\[/ { table = $0; gsub(/[][]/, "", table) }
    NF == 2 && table ~ /^groups.white_1970.(labor|marriage)/ { print "--set\n*" substr(table, 18) "." $1 "=" $2 }' "$from")
markets+=(--set preferences.welfare_utility_pre1996=-45)
for cell in white_19{60,80} {black,hispanic}_19{60,70,80}; do
    stage "$cell" "${markets[@]}" --group "$cell" --free "$own,*.keep_job.health"
    markets=()
done

# A second round, with more of each cell free. At this stigma, mothers with child support take welfare only if they have several children.
more="$own,*.keep_job.health,*.wage_experience.cg,*.wage_experience.pc,*.keep_job.experience,*.offer_full.experience,*.offer_full.health"
stigma=(--set preferences.welfare_utility_pre1996=-76)
for cell in {white,black,hispanic}_19{60,70,80}; do
    stage "$cell-again" "${stigma[@]}" --set estimation.max_iterations=1 --group "$cell" --free "$more"
done

# The shared tastes again, on all nine cells. That costs the white cells some fit, so their markets follow.
stage together --group={white,black,hispanic}_19{60,70,80} --set estimation.max_iterations=3 --free "$scales,$tastes,*.divorce_per_child,*.child_support_prob"
for cell in white_19{70,60,80}; do
    stage "$cell-last" --set estimation.max_iterations=2 --group "$cell" --free "$more"
done
