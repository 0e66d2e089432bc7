/* The derivative of expect.c. */
#include "custom/contest_tangents.h"

/* A prospect's sums over its contests. The changes of its fallback and of the taste shock are the same in all of them, so only
 * their factors are summed. */
typedef struct contest_sums {
    prospect_node centre;
    tangent values[LANES], slopes[LANES];
    factors value_by_value, value_by_shock, slope_by_slope, slope_by_value, slope_by_shock;
} contest_sums;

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
                tangent change = times(gap[lane], share_change(t, &c, lane));
                add(&change, c.first_share[lane], own[lane]);
                add(&change, c.second_share[lane], t->menus[menu.rest].slopes[lane]);
                put(&node->carried[lane], change);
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

INLINE void clear_sums(contest_sums *sums) {
    sums->centre = (prospect_node){splat(0), splat(0)};
    clear_tangents(sums->values, LANES);
    clear_tangents(sums->slopes, LANES);
    sums->value_by_value = sums->value_by_shock = narrowed(splat(0));
    sums->slope_by_slope = sums->slope_by_value = sums->slope_by_shock = narrowed(splat(0));
}

INLINE void add_contest(const tangent_nodes *t, emax_custom_prospect prospect, emax_custom_offer offer, contest_sums *sums) {
    changing_contest c;
    const contest result = contest_of_offer(&c, t, prospect, offer.menu);
    const vec offered = t->centre.menus[offer.menu].carried, fallback = t->centre.menus[prospect.fallback].carried;
    const vec mean_slope = result.first_share * offered + result.second_share * fallback;
    sums->centre.value += t->centre.choices->chances[offer.chance] * result.best.at;
    sums->centre.carried += t->centre.choices->chances[offer.chance] * mean_slope;

    const float chance = chance_at(t, offer.chance);
    const factors gap = chance * bounded(offered - fallback), best = bounded(result.best.at), slope = bounded(mean_slope);
    const factors value_by_value = chance * c.first_weight, slope_by_slope = chance * c.first_share;
    const factors slope_by_value = gap * c.by_lead;
    sums->value_by_value += chance * c.second_weight;
    sums->value_by_shock += chance * c.entropy;
    sums->slope_by_slope += chance * c.second_share;
    sums->slope_by_value -= slope_by_value;
    sums->slope_by_shock -= gap * c.by_shock;

    const tangent of_chance = t->chances[offer.chance];
    const tangent_node menu = t->menus[offer.menu];
    for (int lane = 0; lane < t->lanes; lane++) {
        tangent of_slope = product_change(slope_by_slope[lane], of_chance, slope[lane], menu.slopes[lane]);
        add(&of_slope, slope_by_value[lane], menu.values[lane]);
        add(&sums->slopes[lane], 1, of_slope);
        add(&sums->values[lane], 1, product_change(value_by_value[lane], of_chance, best[lane], menu.values[lane]));
    }
    for (int lane = 0; c.has_threshold && lane < t->lanes; lane++) {
        if (is_split(&c, lane)) {
            add(&sums->slopes[lane], gap[lane], threshold_change(t, c.first, c.second, c.first_share[lane], lane));
        }
    }
}

INLINE void add_sums(const tangent_nodes *t, const contest_sums *sums, tangent_node fallback, tangent_node to) {
    for (int lane = 0; lane < t->lanes; lane++) {
        tangent value = sums->values[lane], slope = sums->slopes[lane];
        add(&value, sums->value_by_value[lane], fallback.values[lane]);
        add(&value, sums->value_by_shock[lane], t->taste_shock);
        add(&slope, sums->slope_by_value[lane], fallback.values[lane]);
        add(&slope, sums->slope_by_slope[lane], fallback.slopes[lane]);
        add(&slope, sums->slope_by_shock[lane], t->taste_shock);
        add(&to.own_values[lane], 1, value);
        add(&to.carried[lane], 1, slope);
    }
}

/* Contests are dear, so it finds the centre's prospect from the same ones, and returns it. */
INLINE prospect_node expect_contests(const tangent_nodes *t, emax_custom_prospect prospect, tangent_node node) {
    const menu_node *fallback = &t->centre.menus[prospect.fallback];
    tangent of_refused = no_change();
    offer_walk walk = {.offer = prospect.offers};
    contest_sums sums;
    const bool has_contests = find_contested_change(t, &walk, fallback->value, &of_refused);
    if (has_contests) {
        clear_sums(&sums);
        do {
            const emax_custom_offer offer = t->centre.choices->offers[walk.offer];
            add_contest(t, prospect, offer, &sums);
            walk.offer = offer.next;
        } while (find_contested_change(t, &walk, fallback->value, &of_refused));
    }
    add_menu(t, node, walk.takes_rest ? &t->offers[walk.offer] : NULL, prospect.fallback, (float)walk.refused, of_refused);
    if (!has_contests) {
        return with_uncontested(&t->centre, (prospect_node){splat(0), splat(0)}, fallback, walk);
    }
    add_sums(t, &sums, t->menus[prospect.fallback], node);
    return with_uncontested(&t->centre, sums.centre, fallback, walk);
}

static void expect_prospects(const tangent_nodes *t) {
    for (int p = 0; p < t->centre.choices->prospect_count; p++) {
        const emax_custom_prospect prospect = t->centre.choices->prospects[p];
        if (has_contest(prospect)) {
            t->centre.prospects[p] = expect_contests(t, prospect, t->prospects[p]);
            continue;
        }
        const tangent_node *only = prospect.fallback < 0 ? &t->offers[prospect.offers] : &t->menus[prospect.fallback];
        t->centre.prospects[p] = unopposed(&t->centre, prospect);
        t->prospects[p].values = only->values;
        t->prospects[p].slopes = only->slopes;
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
    KERNEL(weigh_nodes)(&t->centre, (emax_custom_curves){lived.values.entries, lived.slopes.entries});
    weigh_menu_tangents(t);
    average_menu_slopes(t, lived.slopes);
    sum_offers(t);
    expect_prospects(t);
    KERNEL(sum_branches)(&t->centre, (emax_custom_curves){entering.values.entries, entering.slopes.entries});
    for (int state = 0; state < t->centre.choices->entering_count; state++) {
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
