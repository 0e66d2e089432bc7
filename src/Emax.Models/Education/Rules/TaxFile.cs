namespace Emax.Models.Education;

/// <summary>A table of federal tax, a row for each year in which it changes.</summary>
internal static class TaxFile
{
    private static readonly Domain Rate = new(0, 1, UpperOpen: true);

    public static List<TaxYear> Read(Source source)
    {
        using var table = TableReader.Open(source, new(), "year", "exemption");
        int yearColumn = table.Column("year");
        int exemptionColumn = table.Column("exemption");
        var single = new FilingColumns(table, "single");
        var married = new FilingColumns(table, "married");
        CreditColumns[] credits = [.. LifeCourse.FamilySizes.Select(children => new CreditColumns(table, children))];

        var rows = new List<TaxYear>();
        while (table.Read())
        {
            int year = table.Whole(yearColumn);
            if (rows.Count > 0 && year <= rows[^1].Year)
                throw table.Error(yearColumn, $"is {table.Words(yearColumn)}, but must come after {rows[^1].Year}.");
            var row = new TaxYear(
                year,
                single.Read(),
                married.Read(),
                table.Within(exemptionColumn, Domain.NonNegative),
                Array.ConvertAll(credits, credit => credit.Read())
            );
            rows.Add(row);
        }
        if (rows.Count == 0)
            throw new InputException($"{source} has a header but no rows.");
        return rows;
    }

    private sealed class CreditColumns(TableReader table, int children)
    {
        private readonly int rate = table.Column($"eitc_rate_{children}");
        private readonly int cap = table.Column($"eitc_cap_{children}");
        private readonly int start = table.Column($"eitc_start_{children}");
        private readonly int taper = table.Column($"eitc_taper_{children}");

        public Credit Read() =>
            new(
                table.Within(rate, Rate),
                table.Within(cap, Domain.NonNegative),
                table.Within(start, Domain.NonNegative),
                table.Within(taper, Rate)
            );
    }

    private sealed class FilingColumns(TableReader table, string status)
    {
        private readonly int deduction = table.Column($"{status}_deduction");
        private readonly (int From, int Rate)[] bracketColumns = FindBrackets(table, status);

        /// <summary>A year may leave any bracket but the first blank.</summary>
        public Filing Read()
        {
            var brackets = new List<(double From, double Rate)>();
            var allowedStarts = Domain.NonNegative;
            foreach (var columns in bracketColumns)
            {
                if (brackets.Count > 0 && IsBlank(columns.From) && IsBlank(columns.Rate))
                    continue;
                double from = table.Within(columns.From, allowedStarts);
                brackets.Add((from, table.Within(columns.Rate, Rate)));
                allowedStarts = new(from, double.PositiveInfinity, LowerOpen: true);
            }
            return new(table.Within(deduction, Domain.NonNegative), [.. brackets]);
        }

        private bool IsBlank(int column) => table.Optional(column) is null;

        private static (int From, int Rate)[] FindBrackets(TableReader table, string status)
        {
            bool IsRate(string name) =>
                name.Replace(' ', '_').StartsWith($"{status}_rate_", StringComparison.OrdinalIgnoreCase);
            (int, int) ColumnsOf(int bracket) =>
                (table.Column($"{status}_from_{bracket}"), table.Column($"{status}_rate_{bracket}"));

            int count = Math.Max(1, table.Header.Count(IsRate));
            if (count > TaxYear.MostBrackets)
                throw new InputException($"{table.Source} has {count} brackets, but may have {TaxYear.MostBrackets}.");
            return [.. Enumerable.Range(1, count).Select(ColumnsOf)];
        }
    }
}
