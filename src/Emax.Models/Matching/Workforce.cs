namespace Emax.Models.Matching;

/// <summary>The annual flows that nobody chooses, between employment (E), unemployment (U) and nonparticipation (N).</summary>
internal readonly record struct Flows(double Eu, double En, double Un, double Nu)
{
    public double Stay => 1 - Eu - En;
}

/// <summary>One group's parameters, by years since its first age. Only the returns have an entry for the last age.</summary>
/// <param name="FirstAge">The first year of work.</param>
/// <param name="Productivity">y</param>
/// <param name="Returns">r</param>
/// <param name="Efficiency">A</param>
/// <param name="Effort">μ, the efficiency of nonparticipants over that of the unemployed.</param>
/// <param name="Flows">π</param>
/// <param name="InitialShares">Of E, U and N.</param>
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
    public const string ProductivityName = "productivity",
        ReturnsName = "return_to_experience",
        EfficiencyName = "matching_efficiency",
        EffortName = "search_effort",
        SharesName = "initial_shares";

    public static readonly string[] States = ["e", "u", "n"];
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

    public int Last => Returns.Length - 1;

    /// <summary>From the values of each of <see cref="Blocks"/>.</summary>
    public static Workforce Of(int firstAge, double[][] blocks) =>
        new(
            firstAge,
            blocks[0][0],
            blocks[3],
            blocks[1],
            blocks[2],
            [.. blocks[4].Select((eu, t) => new Flows(eu, blocks[5][t], blocks[6][t], blocks[7][t]))],
            blocks[8]
        );

    /// <summary>The paths below a group of each of <see cref="Blocks"/>.</summary>
    public static string[][] Paths(int firstAge, int lastAge) =>
        [
            .. Blocks.Select(block =>
                block switch
                {
                    ProductivityName => [block],
                    SharesName => [.. States.Select(state => $"{block}.{state}")],
                    _ => Enumerable
                        .Range(firstAge, lastAge - firstAge + (block == ReturnsName ? 1 : 0))
                        .Select(age => $"{block}.{age}")
                        .ToArray(),
                }
            ),
        ];

    public IEnumerable<KeyValuePair<string, double>> Values(string group)
    {
        IEnumerable<double>[] blocks =
        [
            [Productivity],
            Efficiency,
            Effort,
            Returns,
            Flows.Select(flow => flow.Eu),
            Flows.Select(flow => flow.En),
            Flows.Select(flow => flow.Un),
            Flows.Select(flow => flow.Nu),
            InitialShares,
        ];
        return Paths(FirstAge, FirstAge + Last)
            .SelectMany(paths => paths)
            .Zip(blocks.SelectMany(values => values), (path, value) => KeyValuePair.Create($"{group}.{path}", value));
    }
}
