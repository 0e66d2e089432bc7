using MathNet.Numerics.Statistics;

namespace Emax;

/// <summary>
/// A calibration's bootstrap replicates. They give an interval to anything that is computed from the parameters. Groups
/// are calibrated one by one, so a replicate may have a solution for some and not for others.
/// </summary>
internal sealed class ParameterDraws(ParameterDraws.Draw[] draws, DrawnDecomposition[] decompositions)
{
    public int Count => draws.Length;

    /// <summary>The replicates in which all of these groups have a solution.</summary>
    public ParameterSet[] Of(params string[] groups) => [.. Solving(groups).Select(draw => draw.Parameters)];

    /// <summary>One of the decompositions that were drawn, with its standard errors.</summary>
    public Decomposition WithErrors(Decomposition result)
    {
        int index = Array.FindIndex(decompositions, drawn => drawn.From == result.From && drawn.To == result.To);
        ArraySegment<double>[] replicates =
        [
            .. Solving(result.From, result.To).Select(draw => draw.Contributions[index]),
        ];
        return result with { Gaps = [.. result.Gaps.Select(gap => decompositions[index].WithErrors(gap, replicates))] };
    }

    private IEnumerable<Draw> Solving(params string[] groups) => draws.Where(draw => !draw.Unsolved.Overlaps(groups));

    /// <param name="Parameters">Of all groups.</param>
    /// <param name="Unsolved">The groups whose parameters and contributions in it mean nothing.</param>
    /// <param name="Contributions">Of each decomposition.</param>
    internal sealed record Draw(
        ParameterSet Parameters,
        IReadOnlySet<string> Unsolved,
        IReadOnlyList<ArraySegment<double>> Contributions
    );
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
