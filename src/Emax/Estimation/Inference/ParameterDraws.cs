using MathNet.Numerics.Statistics;

namespace Emax;

/// <summary>
/// A calibration's bootstrap replicates. They give an interval to anything that is computed from the parameters. Groups
/// are calibrated one by one, so a replicate may have a solution for some and not for others.
/// </summary>
internal sealed class ParameterDraws(IReadOnlyList<ParameterDraws.Draw> draws)
{
    public int Count => draws.Count;

    /// <summary>The replicates in which all of these groups have a solution.</summary>
    public ParameterSet[] Of(params string[] groups) =>
        [.. draws.Where(draw => !draw.Unsolved.Overlaps(groups)).Select(draw => draw.Parameters)];

    /// <param name="Parameters">Of all groups.</param>
    /// <param name="Unsolved">The groups whose parameters in it mean nothing.</param>
    internal sealed record Draw(ParameterSet Parameters, IReadOnlySet<string> Unsolved);
}

/// <summary>The standard deviation of a figure over bootstrap replicates, and its 95% percentile interval.</summary>
internal readonly record struct PercentileInterval(double Se, double Lower, double Upper)
{
    /// <summary>Null with fewer than two replicates, or if the figure is NaN in any.</summary>
    public static PercentileInterval? Of(double[] draws) =>
        draws.Length < 2 || !draws.All(double.IsFinite)
            ? null
            : new(draws.StandardDeviation(), draws.Quantile(0.025), draws.Quantile(0.975));

    /// <summary>Of each of some figures, given all of them for each replicate.</summary>
    public static PercentileInterval?[] OfEach(int figures, double[][] replicates) =>
        [.. Enumerable.Range(0, figures).Select(figure => Of(Array.ConvertAll(replicates, all => all[figure])))];
}
