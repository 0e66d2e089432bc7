/* The tangents of offers, layoffs and quits. */
#include "job_tangents/forward.h"

/* A number of the pass with its tangent. The steps that run once for each wealth point have time for the chain rule. */
typedef struct dual {
    double value;
    tangent change;
} dual;

INLINE dual plus(dual a, dual b) { return (dual){a.value + b.value, a.change + b.change}; }
INLINE dual product(dual a, dual b) { return (dual){a.value * b.value, times(a.value, b.change) + times(b.value, a.change)}; }
INLINE dual scaled(double number, dual a) { return (dual){number * a.value, times(number, a.change)}; }
INLINE dual complement(dual a) { return (dual){1 - a.value, -a.change}; }

/* The chance of an acceptable offer in one cell. */
INLINE dual offer_in(const forward *pass, const bundle *b, int period, int cell, int i) {
    const double part = job_acceptable(cell, reservations_of(pass, period)[i]);
    return product((dual){pass->problem->offers[cell], b->offers[cell]},
                   (dual){part, acceptable_tangent(pass, b, period, i, part)});
}

static void move_jobless(const forward *pass, bundle *b, population people, int period) {
    const emax_job_period *rates = &pass->problem->periods[period];
    const period_tangent *change = &b->periods[period];
    const dual layoff = {rates->layoff, change->layoff}, offer_employed = {rates->offer_employed, change->offer_employed};
    const dual offer_unemployed = {rates->offer_unemployed, change->offer_unemployed};
    tangent *mass = mass_tangents(pass, b, people, 0);
    memset(b->moves, 0, sizeof b->moves);
    for (int i = 0; i < pass->problem->grids[period].count; i++) {
        const int cell = reservation_cell(pass->problem, reservations_of(pass, period)[i]);
        const dual acceptable = {pass->acceptable_offers[i], b->better_chances[cell] + offer_in(pass, b, period, cell, i).change};
        const dual unemployed = {people.mass[i], mass[i]};
        const dual laid_off = product(layoff, (dual){pass->employed[i], b->employed[i]});
        const dual quitting = product(complement(layoff), (dual){pass->discontented[i], b->discontented[i]});
        const dual searching = product(offer_unemployed, unemployed), rehired = product(offer_employed, acceptable);
        const tangent hired = product(searching, acceptable).change;
        const tangent after_layoff = product(laid_off, rehired).change, after_quit = product(quitting, rehired).change;
        b->acceptable_offers[i] = acceptable.change;
        b->bidders[i] = searching.change + product(offer_employed, plus(laid_off, quitting)).change;
        mass[i] += laid_off.change + quitting.change - hired - after_layoff - after_quit;
        b->moves[EMAX_JOB_HIRED] += hired;
        b->moves[EMAX_JOB_LAID_OFF] += laid_off.change - after_layoff;
        b->moves[EMAX_JOB_QUIT] += quitting.change - after_quit;
        b->moves[EMAX_JOB_CHANGED_AFTER_LAYOFF] += after_layoff;
        b->moves[EMAX_JOB_CHANGED_BY_CHOICE] += after_quit;
    }
}

void KERNEL(jobless_tangents)(const forward *pass, population people, int period, int first_cell) {
    FOR_EACH_BUNDLE(b, pass->tangents) {
        for (int cell = first_cell; cell < people.first_cell; cell++) {
            clear_tangents(pass->problem, mass_tangents(pass, b, people, cell + 1));
        }
        move_jobless(pass, b, people, period);
    }
}

/* The shares of a cell's workers who stay and who are poached, and that of the bidders who join them. */
typedef struct cell_shares {
    dual staying, poached, joining;
} cell_shares;

INLINE cell_shares shares_at(dual kept, dual with_offer, dual better_chance, dual offer, double hiring) {
    const dual leaving = product(with_offer, better_chance), trading = scaled(0.5, product(with_offer, offer));
    return (cell_shares){plus(kept, plus(scaled(-1, leaving), scaled(hiring - 1, trading))), plus(leaving, trading),
                         scaled(hiring, offer)};
}

/* Returns the tangent of those who are poached. */
INLINE tangent fill_point(cell_shares shares, dual with_offer, float content, float bidders, tangent *of_mass,
                          tangent *of_bidders) {
    const tangent of_content = *of_mass, before = *of_bidders;
    *of_mass = content * shares.staying.change + bidders * shares.joining.change + times(shares.staying.value, of_content) +
               times(shares.joining.value, before);
    *of_bidders = before + content * with_offer.change + times(with_offer.value, of_content);
    return content * shares.poached.change + times(shares.poached.value, of_content);
}

static void fill_cell(const forward *pass, bundle *b, population people, int period, int cell, double hiring) {
    const emax_job_period *rates = &pass->problem->periods[period];
    const dual kept = complement((dual){rates->layoff, b->periods[period].layoff});
    const dual with_offer = product(kept, (dual){rates->offer_employed, b->periods[period].offer_employed});
    const dual better_chance = {pass->better_chances[cell], b->better_chances[cell]};
    const cell_shares whole =
        shares_at(kept, with_offer, better_chance, (dual){pass->problem->offers[cell], b->offers[cell]}, hiring);
    const float *content = factor_row(pass->problem, pass->tangents, 0), *bidders = factor_row(pass->problem, pass->tangents, 1);
    const double *reservations = reservations_of(pass, period), bottom = cell;
    const int points = pass->held_points[cell];
    tangent *mass = mass_tangents(pass, b, people, cell + 1), *of_bidders = b->bidders, poached = {0};
    for (int i = 0; i < points; i++) {
        for (; i < points && reservations[i] <= bottom; i++) {
            poached += fill_point(whole, with_offer, content[i], bidders[i], mass + i, of_bidders + i);
        }
        if (i < points) {
            const cell_shares part = shares_at(kept, with_offer, better_chance, offer_in(pass, b, period, cell, i), hiring);
            poached += fill_point(part, with_offer, content[i], bidders[i], mass + i, of_bidders + i);
        }
    }
    b->moves[EMAX_JOB_CHANGED_BY_CHOICE] += poached;
}

void KERNEL(filling_tangents)(const forward *pass, population people, int period, int cell, double hiring) {
    narrow_row(pass, 0, job_row(pass->problem, people.mass, cell + 1), pass->held_points[cell]);
    narrow_row(pass, 1, pass->bidders, pass->held_points[cell]);
    FOR_EACH_BUNDLE(b, pass->tangents) { fill_cell(pass, b, people, period, cell, hiring); }
}

static void start_in_jobs(const forward *pass, const bundle *b, population people, dual employed, int i) {
    const double acceptable = job_acceptable_offers(pass->problem, reservations_of(pass, 0)[i]);
    if (acceptable == 0) {
        return;
    }
    /* The first period's search only moved the initial mass among the columns. */
    dual everyone = {pass->task->marginals.initial_mass[i], b->mass[i]};
    for (int cell = people.first_cell; cell < pass->problem->wage_count; cell++) {
        everyone.change += mass_tangents(pass, b, people, cell + 1)[i];
    }
    const dual over_acceptable = {1 / acceptable, times(-1 / (acceptable * acceptable), b->acceptable_offers[i])};
    const dual per_offer = product(product(employed, everyone), over_acceptable);
    b->mass[i] = product(complement(employed), (dual){people.mass[i], b->mass[i]}).change;
    for (int cell = people.first_cell; cell < pass->problem->wage_count; cell++) {
        tangent *mass = mass_tangents(pass, b, people, cell + 1) + i;
        const dual searched = {job_row(pass->problem, people.mass, cell + 1)[i], *mass};
        *mass = product(complement(employed), searched).change + product(per_offer, offer_in(pass, b, 0, cell, i)).change;
    }
}

void KERNEL(first_job_tangents)(const forward *pass, population people, double employed) {
    FOR_EACH_BUNDLE(b, pass->tangents) {
        for (int i = 0; i < pass->problem->grids[0].count; i++) {
            start_in_jobs(pass, b, people, (dual){employed, b->employed_at_start}, i);
        }
    }
}
