namespace Emax.Models.JobSearch;

/// <summary>The quantiles of true wealth and wages that the settings ask for, in each observed quarter.</summary>
internal sealed class TrueQuantiles
{
    private readonly string[] names = [];
    private readonly double?[] values = [];

    /// <summary>There are none where the solver kept no distributions.</summary>
    public TrueQuantiles(JobSearchSettings settings, IEnumerable<(double Share, TalliedType Type)> mix)
    {
        if (Population.Of(mix, errors: default) is not { } truth)
            return;

        IEnumerable<string> NamesOf(string variable) =>
            settings.QuantilesOf(variable).Select(share => MomentNames.QuantileOutcome(variable, share));
        IEnumerable<double?> Of(string variable, Func<Distribution> distribution) =>
            settings.QuantilesOf(variable) is { Count: > 0 } shares ? shares.Select(distribution().Quantile) : [];
        IEnumerable<double?> At(int p) =>
            Of(MomentNames.Wealth, () => truth.Wealth(p, [1])).Concat(Of(MomentNames.Wage, () => truth.Wages(p, [1])));

        names = [.. NamesOf(MomentNames.Wealth), .. NamesOf(MomentNames.Wage)];
        values = [.. Enumerable.Range(0, settings.ObservedQuarters).SelectMany(At)];
    }

    /// <summary>Of a quarter, counted from 0.</summary>
    public IEnumerable<Outcome> Outcomes(string label, int p) =>
        names.Select((name, i) => new Outcome(new(name, p + 1, label), values[p * names.Length + i]));
}
