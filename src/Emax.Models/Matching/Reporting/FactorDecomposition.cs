namespace Emax.Models.Matching;

/// <summary>
/// The paper's decomposition: a group takes one factor of a baseline at a time, so the parts need not sum to the gap.
/// </summary>
internal sealed class FactorDecomposition
{
    /// <summary>The row of the whole gap.</summary>
    public const string Total = "total";

    /// <summary>The row of the sum of the <see cref="Factors"/>.</summary>
    public const string Explained = "explained";

    /// <summary>The row of two factors taken together, which is outside the sum.</summary>
    public const string EfficiencyAndEffort = "efficiency_and_effort";

    /// <summary>The paper never swaps the initial shares.</summary>
    public static readonly string[] Factors = [.. Workforce.Blocks.Where(block => block != Workforce.SharesName)];

    public static readonly string[] Rows = [Total, Explained, .. Factors, EfficiencyAndEffort];

    private readonly Dictionary<string, MatchingSolution> swappedByRow = [];

    public FactorDecomposition(MatchingModel model, ParameterSet parameters, string from, string to)
    {
        MatchingSolution Swapping(params string[] blocks) =>
            model.Solve(new(parameters, from) { Swap = new(to, blocks) });

        From = from;
        To = to;
        Own = Swapping();
        foreach (string factor in Factors)
            swappedByRow[factor] = Swapping(factor);
        swappedByRow[Total] = Swapping(Workforce.Blocks);
        swappedByRow[EfficiencyAndEffort] = Swapping(Workforce.EfficiencyName, Workforce.EffortName);
    }

    /// <summary>With the <see cref="Intervals"/> of <paramref name="draws"/>, if there are any.</summary>
    public FactorDecomposition(
        MatchingModel model,
        ParameterSet parameters,
        string from,
        string to,
        ParameterDraws? draws,
        RunOptions run
    )
        : this(model, parameters, from, to) => Intervals = draws is null ? null : new(model, this, draws, run);

    /// <summary>Null without a bootstrap.</summary>
    public FactorIntervals? Intervals { get; }

    public string From { get; }

    /// <summary>The baseline.</summary>
    public string To { get; }

    /// <summary>The group with nothing swapped.</summary>
    public MatchingSolution Own { get; }

    /// <summary>First null, for the life-cycle means, and then each level of experience.</summary>
    public int?[] Levels => [null, .. Enumerable.Range(0, Own.Ages)];

    /// <summary>
    /// The change in a life-cycle mean, or with <paramref name="experience"/> in the mean at that level.
    /// </summary>
    public double? Effect(string row, string outcome, int? experience = null)
    {
        if (row == Explained)
            return SumOfFactors(outcome, experience);
        var swapped = swappedByRow[row];
        if (experience is { } e)
            return swapped.AtExperience(outcome, e) - Own.AtExperience(outcome, e);
        return swapped.Mean(outcome) - Own.Mean(outcome);
    }

    /// <summary>Null if any factor's effect is.</summary>
    private double? SumOfFactors(string outcome, int? experience)
    {
        double? sum = 0;
        foreach (string factor in Factors)
            sum += Effect(factor, outcome, experience);
        return sum;
    }
}
