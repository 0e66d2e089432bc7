namespace Emax.Models.Matching;

/// <summary>A table of age profiles, a row per group and age, as annual moments.</summary>
internal static class ProfileFile
{
    public static Targets Read(TableReader table)
    {
        var (group, age, months, wage) = (
            table.Column("group"),
            table.Column("age"),
            table.Column("months"),
            table.Column("wage")
        );
        int[] rates = [.. Profile.Rates.Select(table.Column)],
            shares = [.. Workforce.States.Select(state => table.Column($"share_{state}"))];
        var (rows, spellings) = (new List<Row>(), new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase));
        while (table.Read())
        {
            string name = table.Words(group) is { Length: > 0 } words
                ? spellings.GetValueOrDefault(words, words)
                : throw table.Error(group, "is empty.");
            rows.Add(
                new(
                    spellings[name] = name,
                    table.Whole(age),
                    table.Row,
                    table.Optional(months),
                    table.Optional(wage),
                    [.. rates.Select(table.Optional)],
                    [.. shares.Select(table.Optional)]
                )
            );
        }
        if (rows.Count == 0)
            throw new InputException($"{table.Source} has a header but no rows.");
        var moments = new MomentSet(
            rows.GroupBy(row => row.Group).SelectMany(own => MomentsOf([.. own.OrderBy(row => row.Age)], table.Source))
        );
        InputException.At(table.Source.Name, () => Profile.From(moments));
        return new(moments)
        {
            Notes =
            [
                .. table.Notes,
                .. rows.Any(row => row.Months == 1)
                    ? ["Monthly flows were made annual by raising each age's matrix to the 12th power."]
                    : Array.Empty<string>(),
            ],
        };
    }

    private static IEnumerable<Moment> MomentsOf(Row[] rows, Source source) =>
        rows.SelectMany((row, i) => InputException.At($"{source}, row {row.Line}: {row.Group}, age {row.Age}", () =>
                {
                    if (i > 0 && row.Age != rows[i - 1].Age + 1)
                        throw new InputException(
                            row.Age == rows[i - 1].Age
                                ? $"it is also in row {rows[i - 1].Line}."
                                : $"age {rows[i - 1].Age + 1} is missing, but ages must be consecutive."
                        );
                    static double Needed(double? value, string name) =>
                        value ?? throw new InputException($"{name} is missing.");
                    Moment Of(string variable, double value, string cell = "mean") =>
                        new(new(row.Group, variable, row.Age, cell), value);
                    double[] annual =
                        i == rows.Length - 1
                            ? []
                            : Profile.Annual(
                                [.. row.Rates.Zip(Profile.Rates, Needed)],
                                row.Months switch
                                {
                                    1 => true,
                                    12 => false,
                                    _ => throw new InputException(
                                        $"months is {(row.Months is { } given ? Text.Number(given) : "missing")}, but must be 1 or 12."
                                    ),
                                }
                            );
                    double[] shares =
                        i > 0
                            ? []
                            :
                            [
                                .. row.Shares.Zip(Workforce.States, (share, state) =>
                                    Domain.Positive.Require($"share_{state}", Needed(share, $"share_{state}"))
                                ),
                            ];
                    return (Moment[])
                        [
                            Of("wage", Needed(row.Wage, "wage")),
                            .. annual.Zip(Profile.Rates, (rate, name) => Of(name, rate)),
                            .. shares.Zip(Workforce.States, (share, state) => Of("share", share / shares.Sum(), state)),
                        ];
                }));

    private sealed record Row(
        string Group,
        int Age,
        long Line,
        double? Months,
        double? Wage,
        double?[] Rates,
        double?[] Shares
    );
}
