/* The derivative of choose.c. The centre's nodes hold all the mass that passed through them. */
#include "custom/contest_tangents.h"

static void clear_masses(const tangent_nodes *t, const tangent_node *some, int count) {
    for (int n = 0; n < count; n++) {
        clear_tangents(some[n].carried, t->lanes);
    }
}

INLINE void pass_all(const tangent_nodes *t, tangent *to, const tangent *of_mass) {
    for (int lane = 0; lane < t->lanes; lane++) {
        add(&to[lane], 1, of_mass[lane]);
    }
}

INLINE void pass_by_chance(const tangent_nodes *t, tangent *to, vec mass, const tangent *of_mass, float chance,
                           tangent of_chance) {
    const factors masses = narrowed(mass);
    for (int lane = 0; lane < t->lanes; lane++) {
        tangent passed = times(chance, of_mass[lane]);
        add(&passed, masses[lane], of_chance);
        add(&to[lane], 1, passed);
    }
}

/* Splits the mass that faces a contest at one point. */
INLINE void share_out(const tangent_nodes *t, const changing_contest *c, int lane, float mass, tangent of_mass, tangent *first,
                      tangent *second) {
    const tangent switched = times(mass, share_change(t, c, lane));
    add(first, 1, plus(times(c->first_share[lane], of_mass), switched));
    add(second, 1, minus(times(c->second_share[lane], of_mass), switched));
}

static void enter_prospects(const tangent_nodes *t, emax_custom_dual entering_mass) {
    const emax_custom_choices *choices = t->centre.choices;
    for (int state = 0; state < choices->entering_count; state++) {
        const vec mass = load_points(&t->centre, entering_mass.entries, state);
        const tangent *of_mass = tangents_of(entering_mass) + points_in(t, state);
        for (int b = choices->branch_starts[state]; b < choices->branch_starts[state + 1]; b++) {
            const emax_custom_branch branch = choices->branches[b];
            pass_by_chance(t, t->prospects[branch.prospect].carried, mass, of_mass, chance_at(t, branch.chance),
                           t->chances[branch.chance]);
        }
    }
}

INLINE void contest_offer(const tangent_nodes *t, emax_custom_prospect prospect, emax_custom_offer offer, vec mass,
                          const tangent *of_mass) {
    changing_contest c;
    contest_of_offer(&c, t, prospect, offer.menu);
    const float chance = chance_at(t, offer.chance);
    const factors masses = narrowed(mass);
    tangent *offered = t->menus[offer.menu].carried, *fallback = t->menus[prospect.fallback].carried;
    for (int lane = 0; lane < t->lanes; lane++) {
        tangent of_facing = times(chance, of_mass[lane]);
        add(&of_facing, masses[lane], t->chances[offer.chance]);
        share_out(t, &c, lane, chance * masses[lane], of_facing, &offered[lane], &fallback[lane]);
    }
}

INLINE void share_out_prospect(const tangent_nodes *t, emax_custom_prospect prospect, vec mass, const tangent *of_mass) {
    if (!has_contest(prospect)) {
        pass_all(t, prospect.fallback < 0 ? t->offers[prospect.offers].carried : t->menus[prospect.fallback].carried, of_mass);
        return;
    }
    tangent of_refused = no_change();
    offer_walk walk = {.offer = prospect.offers};
    while (find_contested_change(t, &walk, t->centre.menus[prospect.fallback].value, &of_refused)) {
        const emax_custom_offer offer = t->centre.choices->offers[walk.offer];
        contest_offer(t, prospect, offer, mass, of_mass);
        walk.offer = offer.next;
    }
    if (walk.takes_rest) {
        pass_all(t, t->offers[walk.offer].carried, of_mass);
    }
    pass_by_chance(t, t->menus[prospect.fallback].carried, mass, of_mass, (float)walk.refused, of_refused);
}

static void enter_menus(const tangent_nodes *t) {
    const emax_custom_choices *choices = t->centre.choices;
    for (int p = 0; p < choices->prospect_count; p++) {
        share_out_prospect(t, choices->prospects[p], t->centre.prospects[p].carried, t->prospects[p].carried);
    }
    for (int k = choices->offer_count - 1; k >= 0; k--) {
        const emax_custom_offer offer = choices->offers[k];
        pass_by_chance(t, t->menus[offer.menu].carried, t->centre.offers[k].carried, t->offers[k].carried,
                       chance_at(t, offer.chance), t->chances[offer.chance]);
        if (offer.next >= 0) {
            pass_all(t, t->offers[offer.next].carried, t->offers[k].carried);
        }
    }
}

/* Passes on what the rest of a menu gets, and returns what its own option keeps. */
INLINE const tangent *take_option(const tangent_nodes *t, int m, tangent *spare) {
    const int rest = t->centre.choices->menus[m].rest;
    const tangent *of_mass = t->menus[m].carried;
    if (!is_taken(t->centre.menus[m].rest_share) || rest < 0) {
        return of_mass;
    }
    tangent own_values[LANES];
    changing_contest c;
    contest_in_menu(&c, t, m, own_values);
    const factors masses = narrowed(t->centre.menus[m].carried);
    clear_tangents(spare, t->lanes);
    for (int lane = 0; lane < t->lanes; lane++) {
        share_out(t, &c, lane, masses[lane], of_mass[lane], &spare[lane], &t->menus[rest].carried[lane]);
    }
    return spare;
}

static void take_options(const tangent_nodes *t, tangent *lived_mass, tangent *flows) {
    const emax_custom_choices *choices = t->centre.choices;
    for (int state = 0; state < choices->lived_count; state++) {
        clear_tangents(lived_mass + points_in(t, state), t->lanes);
    }
    for (int m = choices->menu_count - 1; m >= 0; m--) {
        tangent spare[LANES];
        const tangent *taken = take_option(t, m, spare);
        pass_all(t, lived_mass + points_in(t, choices->menus[m].state), taken);
        for (int lane = 0; flows && lane < t->lanes; lane++) {
            add(&flows[m], 1, taken[lane]);
        }
    }
}

static void choose_at_points(const tangent_nodes *t, emax_custom_dual entering_mass, emax_custom_dual lived_mass,
                             emax_custom_dual flows) {
    const emax_custom_choices *choices = t->centre.choices;

    /* A neighbour may have people where the centre has none. */
    KERNEL(choose_at_points)(&t->centre, t->lived_values, entering_mass.entries, lived_mass.entries, flows.entries, false);
    if (t->lanes <= 0) {
        return;
    }
    weigh_menu_tangents(t);
    clear_masses(t, t->prospects, choices->prospect_count);
    clear_masses(t, t->offers, choices->offer_count);
    clear_masses(t, t->menus, choices->menu_count);
    enter_prospects(t, entering_mass);
    enter_menus(t);
    take_options(t, tangents_of(lived_mass), tangents_of(flows));
}

void KERNEL(custom_choose_tangents)(const emax_context *context, const emax_custom_choices *choices,
                                    emax_custom_dual lived_values, emax_custom_dual entering_mass, emax_custom_dual lived_mass,
                                    emax_custom_dual flows) {
    if (flows.entries) {
        memset(flows.entries, 0, (size_t)choices->menu_count * sizeof(double));
        clear_tangents(tangents_of(flows), choices->menu_count);
    }
    /* Flows are sums over all points, which one thread takes in order. */
#pragma omp parallel num_threads(context->threads) if (context->threads > 1 && !flows.entries)
    {
        tangent_nodes t = thread_tangent_nodes(context, choices, lived_values);
#pragma omp for schedule(static) nowait
        for (int block = 0; block < block_count(choices); block++) {
            for (int point = block * EMAX_ROW_MULTIPLE; point < block_end(choices, block); point += LANES) {
                take_points(&t, point);
                choose_at_points(&t, entering_mass, lived_mass, flows);
            }
        }
    }
}
