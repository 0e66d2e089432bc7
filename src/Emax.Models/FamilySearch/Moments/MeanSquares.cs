namespace Emax.Models.FamilySearch;

/// <summary>
/// A standard deviation is not a ratio of sums, so it is gathered as a mean square and converted last.
/// </summary>
internal static class MeanSquares
{
    /// <summary>Added to a variable's name, it names the mean of the square.</summary>
    public const string Suffix = "_square";

    /// <summary>The same moments, with a standard deviation in the place of each mean square.</summary>
    public static MomentSet ToStandardDeviations(MomentSet moments) =>
        new(moments.Select(moment => IsMeanSquare(moment) ? StandardDeviation(moment, moments) : moment));

    private static bool IsMeanSquare(Moment moment) => moment.Key.Variable.EndsWith(Suffix, StringComparison.Ordinal);

    private static Moment StandardDeviation(Moment meanSquare, MomentSet moments)
    {
        string variable = meanSquare.Key.Variable[..^Suffix.Length];
        var meanKey = meanSquare.Key with { Variable = variable };
        double? deviation = null;
        if (moments.Find(meanKey)!.Value is { } mean)
            deviation = Math.Sqrt(Math.Max(0, meanSquare.Value!.Value - mean * mean));
        return meanSquare with { Key = meanKey with { Variable = $"{variable}_sd" }, Value = deviation };
    }
}
