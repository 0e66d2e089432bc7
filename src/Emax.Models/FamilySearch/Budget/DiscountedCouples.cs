using System.Runtime.CompilerServices;
using Emax.Native;
using static System.Runtime.Intrinsics.Vector256;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace Emax.Models.FamilySearch;

/// <summary>
/// One type's distribution of couples, summed over all future months and discounted at the interest rate. Month by
/// month that would take thousands of moves. But until a job is lost, wages only rise, so one sweep up the pairs of
/// jobs follows every couple to its next layoff or quit. Those couples re-enter where a spouse has no job, and the
/// discounted mass that does so is the solution of a small linear system, whose products are sweeps.
/// </summary>
internal sealed class DiscountedCouples
{
    /// <summary>Of the linear solve. It leaves present values right to well within 1e-9 of themselves.</summary>
    private const double Tolerance = 1e-11;

    /// <summary>The relative error in the discounted number of couples at which the solve has failed.</summary>
    private const double MostMassError = 1e-6;

    private readonly CoupleRules rules;
    private readonly FamilyProblem problem;
    private readonly double discount;
    private readonly SpellInJobs spell;

    // These are by wealth point: for the pair of jobs in hand, or for his job in hand.
    private readonly double[] inHand;
    private readonly double[] sheSearches;
    private readonly double[] sheIsLaidOff;

    /// <summary>By her job and wealth point, the couples in which he has a lower job and draws an offer.</summary>
    private readonly double[] heSearches;

    /// <summary>The same by wealth point, for those in which she has just been laid off.</summary>
    private readonly double[] heSearchesAfterHerLayoff;

    private DiscountedCouples(CoupleRules rules)
    {
        this.rules = rules;
        problem = rules.Problem;
        discount = 1 / problem.GrossInterest;
        spell = new(rules);
        inHand = new double[problem.Stride];
        sheSearches = new double[problem.Stride];
        sheIsLaidOff = new double[problem.Stride];
        heSearches = new double[problem.Jobs * problem.Stride];
        heSearchesAfterHerLayoff = new double[problem.Stride];
    }

    /// <summary>The length of a table of the states in which at least one spouse has no job.</summary>
    private int ReentryLength => (2 * problem.Jobs - 1) * problem.Stride;

    /// <summary>From the starting couples' first month on, for ever.</summary>
    public static BudgetBase BudgetBaseOf(CoupleRules rules, Cohort cohort, CancellationToken cancellation) =>
        new DiscountedCouples(rules).Follow(cohort, cancellation);

    private BudgetBase Follow(Cohort cohort, CancellationToken cancellation)
    {
        double[] starts = StartingMass(cohort);
        var firstLosses = new double[ReentryLength];
        Sweep(starts, new double[ReentryLength], firstLosses);

        void LessNextLosses(double[] reentering, double[] difference)
        {
            cancellation.ThrowIfCancellationRequested();
            Sweep(starts: null, reentering, difference);
            for (int state = 0; state < difference.Length; state++)
                difference[state] = reentering[state] - difference[state];
        }

        double[] allLosses = new Gmres(ReentryLength).Solve(LessNextLosses, firstLosses, Tolerance);
        double[,] months = Sweep(starts, allLosses, new double[ReentryLength]);
        return Total(months);
    }

    /// <summary>Shares of all couples, each split between the wealth points around it.</summary>
    private double[] StartingMass(Cohort cohort)
    {
        var mass = new double[problem.TableLength];
        double totalWeight = cohort.TotalWeight;
        foreach (var couple in cohort.Starts)
        {
            int his = FamilySettings.JobOf(rules.Wages, couple.HisWage);
            int hers = FamilySettings.JobOf(rules.Wages, couple.HerWage);
            double position = rules.PositionOf(couple.Wealth);
            int lower = problem.Column(his, hers) + (int)position;
            double share = couple.Weight / totalWeight;
            double toUpper = share * (position - (int)position);
            mass[lower] += share - toUpper;
            if (toUpper > 0)
                mass[lower + 1] += toUpper;
        }
        return mass;
    }

    /// <summary>
    /// Follows couples until they lose a job, and puts those into <paramref name="losses"/>. Returns the discounted
    /// months that they spend until then in each pair of jobs.
    /// </summary>
    private double[,] Sweep(double[]? starts, double[] reentering, double[] losses)
    {
        var months = new double[problem.Jobs, problem.Jobs];
        Array.Clear(losses);
        Array.Clear(heSearches);
        Array.Clear(heSearchesAfterHerLayoff);
        for (int his = 0; his < problem.Jobs; his++)
        {
            Array.Clear(sheSearches);
            Array.Clear(sheIsLaidOff);
            for (int hers = 0; hers < problem.Jobs; hers++)
            {
                TakeOffers(his, hers);
                if (his == 0 || hers == 0)
                    Add(inHand, 1, Reentry(reentering, his, hers));
                double keep = discount * problem.Husband.Events[his].keep * problem.Wife.Events[hers].keep;
                var starting = starts is null ? [] : starts.AsSpan(problem.Column(his, hers), problem.Stride);
                months[his, hers] = spell.Follow(his, hers, keep, inHand, starting);
                spell.AddQuits(inHand, byHer: Reentry(losses, his, 0), byHim: Reentry(losses, 0, hers));
                spell.AddSparedInLayoffs(Reentry(losses, his, 0), Reentry(losses, 0, hers), Reentry(losses, 0, 0));
                DrawEvents(his, hers, heIsLaidOff: Reentry(losses, 0, hers));
            }
            DrawHisEventAfterHerLayoff(his, losses);
        }
        return months;
    }

    /// <summary>The couples that an offer to either spouse, or to both, brings to a pair of jobs.</summary>
    private void TakeOffers(int his, int hers)
    {
        var he = problem.Husband.Events[his];
        Array.Clear(inHand);
        Add(inHand, discount * he.keep * problem.Wife.Events[hers].offered, sheSearches);
        Add(inHand, discount * he.offered, heSearches.AsSpan(hers * problem.Stride, problem.Stride));
    }

    /// <summary>Her event and then his, for all but those who keep both jobs, whom the spell has followed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawEvents(int his, int hers, Span<double> heIsLaidOff)
    {
        var he = problem.Husband.Events[his];
        var she = problem.Wife.Events[hers];
        var searching = heSearches.AsSpan(hers * problem.Stride, problem.Stride);
        for (int point = 0; point < problem.Stride; point += Lanes.Count)
        {
            var saved = Create(spell.Saved, point);
            var sheHasJob = she.keep * saved + she.offered * Create(sheSearches, point);
            AddLanes(sheSearches, point, she.search * saved);
            AddLanes(sheIsLaidOff, point, she.lose * saved);
            AddLanes(searching, point, he.search * sheHasJob);
            AddLanes(heIsLaidOff, point, discount * he.lose * sheHasJob);
        }
    }

    private void DrawHisEventAfterHerLayoff(int his, double[] losses)
    {
        var he = problem.Husband.Events[his];
        Add(Reentry(losses, his, 0), discount * he.keep, sheIsLaidOff);
        Add(Reentry(losses, his, 0), discount * he.offered, heSearchesAfterHerLayoff);
        Add(Reentry(losses, 0, 0), discount * he.lose, sheIsLaidOff);
        Add(heSearchesAfterHerLayoff, he.search, sheIsLaidOff);
    }

    /// <summary>The wealth points of a pair of jobs of which at least one is nonemployment.</summary>
    private Span<double> Reentry(double[] table, int his, int hers)
    {
        int column = hers == 0 ? his : problem.Jobs - 1 + hers;
        return table.AsSpan(column * problem.Stride, problem.Stride);
    }

    private BudgetBase Total(double[,] months)
    {
        double all = 0;
        double earnings = 0;
        double hisMonthsOut = 0;
        double herMonthsOut = 0;
        for (int his = 0; his < problem.Jobs; his++)
        {
            for (int hers = 0; hers < problem.Jobs; hers++)
            {
                double here = months[his, hers];
                all += here;
                earnings += here * (rules.WageOf(his) + rules.WageOf(hers));
                hisMonthsOut += his == 0 ? here : 0;
                herMonthsOut += hers == 0 ? here : 0;
            }
        }
        RequireEveryMonth(all);
        return new(earnings, hisMonthsOut, herMonthsOut);
    }

    /// <summary>No couple ever leaves, so the discounted months must add up to a perpetuity.</summary>
    private void RequireEveryMonth(double months)
    {
        if (Math.Abs(months * (1 - discount) - 1) <= MostMassError)
            return;
        throw new SolveException(
            "The surplus, a present value over an infinite horizon, was not found at an interest rate of "
                + $"{Text.Number(rules.Household.InterestRate, "G3")}. Raise settings.interest_rate."
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(Span<double> to, double factor, ReadOnlySpan<double> from)
    {
        // Columns are whole multiples of four long.
        for (int point = 0; point < to.Length; point += Lanes.Count)
            AddLanes(to, point, factor * Create(from[point..]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static void AddLanes(Span<double> to, int point, Lanes more) =>
        (Create<double>(to[point..]) + more).CopyTo(to[point..]);
}
