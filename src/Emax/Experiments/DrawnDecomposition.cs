namespace Emax;

/// <summary>
/// A decomposition in the replicates of a bootstrap. A replicate keeps only the contributions, as plain numbers, since
/// gaps and shares follow from them.
/// </summary>
internal sealed class DrawnDecomposition
{
    private readonly Model model;

    /// <summary>A replicate has each outcome's contributions together, in this order.</summary>
    private readonly OrderedDictionary<OutcomeKey, int> firstPositions = [];

    public DrawnDecomposition(Model model, string from, string to)
    {
        this.model = model;
        From = model.GroupNamed(from);
        To = model.GroupNamed(to);
        using var solution = model.Solve(new(model.Parameters, From), new());
        foreach (var outcome in solution.Outcomes(byType: false))
            firstPositions.Add(outcome.Key, Length);
    }

    public string From { get; }

    public string To { get; }

    /// <summary>The count of a replicate's numbers.</summary>
    public int Length => firstPositions.Count * model.Blocks.Count;

    /// <summary>NaN for an outcome that has no gap at these parameters.</summary>
    public double[] ContributionsAt(ParameterSet parameters, RunOptions run)
    {
        double[] amounts = [.. Enumerable.Repeat(double.NaN, Length)];
        foreach (var gap in Decomposition.Of(model, From, To, parameters, run: run).Gaps)
        {
            foreach (var (block, part) in gap.Contributions.Index())
                amounts[firstPositions[gap.Outcome] + block] = part.Amount;
        }
        return amounts;
    }

    /// <summary>The gap with the standard deviations of its size, contributions and shares over replicates.</summary>
    public Gap WithErrors(Gap gap, ArraySegment<double>[] replicates)
    {
        var own = Array.ConvertAll(replicates, all => all.Slice(firstPositions[gap.Outcome], model.Blocks.Count));
        double? ErrorOf(Func<ArraySegment<double>, double> figure) =>
            PercentileInterval.Of([.. own.Select(figure)])?.Se;
        Contribution WithBoth(Contribution part, int block) =>
            part with
            {
                Se = ErrorOf(amounts => amounts[block]),
                ShareSe = ErrorOf(amounts => amounts[block] / amounts.Sum()),
            };
        return gap with
        {
            Contributions = [.. gap.Contributions.Select(WithBoth)],
            Se = ErrorOf(amounts => amounts.Sum()),
        };
    }
}
