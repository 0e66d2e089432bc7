using MathNet.Numerics.LinearAlgebra;

namespace Emax.Models.Matching;

/// <summary>What a group is calibrated to, by years since its first age. Rates are annual, and only wages have an entry for the last age.</summary>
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

    /// <summary>Each state's two exits, in turn.</summary>
    public static readonly string[] Rates = ["pi_eu", "pi_en", "pi_ue", "pi_un", "pi_ne", "pi_nu"];

    /// <summary>Checks one age's rates, in the order of <see cref="Rates"/>, and makes them annual.</summary>
    public static double[] Annual(double[] rates, bool monthly)
    {
        foreach (var (name, rate) in Rates.Zip(rates))
            Domain.Probability.Require(name, rate);
        for (int first = 0; first < Rates.Length; first += 2)
        {
            if (rates[first] + rates[first + 1] > 1 + 1e-9)
                throw new InputException(
                    $"{Rates[first]} and {Rates[first + 1]} sum to {Text.Number(rates[first] + rates[first + 1])}, but a state's exits must sum to at most 1."
                );
        }
        if (!monthly)
            return rates;
        var year = Matrix<double>
            .Build.DenseOfRowArrays(
                [1 - rates[0] - rates[1], rates[0], rates[1]],
                [rates[2], 1 - rates[2] - rates[3], rates[3]],
                [rates[4], rates[5], 1 - rates[4] - rates[5]]
            )
            .Power(12);
        return [year[0, 1], year[0, 2], year[1, 0], year[1, 2], year[2, 0], year[2, 1]];
    }

    /// <summary>Each group's profile, checked. A message names the group and the age.</summary>
    public static Profile[] From(MomentSet data) =>
        [
            .. data.Where(moment => moment.Value is not null)
                .GroupBy(moment => moment.Key.Group)
                .Select(own =>
                {
                    int first = own.Min(moment => moment.Key.Period),
                        last = own.Max(moment => moment.Key.Period);
                    if ((long)last - first is < 1 or >= MostAges)
                        throw new InputException(
                            $"{own.Key} has ages {first} to {last}, but needs from 2 to {MostAges} of them."
                        );
                    double Value(string variable, int age, string cell = "mean") =>
                        data.Find(new(own.Key, variable, age, cell))?.Value
                        ?? throw new InputException(
                            $"{variable}{(cell == "mean" ? "" : $"_{cell}")} is missing. Every age from {first} to {last} is needed."
                        );
                    T[] ByAge<T>(int count, Func<int, T> read) =>
                        [
                            .. Enumerable
                                .Range(first, count)
                                .Select(age => InputException.At($"{own.Key}, age {age}", () => read(age))),
                        ];

                    double[] wages = ByAge(last - first + 1, age =>
                        Domain.Positive.Require("wage", Value("wage", age))
                    );
                    double[][] rates = ByAge(last - first, age =>
                    {
                        double[] annual = Annual([.. Rates.Select(name => Value(name, age))], monthly: false);
                        foreach (int finding in (int[])[2, 4])
                            new Domain(0, 1, LowerOpen: true, UpperOpen: true).Require(Rates[finding], annual[finding]);
                        return annual;
                    });
                    double[] shares = ByAge(1, age =>
                        Array.ConvertAll(Workforce.States, state =>
                            Domain.Positive.Require($"share_{state}", Value("share", age, state))
                        )
                    )[0];
                    return new Profile(
                        own.Key,
                        first,
                        wages,
                        [.. rates.Select(rate => rate[2])],
                        [.. rates.Select(rate => rate[4])],
                        [.. rates.Select(rate => new Flows(rate[0], rate[1], rate[3], rate[5]))],
                        [.. shares.Select(share => share / shares.Sum())]
                    );
                }),
        ];

    /// <summary>Moments as the file of profiles that users bring.</summary>
    public static Table ToTable(MomentSet data) =>
        new(
            "profiles",
            "",
            ["group", "age", "months", "wage", .. Rates, .. Workforce.States.Select(state => $"share_{state}")],
            data.Select(moment => (moment.Key.Group, Age: moment.Key.Period))
                .Distinct()
                .Select(at =>
                    (Cell[])
                        [
                            at.Group,
                            at.Age,
                            12,
                            .. Rates
                                .Prepend("wage")
                                .Select(name => (Cell)data.Find(new(at.Group, name, at.Age, "mean"))?.Value),
                            .. Workforce.States.Select(state =>
                                (Cell)data.Find(new(at.Group, "share", at.Age, state))?.Value
                            ),
                        ]
                )
        );
}
