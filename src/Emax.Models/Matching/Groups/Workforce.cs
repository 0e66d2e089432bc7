namespace Emax.Models.Matching;

/// <summary>
/// One group's parameters, by years since its first age. Only the returns have an entry for the last age.
/// </summary>
/// <param name="FirstAge">The first year of work.</param>
/// <param name="Productivity">y, the human capital of someone without experience.</param>
/// <param name="Returns">r, the growth of log human capital with a year of experience.</param>
/// <param name="Efficiency">A, the efficiency of matching for the unemployed.</param>
/// <param name="Effort">μ, the efficiency of nonparticipants over that of the unemployed.</param>
/// <param name="Flows">π</param>
/// <param name="InitialShares">By <see cref="LaborStatus"/>.</param>
internal sealed record Workforce(
    int FirstAge,
    double Productivity,
    double[] Returns,
    double[] Efficiency,
    double[] Effort,
    Flows[] Flows,
    double[] InitialShares
)
{
    public const string ProductivityName = "productivity";
    public const string ReturnsName = "return_to_experience";
    public const string EfficiencyName = "matching_efficiency";
    public const string EffortName = "search_effort";
    public const string SharesName = "initial_shares";

    /// <summary>The sets of parameters that one group can take from another, in the order of the model file.</summary>
    public static readonly string[] Blocks =
    [
        ProductivityName,
        EfficiencyName,
        EffortName,
        ReturnsName,
        "pi_eu",
        "pi_en",
        "pi_un",
        "pi_nu",
        SharesName,
    ];

    /// <summary>The last year of work, in years since the first.</summary>
    public int Last => Returns.Length - 1;

    /// <summary>From the values of each of <see cref="Blocks"/>.</summary>
    public static Workforce FromBlocks(int firstAge, Func<string, double[]> valuesOf)
    {
        double[] eu = valuesOf("pi_eu");
        double[] en = valuesOf("pi_en");
        double[] un = valuesOf("pi_un");
        double[] nu = valuesOf("pi_nu");
        var flows = new Flows[eu.Length];
        for (int t = 0; t < flows.Length; t++)
            flows[t] = new(eu[t], en[t], un[t], nu[t]);
        return new(
            firstAge,
            Productivity: valuesOf(ProductivityName)[0],
            Returns: valuesOf(ReturnsName),
            Efficiency: valuesOf(EfficiencyName),
            Effort: valuesOf(EffortName),
            Flows: flows,
            InitialShares: valuesOf(SharesName)
        );
    }

    /// <summary>The paths of a block's parameters, below the name of the group.</summary>
    public static IEnumerable<string> PathsOf(string block, int firstAge, int lastAge) =>
        block switch
        {
            ProductivityName => [block],
            SharesName => LaborStatuses.Letters.Select(state => $"{block}.{state}"),
            ReturnsName => PathsByAge(block, firstAge, lastAge),
            _ => PathsByAge(block, firstAge, lastAge - 1),
        };

    /// <summary>Every parameter by its path, for a group of this name.</summary>
    public IEnumerable<KeyValuePair<string, double>> Values(string group)
    {
        foreach (string block in Blocks)
        {
            var paths = PathsOf(block, FirstAge, FirstAge + Last);
            foreach (var (path, value) in paths.Zip(ValuesOf(block)))
                yield return new($"{group}.{path}", value);
        }
    }

    /// <summary>h, at <paramref name="t"/> years past the first age.</summary>
    public double HumanCapital(int t, int experience) => Productivity * Math.Exp(Returns[t] * experience);

    private static IEnumerable<string> PathsByAge(string block, int from, int through) =>
        Enumerable.Range(from, through - from + 1).Select(age => $"{block}.{age}");

    private IEnumerable<double> ValuesOf(string block) =>
        block switch
        {
            ProductivityName => [Productivity],
            EfficiencyName => Efficiency,
            EffortName => Effort,
            ReturnsName => Returns,
            "pi_eu" => Flows.Select(flow => flow.Eu),
            "pi_en" => Flows.Select(flow => flow.En),
            "pi_un" => Flows.Select(flow => flow.Un),
            "pi_nu" => Flows.Select(flow => flow.Nu),
            SharesName => InitialShares,
            _ => throw new ArgumentOutOfRangeException(nameof(block)),
        };
}
