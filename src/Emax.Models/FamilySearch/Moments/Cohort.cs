using Sums = Emax.ClusteredRatios.Sums;

namespace Emax.Models.FamilySearch;

/// <summary>A type with its rules, and its sums over the months of the starting couples.</summary>
internal sealed record TalliedType(CoupleType Type, CoupleRules Rules, Sums Sums);

/// <summary>The starting couples of a group, and how their months become moments.</summary>
/// <param name="Starts">The couples.</param>
/// <param name="Layout">The moments, with their timings.</param>
/// <param name="Copies">How often each couple is simulated under each type; null for exact moments.</param>
internal sealed record Cohort(StartingCouple[] Starts, CoupleMoments Layout, int? Copies)
{
    public double TotalWeight => Starts.Sum(couple => couple.Weight);

    /// <summary>Follows the couples under each type, unless <paramref name="near"/> already has those sums.</summary>
    public TalliedType[] Tally(CoupleSolver solver, SolvedType[] types, FamilySolution? near, RunOptions run)
    {
        var reusable = near is not null && HasSameMonthsAs(near.Cohort) ? near.Types : [];

        TalliedType TallyType(SolvedType solved)
        {
            var known = Array.Find(reusable, other => other.Rules == solved.Rules);
            return new(solved.Type, solved.Rules, known?.Sums ?? SumsUnder(solver, solved.Rules, run));
        }

        // Exact moments share the threads among the types, and simulated ones among the couples of a type.
        var acrossTypes = Copies is null ? run : run.Inner;
        return acrossTypes.Map(types.Length, i => TallyType(types[i]));
    }

    /// <summary>The moments of all types together. Sums are weighted by share before ratios are taken.</summary>
    public MomentSet Pool(TalliedType[] types)
    {
        var pooled = new Sums(Layout.Ratios);
        foreach (var tallied in types)
            pooled.Add(tallied.Sums, tallied.Type.Share);

        // Types share their draws, so they do not add to the number of independent couples.
        int? simulatedCouples = Copies * Starts.Length;
        return Layout.Of(pooled, simulatedCouples / TotalWeight);
    }

    private bool HasSameMonthsAs(Cohort other) =>
        other.Starts.AsSpan().SequenceEqual(Starts) && other.Layout.Timings.SequenceEqual(Layout.Timings);

    private Sums SumsUnder(CoupleSolver solver, CoupleRules rules, RunOptions run)
    {
        if (Copies is not { } copies)
            return new ExactCouples(solver, rules, Layout).Tally(Starts);
        var random = new KeyedRandom((ulong)solver.Settings.Seed);
        return new CoupleSimulator(rules, solver.Settings.Wages()).Tally(Starts, copies, random, Layout, run);
    }
}
