/* The tangents of the nodes at one vector of wealth points, which both passes need. The centre's nodes are filled first. A row
 * here has a tangent for each of the points in hand, and so for each lane of the centre's vectors. */
#ifndef EMAX_CUSTOM_TANGENT_NODES_H
#define EMAX_CUSTOM_TANGENT_NODES_H

#include "custom/nodes.h"
#include "custom/tangent.h"

typedef struct tangent_node {
    /* Most nodes only pass on another's tangents, and then point to those. */
    const tangent *values, *slopes;
    /* The second row holds slopes in the backward pass, and masses in the forward one. */
    tangent *own_values, *carried;
} tangent_node;

typedef struct tangent_nodes {
    nodes centre;
    /* How many of the centre's lanes hold points. In the padding of a row it is 0 or less. */
    int lanes;
    const double *lived_values;
    const tangent *of_lived_values;
    tangent taste_shock, *utilities, *chances, *list_chances;
    tangent_node *menus, *offers, *prospects;
} tangent_nodes;

static inline tangent_node *take_tangent_nodes(arena *memory, int count, int stride) {
    const size_t row = stride == 1 ? 1 : LANES;
    tangent_node *taken = arena_take_dirty(memory, (size_t)count * POINTERS_PER_NODE);
    tangent *rows = take_tangents(memory, 2 * row * (size_t)count);
    for (int n = 0; n < count; n++, rows += 2 * row) {
        taken[n] = (tangent_node){rows, rows + row, rows, rows + row};
    }
    return taken;
}

static inline void take_inputs(tangent_nodes *t, const emax_custom_choices *centre) {
    for (int d = 0; d < DIRECTIONS; d++) {
        const emax_custom_choices *nearby = centre + 1 + d;
        set_direction(&t->taste_shock, d, nearby->taste_shock - centre->taste_shock);
        for (int u = 0; u < centre->utility_count; u++) {
            set_direction(&t->utilities[u], d, nearby->utilities[u] - centre->utilities[u]);
        }
        for (int c = 0; c < centre->chance_count; c++) {
            set_direction(&t->chances[c], d, nearby->chances[c] - centre->chances[c]);
        }
    }
    for (int k = 0; k < centre->offer_count; k++) {
        const emax_custom_offer offer = centre->offers[k];
        t->list_chances[k] = plus(t->chances[offer.chance], offer.next < 0 ? no_change() : t->list_chances[offer.next]);
    }
}

static inline tangent_nodes thread_tangent_nodes(const emax_context *context, const emax_custom_choices *choices,
                                                 emax_custom_dual lived_values) {
    arena memory = tangent_arena(context, choice_thread_bytes(choices), choice_tangent_thread_bytes(choices));
    tangent_nodes t = {.centre = thread_nodes(context, choices),
                       .lived_values = lived_values.entries,
                       .of_lived_values = tangents_of(lived_values)};
    t.utilities = take_tangents(&memory, (size_t)choices->utility_count);
    t.chances = take_tangents(&memory, (size_t)choices->chance_count);
    t.list_chances = take_tangents(&memory, (size_t)choices->offer_count);
    t.menus = take_tangent_nodes(&memory, choices->menu_count, choices->stride);
    t.offers = take_tangent_nodes(&memory, choices->offer_count, choices->stride);
    t.prospects = take_tangent_nodes(&memory, choices->prospect_count, choices->stride);
    take_inputs(&t, choices);
    return t;
}

static inline void take_points(tangent_nodes *t, int point) {
    const int left = t->centre.choices->points - point;
    t->centre.point = point;
    t->lanes = left < LANES ? left : LANES;
}

/* Where the points in hand start, in a table of the caller's. */
INLINE size_t points_in(const tangent_nodes *t, int state) {
    return row_start(t->centre.choices->stride, state) + (size_t)t->centre.point;
}

INLINE bool is_taken(vec share) { return any(differs(share, splat(0))); }

INLINE float chance_at(const tangent_nodes *t, int index) { return (float)t->centre.choices->chances[index]; }

/* Of the value of a menu's own option. The spare row is used only if its utility changes. */
INLINE const tangent *option_values(const tangent_nodes *t, emax_custom_menu menu, tangent *spare) {
    const tangent *lived = t->of_lived_values + points_in(t, menu.state);
    if (!is_change(t->utilities[menu.utility])) {
        return lived;
    }
    for (int lane = 0; lane < t->lanes; lane++) {
        put(&spare[lane], plus(lived[lane], t->utilities[menu.utility]));
    }
    return spare;
}

/* find_contested, which also adds up the change of the chance that it refuses. */
INLINE bool find_contested_change(const tangent_nodes *t, offer_walk *walk, worth fallback, tangent *of_refused) {
    const int from = walk->offer;
    const bool is_found = find_contested(&t->centre, walk, fallback);
    if (walk->offer != from) {
        add(of_refused, 1, minus(t->list_chances[from], walk->offer < 0 ? no_change() : t->list_chances[walk->offer]));
    }
    return is_found;
}

#endif
