/* The expected value of entering a period in each state. ChoiceStep.cs is the plain statement. */
#include "custom/nodes.h"

static void average_menu_slopes(const nodes *all, const double *lived_slopes) {
    for (int m = 0; m < all->choices->menu_count; m++) {
        const emax_custom_menu menu = all->choices->menus[m];
        menu_node *node = &all->menus[m];
        vec of_rest = menu.rest < 0 ? splat(0) : node->rest_share * all->menus[menu.rest].carried;
        node->carried = node->own_share * load_points(all, lived_slopes, menu.state) + of_rest;
    }
}

static void sum_offers(const nodes *all) {
    for (int k = 0; k < all->choices->offer_count; k++) {
        const emax_custom_offer offer = all->choices->offers[k];
        const double chance = all->choices->chances[offer.chance];
        const bool is_last = offer.next < 0;
        all->offers[k].value = chance * all->menus[offer.menu].value.at + (is_last ? splat(0) : all->offers[offer.next].value);
        all->offers[k].carried = chance * all->menus[offer.menu].carried + (is_last ? splat(0) : all->offers[offer.next].carried);
    }
}

INLINE prospect_node expect_prospect(const nodes *all, emax_custom_prospect prospect) {
    if (!has_contest(prospect)) {
        return unopposed(all, prospect);
    }
    const menu_node *fallback = &all->menus[prospect.fallback];
    vec value = splat(0), slope = splat(0);
    offer_walk walk = {.offer = prospect.offers};
    while (find_contested(all, &walk, fallback->value)) {
        const emax_custom_offer offer = all->choices->offers[walk.offer];
        const double chance = all->choices->chances[offer.chance];
        const menu_node *offered = &all->menus[offer.menu];
        contest result = offer_against(all, prospect, offered->value, fallback->value);
        value += chance * result.best.at;
        slope += chance * (result.first_share * offered->carried + result.second_share * fallback->carried);
        walk.offer = offer.next;
    }
    return with_uncontested(all, (prospect_node){value, slope}, fallback, walk);
}

void KERNEL(sum_branches)(const nodes *all, emax_custom_curves entering) {
    const emax_custom_choices *choices = all->choices;
    for (int state = 0; state < choices->entering_count; state++) {
        vec value = splat(0), slope = splat(0);
        for (int b = choices->branch_starts[state]; b < choices->branch_starts[state + 1]; b++) {
            const emax_custom_branch branch = choices->branches[b];
            value += choices->chances[branch.chance] * all->prospects[branch.prospect].value;
            slope += choices->chances[branch.chance] * all->prospects[branch.prospect].carried;
        }
        store_points(all, entering.values, state, value);
        store_points(all, entering.slopes, state, slope);
    }
}

void KERNEL(weigh_nodes)(const nodes *all, emax_custom_curves lived) {
    weigh_menus(all, lived.values);
    average_menu_slopes(all, lived.slopes);
    bound_offers(all);
    sum_offers(all);
}

static void expect_at_points(const nodes *all, emax_custom_curves lived, emax_custom_curves entering) {
    KERNEL(weigh_nodes)(all, lived);
    for (int p = 0; p < all->choices->prospect_count; p++) {
        all->prospects[p] = expect_prospect(all, all->choices->prospects[p]);
    }
    KERNEL(sum_branches)(all, entering);
}

void KERNEL(custom_expect)(const emax_context *context, const emax_custom_choices *choices, emax_custom_curves lived,
                           emax_custom_curves entering) {
#pragma omp parallel num_threads(context->threads) if (context->threads > 1)
    {
        nodes all = thread_nodes(context, choices);
#pragma omp for schedule(static) nowait
        for (int block = 0; block < block_count(choices); block++) {
            for (all.point = block * EMAX_ROW_MULTIPLE; all.point < block_end(choices, block); all.point += LANES) {
                expect_at_points(&all, lived, entering);
            }
        }
    }
}
