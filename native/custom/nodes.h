/* The menus and offers of a period at one vector of wealth points, which both passes need. A choice at one point does not
 * depend on that at another, so threads take different points, and all the nodes of one vector stay in the cache. */
#ifndef EMAX_CUSTOM_NODES_H
#define EMAX_CUSTOM_NODES_H

#include "custom/contest.h"
#include "custom/kernel.h"

typedef struct menu_node {
    worth value;
    vec own_share, rest_share;
    /* The slope in the backward pass, and the mass in the forward one. */
    vec carried;
} menu_node;

/* An offer heads a list. Its jump leads over a span of that list, with the lengths that let a search take logarithmic time
 * (Myers 1983). */
typedef struct offer_node {
    worth least_of_list, most_of_span;
    /* In the backward pass, sums over the list. In the forward one, the mass that takes any offer of it. */
    vec value, carried;
    double list_chance, span_chance;
    int32_t length, jump;
} offer_node;

typedef struct prospect_node {
    vec value, carried;
} prospect_node;

typedef struct nodes {
    const emax_custom_choices *choices;
    menu_node *menus;
    offer_node *offers;
    prospect_node *prospects;
    vec *lived;
    /* The first of the wealth points in hand. */
    int point;
} nodes;

/* Where a walk down a list of offers has come to. */
typedef struct offer_walk {
    int offer;
    /* Whether this offer and all after it beat the fallback. */
    bool takes_rest;
    /* The chance of the offers that were passed over, since the fallback beats them. */
    double refused;
} offer_walk;

static inline void *take_nodes(arena *memory, int count, size_t bytes) {
    return arena_take_dirty(memory, (size_t)count * bytes / sizeof(double));
}

static inline void link_offers(const nodes *all) {
    for (int k = 0; k < all->choices->offer_count; k++) {
        const emax_custom_offer offer = all->choices->offers[k];
        const double chance = all->choices->chances[offer.chance];
        offer_node *node = &all->offers[k];
        node->length = 1;
        node->jump = offer.next;
        node->list_chance = node->span_chance = chance;
        if (offer.next < 0) {
            continue;
        }
        const offer_node *next = &all->offers[offer.next];
        node->length += next->length;
        node->list_chance += next->list_chance;
        if (next->jump < 0) {
            continue;
        }
        const offer_node *far = &all->offers[next->jump];
        int after_far = far->jump < 0 ? 0 : all->offers[far->jump].length;
        if (next->length - far->length == far->length - after_far) {
            node->jump = far->jump;
            node->span_chance += next->span_chance + far->span_chance;
        }
    }
}

static inline nodes thread_nodes(const emax_context *context, const emax_custom_choices *choices) {
    arena memory = arena_at(context->workspace, (size_t)thread_number() * choice_thread_bytes(choices));
    nodes all = {.choices = choices};
    all.menus = take_nodes(&memory, choices->menu_count, sizeof(menu_node));
    all.offers = take_nodes(&memory, choices->offer_count, sizeof(offer_node));
    all.prospects = take_nodes(&memory, choices->prospect_count, sizeof(prospect_node));
    all.lived = take_nodes(&memory, choices->lived_count, sizeof(vec));
    link_offers(&all);
    return all;
}

/* Threads take whole cache lines of points. */
static inline int block_count(const emax_custom_choices *choices) {
    return (choices->points + EMAX_ROW_MULTIPLE - 1) / EMAX_ROW_MULTIPLE;
}

static inline int block_end(const emax_custom_choices *choices, int block) {
    int end = (block + 1) * EMAX_ROW_MULTIPLE;
    return end < choices->stride ? end : choices->stride;
}

/* Without wealth every lane holds the one number of a row. */
INLINE vec load_points(const nodes *all, const double *table, int state) {
    int stride = all->choices->stride;
    return stride == 1 ? splat(table[state]) : load(table + row_start(stride, state) + all->point);
}

INLINE void store_points(const nodes *all, double *table, int state, vec value) {
    int stride = all->choices->stride;
    if (stride == 1) {
        table[state] = value[0];
    } else {
        store(table + row_start(stride, state) + all->point, value);
    }
}

/* An end point is its own neighbour, so that nothing is shared out there. */
INLINE worth load_worth(const nodes *all, const double *table, int state) {
    const vec at = load_points(all, table, state);
    const int point = all->point, points = all->choices->points;
    if (all->choices->taste_shock > 0 || points == 1) {
        return (worth){at, at, at};
    }
    const double *row = table + row_start(all->choices->stride, state) + point;
    vec below = point > 0 ? load(row - 1) : lanes_moved_up(at);
    if (point + LANES < points) {
        return (worth){at, below, load(row + 1)};
    }
    return (worth){at, below, pick(less(lane_numbers(point), splat(points - 1)), lanes_moved_down(at), at)};
}

static inline void weigh_menus(const nodes *all, const double *lived_values) {
    const emax_custom_choices *choices = all->choices;
    for (int m = 0; m < choices->menu_count; m++) {
        const emax_custom_menu menu = choices->menus[m];
        worth own = raised(load_worth(all, lived_values, menu.state), splat(choices->utilities[menu.utility]));
        contest result = {own, splat(1), splat(0)};
        if (menu.rest >= 0) {
            result = compare(own, all->menus[menu.rest].value, choices->taste_shock);
        }
        all->menus[m].value = result.best;
        all->menus[m].own_share = result.first_share;
        all->menus[m].rest_share = result.second_share;
    }
}

/* Under taste shocks every offer has some chance, so there is nothing to bound. */
static inline void bound_offers(const nodes *all) {
    for (int k = 0; all->choices->taste_shock == 0 && k < all->choices->offer_count; k++) {
        const emax_custom_offer offer = all->choices->offers[k];
        offer_node *node = &all->offers[k];
        const worth own = all->menus[offer.menu].value;
        node->least_of_list = offer.next < 0 ? own : lowest(own, all->offers[offer.next].least_of_list);
        node->most_of_span = own;
        if (node->jump != offer.next) {
            const offer_node *next = &all->offers[offer.next];
            node->most_of_span = highest(own, highest(next->most_of_span, all->offers[next->jump].most_of_span));
        }
    }
}

/* Goes on to the next offer that must be compared with the fallback point by point, and says whether there is one. Offers
 * mostly rise in value, and then few are. */
INLINE bool find_contested(const nodes *all, offer_walk *walk, worth fallback) {
    if (all->choices->taste_shock > 0) {
        return walk->offer >= 0;
    }
    const vec tie = 2 * TIE_WIDTH * size_of(fallback.at);
    const worth floor = raised(fallback, -tie), ceiling = raised(fallback, tie);
    while (walk->offer >= 0) {
        const emax_custom_offer offer = all->choices->offers[walk->offer];
        const offer_node *node = &all->offers[walk->offer];
        if (is_all_below(ceiling, node->least_of_list)) {
            walk->takes_rest = true;
            return false;
        }
        if (is_all_below(node->most_of_span, floor)) {
            walk->refused += node->span_chance;
            walk->offer = node->jump;
        } else if (is_all_below(all->menus[offer.menu].value, floor)) {
            walk->refused += all->choices->chances[offer.chance];
            walk->offer = offer.next;
        } else {
            return true;
        }
    }
    return false;
}

/* The offer's share is the first, whichever of the two wins a tie. */
INLINE contest offer_against(const nodes *all, emax_custom_prospect prospect, worth offered, worth fallback) {
    if (prospect.offers_first) {
        return compare(offered, fallback, all->choices->taste_shock);
    }
    contest result = compare(fallback, offered, all->choices->taste_shock);
    return (contest){result.best, result.second_share, result.first_share};
}

INLINE bool has_contest(emax_custom_prospect prospect) { return prospect.offers >= 0 && prospect.fallback >= 0; }

/* In the backward pass, a prospect that has only offers or only a fallback. */
INLINE prospect_node unopposed(const nodes *all, emax_custom_prospect prospect) {
    if (prospect.fallback < 0) {
        return (prospect_node){all->offers[prospect.offers].value, all->offers[prospect.offers].carried};
    }
    return (prospect_node){all->menus[prospect.fallback].value.at, all->menus[prospect.fallback].carried};
}

/* Adds to the sums over a prospect's contests the offers that its finished walk took or refused without one. */
INLINE prospect_node with_uncontested(const nodes *all, prospect_node sums, const menu_node *fallback, offer_walk walk) {
    if (walk.takes_rest) {
        sums.value += all->offers[walk.offer].value;
        sums.carried += all->offers[walk.offer].carried;
    }
    return (prospect_node){sums.value + walk.refused * fallback->value.at, sums.carried + walk.refused * fallback->carried};
}

/* The backward pass at the points in hand, before its prospects and after them. */
void KERNEL(weigh_nodes)(const nodes *all, emax_custom_curves lived);
void KERNEL(sum_branches)(const nodes *all, emax_custom_curves entering);

/* The forward pass there. It leaves the nodes filled, unless it skips points that are empty. */
void KERNEL(choose_at_points)(const nodes *all, const double *lived_values, const double *entering_mass, double *lived_mass,
                              double *flows, bool skips_empty);

#endif
