namespace Emax.Data;

/// <summary>Makes formulas into functions of a table's current row. Their names are its columns.</summary>
/// <param name="table">Before its first row.</param>
/// <param name="cellsOf">The reader of one of its columns.</param>
/// <param name="dates">How its dates are written.</param>
internal sealed class RowFormulas(TableReader table, Func<int, Cells> cellsOf, DateOptions dates)
{
    /// <summary>Each comparison of a column with words, which are taken for its codes.</summary>
    private readonly List<(string Column, CodeColumn Codes)> comparisons = [];

    /// <summary>A word that is no column and no code of one is most likely misspelt.</summary>
    public IEnumerable<string> Warnings =>
        from comparison in comparisons
        from code in comparison.Codes.Unmatched
        where code.Number is null && comparison.Codes.Seen.Any()
        select $"A condition compares {comparison.Column} with '{code}', which it never is. "
            + $"It has {Text.List(comparison.Codes.Seen)}.";

    public bool HasColumn(string name) => table.Header.Any(header => Headers.SameName(header, name));

    /// <summary>
    /// Whether every function exists and every name is a column, but for those that a column is compared with.
    /// </summary>
    public bool Knows(Formula formula) =>
        formula switch
        {
            Formula.Name name => HasColumn(name.Value),
            Formula.Call call => Operations.Has(call.Function) && call.Arguments.All(Knows),
            Formula.OneOf oneOf => Knows(oneOf.Subject)
                && oneOf.Alternatives.All(one => one is Formula.Name || Knows(one)),
            _ => true,
        };

    /// <summary>The formula's value in the current row, which is NaN where it is not known.</summary>
    public Func<double> Bind(Formula formula) =>
        formula switch
        {
            Formula.Number number => () => number.Value,
            Formula.Name name => CellsNamed(name).Number,
            Formula.OneOf oneOf => IsOneOf(oneOf.Subject, oneOf.Alternatives),
            Formula.Call { Function: "missing", Arguments: [Formula.Name name] } => IsMissing(CellsNamed(name)),
            Formula.Call
            {
                Function: "<" or "<=" or ">" or ">=",
                Arguments: [Formula.Name name, Formula.Quoted text]
            } call when DateText.Parse(text.Value) is { } date => CompareDates(call.Function, CellsNamed(name), date),
            Formula.Call call => Operations.Apply(call.Function, Array.ConvertAll(call.Arguments, Bind)),
            _ => throw new InputException(
                "Text in quotes can only be a column's code, or a date that it is compared with."
            ),
        };

    private static Func<double> IsMissing(Cells cells) => () => Operations.Truth(cells.IsMissing());

    private Cells CellsNamed(Formula.Name name) => cellsOf(table.Column(name.Value));

    /// <summary>Dates are compared to the length of the one that is given, so 15 March is not after 2010q1.</summary>
    private Func<double> CompareDates(string sign, Cells cells, CalendarDate given)
    {
        var column = new DateColumn(table, [cells.Column], dates with { Missing = cells.Codes });
        double Own()
        {
            if (cells.IsMissing())
                return double.NaN;
            var own = column.Read();
            if (own.IsLongerThan(given.Length))
                return own.First.DayNumber;
            return own.Within(given.Length).First.DayNumber;
        }
        return Operations.Apply(sign, Own, () => given.First.DayNumber);
    }

    private Func<double> IsOneOf(Formula subject, Formula[] alternatives)
    {
        Func<double> Test(Formula alternative) =>
            subject is Formula.Name name
                ? ColumnIs(CellsNamed(name), alternative)
                : Operations.Apply("==", Bind(subject), Bind(alternative));
        return alternatives.Select(Test).Aggregate((some, other) => Operations.Apply("or", some, other));
    }

    private Func<double> ColumnIs(Cells cells, Formula alternative) =>
        alternative switch
        {
            Formula.Number number => HasCode(cells, Text.Exact(number.Value), mustOccur: false),
            Formula.Quoted text => HasCodeOrDate(cells, text.Value),
            Formula.Name name when HasColumn(name.Value) => HasCodeOrEquals(cells, name),
            Formula.Name name => HasCode(cells, name.Value, mustOccur: true),
            _ => Operations.Apply("==", cells.Number, Bind(alternative)),
        };

    private Func<double> HasCode(Cells cells, string code, bool mustOccur)
    {
        var codes = new CodeColumn(
            table,
            cells,
            [
                [new(code)],
            ]
        );
        if (mustOccur)
            comparisons.Add((cells.Name, codes));
        return () =>
            codes.Read() switch
            {
                CodeColumn.Missing => double.NaN,
                CodeColumn.Unlisted => 0,
                _ => 1,
            };
    }

    /// <summary>Where a file marks a column as dates, its cells are counts, which no text would match.</summary>
    private Func<double> HasCodeOrDate(Cells cells, string text)
    {
        var hasCode = HasCode(cells, text, mustOccur: true);
        if (DateText.Parse(text) is not { } date)
            return hasCode;
        var hasDate = CompareDates("==", cells, date);
        return () => table.DatesOf(cells.Column) is null ? hasCode() : hasDate();
    }

    /// <summary>
    /// A word may be both a code and a column, as "employed" may. Where it is a code, it is taken as one.
    /// </summary>
    private Func<double> HasCodeOrEquals(Cells cells, Formula.Name name)
    {
        var hasCode = HasCode(cells, name.Value, mustOccur: false);
        var other = CellsNamed(name);
        return () =>
        {
            double asCode = hasCode();
            bool isLabel = table
                .ValueLabels(cells.Column)
                .Values.Contains(name.Value, StringComparer.OrdinalIgnoreCase);
            if (asCode != 0 || isLabel)
                return asCode;
            if (table.TryNumber(cells.Column) is not { } number)
                return Operations.Truth(
                    table.Chars(cells.Column).Equals(table.Chars(other.Column), StringComparison.OrdinalIgnoreCase)
                );
            return other.IsMissing() ? double.NaN : Operations.Truth(number == table.TryNumber(other.Column));
        };
    }
}
