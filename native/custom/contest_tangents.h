/* The derivative of contest.h. */
#ifndef EMAX_CUSTOM_CONTEST_TANGENTS_H
#define EMAX_CUSTOM_CONTEST_TANGENTS_H

#include "custom/tangent_nodes.h"

/* A whole menu, or its own option alone. */
typedef struct contender {
    worth value;
    const tangent *of_value;
    int menu;
    bool is_alone;
} contender;

typedef struct changing_contest {
    contender first, second;
    vec best, first_share, second_share;
    /* What the best value takes of each one's change, and of that of the taste shock. */
    vec first_weight, second_weight, entropy;
    /* Under taste shocks, the first's share rises by this with its lead. */
    vec sensitivity, log_odds;
    bool has_tastes;
} changing_contest;

INLINE contender whole_menu(const tangent_nodes *t, int m) {
    return (contender){t->centre.menus[m].value, t->menus[m].values, m, false};
}

INLINE changing_contest contest_between(const tangent_nodes *t, contender first, contender second, contest result) {
    const double taste_shock = t->centre.choices->taste_shock;
    changing_contest c = {.first = first,
                          .second = second,
                          .best = result.best.at,
                          .first_share = result.first_share,
                          .second_share = result.second_share,
                          .has_tastes = taste_shock > 0};
    if (!c.has_tastes) {
        c.second_weight = pick(less(first.value.at, second.value.at), splat(1), splat(0));
        c.first_weight = 1 - c.second_weight;
        return c;
    }
    const double precision = 1 / taste_shock;
    c.first_weight = c.first_share;
    c.second_weight = c.second_share;
    c.entropy = precision * (c.first_share * (c.best - first.value.at) + c.second_share * (c.best - second.value.at));
    c.sensitivity = precision * c.first_share * c.second_share;
    c.log_odds = precision * (first.value.at - second.value.at);
    return c;
}

/* A menu's own option against the rest of it. */
INLINE changing_contest contest_in_menu(const tangent_nodes *t, int m, tangent *spare) {
    const emax_custom_menu menu = t->centre.choices->menus[m];
    const menu_node *node = &t->centre.menus[m];
    const worth own =
        raised(load_worth(&t->centre, t->lived_values, menu.state), splat(t->centre.choices->utilities[menu.utility]));
    const contender first = {own, option_values(t, menu, spare), m, true};
    return contest_between(t, first, whole_menu(t, menu.rest), (contest){node->value, node->own_share, node->rest_share});
}

/* An offer against the fallback. */
INLINE changing_contest contest_of_offer(const tangent_nodes *t, emax_custom_prospect prospect, emax_custom_offer offer) {
    const contender offered = whole_menu(t, offer.menu), fallback = whole_menu(t, prospect.fallback);
    return contest_between(t, offered, fallback, offer_against(&t->centre, prospect, offered.value, fallback.value));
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
static inline tangent value_change_on(const tangent_nodes *t, const contender *own, int side, int lane) {
    const emax_custom_choices *choices = t->centre.choices;
    const menu_node *menus = t->centre.menus;
    int m = own->menu;
    while (!own->is_alone && choices->menus[m].rest >= 0 &&
           worth_on(&menus[m].value, side, lane) == worth_on(&menus[choices->menus[m].rest].value, side, lane)) {
        m = choices->menus[m].rest;
    }
    const int point = t->centre.point + lane;
    const int beside = point + side >= 0 && point + side < choices->points ? point + side : point;
    const tangent *row = t->of_lived_values + row_start(choices->stride, choices->menus[m].state);
    return plus(row[beside], t->utilities[choices->menus[m].utility]);
}

/* Of the first's share of a cell that the threshold between the two runs through. */
static tangent threshold_change(const tangent_nodes *t, contender first, contender second, double share, int lane) {
    const double lead = first.value.at[lane] - second.value.at[lane];
    const double to_below = first.value.below[lane] - second.value.below[lane] - lead;
    const double to_above = first.value.above[lane] - second.value.above[lane] - lead;
    const int side = fabs(to_below) < fabs(to_above) ? -1 : 1;
    const double rise = side < 0 ? to_below : to_above;

    const tangent of_lead = minus(value_change_on(t, &first, 0, lane), value_change_on(t, &second, 0, lane));
    const tangent of_side = minus(value_change_on(t, &first, side, lane), value_change_on(t, &second, side, lane));
    tangent change = times(1 / fabs(rise), of_lead);
    add(&change, (0.5 - share) / rise, minus(of_side, of_lead));
    return change;
}

/* Of the first's share. */
INLINE tangent share_change(const tangent_nodes *t, const changing_contest *c, int lane) {
    if (!c->has_tastes) {
        const double share = c->first_share[lane];
        return share > 0 && share < 1 ? threshold_change(t, c->first, c->second, share, lane) : no_change();
    }
    tangent of_lead = minus(c->first.of_value[lane], c->second.of_value[lane]);
    add(&of_lead, -c->log_odds[lane], t->taste_shock);
    return times(c->sensitivity[lane], of_lead);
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
            const changing_contest c = contest_in_menu(t, m, node->own_values);
            for (int lane = 0; lane < t->lanes; lane++) {
                put(&node->own_values[lane], best_change(t, &c, lane));
            }
            node->values = node->own_values;
        }
    }
}

#endif
