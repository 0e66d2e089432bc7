/* Couples, which take most of the time: what their options are worth, and their table. */
#include "education/living.h"
#include "education/unit.h"

/* The floats of a slab for one taste; and those for one pair of healths, which are children by spouse. */
enum { PER_TASTE = SLAB / TASTES, PER_HEALTH = 2 * CHILDREN, FAMILIES_PER_SLAB = SLAB / PER_HEALTH };
typedef float family_floats __attribute__((vector_size(4 * PER_HEALTH), aligned(4)));

static ptrdiff_t unit_at(const emax_education_year *year, person wife, person husband) {
    const ptrdiff_t block = (wife.level * ABILITIES + wife.ability) * TYPES + husband.level * ABILITIES + husband.ability;
    return ((block * year->knots + wife.knot) * year->knots + husband.knot) * UNIT;
}

static const float *once_divorced(const schoolyear *self, person spouse) {
    return alone_at(self, person_at(self->year, spouse, standard_years[spouse.level], 1), 0);
}

static void fill_fixed(unit *couple) {
    const emax_education_year *year = couple->self->year;
    family_floats *to = (family_floats *)couple->fixed;
    const family_floats is_hers = {1, 0, 1, 0, 1, 0, 1, 0};
    for (int option = 0; option < (year->can_conceive ? OPTIONS : PAIRS); option++) {
        for (int state = 0; state < TASTES * 4; state++) {
            const int hers = state / 2 % 2, his = state % 2;
            *to++ = year->match[(couple->wife.level * LEVELS + couple->husband.level) * 2 + (hers != his)] +
                    is_hers * leisure_of(year, couple->wife, hers, state / 4, option / PAIRS, option / HOURS % HOURS) +
                    (1 - is_hers) * leisure_of(year, couple->husband, his, 0, 0, option % HOURS);
        }
    }
}

/* Writes one option's slab, from next year's values by next year's taste. */
INLINE void add_expected(unit *couple, const float *next, ptrdiff_t pregnant, ptrdiff_t pair) {
    const float *from = next + 2 * pregnant;
#pragma GCC unroll 3
    for (ptrdiff_t taste = 0; taste < TASTES; taste++) {
        const ptrdiff_t start = (pregnant * PAIRS + pair) * SLAB + taste * PER_TASTE;
        const float *weights = couple->discounted_tastes + (pregnant * TASTES + taste) * TASTES;
        for (int at = 0; at < PER_TASTE; at += FLOAT_LANES) {
            *floats_at(couple->sure + start + at) =
                read_floats(couple->fixed + start + at) + weights[0] * read_floats(from + at) +
                weights[1] * read_floats(from + PER_TASTE + at) + weights[2] * read_floats(from + PER_TASTE + PER_TASTE + at);
        }
    }
}

static void fill_sure(unit *couple) {
    const emax_education_year *year = couple->self->year;
    const ptrdiff_t her_step = (ptrdiff_t)year->knots * UNIT;
    /* A pregnancy reads the entries of one more child, and so a little past the end. */
    _Alignas(CACHE_LINE) float mixed[SLAB + 2];
    mixed[SLAB] = mixed[SLAB + 1] = 0;
    for (ptrdiff_t pair = 0; pair < PAIRS; pair++) {
        person wife = couple->wife, husband = couple->husband;
        const int her_move = wife.knot * HOURS + (int)pair / HOURS, his_move = husband.knot * HOURS + (int)pair % HOURS;
        const float hers = year->next_weights[her_move], his = year->next_weights[his_move];
        wife.knot = year->next_knots[her_move];
        husband.knot = year->next_knots[his_move];
        const float *next = couple->self->next.couples + unit_at(year, wife, husband) + pair * SLAB;
        for (int at = 0; at < SLAB; at += FLOAT_LANES) {
            *floats_at(mixed + at) =
                (1 - hers) * (1 - his) * read_floats(next + at) + (1 - hers) * his * read_floats(next + UNIT + at) +
                hers * (1 - his) * read_floats(next + her_step + at) + hers * his * read_floats(next + her_step + UNIT + at);
        }
        add_expected(couple, mixed, 0, pair);
        if (year->can_conceive) {
            add_expected(couple, mixed, 1, pair);
        }
    }
}

/* What the draws add to each option, for her and then for him. It holds for every taste and health. */
static void fill_drawn(const unit *couple, int children, int draw, floats *drawn) {
    static const int both_work[MOST_AT_ONCE] = {HOURS + 1, HOURS + 2, 2 * HOURS + 1, 2 * HOURS + 2};
    const emax_education_year *year = couple->self->year;
    living two_earners[MOST_AT_ONCE];
    find_couple_livings(year, couple->wife, couple->husband, children, draw, MOST_AT_ONCE, both_work, two_earners);

    const floats match = read_floats(year->match_shocks + draw);
    const floats pregnancy = read_floats(year->pregnancy + (ptrdiff_t)children * year->draws + draw);
    const float her_weight = year->women.children_weight_married, his_weight = year->men.children_weight_married;
    const float *her_earning = one_earner_at(couple->self, couple->wife, children, 0) + draw;
    const float *his_earning = one_earner_at(couple->self, couple->husband, children, 0) + draw;
    const ptrdiff_t draws = year->draws;
    const bool may_conceive = can_conceive_with(year, children);
#pragma GCC unroll 9
    for (int pair = 0; pair < PAIRS; pair++) {
        const int hers = pair / HOURS, his = pair % HOURS;
        const float *known = hers ? her_earning + 2 * draws * hers : his_earning + 2 * draws * his;
        living both =
            hers && his ? two_earners[2 * (hers - 1) + his - 1] : (living){read_floats(known), read_floats(known + draws)};
        drawn[pair] = both.utility + match + her_weight * both.quality;
        drawn[OPTIONS + pair] = both.utility + match + his_weight * both.quality;
        if (may_conceive) {
            drawn[PAIRS + pair] = drawn[pair] + pregnancy;
            drawn[OPTIONS + PAIRS + pair] = drawn[OPTIONS + pair] + pregnancy;
        }
    }
}

/* The states of a unit that a single can be in when meeting one partner, and how far apart they lie in the single's buffer. */
typedef struct meeting_states {
    int first, count, apart;
    ptrdiff_t apart_in_buffer;
} meeting_states;

/* Copies one lane of the options to a single's buffer, where their own values and hours come first. */
INLINE void copy_lane(const unit *couple, const floats *drawn, int lane, int sex, meeting_states states, float *to) {
    const ptrdiff_t options = can_conceive_with(couple->self->year, states.first % CHILDREN) ? OPTIONS : PAIRS;
    for (ptrdiff_t first = 0; first < options; first += PAIRS) {
#pragma GCC unroll 9
        for (ptrdiff_t pair = 0; pair < PAIRS; pair++) {
            const ptrdiff_t option = first + pair, place = sex == WOMAN ? option : first + pair % HOURS * HOURS + pair / HOURS;
            const float hers = drawn[option][lane], his = drawn[OPTIONS + option][lane];
            const float *sure = couple->sure + option * SLAB + 2 * (ptrdiff_t)states.first;
            float *to_her = to + (sex == WOMAN ? place : OPTIONS + place) * FLOAT_LANES + lane;
            float *to_him = to + (sex == WOMAN ? OPTIONS + place : place) * FLOAT_LANES + lane;
#pragma GCC unroll 6
            for (ptrdiff_t state = 0; state < states.count; state++) {
                to_her[state * states.apart_in_buffer] = hers + sure[2 * state * states.apart];
                to_him[state * states.apart_in_buffer] = his + sure[2 * state * states.apart + 1];
            }
        }
    }
}

INLINE bool is_partner(emax_education_partner partner, person spouse) {
    return partner.knot == spouse.knot && partner.ability == spouse.ability;
}

/* Hands the options on to the singles for whom one of these spouses is a draw's partner. */
static void offer_to_singles(const unit *couple, const floats *drawn, int children, int draw) {
    const emax_education_year *year = couple->self->year;
    const ptrdiff_t per_state = (ptrdiff_t)year->draws * 2 * OPTIONS, chunk = (ptrdiff_t)draw * 2 * OPTIONS;
    const emax_education_partner *men = year->partners + (ptrdiff_t)couple->husband.level * year->draws + draw;
    const emax_education_partner *women = year->partners + (ptrdiff_t)couple->wife.level * year->draws + draw;
    for (int lane = 0; lane < FLOAT_LANES; lane++) {
        if (is_partner(men[lane], couple->husband)) {
            const meeting_states hers = {men[lane].health * CHILDREN + children, TASTES * 2, 2 * CHILDREN, CHILDREN * per_state};
            copy_lane(couple, drawn, lane, WOMAN, hers, couple->own.met + children * per_state + chunk);
        }
    }
    for (int lane = 0; lane < FLOAT_LANES && children == 0; lane++) {
        if (is_partner(women[lane], couple->wife)) {
            const meeting_states his = {2 * state_of(women[lane].taste, women[lane].health, 0), 2, CHILDREN, per_state};
            copy_lane(couple, drawn, lane, MAN, his, met_by_man_at(couple->self, couple->husband, 0, couple->wife.level) + chunk);
        }
    }
}

/* The tables are far larger than the cache. Fetches a quarter of this unit's entries, and of next year's for the next husband. */
static void prefetch(const unit *couple, ptrdiff_t quarter) {
    const emax_education_year *year = couple->self->year;
    person wife = couple->wife, husband = couple->husband;
    const float *now = couple->self->now.couples + unit_at(year, wife, husband);
    wife.knot = year->next_knots[wife.knot * HOURS + 1];
    husband.ability += husband.level * ABILITIES + husband.ability + 1 < TYPES;
    const float *next = couple->self->next.couples + unit_at(year, wife, husband);
    for (ptrdiff_t at = quarter * UNIT / 4; at < (quarter + 1) * UNIT / 4; at += WIDEST) {
        __builtin_prefetch(now + at, 1, 2);
        __builtin_prefetch(next + at, 0, 2);
        __builtin_prefetch(next + (ptrdiff_t)year->knots * UNIT + at, 0, 2);
    }
}

/* One taste's sums by this year's offers become means by last year's hours, at one pair of this year's healths. */
INLINE void mix_offers(const unit *couple, const family_floats *restrict sums, int healths, family_floats *restrict by_hours) {
    const emax_education_year *year = couple->self->year;
    const float *hers = offers_at(year, couple->wife, healths / 2), *his = offers_at(year, couple->husband, healths % 2);
    const ptrdiff_t her_step = (ptrdiff_t)HOURS * FAMILIES_PER_SLAB;
    family_floats by_her_hours[PAIRS];
#pragma GCC unroll 9
    for (ptrdiff_t pair = 0; pair < PAIRS; pair++) {
        const float *chances = hers + pair / HOURS * HOURS;
        const family_floats *from = sums + pair % HOURS * FAMILIES_PER_SLAB;
        by_her_hours[pair] = chances[0] * from[0] + chances[1] * from[her_step] + chances[2] * from[2 * her_step];
    }
#pragma GCC unroll 9
    for (ptrdiff_t pair = 0; pair < PAIRS; pair++) {
        const float *chances = his + pair % HOURS * HOURS;
        const family_floats *from = by_her_hours + pair / HOURS * HOURS;
        by_hours[pair * FAMILIES_PER_SLAB] = chances[0] * from[0] + chances[1] * from[1] + chances[2] * from[2];
    }
}

/* From sums by this year's offers and health to means by last year's hours and health. */
static void write_table(const unit *couple) {
    const emax_education_year *year = couple->self->year;
    floats *folding = floats_at(couple->own.sums);
    for (ptrdiff_t at = 0; at < UNIT / FLOAT_LANES; at++) {
        folding[at] = totals_of_halves(folding + at * LANES);
    }

    _Alignas(CACHE_LINE) family_floats by_hours[UNIT / PER_HEALTH];
    for (int healths = 0; healths < 4; healths++) {
        for (int state = healths; state < FAMILIES_PER_SLAB; state += 4) {
            mix_offers(couple, (const family_floats *)couple->own.sums + state, healths, by_hours + state);
        }
    }

    family_floats *table = (family_floats *)(couple->self->now.couples + unit_at(year, couple->wife, couple->husband));
    float hers[4], his[4];
    for (int move = 0; move < 4; move++) {
        hers[move] = year->health[move];
        his[move] = year->health[move] / (float)year->draws;
    }
    for (ptrdiff_t at = 0; at < UNIT / PER_HEALTH; at += 4) {
        const family_floats *from = by_hours + at;
        for (ptrdiff_t he_was = 0; he_was < 2; he_was++) {
            const family_floats she_is_well = his[2 * he_was] * from[0] + his[2 * he_was + 1] * from[1];
            const family_floats she_is_ill = his[2 * he_was] * from[2] + his[2 * he_was + 1] * from[3];
            table[at + he_was] = hers[0] * she_is_well + hers[1] * she_is_ill;
            table[at + 2 + he_was] = hers[2] * she_is_well + hers[3] * she_is_ill;
        }
    }
}

static void solve_unit(unit *couple) {
    _Alignas(CACHE_LINE) floats drawn[2 * OPTIONS];
    couple->his_alone = once_divorced(couple->self, couple->husband);
    fill_sure(couple);
    for (int draw = 0; draw < couple->self->year->draws; draw += FLOAT_LANES) {
        for (int children = 0; children < CHILDREN; children++) {
            if (draw == 0) {
                prefetch(couple, children);
            }
            fill_drawn(couple, children, draw, drawn);
            KERNEL(education_settle)(couple, drawn, children, draw);
            offer_to_singles(couple, drawn, children, draw);
        }
    }
    write_table(couple);
}

/* A husband's knots lie side by side. */
static void clear_units(const schoolyear *self, person wife, int level) {
    for (int ability = 0; ability < ABILITIES; ability++) {
        float *first = self->now.couples + unit_at(self->year, wife, (person){MAN, level, ability, 0});
        memset(first, 0, (size_t)self->year->knots * UNIT * sizeof(float));
    }
}

void KERNEL(education_marry)(const schoolyear *self, person wife, scratch own) {
    const emax_education_year *year = self->year;
    _Alignas(CACHE_LINE) unit couple = {.self = self, .wife = wife, .her_alone = once_divorced(self, wife), .own = own};
    for (int at = 0; at < 2 * TASTES * TASTES; at++) {
        couple.discounted_tastes[at] = year->discount * year->tastes[at];
    }
    for (int level = 0; level < LEVELS; level++) {
        if (!are_present(year, wife, level)) {
            clear_units(self, wife, level);
            continue;
        }
        couple.husband = (person){MAN, level, 0, 0};
        fill_fixed(&couple);
        for (int type = 0; type < ABILITIES * year->knots; type++) {
            couple.husband = (person){MAN, level, type / year->knots, type % year->knots};
            solve_unit(&couple);
        }
        KERNEL(education_meet)(self, wife, level, own.met, 1, own.gains);
    }
    KERNEL(education_finish_single)(self, wife, own.gains);
}
