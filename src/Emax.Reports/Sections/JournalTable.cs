namespace Emax.Reports;

/// <summary>Estimates as journals print them: groups side by side, errors in parentheses, tests of equality.</summary>
internal sealed class JournalTable
{
    private const string Note =
        "Standard errors in parentheses. The last column has the p-value of a Wald test that the groups have the same "
        + "value; it compares variants by their numbers, and leaves out estimates that have no error.";

    private const string NoteOfOneGroup = "Standard errors in parentheses.";

    private readonly Estimate estimate;
    private readonly Vocabulary words;
    private readonly string[] groups;

    /// <summary>Each parameter by its path within a group, with its estimate in each group that has one.</summary>
    private readonly Line[] lines;

    public JournalTable(Estimate estimate, Model model)
    {
        this.estimate = estimate;
        words = model.Vocabulary;
        groups = [.. estimate.Searches.SelectMany(search => search.Groups).Distinct()];
        var byPath = estimate.Free.GroupBy(row => WithinGroup(row.Path));
        var all = byPath.Select(same => new Line([same.Key], [.. groups.Select(group => In(group, same, model))]));
        lines =
        [
            .. all.GroupBy(TieOf)
                .Select(tied => tied.First() with { Paths = [.. tied.SelectMany(line => line.Paths)] }),
        ];
    }

    private bool HasEqualityTests => groups.Length > 1 && estimate.Covariance is not null;

    public Table Build()
    {
        string[] columns = HasEqualityTests ? ["Parameter", .. groups, "Equal (p)"] : ["Parameter", .. groups];
        IEnumerable<Cell[]> rows = [.. lines.SelectMany(RowsOf), .. JointTests(), .. FitRows()];
        return new("estimates_by_group", "Estimates by group", columns, [.. rows.Select(row => row[..columns.Length])])
        {
            Note = HasEqualityTests ? Note : NoteOfOneGroup,
        };
    }

    private static ParameterEstimate? In(string group, IEnumerable<ParameterEstimate> rows, Model model) =>
        rows.FirstOrDefault(row => model.Affects(row.Path, group));

    /// <summary>Enough decimals to show two digits of the error.</summary>
    private static string FormatOf(ParameterEstimate row) =>
        row.Se > 0 ? $"N{Math.Clamp(1 - (int)Math.Floor(Math.Log10(row.Se.Value)), 0, 12)}" : "G4";

    private static Cell ErrorOf(ParameterEstimate? row) =>
        row switch
        {
            { Se: { } se } => $"({new Cell(se, FormatOf(row))})",
            null or { Status: Identification.Identified or Identification.Unchecked } => "",
            _ => $"({Text.Name(row.Status).Replace('-', ' ')})",
        };

    private static bool IsNumber(string part) => part.All(char.IsAsciiDigit);

    private string WithinGroup(string path) =>
        path.Split('.', 2) is [var first, var rest] && groups.Contains(first) ? rest : path;

    /// <summary>Variants that are tied have the same estimates, and share a line. Shares of a half do not.</summary>
    private string TieOf(Line line)
    {
        string[] parts = line.Paths[0].Split('.');
        if (parts.Contains("share") || parts.Contains("shares") || line.Estimates.Any(row => row?.Se is null))
            return line.Paths[0];
        var values = line.Estimates.Select(row => Text.Exact(row!.Value));
        return string.Join(' ', parts.Where(part => !IsNumber(part)).Concat(values));
    }

    /// <summary>"Layoff rate (labor 1 and 2)"</summary>
    private string LabelOf(Line line)
    {
        string[] parts = line.Paths[0].Split('.');
        int nameAt = Math.Max(0, Array.FindLastIndex(parts, part => !IsNumber(part)));
        string name = words.ParameterNames.GetValueOrDefault(parts[nameAt])
            ?? Wording.Capitalized(parts[nameAt].Replace('_', ' '));

        string InAnyPath(int at) => Text.List(line.Paths.Select(path => path.Split('.')[at]).Distinct());
        var others = Enumerable.Range(0, parts.Length).Where(at => at != nameAt).Select(InAnyPath);
        return parts.Length == 1 ? name : $"{name} ({string.Join(' ', others).Replace('_', ' ')})";
    }

    private Cell[][] RowsOf(Line line)
    {
        var values = line.Estimates.Select(row => row is null ? default : new Cell(row.Value, FormatOf(row)));
        Cell[] estimates = [LabelOf(line), .. values, Equality([line])];
        Cell[] errors = ["", .. line.Estimates.Select(ErrorOf), ""];
        return errors.All(cell => cell.Words == "") ? [estimates] : [estimates, errors];
    }

    private IEnumerable<Cell[]> JointTests()
    {
        var blocks = lines.GroupBy(line => line.Paths[0].Split('.')[0]).Where(block => block.Count() > 1);
        foreach (var block in HasEqualityTests ? blocks : [])
            yield return [$"All of {block.Key.Replace('_', ' ')}", .. new Cell[groups.Length], Equality(block)];
    }

    private IEnumerable<Cell[]> FitRows()
    {
        Cell[] Row(string label, Func<SearchResult, Cell> cellOf) =>
            [
                label,
                .. groups.Select(group => cellOf(estimate.Searches.First(search => search.Groups.Contains(group)))),
                "",
            ];

        if (estimate.Searches.All(search => search.Overidentification is null))
            yield break;
        yield return Row("Moments", search => search.Moments);
        yield return Row("Overidentification test", search => new(search.Overidentification?.Statistic, "F1"));
        yield return Row("Degrees of freedom", search => new(search.Overidentification?.DegreesOfFreedom, "0"));
        yield return Row("p-value", search => new(search.Overidentification?.PValue, "F3"));
    }

    private Cell Equality(IEnumerable<Line> tested)
    {
        if (!HasEqualityTests)
            return default;
        var sets = tested.Select(line => line.Estimates.OfType<ParameterEstimate>().Where(row => row.Se > 0));
        return new(EqualityTest.Of(sets, estimate.Covariance!)?.PValue, "F3");
    }

    private sealed record Line(string[] Paths, ParameterEstimate?[] Estimates);
}
