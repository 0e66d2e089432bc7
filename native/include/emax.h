/* The C interface of the Emax kernel.
 *
 * The caller owns every buffer, and the library keeps no state, so any number of calls may run at once.
 * A call that returns anything but EMAX_OK has written nothing. Results never depend on the thread count. */
#ifndef EMAX_H
#define EMAX_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifndef _WIN32
#define EMAX_API __attribute__((visibility("default")))
#elif defined(EMAX_EXPORTS)
#define EMAX_API __declspec(dllexport)
#else
#define EMAX_API __declspec(dllimport)
#endif

enum emax_constant {
    /** Raised whenever this file gains a function. Those of earlier revisions stay as they are. */
    EMAX_REVISION = 4,
    /** Stored rows of wealth points have a length that is a multiple of this. */
    EMAX_ROW_MULTIPLE = 8
};

typedef enum emax_status {
    EMAX_OK = 0,
    EMAX_NULL_POINTER = 1,
    EMAX_BAD_SIZE = 2,
    EMAX_BAD_VALUE = 3,
    EMAX_SMALL_WORKSPACE = 4,
    EMAX_UNSUPPORTED_ISA = 5
} emax_status;

/** Instruction sets. A processor that has one has all before it. */
typedef enum emax_isa { EMAX_ISA_BASELINE = 0, EMAX_ISA_AVX2 = 1, EMAX_ISA_AVX512 = 2 } emax_isa;

/** Where a call runs. The workspace needs no alignment and no contents. */
typedef struct emax_context {
    emax_isa isa;
    int32_t threads;
    void *workspace;
    size_t workspace_bytes;
} emax_context;

/** EMAX_REVISION as the library was built. */
EMAX_API int32_t emax_revision(void);

/** The widest instruction set that both this processor and this build have. */
EMAX_API emax_isa emax_best_isa(void);

/** A status in words. */
EMAX_API const char *emax_status_text(emax_status status);

/* ---- Job search with savings (Rendon 2006) ----
 * A state is a wealth point and a column: column 0 is unemployment, and column j + 1 a job in wage cell j. */

typedef enum emax_job_method { EMAX_JOB_CONTINUOUS = 0, EMAX_JOB_GRID = 1 } emax_job_method;

/** A decision period. Consumption is annuity * wealth + income - savings_price * next wealth. */
typedef struct emax_job_period {
    double annuity;
    double savings_price;
    double utility_weight;
    double discount;
    double wage_factor;
    /** The chances with which a person enters the period. */
    double offer_unemployed;
    double offer_employed;
    double layoff;
} emax_job_period;

/** Point i is lowest + step * i on the paper's grid, and lowest + step * i * i under the continuous method. */
typedef struct emax_job_grid {
    double lowest;
    double step;
    int32_t count;
} emax_job_grid;

/** The discretised problem of one type. Utility is that of consumption / money_unit. */
typedef struct emax_job_problem {
    emax_job_method method;
    int32_t period_count;
    int32_t wage_count;
    /** The length of a stored row of wealth points. */
    int32_t stride;
    const emax_job_period *periods;
    /** One per period, and one more for retirement. */
    const emax_job_grid *grids;
    /** Rising base wages, and the chance of being offered each. */
    const double *wages;
    const double *offers;
    double transfers;
    double risk_aversion;
    double work_disutility;
    double money_unit;
    /** Retirement is worth retirement_annuity * U(wealth / retirement_annuity). */
    double retirement_annuity;
} emax_job_problem;

/** Decision rules for the first period_count periods. */
typedef struct emax_job_policy {
    int32_t period_count;
    /** If zero, savings are left unwritten in jobs so poor that nobody holds them at any wealth. */
    int32_t every_column;
    /** Next wealth, [period][column][stride]. */
    double *savings;
    /** How many wage cells are refused, [period][stride]; a fraction under the continuous method. */
    double *reservations;
    /** Expected utility before the first offer, [stride]. */
    double *start_value;
} emax_job_policy;

/** What the forward pass adds up in each period. The last five are moves into the next period. */
typedef enum emax_job_total {
    EMAX_JOB_UNEMPLOYED = 0,
    EMAX_JOB_WEALTH_UNEMPLOYED = 1,
    EMAX_JOB_WEALTH_EMPLOYED = 2,
    EMAX_JOB_NEXT_WEALTH_UNEMPLOYED = 3,
    EMAX_JOB_NEXT_WEALTH_EMPLOYED = 4,
    EMAX_JOB_HIRED = 5,
    EMAX_JOB_LAID_OFF = 6,
    EMAX_JOB_QUIT = 7,
    EMAX_JOB_CHANGED_AFTER_LAYOFF = 8,
    EMAX_JOB_CHANGED_BY_CHOICE = 9,
    EMAX_JOB_TOTAL_COUNT = 10
} emax_job_total;

/** The distribution of states, carried forward exactly. Moves past the policy's last period are zero. */
typedef struct emax_job_marginals {
    /** Zero asks for no forward pass. */
    int32_t period_count;
    /** How many periods ahead each period's people are followed; may be zero. */
    int32_t longest_gap;
    /** Input: the mass on each wealth point of the first period, [stride]. */
    const double *initial_mass;
    /** [period][stride] */
    double *wealth;
    /** [period][wage cell] */
    double *wages;
    /** [period][emax_job_total] */
    double *totals;
    /** The mass unemployed both now and gap periods later, [period][gap - 1]. */
    double *unemployed_again;
    /** The mass in the same job gap periods later, [period][gap - 1]. */
    double *same_job;
} emax_job_marginals;

/** One type's work. Tasks of one call may share a policy only if none of them solves for it. */
typedef struct emax_job_task {
    emax_job_problem problem;
    emax_job_policy policy;
    emax_job_marginals marginals;
    /** If zero, the policy is an input. */
    int32_t solve;
} emax_job_task;

/** The workspace that emax_job_run needs for the largest of its tasks; zero if a size is out of range. */
EMAX_API size_t emax_job_workspace_bytes(int32_t wage_count, int32_t stride, int32_t threads);

/** Runs the tasks, in parallel. */
EMAX_API emax_status emax_job_run(const emax_context *context, const emax_job_task *tasks, int32_t task_count);

/** People of one period, weighted by their column and followed through the next periods. */
typedef struct emax_job_cohort {
    /** How many periods they are followed. */
    int32_t length;
    /** If zero, whoever leaves a job is never hired again, so the jobs hold those who kept theirs. */
    int32_t hiring;
    /** Input: none negative, [column]. */
    const double *weights;
    /** Their weighted mass gap periods later, [period][gap - 1][column]. Only the followed periods are written. */
    double *masses;
} emax_job_cohort;

/** What a task may have beyond the paper's model. All zeros add nothing. */
typedef struct emax_job_extras {
    /** The share who spend the first period in a job drawn from those that they would accept. start_value includes them. */
    double employed_at_start;
    int32_t cohort_count;
    const emax_job_cohort *cohorts;
    /** Nonzero for each of the marginals' periods from which the cohorts are followed. */
    const int32_t *followed;
} emax_job_extras;

/** As emax_job_run, with one entry of extras for each task. */
EMAX_API emax_status emax_job_run_with(const emax_context *context, const emax_job_task *tasks, const emax_job_extras *extras,
                                       int32_t task_count);

/** The workspace that emax_job_run_tangents needs; zero if a size is out of range. */
EMAX_API size_t emax_job_tangent_workspace_bytes(const emax_job_task *centre, int32_t task_count);

/** Solves the first task on one thread, and carries derivatives along. The other tasks are its neighbours: continuous problems
 * of the same sizes, wages and cohorts, about a millionth away and with no longest_gap. Their policies stay unwritten, and their
 * marginals and cohorts get the first-order changes from the first task's. Those of next wealth are NaN, as may be any that
 * exceed single precision. */
EMAX_API emax_status emax_job_run_tangents(const emax_context *context, const emax_job_task *tasks, const emax_job_extras *extras,
                                           int32_t task_count);

/* ---- Family job search with wealth (Garcia-Perez and Rendon 2020) ----
 * Job 0 is nonemployment, and later jobs pay more. A table is indexed by his job, her job and the wealth point, the last
 * fastest and padded to the stride. */

/** The chances for a spouse who holds one job. */
typedef struct emax_family_events {
    /** That an offer is of this job. */
    double offered;
    /** Of a layoff. */
    double lose;
    /** Of no layoff and no better offer. */
    double keep;
    /** Of an offer. */
    double search;
} emax_family_events;

/** The arrays have an entry for each job. */
typedef struct emax_family_spouse {
    const double *incomes;
    const emax_family_events *events;
    double leisure;
} emax_family_spouse;

/** Utility is of consumption counted in money_unit, and keeps its constant only where risk aversion is within 0.5 of 1. */
typedef struct emax_family_problem {
    int32_t wealth_count;
    int32_t stride;
    int32_t job_count;
    /** Rising. With the single point 0 there is no saving. */
    const double *wealth;
    emax_family_spouse husband;
    emax_family_spouse wife;
    double joint_leisure;
    double gross_interest;
    double discount;
    double risk_aversion;
    double money_unit;
} emax_family_problem;

/** Two tables. Savings are positions on the wealth grid: 3.25 is a quarter of the way from point 3 to point 4. */
typedef struct emax_family_rules {
    double *values;
    double *savings;
} emax_family_rules;

/** A round is one savings step and some accelerated passes; with no passes it is one plain Bellman step. */
typedef struct emax_family_iteration {
    int32_t most_rounds;
    int32_t passes;
    double tolerance;
    /** Out: the rounds begun. */
    int32_t rounds;
    /** Out: the largest Bellman residual at the start of the last round. Below the tolerance it has converged. */
    double residual;
} emax_family_iteration;

/** The workspace of emax_family_solve, or with no threads that of emax_family_move; zero if a size is out of range. */
EMAX_API size_t emax_family_workspace_bytes(int32_t job_count, int32_t stride, int32_t threads);

/** Iterates from the values in the rules, in parallel. */
EMAX_API emax_status emax_family_solve(const emax_context *context, const emax_family_problem *problem,
                                       const emax_family_rules *rules, emax_family_iteration *iteration);

/** Moves a table of masses, whose padding is zero, on by one month under the rules. It uses one thread. */
EMAX_API emax_status emax_family_move(const emax_context *context, const emax_family_problem *problem,
                                      const emax_family_rules *rules, double *mass);

/* ---- Schooling, work, marriage and children (Eckstein, Keane and Lifshitz 2024) ----
 * Arrays are indexed in the order that their comments give, the last fastest. There are 8 years of school (11 to 18), 5 levels,
 * 3 abilities, 4 backgrounds (2 * mother's college + parents married), 2 healths, 3 tastes for home, 0 to 3 children, and 3 hours
 * (none, part and full time). A man has only the first taste, and if single no children. */

/** Net income is the sum over steps of slope * max(0, earnings - start). A slope of zero ends a schedule. */
typedef struct emax_education_step {
    float start;
    float slope;
} emax_education_step;

/** The person that a single meets in one draw. */
typedef struct emax_education_partner {
    int32_t ability;
    int32_t knot;
    int32_t health;
    int32_t taste;
    int32_t parents_married;
} emax_education_partner;

/** What depends on the number of children. The logarithms are of shares of income. */
typedef struct emax_education_family {
    float log2_adults;
    float log2_each_child;
    float size_factor;
    float welfare;
} emax_education_family;

typedef struct emax_education_sex {
    /** Full-time, by level, ability, knot and draw. */
    const float *wages;
    /** Chances by level, knot, health, last year's hours and the most hours on offer. */
    const float *offers;
    /** Utility by level, health, taste, pregnancy and hours. */
    const float *leisure;
    /** Utility by years, background and ability. */
    const float *school;
    /** Chances by own level and the partner's. */
    const float *partner_levels;
    /** Utility by whether one's parents were married. */
    const float *wedding;
    /** Utility by children. */
    const float *divorce;
    float meet;
    float meet_in_school;
    float children_weight_single;
    float children_weight_married;
} emax_education_sex;

/** All that one age's values depend on, apart from the next age's. */
typedef struct emax_education_year {
    /** Of experience. */
    int32_t knots;
    /** A multiple of 16. */
    int32_t draws;
    int32_t tax_steps;
    int32_t can_study;
    int32_t can_conceive;
    int32_t joint_taxes;
    /** Those of a new partner last year. */
    int32_t partner_hours;
    emax_education_sex women;
    emax_education_sex men;
    /** By knot and hours: next year's knot below, and the weight of the one above it. */
    const int32_t *next_knots;
    const float *next_weights;
    /** Chances by pregnancy, a woman's taste and her next. */
    const float *tastes;
    /** Chances by last year's health and this year's. */
    const float *health;
    /** By level and draw. */
    const emax_education_partner *partners;
    /** Utility by her level, his, and whether their health differs. */
    const float *match;
    /** Utility by children and draw. */
    const float *pregnancy;
    /** These three by draw. */
    const float *match_shocks;
    const float *school_shocks;
    const float *child_support;
    /** By children. */
    const emax_education_family *families;
    /** The parents' term of the children's quality: by her hours and his, and then by a single mother's. */
    const float *child_time;
    /** By filing (joint, single), children and step. */
    const emax_education_step *taxes;
    float discount;
    float curvature;
    float substitution;
    float log2_spouse_share;
    float couple_goods;
    float mother_goods;
    float unmarried_pregnancy;
    float welfare_taper;
    float welfare_utility;
} emax_education_year;

/** Expected values at the start of a year, given last year's activity and health and this year's taste. */
typedef struct emax_education_tables {
    /** By sex, years, background, ability, knot, activity (hours, or 3 for school), taste, health and children. */
    float *singles;
    /** By her level and ability, his, her knot, his, her hours, his, taste, her health, his, children, and spouse. */
    float *couples;
} emax_education_tables;

/** Zero if a size is out of range. */
EMAX_API size_t emax_education_workspace_bytes(int32_t knots, int32_t draws, int32_t threads);

/** Fills one age's tables from the next age's, in parallel. */
EMAX_API emax_status emax_education_solve(const emax_context *context, const emax_education_year *year,
                                          const emax_education_tables *next, const emax_education_tables *now);

/* ---- A model written in the model file ----
 * Each call does one step of one period. A table has a row for each state, of `stride` numbers, of which the first `points`
 * are by wealth point. The stride is a multiple of EMAX_ROW_MULTIPLE, or 1 in a model without wealth. An index of -1 is none.
 * A value of -1e200 stands for minus infinity. */

/** An option, and then the menu of those listed after it, which has a lower index. */
typedef struct emax_custom_menu {
    /** The state in which the period is then lived. */
    int32_t state;
    int32_t utility;
    int32_t rest;
} emax_custom_menu;

/** The menu that one draw of a shock offers, and then the offer of a later draw, which has a lower index. */
typedef struct emax_custom_offer {
    int32_t menu;
    int32_t chance;
    int32_t next;
} emax_custom_offer;

/** A choice between each of a list of offers, at its chance, and one fallback menu. Without offers the fallback is certain. */
typedef struct emax_custom_prospect {
    int32_t offers;
    int32_t fallback;
    /** Whether an offer wins a tie with the fallback. */
    int32_t offers_first;
} emax_custom_prospect;

typedef struct emax_custom_branch {
    int32_t prospect;
    int32_t chance;
} emax_custom_branch;

/** How people get from the states in which they enter a period to those in which they live it. */
typedef struct emax_custom_choices {
    int32_t points;
    int32_t stride;
    int32_t entering_count;
    int32_t lived_count;
    int32_t menu_count;
    int32_t offer_count;
    int32_t prospect_count;
    int32_t branch_count;
    int32_t utility_count;
    int32_t chance_count;
    const emax_custom_menu *menus;
    const emax_custom_offer *offers;
    const emax_custom_prospect *prospects;
    const emax_custom_branch *branches;
    /** Where each entering state's branches start, and then where the last one's end. */
    const int32_t *branch_starts;
    const double *utilities;
    const double *chances;
    double taste_shock;
} emax_custom_choices;

/** Tables of values, and of their slopes in wealth. */
typedef struct emax_custom_curves {
    double *values;
    double *slopes;
} emax_custom_curves;

/** Point i has the wealth lowest + step * i * i. */
typedef struct emax_custom_grid {
    double lowest;
    double step;
} emax_custom_grid;

typedef struct emax_custom_state {
    double income;
    double utility;
    double consumption_weight;
    double discount;
    /** Where first_choice is above 0, the savings at or below which consumption could not stay positive. */
    double least_savings;
    /** The first point of the next grid above those savings. */
    int32_t first_choice;
    /** The first point of this grid from which that much can be saved. */
    int32_t first_point;
} emax_custom_state;

/** The savings problems of one period. Consumption is wealth + income - next wealth / gross_interest. */
typedef struct emax_custom_budget {
    int32_t points;
    int32_t stride;
    int32_t state_count;
    const emax_custom_state *states;
    emax_custom_grid now;
    emax_custom_grid next;
    double gross_interest;
    double risk_aversion;
    double money_unit;
} emax_custom_budget;

/** The mass in one state, and its sums of wealth and of next wealth. */
typedef struct emax_custom_totals {
    double mass;
    double wealth;
    double savings;
} emax_custom_totals;

/** For emax_custom_expect and emax_custom_choose. Zero if a size is out of range. */
EMAX_API size_t emax_custom_choice_bytes(const emax_custom_choices *choices, int32_t threads);

/** For emax_custom_save and emax_custom_move. Zero if a size is out of range. */
EMAX_API size_t emax_custom_savings_bytes(int32_t stride, int32_t threads);

/** The expected values of entering states, from those of lived ones. Slopes are averaged by the chances of the choices. */
EMAX_API emax_status emax_custom_expect(const emax_context *context, const emax_custom_choices *choices,
                                        const emax_custom_curves *lived, const emax_custom_curves *entering);

/** Moves mass from entering to lived states. Unless flows is null, it gets the mass that takes each menu's own option. */
EMAX_API emax_status emax_custom_choose(const emax_context *context, const emax_custom_choices *choices,
                                        const double *lived_values, const double *entering_mass, double *lived_mass,
                                        double *flows);

/** The best savings in each lived state, and its value, from the expected values of entering the next period in it. */
EMAX_API emax_status emax_custom_save(const emax_context *context, const emax_custom_budget *budget,
                                      const emax_custom_curves *next, const emax_custom_curves *lived, double *savings);

/** Moves the mass in lived states to the next period's grid, by lotteries that keep its mean, and sums it up by state. */
EMAX_API emax_status emax_custom_move(const emax_context *context, const emax_custom_budget *budget, const double *savings,
                                      const double *lived_mass, double *next_mass, emax_custom_totals *totals);

/* Each of the four steps can carry tangents too. It then takes 1 + EMAX_CUSTOM_DIRECTIONS problems of one shape: a centre, and
 * neighbours whose numbers differ a very little from the centre's. It does the step for the centre, and finds to first order how
 * the results differ for each neighbour. A neighbour's nodes, first_choice and first_point are taken to be the centre's.
 * The changes have single precision, and those that pass its range become infinite or NaN. */

enum emax_custom_constant { EMAX_CUSTOM_DIRECTIONS = 16 };

/** A table of the centre, and for each of its entries the EMAX_CUSTOM_DIRECTIONS changes towards the neighbours. */
typedef struct emax_custom_dual {
    double *entries;
    float *tangents;
} emax_custom_dual;

typedef struct emax_custom_dual_curves {
    emax_custom_dual values;
    emax_custom_dual slopes;
} emax_custom_dual_curves;

/** For emax_custom_expect_tangents and emax_custom_choose_tangents. Zero if a size is out of range. */
EMAX_API size_t emax_custom_choice_tangent_bytes(const emax_custom_choices *centre, int32_t threads);

/** For emax_custom_save_tangents and emax_custom_move_tangents. Zero if a size is out of range. */
EMAX_API size_t emax_custom_savings_tangent_bytes(int32_t stride, int32_t threads);

/** emax_custom_expect with tangents. */
EMAX_API emax_status emax_custom_expect_tangents(const emax_context *context, const emax_custom_choices *choices,
                                                 const emax_custom_dual_curves *lived, const emax_custom_dual_curves *entering);

/** emax_custom_choose with tangents. flows may be null. */
EMAX_API emax_status emax_custom_choose_tangents(const emax_context *context, const emax_custom_choices *choices,
                                                 const emax_custom_dual *lived_values, const emax_custom_dual *entering_mass,
                                                 const emax_custom_dual *lived_mass, const emax_custom_dual *flows);

/** emax_custom_save with tangents. Linear utility has none: a risk aversion below 0.001, or a weight of 0, is a bad value. */
EMAX_API emax_status emax_custom_save_tangents(const emax_context *context, const emax_custom_budget *budgets,
                                               const emax_custom_dual_curves *next, const emax_custom_dual_curves *lived,
                                               const emax_custom_dual *savings);

/** emax_custom_move with tangents. totals has the three entries of an emax_custom_totals for each state. */
EMAX_API emax_status emax_custom_move_tangents(const emax_context *context, const emax_custom_budget *budgets,
                                               const emax_custom_dual *savings, const emax_custom_dual *lived_mass,
                                               const emax_custom_dual *next_mass, const emax_custom_dual *totals);

#ifdef __cplusplus
}
#endif
#endif
