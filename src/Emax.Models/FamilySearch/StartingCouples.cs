using MathNet.Numerics.Distributions;

namespace Emax.Models.FamilySearch;

/// <summary>A couple in its first month, and the months for which it is followed. A wage of 0 is nonemployment.</summary>
internal readonly record struct StartingCouple(double Wealth, double HisWage, double HerWage, int Months, double Weight)
{
    public const int MostMonths = 1200;
}

/// <summary>Starting couples from printed figures alone: the shares of the joint statuses, and in each, independent lognormal wages and wealth.</summary>
internal static class StartingDistribution
{
    private const int Couples = 20_000;
    private static readonly string[] Amounts = ["wealth", "wage_husband", "wage_wife"];

    /// <summary>Quasi-random scores, the same for every status.</summary>
    private static readonly Lazy<double[][]> Scores = new(() =>
    {
        var halton = new ScrambledHalton(Amounts.Length, new(1));
        return
        [
            .. Enumerable
                .Range(1, Couples)
                .Select(i =>
                    Amounts
                        .Select(
                            (_, k) => Normal.InvCDF(0, 1, Math.Clamp(halton[i, k], 0.5 / Couples, 1 - 0.5 / Couples))
                        )
                        .ToArray()
                ),
        ];
    });

    public static IEnumerable<Parameter> Templates(string group) =>
        CoupleMoments
            .Statuses.Index()
            .SelectMany(status =>
                Amounts
                    .Where((_, k) => Has(status.Index, k))
                    .SelectMany(name =>
                        new[]
                        {
                            ParameterSheet.Required($"{status.Item}.{name}", Domain.Positive, 1000),
                            ParameterSheet.Required($"{status.Item}.{name}_sd", Domain.NonNegative, 1000),
                        }
                    )
                    .Prepend(
                        ParameterSheet.Required($"{status.Item}.share", Domain.Probability, 0.1) with
                        {
                            ShareOf = $"{group}'s starting statuses",
                        }
                    )
            );

    public static StartingCouple[] Of(ParameterSet parameters, string group, int months) =>
        [
            .. CoupleMoments
                .Statuses.Index()
                .SelectMany(status =>
                {
                    double share = parameters[$"{group}.start.{status.Item}.share"];
                    int count = (int)Math.Ceiling(share * Couples);
                    (double Mean, double Spread)[] laws =
                    [
                        .. Amounts.Select(
                            (name, k) =>
                                Has(status.Index, k) && parameters[$"{group}.start.{status.Item}.{name}"] is var mean
                                    ? (
                                        mean,
                                        Math.Sqrt(
                                            Math.Log(
                                                1
                                                    + Math.Pow(
                                                        parameters[$"{group}.start.{status.Item}.{name}_sd"] / mean,
                                                        2
                                                    )
                                            )
                                        )
                                    )
                                    : (0, 0)
                        ),
                    ];
                    double Draw(double[] scores, int k) =>
                        laws[k].Mean * Math.Exp(laws[k].Spread * (scores[k] - laws[k].Spread / 2));
                    return Scores
                        .Value.Take(count)
                        .Select(scores => new StartingCouple(
                            Draw(scores, 0),
                            Draw(scores, 1),
                            Draw(scores, 2),
                            months,
                            share / count
                        ));
                }),
        ];

    private static bool Has(int status, int amount) => amount == 0 || (status >> (2 - amount) & 1) == 1;
}
