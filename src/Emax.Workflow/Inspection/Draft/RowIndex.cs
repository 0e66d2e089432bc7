using Emax.Data;

namespace Emax.Workflow;

/// <summary>The columns that seem to say whose a row is and of when, checked against the file's first rows.</summary>
internal sealed class RowIndex
{
    public RowIndex(IReadOnlyList<ColumnTally> columns)
    {
        Time = TimeGuess.Among(columns);
        (Person, IsPersonSure) = GuessPerson(columns);
        if (Time is { Columns: [var year, _] } && PersonRepeats && !Repeats([.. Person, year]))
            Time = Time.Yearly();
    }

    public IReadOnlyList<ColumnTally> Person { get; }

    public bool IsPersonSure { get; }

    public TimeGuess? Time { get; }

    public bool PersonRepeats => Person.Count > 0 && Repeats(Person);

    public void WriteColumns(DraftLines lines)
    {
        bool rowsRepeat = Person.Count > 0 && Time is not null && Repeats([.. Person, .. Time.Columns]);
        string doubt = rowsRepeat ? "some people have two rows for one time" : "";
        if (Person.Count > 0)
            lines.Add($"columns.person = {NamesOf(Person)}", IsPersonSure && !rowsRepeat, doubt);
        else
            lines.Add("columns.person = \"\"", isSure: false, "no column looks like it");

        if (Time is not null)
            lines.Add($"columns.time = {NamesOf(Time.Columns)}", Time.IsSure);
        else
            lines.Add("columns.time = \"year\"", isSure: false, "no column looks like it");
    }

    public void WriteTime(DraftLines lines)
    {
        if (Time is { Period: { } period })
            lines.Add($"period = \"{Text.Name(period)}\"", Time.IsSure && !Time.FormatIsDoubtful);
        else
            lines.Add("period = \"year\"", isSure: false, "or week, month or quarter");
        if (Time?.Format is { } format)
            lines.Add($"time_format = \"{Text.Name(format)}\"", Time.IsSure && !Time.FormatIsDoubtful);

        if (Time is { CountsCareerQuarters: true })
            lines.Add("start = { time = 1 }", isSure: true, "if the quarters count from the start of each career");
        else
            lines.Add(
                $"start = {{ time = {FirstTime()} }}",
                isSure: false,
                "or column, first, after_last or stops_rising"
            );
    }

    private static string NamesOf(IReadOnlyList<ColumnTally> columns) =>
        DraftLines.OneOrList([.. columns.Select(column => TomlWriter.Quoted(column.Name))]);

    private static bool Repeats(IReadOnlyList<ColumnTally> columns) => RowsPerValue(columns) > 1;

    /// <summary>Among the first rows; 1 if those were not kept.</summary>
    private static double RowsPerValue(IReadOnlyList<ColumnTally> columns)
    {
        int rows = columns.Min(column => column.FirstCells?.Count ?? 0);
        string KeyAt(int row) => string.Join('\n', columns.Select(column => column.FirstCells![row]));
        return rows == 0 ? 1 : (double)rows / Enumerable.Range(0, rows).Select(KeyAt).Distinct().Count();
    }

    private (ColumnTally[] Columns, bool IsSure) GuessPerson(IReadOnlyList<ColumnTally> columns)
    {
        // Of several doubtful ids, the finest is likeliest to be a person's.
        var person = Role.Person.Among(columns.OrderByDescending(column => column.Distinct));
        var member = Role.Member.Among(columns)?.Column;
        var household = Role.Household.Among(columns)?.Column;
        if (household is not null && member is not null && person is not { IsSure: true })
            return ([household, member], true);
        if (household is not null && person is not null && IsNumberWithin(household, person.Column))
            return ([household, person.Column], person.IsSure);
        if (person is not null)
            return ([person.Column], person.IsSure);
        return (household ?? member) is { } other ? ([other], false) : ([], false);
    }

    /// <summary>
    /// Whether the person's column only numbers a household's members. One that is unique must stand alone, since
    /// people move between households.
    /// </summary>
    private bool IsNumberWithin(ColumnTally household, ColumnTally person)
    {
        ColumnTally[] alone = [person, .. Time?.Columns ?? []];
        return RowsPerValue([household, .. alone]) < RowsPerValue(alone);
    }

    /// <summary>As TOML.</summary>
    private string FirstTime() =>
        Time?.Columns switch
        {
            [{ Dates: { } dates }] => $"\"{dates.First}\"",
            [{ IsNumeric: true } only] => Text.Exact(only.Numbers.Least),
            [{ Numbers.Count: > 0 } year, _] => $"\"{Text.Exact(year.Numbers.Least)}{Text.Name(Time.Period!)[0]}1\"",
            _ => "1",
        };
}
