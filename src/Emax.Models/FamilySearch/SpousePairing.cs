namespace Emax.Models.FamilySearch;

/// <summary>Splits a group's shares of types into how common each spouse's levels are, and who marries whom.</summary>
internal static class SpousePairing
{
    private const int LevelsPerSpouse = 2;

    // The dimensions of a table of types.
    private const int Husband = (int)Spouse.Husband;
    private const int Wife = (int)Spouse.Wife;

    /// <summary>Each type's levels, his and hers, counted from 0.</summary>
    private static readonly int[][] Levels =
    [
        [0, 0],
        [0, 1],
        [1, 0],
        [1, 1],
    ];

    public static TypeTable TableOf(ParameterSet parameters, string group)
    {
        var shares = Array.ConvertAll(Levels, levels => new TypeShare(levels, parameters[PathOf(group, levels)]));
        return new(shares, [LevelsPerSpouse, LevelsPerSpouse]);
    }

    /// <summary>The scenario with its own shares of each spouse's levels, paired as in another group.</summary>
    public static Scenario Paired(Scenario scenario, string group)
    {
        var parameters = scenario.Parameters;
        string source = scenario.SourceOf("shares");
        var own = TableOf(parameters, source);
        var table = TableOf(parameters, group)
            .WithMarginal(Husband, own.Marginal(Husband))
            .WithMarginal(Wife, own.Marginal(Wife));

        double[] values = parameters.CopyValues();
        foreach (int[] levels in Levels)
        {
            double share = table.Types.Where(type => type.Variants.SequenceEqual(levels)).Sum(type => type.Share);
            values[parameters.IndexOf(PathOf(source, levels))] = Math.Min(share, 1);
        }
        return scenario with { Parameters = parameters.WithValues(values) };
    }

    private static string PathOf(string group, int[] levels) =>
        $"{group}.shares.{levels[Husband] + 1}{levels[Wife] + 1}";
}
