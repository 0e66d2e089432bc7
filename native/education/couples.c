/* Couples, which take most of the time. A unit is one wife and one husband, with all 48 states of taste, health and children. */
#include "education/year.h"

/* The floats of a slab for one taste; and those for one pair of healths, which are children by spouse. */
enum { PER_TASTE = SLAB / TASTES, PER_HEALTH = 2 * CHILDREN };
typedef float family_floats __attribute__((vector_size(4 * PER_HEALTH), aligned(4)));

typedef struct unit {
    /* By option, a slab: leisure and the match; and those with next year's value. No draw enters either. */
    float fixed[OPTIONS * SLAB], sure[OPTIONS * SLAB];
    const schoolyear *self;
    person wife, husband;
    scratch own;
} unit;

static ptrdiff_t unit_at(const emax_education_year *year, person wife, person husband) {
    const ptrdiff_t block = (wife.level * ABILITIES + wife.ability) * TYPES + husband.level * ABILITIES + husband.ability;
    return ((block * year->knots + wife.knot) * year->knots + husband.knot) * UNIT;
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

static void fill_sure(unit *couple) {
    const emax_education_year *year = couple->self->year;
    const ptrdiff_t her_step = (ptrdiff_t)year->knots * UNIT;
    /* A pregnancy reads the entries of one more child, and so a little past the end. */
    float mixed[SLAB + 2] = {0};
    for (ptrdiff_t pair = 0; pair < PAIRS; pair++) {
        person wife = couple->wife, husband = couple->husband;
        const int her_move = wife.knot * HOURS + (int)pair / HOURS, his_move = husband.knot * HOURS + (int)pair % HOURS;
        const float hers = year->next_weights[her_move], his = year->next_weights[his_move];
        wife.knot = year->next_knots[her_move];
        husband.knot = year->next_knots[his_move];
        const float *next = couple->self->next.couples + unit_at(year, wife, husband) + pair * SLAB;
        for (int at = 0; at < SLAB; at += FLOAT_LANES) {
            *floats_at(mixed + at) =
                (1 - hers) * ((1 - his) * read_floats(next + at) + his * read_floats(next + UNIT + at)) +
                hers * ((1 - his) * read_floats(next + her_step + at) + his * read_floats(next + her_step + UNIT + at));
        }
        for (ptrdiff_t row = 0; row < (year->can_conceive ? 2 * TASTES : TASTES); row++) {
            const ptrdiff_t pregnant = row / TASTES, start = (pregnant * PAIRS + pair) * SLAB + row % TASTES * PER_TASTE;
            const float *weights = year->tastes + row * TASTES, *from = mixed + 2 * pregnant;
            for (int at = 0; at < PER_TASTE; at += FLOAT_LANES) {
                floats expected = weights[0] * read_floats(from + at) + weights[1] * read_floats(from + PER_TASTE + at) +
                                  weights[2] * read_floats(from + PER_TASTE + PER_TASTE + at);
                *floats_at(couple->sure + start + at) = read_floats(couple->fixed + start + at) + year->discount * expected;
            }
        }
    }
}

/* What the draws add to each option, for her and then for him. It holds for every taste and health. */
static void fill_drawn(const unit *couple, int children, int draw, floats *drawn) {
    const emax_education_year *year = couple->self->year;
    const floats match = read_floats(year->match_shocks + draw);
    const floats pregnancy = read_floats(year->pregnancy + (ptrdiff_t)children * year->draws + draw);
#pragma GCC unroll 9
    for (int pair = 0; pair < PAIRS; pair++) {
        const int hers = pair / HOURS, his = pair % HOURS;
        const float *known =
            one_earner_at(couple->self, hers ? couple->wife : couple->husband, children, hers ? hers : his) + draw;
        living both = hers && his ? couple_living(year, children, earnings_of(year, couple->wife, hers, draw),
                                                  earnings_of(year, couple->husband, his, draw), pair)
                                  : (living){read_floats(known), read_floats(known + year->draws)};
        drawn[pair] = both.utility + match + year->women.children_weight_married * both.quality;
        drawn[OPTIONS + pair] = both.utility + match + year->men.children_weight_married * both.quality;
        drawn[PAIRS + pair] = drawn[pair] + pregnancy;
        drawn[OPTIONS + PAIRS + pair] = drawn[OPTIONS + pair] + pregnancy;
    }
}

/* Settles one state under each pair of offers, and adds both spouses' values to the sums. */
INLINE void settle_state(const unit *couple, const floats *drawn, ptrdiff_t state, const float *her_alone, const float *his_alone,
                         bool is_first, bool can_conceive) {
    const emax_education_year *year = couple->self->year;
    const float *sure = couple->sure + 2 * state;
    const ptrdiff_t count = can_conceive ? OPTIONS : PAIRS;
    floats hers[OPTIONS], his[OPTIONS], her_apart[HOURS], his_apart[HOURS], *sums = floats_at(couple->own.sums) + state;
#pragma GCC unroll 18
    for (ptrdiff_t option = 0; option < count; option++) {
        hers[option] = drawn[option] + sure[option * SLAB];
        his[option] = drawn[OPTIONS + option] + sure[option * SLAB + 1];
    }
    for (ptrdiff_t offer = 0; offer < HOURS; offer++) {
        her_apart[offer] = read_floats(her_alone + offer * year->draws) + year->women.divorce[state % CHILDREN];
        his_apart[offer] = read_floats(his_alone + offer * year->draws) + year->men.divorce[state % CHILDREN];
    }
#pragma GCC unroll 9
    for (int offers = 0; offers < PAIRS; offers++) {
        settlement best =
            settle(hers, his, her_apart[offers / HOURS], his_apart[offers % HOURS], offers / HOURS, offers % HOURS, can_conceive);
        floats folded = fold(best.first, best.joint - best.first);
        sums[offers * SLAB / 2] = is_first ? folded : sums[offers * SLAB / 2] + folded;
    }
}

static void settle_states(const unit *couple, const floats *drawn, int children, int draw) {
    const schoolyear *self = couple->self;
    const ptrdiff_t she = person_at(self->year, couple->wife, standard_years[couple->wife.level], 1);
    const ptrdiff_t he = person_at(self->year, couple->husband, standard_years[couple->husband.level], 1);
    for (int rest = 0; rest < TASTES * 4; rest++) {
        const float *her_alone = alone_at(self, she, rest / 2 * CHILDREN + children) + draw;
        const float *his_alone = alone_at(self, he, state_of(0, rest % 2, 0)) + draw;
        if (self->year->can_conceive && children < CHILDREN - 1) {
            settle_state(couple, drawn, rest * CHILDREN + children, her_alone, his_alone, draw == 0, true);
        } else {
            settle_state(couple, drawn, rest * CHILDREN + children, her_alone, his_alone, draw == 0, false);
        }
    }
}

/* Copies one lane of a state's options to a single's buffer, where their own values and hours come first. */
INLINE void copy_lane(const unit *couple, const floats *drawn, int state, int lane, int sex, float *to) {
    const float *sure = couple->sure + 2 * (ptrdiff_t)state, *from = (const float *)drawn + lane;
    for (ptrdiff_t first = 0; first < (couple->self->year->can_conceive ? OPTIONS : PAIRS); first += PAIRS) {
#pragma GCC unroll 9
        for (ptrdiff_t pair = 0; pair < PAIRS; pair++) {
            const ptrdiff_t option = first + pair, place = sex == WOMAN ? option : first + pair % HOURS * HOURS + pair / HOURS;
            to[((sex == WOMAN ? 0 : OPTIONS) + place) * FLOAT_LANES + lane] = from[option * FLOAT_LANES] + sure[option * SLAB];
            to[((sex == WOMAN ? OPTIONS : 0) + place) * FLOAT_LANES + lane] =
                from[(OPTIONS + option) * FLOAT_LANES] + sure[option * SLAB + 1];
        }
    }
}

/* Hands the options on to the singles for whom one of these spouses is a draw's partner. */
static void offer_to_singles(const unit *couple, const floats *drawn, int children, int draw) {
    const emax_education_year *year = couple->self->year;
    const ptrdiff_t per_state = (ptrdiff_t)year->draws * 2 * OPTIONS, chunk = (ptrdiff_t)draw * 2 * OPTIONS;
    for (int lane = 0; lane < FLOAT_LANES; lane++) {
        const emax_education_partner man = year->partners[couple->husband.level * year->draws + draw + lane];
        const emax_education_partner woman = year->partners[couple->wife.level * year->draws + draw + lane];
        for (int hers = 0; hers < TASTES * 2 && man.ability == couple->husband.ability && man.knot == couple->husband.knot;
             hers++) {
            copy_lane(couple, drawn, (hers * 2 + man.health) * CHILDREN + children, lane, WOMAN,
                      couple->own.met + (hers * CHILDREN + children) * per_state + chunk);
        }
        for (int his = 0; his < 2 && children == 0 && woman.ability == couple->wife.ability && woman.knot == couple->wife.knot;
             his++) {
            copy_lane(couple, drawn, ((woman.taste * 2 + woman.health) * 2 + his) * CHILDREN, lane, MAN,
                      met_by_man_at(couple->self, couple->husband, his, couple->wife.level) + chunk);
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

/* From sums by this year's offers and health to means by last year's hours and health. */
static void write_table(const unit *couple) {
    const emax_education_year *year = couple->self->year;
    floats *folding = floats_at(couple->own.sums);
    for (ptrdiff_t count = UNIT / 4; count >= UNIT / FLOAT_LANES; count /= 2) {
        for (ptrdiff_t at = 0; at < count; at++) {
            folding[at] = fold(folding[2 * at], folding[2 * at + 1]);
        }
    }
    const family_floats *sums = (const family_floats *)couple->own.sums;
    family_floats *table = (family_floats *)(couple->self->now.couples + unit_at(year, couple->wife, couple->husband));
    const ptrdiff_t apart = SLAB / PER_HEALTH;
    const float *health = year->health, mean = 1 / (float)year->draws;
    for (ptrdiff_t taste = 0; taste < TASTES; taste++) {
        family_floats by_hours[4][PAIRS];
        for (int both = 0; both < 4; both++) {
            const float *hers = offers_at(year, couple->wife, both / 2), *his = offers_at(year, couple->husband, both % 2);
#pragma GCC unroll 3
            for (ptrdiff_t her_hours = 0; her_hours < HOURS; her_hours++) {
                family_floats by_offer[HOURS];
                for (ptrdiff_t offer = 0; offer < HOURS; offer++) {
                    const family_floats *from = sums + offer * apart + taste * 4 + both;
                    by_offer[offer] = hers[her_hours * HOURS] * from[0] + hers[her_hours * HOURS + 1] * from[apart * HOURS] +
                                      hers[her_hours * HOURS + 2] * from[apart * HOURS * 2];
                }
                for (ptrdiff_t hours = 0; hours < HOURS; hours++) {
                    by_hours[both][her_hours * HOURS + hours] =
                        mean * (his[hours * HOURS] * by_offer[0] + his[hours * HOURS + 1] * by_offer[1] +
                                his[hours * HOURS + 2] * by_offer[2]);
                }
            }
        }
        for (ptrdiff_t pair = 0; pair < PAIRS; pair++) {
#pragma GCC unroll 4
            for (ptrdiff_t before = 0; before < 4; before++) {
                const float *hers = health + before / 2 * 2, *his = health + before % 2 * 2;
                table[pair * apart + taste * 4 + before] = hers[0] * (his[0] * by_hours[0][pair] + his[1] * by_hours[1][pair]) +
                                                           hers[1] * (his[0] * by_hours[2][pair] + his[1] * by_hours[3][pair]);
            }
        }
    }
}

void KERNEL(education_marry)(const schoolyear *self, person wife, scratch own) {
    const emax_education_year *year = self->year;
    _Alignas(CACHE_LINE) unit couple = {.self = self, .wife = wife, .own = own};
    _Alignas(CACHE_LINE) floats drawn[2 * OPTIONS];
    for (int level = 0; level < LEVELS; level++) {
        couple.husband = (person){MAN, level, 0, 0};
        fill_fixed(&couple);
        for (int type = 0; type < ABILITIES * year->knots; type++) {
            couple.husband = (person){MAN, level, type / year->knots, type % year->knots};
            fill_sure(&couple);
            for (int draw = 0; draw < year->draws; draw += FLOAT_LANES) {
                for (int children = 0; children < CHILDREN; children++) {
                    prefetch(&couple, children);
                    fill_drawn(&couple, children, draw, drawn);
                    settle_states(&couple, drawn, children, draw);
                    offer_to_singles(&couple, drawn, children, draw);
                }
            }
            write_table(&couple);
        }
        KERNEL(education_meet)(self, wife, level, own.met, 1, own.gains);
    }
    KERNEL(education_finish_single)(self, wife, own.gains);
}
