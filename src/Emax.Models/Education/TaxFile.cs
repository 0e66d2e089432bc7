namespace Emax.Models.Education;

/// <summary>A table of federal tax, a row for each year in which it changes.</summary>
internal static class TaxFile
{
    private static readonly Domain Rate = new(0, 1, UpperOpen: true);

    public static List<TaxYear> Read(Source source)
    {
        using var table = TableReader.Open(source, new(), "year", "exemption");
        var (year, exemption, single, married) = (
            table.Column("year"),
            table.Column("exemption"),
            FilingReader(table, "single"),
            FilingReader(table, "married")
        );
        int[][] credits =
        [
            .. Enumerable
                .Range(0, Schooling.MostChildren + 1)
                .Select(children =>
                    ((string[])["rate", "cap", "start", "taper"])
                        .Select(part => table.Column($"eitc_{part}_{children}"))
                        .ToArray()
                ),
        ];
        var rows = new List<TaxYear>();
        while (table.Read())
        {
            if (rows.Count > 0 && table.Whole(year) <= rows[^1].Year)
                throw table.Error(year, $"is {table.Words(year)}, but must come after {rows[^1].Year}.");
            rows.Add(
                new(
                    table.Whole(year),
                    single(),
                    married(),
                    table.Within(exemption, Domain.NonNegative),
                    [
                        .. credits.Select(at => new Credit(
                            table.Within(at[0], Rate),
                            table.Within(at[1], Domain.NonNegative),
                            table.Within(at[2], Domain.NonNegative),
                            table.Within(at[3], Rate)
                        )),
                    ]
                )
            );
        }
        return rows.Count > 0 ? rows : throw new InputException($"{source} has a header but no rows.");
    }

    private static Func<Filing> FilingReader(TableReader table, string filing)
    {
        int deduction = table.Column($"{filing}_deduction"),
            count = Math.Max(
                1,
                table.Header.Count(name =>
                    name.Replace(' ', '_').StartsWith($"{filing}_rate_", StringComparison.OrdinalIgnoreCase)
                )
            );
        if (count > TaxYear.MostBrackets)
            throw new InputException($"{table.Source} has {count} brackets, but may have {TaxYear.MostBrackets}.");
        (int From, int Rate)[] columns =
        [
            .. Enumerable
                .Range(1, count)
                .Select(bracket =>
                    (table.Column($"{filing}_from_{bracket}"), table.Column($"{filing}_rate_{bracket}"))
                ),
        ];
        return () =>
        {
            var brackets = new List<(double From, double Rate)>();
            foreach (
                var (from, rate) in columns.Where(
                    (at, i) => i == 0 || table.Optional(at.From) is not null || table.Optional(at.Rate) is not null
                )
            )
            {
                Domain bounds =
                    brackets.Count == 0
                        ? Domain.NonNegative
                        : new(brackets[^1].From, double.PositiveInfinity, LowerOpen: true);
                brackets.Add((table.Within(from, bounds), table.Within(rate, Rate)));
            }
            return new(table.Within(deduction, Domain.NonNegative), [.. brackets]);
        };
    }
}
