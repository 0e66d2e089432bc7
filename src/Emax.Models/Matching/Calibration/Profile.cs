namespace Emax.Models.Matching;

/// <summary>
/// What a group is calibrated to, by years since its first age. Rates are annual, and only wages have an entry for the
/// last age.
/// </summary>
/// <param name="Group">The group's name.</param>
/// <param name="FirstAge">The first year of work.</param>
/// <param name="Wages">The mean wage of the employed.</param>
/// <param name="FindingU">The mean chance of a job for the unemployed.</param>
/// <param name="FindingN">The mean chance of a job for nonparticipants.</param>
/// <param name="Flows">The other moves, which the model takes as given.</param>
/// <param name="InitialShares">By <see cref="LaborStatus"/>, summing to one.</param>
internal sealed record Profile(
    string Group,
    int FirstAge,
    double[] Wages,
    double[] FindingU,
    double[] FindingN,
    Flows[] Flows,
    double[] InitialShares
)
{
    public const int MostAges = 150;

    /// <summary>The names of the <see cref="ExitRates"/>: each state's two exits, in turn.</summary>
    public static readonly string[] Rates = ["pi_eu", "pi_en", "pi_ue", "pi_un", "pi_ne", "pi_nu"];

    /// <summary>Each group's profile, checked. A message names the group and the age.</summary>
    public static Profile[] From(MomentSet data)
    {
        var groups = data.Where(moment => moment.Value is not null).GroupBy(moment => moment.Key.Group);
        return [.. groups.Select(moments => new GroupMoments(data, moments).ToProfile())];
    }

    /// <summary>The states' shares, rescaled to sum to one.</summary>
    public static double[] Rescaled(double[] shares)
    {
        double total = shares.Sum();
        return Array.ConvertAll(shares, share => share / total);
    }
}
