/* The derivative of contest.h. */
#ifndef EMAX_CUSTOM_CONTEST_TANGENTS_H
#define EMAX_CUSTOM_CONTEST_TANGENTS_H

#include "custom/tangent_nodes.h"

/* A whole menu, or its own option alone. */
typedef struct contender {
    const tangent *of_value;
    int menu;
    bool is_alone;
} contender;

typedef struct changing_contest {
    contender first, second;
    factors first_share, second_share;
    /* What the best value takes of each one's change, and of that of the taste shock. */
    factors first_weight, second_weight, entropy;
    /* Under taste shocks, the first's share rises by this with its lead, and falls by this with the shock. */
    factors by_lead, by_shock;
    /* Without them it changes only in a cell that the threshold between the two runs through. */
    bool has_threshold;
} changing_contest;

INLINE contender whole_menu(const tangent_nodes *t, int m) { return (contender){t->menus[m].values, m, false}; }

INLINE void linearise(changing_contest *c, double taste_shock, vec first, vec second, contest result) {
    c->first_share = narrowed(result.first_share);
    c->second_share = narrowed(result.second_share);
    if (taste_shock == 0) {
        c->second_weight = narrowed(pick(less(first, second), splat(1), splat(0)));
        c->first_weight = 1 - c->second_weight;
        c->entropy = c->by_lead = c->by_shock = narrowed(splat(0));
        c->has_threshold = is_taken(result.first_share * result.second_share);
        return;
    }
    const double precision = 1 / taste_shock;
    const vec best = result.best.at, by_lead = precision * result.first_share * result.second_share;
    c->first_weight = c->first_share;
    c->second_weight = c->second_share;
    c->entropy = bounded(precision * (result.first_share * (best - first) + result.second_share * (best - second)));
    c->by_lead = narrowed(by_lead);
    c->by_shock = bounded(by_lead * precision * (first - second));
    c->has_threshold = false;
}

INLINE worth option_worth(const tangent_nodes *t, int m) {
    const emax_custom_menu menu = t->centre.choices->menus[m];
    return raised(load_worth(&t->centre, t->lived_values, menu.state), splat(t->centre.choices->utilities[menu.utility]));
}

/* A menu's own option against the rest of it. */
INLINE void contest_in_menu(changing_contest *c, const tangent_nodes *t, int m, tangent *spare) {
    const emax_custom_menu menu = t->centre.choices->menus[m];
    const menu_node *node = &t->centre.menus[m];
    c->first = (contender){option_values(t, menu, spare), m, true};
    c->second = whole_menu(t, menu.rest);
    linearise(c, t->centre.choices->taste_shock, option_worth(t, m).at, t->centre.menus[menu.rest].value.at,
              (contest){node->value, node->own_share, node->rest_share});
}

/* An offer against the fallback. It returns the centre's contest. */
INLINE contest contest_of_offer(changing_contest *c, const tangent_nodes *t, emax_custom_prospect prospect, int offered) {
    const worth *first = &t->centre.menus[offered].value, *second = &t->centre.menus[prospect.fallback].value;
    const contest result = offer_against(&t->centre, prospect, *first, *second);
    c->first = whole_menu(t, offered);
    c->second = whole_menu(t, prospect.fallback);
    linearise(c, t->centre.choices->taste_shock, first->at, second->at, result);
    return result;
}

INLINE tangent best_change(const tangent_nodes *t, const changing_contest *c, int lane) {
    tangent change = times(c->first_weight[lane], c->first.of_value[lane]);
    add(&change, c->second_weight[lane], c->second.of_value[lane]);
    add(&change, c->entropy[lane], t->taste_shock);
    return change;
}

/* A side is -1, 0 or 1 for the point below, the point itself and the one above. */
static inline double worth_on(const worth *value, int side, int lane) {
    return side == 0 ? value->at[lane] : side < 0 ? value->below[lane] : value->above[lane];
}

/* Without taste shocks a menu's value is that of its best option. Nodes keep no tangents for the sides, which few need. */
static inline tangent value_change_on(const tangent_nodes *t, contender own, int side, int lane) {
    const emax_custom_choices *choices = t->centre.choices;
    const menu_node *menus = t->centre.menus;
    int m = own.menu;
    while (!own.is_alone && choices->menus[m].rest >= 0 &&
           worth_on(&menus[m].value, side, lane) == worth_on(&menus[choices->menus[m].rest].value, side, lane)) {
        m = choices->menus[m].rest;
    }
    const int point = t->centre.point + lane;
    const int beside = point + side >= 0 && point + side < choices->points ? point + side : point;
    const tangent *row = t->of_lived_values + row_start(choices->stride, choices->menus[m].state);
    return plus(row[beside], t->utilities[choices->menus[m].utility]);
}

/* Of the first's share of a cell that the threshold runs through. */
static tangent threshold_change(const tangent_nodes *t, contender first, contender second, float share, int lane) {
    const worth own = first.is_alone ? option_worth(t, first.menu) : t->centre.menus[first.menu].value;
    const worth *other = &t->centre.menus[second.menu].value;
    const double lead = own.at[lane] - other->at[lane];
    const double to_below = own.below[lane] - other->below[lane] - lead, to_above = own.above[lane] - other->above[lane] - lead;
    const int side = fabs(to_below) < fabs(to_above) ? -1 : 1;
    const float over_rise = (float)(1 / (side < 0 ? to_below : to_above));

    const tangent of_lead = minus(value_change_on(t, first, 0, lane), value_change_on(t, second, 0, lane));
    const tangent of_side = minus(value_change_on(t, first, side, lane), value_change_on(t, second, side, lane));
    return plus(times(fabsf(over_rise), of_lead), times((0.5F - share) * over_rise, minus(of_side, of_lead)));
}

INLINE bool is_split(const changing_contest *c, int lane) {
    return c->has_threshold && c->first_share[lane] > 0 && c->second_share[lane] > 0;
}

/* Of the first's share. */
INLINE tangent share_change(const tangent_nodes *t, const changing_contest *c, int lane) {
    tangent change = times(c->by_lead[lane], minus(c->first.of_value[lane], c->second.of_value[lane]));
    add(&change, -c->by_shock[lane], t->taste_shock);
    if (is_split(c, lane)) {
        add(&change, 1, threshold_change(t, c->first, c->second, c->first_share[lane], lane));
    }
    return change;
}

static inline void weigh_menu_tangents(const tangent_nodes *t) {
    for (int m = 0; m < t->centre.choices->menu_count; m++) {
        const emax_custom_menu menu = t->centre.choices->menus[m];
        tangent_node *node = &t->menus[m];
        if (!is_taken(t->centre.menus[m].rest_share) || menu.rest < 0) {
            node->values = option_values(t, menu, node->own_values);
        } else if (!is_taken(t->centre.menus[m].own_share)) {
            node->values = t->menus[menu.rest].values;
        } else {
            changing_contest c;
            contest_in_menu(&c, t, m, node->own_values);
            for (int lane = 0; lane < t->lanes; lane++) {
                put(&node->own_values[lane], best_change(t, &c, lane));
            }
            node->values = node->own_values;
        }
    }
}

#endif
