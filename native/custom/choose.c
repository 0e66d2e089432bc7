/* Moves people from the states in which they enter a period to those that they choose: the backward pass in reverse.
 * ChoiceStep.cs is the plain statement. */
#include "custom/nodes.h"

/* Says whether anyone is at these points. */
static bool enter_prospects(const nodes *all, const double *entering_mass) {
    const emax_custom_choices *choices = all->choices;
    const mask is_point = less(lane_numbers(all->point), splat(choices->points));
    bool has_mass = false;
    for (int p = 0; p < choices->prospect_count; p++) {
        all->prospects[p].carried = splat(0);
    }
    for (int state = 0; state < choices->entering_count; state++) {
        const vec mass = pick(is_point, load_points(all, entering_mass, state), splat(0));
        if (!any(differs(mass, splat(0)))) {
            continue;
        }
        has_mass = true;
        for (int b = choices->branch_starts[state]; b < choices->branch_starts[state + 1]; b++) {
            const emax_custom_branch branch = choices->branches[b];
            all->prospects[branch.prospect].carried += choices->chances[branch.chance] * mass;
        }
    }
    return has_mass;
}

INLINE void share_out_prospect(const nodes *all, emax_custom_prospect prospect, vec mass) {
    if (prospect.fallback < 0) {
        all->offers[prospect.offers].carried += mass;
        return;
    }
    menu_node *fallback = &all->menus[prospect.fallback];
    if (prospect.offers < 0) {
        fallback->carried += mass;
        return;
    }
    vec kept = splat(0);
    offer_walk walk = {.offer = prospect.offers};
    while (find_contested(all, &walk, fallback->value)) {
        const emax_custom_offer offer = all->choices->offers[walk.offer];
        const double chance = all->choices->chances[offer.chance];
        menu_node *offered = &all->menus[offer.menu];
        contest result = offer_against(all, prospect, offered->value, fallback->value);
        offered->carried += chance * result.first_share * mass;
        kept += chance * result.second_share;
        walk.offer = offer.next;
    }
    if (walk.takes_rest) {
        all->offers[walk.offer].carried += mass;
    }
    fallback->carried += (kept + walk.refused) * mass;
}

static void enter_menus(const nodes *all) {
    const emax_custom_choices *choices = all->choices;
    for (int m = 0; m < choices->menu_count; m++) {
        all->menus[m].carried = splat(0);
    }
    for (int k = 0; k < choices->offer_count; k++) {
        all->offers[k].carried = splat(0);
    }
    for (int p = 0; p < choices->prospect_count; p++) {
        if (any(differs(all->prospects[p].carried, splat(0)))) {
            share_out_prospect(all, choices->prospects[p], all->prospects[p].carried);
        }
    }
    for (int k = choices->offer_count - 1; k >= 0; k--) {
        const emax_custom_offer offer = choices->offers[k];
        all->menus[offer.menu].carried += choices->chances[offer.chance] * all->offers[k].carried;
        if (offer.next >= 0) {
            all->offers[offer.next].carried += all->offers[k].carried;
        }
    }
}

static void take_options(const nodes *all, double *flows) {
    for (int m = all->choices->menu_count - 1; m >= 0; m--) {
        const emax_custom_menu menu = all->choices->menus[m];
        const menu_node *node = &all->menus[m];
        const vec taken = node->own_share * node->carried;
        all->lived[menu.state] += taken;
        if (menu.rest >= 0) {
            all->menus[menu.rest].carried += node->rest_share * node->carried;
        }
        if (flows) {
            flows[m] += sum_of(taken);
        }
    }
}

void KERNEL(choose_at_points)(const nodes *all, const double *lived_values, const double *entering_mass, double *lived_mass,
                              double *flows, bool skips_empty) {
    for (int state = 0; state < all->choices->lived_count; state++) {
        all->lived[state] = splat(0);
    }
    if (enter_prospects(all, entering_mass) || !skips_empty) {
        weigh_menus(all, lived_values);
        bound_offers(all);
        enter_menus(all);
        take_options(all, flows);
    }
    for (int state = 0; state < all->choices->lived_count; state++) {
        store_points(all, lived_mass, state, all->lived[state]);
    }
}

void KERNEL(custom_choose)(const emax_context *context, const emax_custom_choices *choices, const double *lived_values,
                           const double *entering_mass, double *lived_mass, double *flows) {
    if (flows) {
        memset(flows, 0, (size_t)choices->menu_count * sizeof(double));
    }
    /* Flows are sums over all points, which one thread takes in order. */
#pragma omp parallel num_threads(context->threads) if (context->threads > 1 && !flows)
    {
        nodes all = thread_nodes(context, choices);
#pragma omp for schedule(static) nowait
        for (int block = 0; block < block_count(choices); block++) {
            for (all.point = block * EMAX_ROW_MULTIPLE; all.point < block_end(choices, block); all.point += LANES) {
                KERNEL(choose_at_points)(&all, lived_values, entering_mass, lived_mass, flows, true);
            }
        }
    }
}
