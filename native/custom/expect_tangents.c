/* The derivative of expect.c. */
#include "custom/contest_tangents.h"

/* Of the mean of the two contenders' slopes. `gap` is the first's slope less the second's. */
INLINE tangent slope_change(const tangent_nodes *t, const changing_contest *c, int lane, const tangent *of_first,
                            const tangent *of_second, factors gap) {
    tangent change = times(gap[lane], share_change(t, c, lane));
    add(&change, c->first_share[lane], of_first[lane]);
    add(&change, c->second_share[lane], of_second[lane]);
    return change;
}

static void average_menu_slopes(const tangent_nodes *t, emax_custom_dual lived_slopes) {
    for (int m = 0; m < t->centre.choices->menu_count; m++) {
        const emax_custom_menu menu = t->centre.choices->menus[m];
        const tangent *own = tangents_of(lived_slopes) + points_in(t, menu.state);
        tangent_node *node = &t->menus[m];
        if (!is_taken(t->centre.menus[m].rest_share) || menu.rest < 0) {
            node->slopes = own;
        } else if (!is_taken(t->centre.menus[m].own_share)) {
            node->slopes = t->menus[menu.rest].slopes;
        } else {
            changing_contest c;
            contest_in_menu(&c, t, m, node->carried);
            const vec slope = load_points(&t->centre, lived_slopes.entries, menu.state);
            const factors gap = bounded(slope - t->centre.menus[menu.rest].carried);
            for (int lane = 0; lane < t->lanes; lane++) {
                put(&node->carried[lane], slope_change(t, &c, lane, own, t->menus[menu.rest].slopes, gap));
            }
            node->slopes = node->carried;
        }
    }
}

/* Of a chance times a number. */
INLINE tangent product_change(float chance, tangent of_chance, float number, tangent of_number) {
    tangent change = times(chance, of_number);
    add(&change, number, of_chance);
    return change;
}

/* Puts into a node's own rows a menu at its chance, and all of another node if there is one. */
INLINE void add_menu(const tangent_nodes *t, tangent_node to, const tangent_node *rest, int m, float chance, tangent of_chance) {
    const factors values = bounded(t->centre.menus[m].value.at), slopes = bounded(t->centre.menus[m].carried);
    const tangent_node menu = t->menus[m];
    for (int lane = 0; lane < t->lanes; lane++) {
        tangent value = product_change(chance, of_chance, values[lane], menu.values[lane]);
        tangent slope = product_change(chance, of_chance, slopes[lane], menu.slopes[lane]);
        if (rest) {
            add(&value, 1, rest->values[lane]);
            add(&slope, 1, rest->slopes[lane]);
        }
        put(&to.own_values[lane], value);
        put(&to.carried[lane], slope);
    }
}

static void sum_offers(const tangent_nodes *t) {
    for (int k = 0; k < t->centre.choices->offer_count; k++) {
        const emax_custom_offer offer = t->centre.choices->offers[k];
        const tangent_node *rest = offer.next < 0 ? NULL : &t->offers[offer.next];
        add_menu(t, t->offers[k], rest, offer.menu, chance_at(t, offer.chance), t->chances[offer.chance]);
    }
}

INLINE void add_contest(const tangent_nodes *t, emax_custom_prospect prospect, emax_custom_offer offer, tangent *values,
                        tangent *slopes) {
    changing_contest c;
    const contest result = contest_of_offer(&c, t, prospect, offer.menu);
    const float chance = chance_at(t, offer.chance);
    const tangent of_chance = t->chances[offer.chance];
    const vec offered = t->centre.menus[offer.menu].carried, fallback = t->centre.menus[prospect.fallback].carried;
    const factors best = bounded(result.best.at), gap = bounded(offered - fallback);
    const factors slope = bounded(result.first_share * offered + result.second_share * fallback);
    const tangent *of_offered = t->menus[offer.menu].slopes, *of_fallback = t->menus[prospect.fallback].slopes;
    for (int lane = 0; lane < t->lanes; lane++) {
        const tangent of_slope = slope_change(t, &c, lane, of_offered, of_fallback, gap);
        add(&values[lane], 1, product_change(chance, of_chance, best[lane], best_change(t, &c, lane)));
        add(&slopes[lane], 1, product_change(chance, of_chance, slope[lane], of_slope));
    }
}

INLINE void expect_prospect(const tangent_nodes *t, emax_custom_prospect prospect, tangent_node *node) {
    if (prospect.fallback < 0 || prospect.offers < 0) {
        const tangent_node *only = prospect.fallback < 0 ? &t->offers[prospect.offers] : &t->menus[prospect.fallback];
        node->values = only->values;
        node->slopes = only->slopes;
        return;
    }
    tangent values[LANES], slopes[LANES], of_refused = no_change();
    bool has_contests = false;
    offer_walk walk = {.offer = prospect.offers};
    while (find_contested_change(t, &walk, t->centre.menus[prospect.fallback].value, &of_refused)) {
        if (!has_contests) {
            clear_tangents(values, LANES);
            clear_tangents(slopes, LANES);
            has_contests = true;
        }
        const emax_custom_offer offer = t->centre.choices->offers[walk.offer];
        add_contest(t, prospect, offer, values, slopes);
        walk.offer = offer.next;
    }
    add_menu(t, *node, walk.takes_rest ? &t->offers[walk.offer] : NULL, prospect.fallback, (float)walk.refused, of_refused);
    for (int lane = 0; has_contests && lane < t->lanes; lane++) {
        add(&node->own_values[lane], 1, values[lane]);
        add(&node->carried[lane], 1, slopes[lane]);
    }
}

static void sum_branches(const tangent_nodes *t, int state, tangent *values, tangent *slopes) {
    const emax_custom_choices *choices = t->centre.choices;
    const int first = choices->branch_starts[state], end = choices->branch_starts[state + 1];
    if (first == end) {
        clear_tangents(values, t->lanes);
        clear_tangents(slopes, t->lanes);
    }
    for (int b = first; b < end; b++) {
        const emax_custom_branch branch = choices->branches[b];
        const float chance = chance_at(t, branch.chance);
        const tangent of_chance = t->chances[branch.chance];
        const prospect_node *centre = &t->centre.prospects[branch.prospect];
        const factors own_values = bounded(centre->value), own_slopes = bounded(centre->carried);
        const tangent_node own = t->prospects[branch.prospect];
        for (int lane = 0; lane < t->lanes; lane++) {
            tangent value = product_change(chance, of_chance, own_values[lane], own.values[lane]);
            tangent slope = product_change(chance, of_chance, own_slopes[lane], own.slopes[lane]);
            if (b > first) {
                add(&value, 1, values[lane]);
                add(&slope, 1, slopes[lane]);
            }
            put(&values[lane], value);
            put(&slopes[lane], slope);
        }
    }
}

static void expect_at_points(const tangent_nodes *t, emax_custom_dual_curves lived, emax_custom_dual_curves entering) {
    const emax_custom_choices *choices = t->centre.choices;
    KERNEL(expect_at_points)
    (&t->centre, (emax_custom_curves){lived.values.entries, lived.slopes.entries},
     (emax_custom_curves){entering.values.entries, entering.slopes.entries});
    if (t->lanes <= 0) {
        return;
    }
    weigh_menu_tangents(t);
    average_menu_slopes(t, lived.slopes);
    sum_offers(t);
    for (int p = 0; p < choices->prospect_count; p++) {
        expect_prospect(t, choices->prospects[p], &t->prospects[p]);
    }
    for (int state = 0; state < choices->entering_count; state++) {
        const size_t at = points_in(t, state);
        sum_branches(t, state, tangents_of(entering.values) + at, tangents_of(entering.slopes) + at);
    }
}

void KERNEL(custom_expect_tangents)(const emax_context *context, const emax_custom_choices *choices,
                                    emax_custom_dual_curves lived, emax_custom_dual_curves entering) {
#pragma omp parallel num_threads(context->threads) if (context->threads > 1)
    {
        tangent_nodes t = thread_tangent_nodes(context, choices, lived.values);
#pragma omp for schedule(static) nowait
        for (int block = 0; block < block_count(choices); block++) {
            for (int point = block * EMAX_ROW_MULTIPLE; point < block_end(choices, block); point += LANES) {
                take_points(&t, point);
                expect_at_points(&t, lived, entering);
            }
        }
    }
}
