using Emax.Data;

namespace Emax.Workflow;

/// <summary>The <c>[data.wide]</c> of a file that looks wide.</summary>
internal sealed class WideDraft
{
    /// <summary>Of the series that no model seems to need.</summary>
    private const int MostOthersShown = 30;

    private const string Place = "The guessed [data.wide]";

    private readonly IReadOnlyList<string> header;

    /// <summary>Those that a model may read, or else the first. An NLS extract has none.</summary>
    private readonly WideSeries[] needed;

    private readonly WideSeries[] others;

    /// <summary>Why the guessed patterns cannot be used as they stand.</summary>
    private string? problem;

    private WideDraft(IReadOnlyList<string> header, WideSeries[] series)
    {
        this.header = header;
        needed = Array.FindAll(series, one => Role.MayBeObserved(one.Name) || WideGuess.NamesTime(one.Name));
        if (needed.Length == 0)
            needed = [.. series.Take(1)];
        others = [.. series.Except(needed)];
    }

    /// <summary>Null if the file does not look wide.</summary>
    public static WideDraft? For(FileSurvey survey)
    {
        var series = WideGuess.PanelIn(survey.Header);
        bool hasWideNames = series.Length > 0 || WideGuess.IsNlsExtract(survey.Header);
        return hasWideNames && !LooksLong(survey, series) ? new(survey.Header, series) : null;
    }

    /// <summary>Reads the file again as the draft would reshape it, which also tries the draft.</summary>
    /// <returns>Null if it cannot be reshaped.</returns>
    public ColumnTally[]? LongColumns(InspectedFile file, RunOptions run)
    {
        if (needed.Length == 0)
            return null;
        string time = TimeName();
        var data = TomlNode.Table("data", Place);
        data.Set(["columns", "time"], time, Place);
        foreach (var series in needed)
            data.Set([WideSection.Key, series.Name], series.Pattern, Place);
        var section = WideSection.In(data, time)!;

        var unreshaped = others
            .SelectMany(series => series.Columns)
            .Select(column => header[column.Position])
            .ToHashSet();
        bool IsWanted(string name) =>
            !unreshaped.Contains(name) && (Role.MayIndexRows(name) || Role.MayBeObserved(name));
        try
        {
            return [.. FileSurvey.Of(() => Reshaped(file, section), run, IsWanted).Columns];
        }
        catch (InputException error)
        {
            problem = error.Message;
            return null;
        }
    }

    public void Write(DraftLines lines)
    {
        bool isSure = needed.Length > 0 && problem is null;
        lines.AddGap();
        if (needed.Length == 0)
        {
            lines.Add("[data.wide]", isSure, "each variable's reference numbers, by year, from the extract's codebook");
            Array.ForEach(WideGuess.NlsExample, line => lines.Add(line, isSure));
            return;
        }
        lines.Add("[data.wide]", isSure, problem is null ? RemarkOnCut() : TomlWriter.Quoted(problem));
        foreach (var series in needed)
            lines.Add(WideGuess.LineOf(series), isSure, TimesOf(series));
        foreach (var series in others.Take(MostOthersShown))
            lines.Add(WideGuess.LineOf(series), isSure: false, TimesOf(series));
    }

    /// <summary>A long file may have numbered columns too, such as a dummy for each occupation or year.</summary>
    private static bool LooksLong(FileSurvey survey, WideSeries[] series)
    {
        var index = new RowIndex([.. survey.Columns]);
        if (index.IsPersonSure && index.PersonRepeats)
            return true;
        bool hasTime = index.Time is { IsSure: true } time && time.Columns[0].Distinct > 1;
        bool observesInSeries = series.Any(one => one.Columns.Count > 1 && Role.MayBeObserved(one.Name));
        return hasTime && !(index.IsPersonSure && observesInSeries);
    }

    private static TableReader Reshaped(InspectedFile file, WideSection section)
    {
        var wide = file.Open();
        try
        {
            return section.Reshape(wide);
        }
        catch (InputException)
        {
            wide.Dispose();
            throw;
        }
    }

    private static string TimesOf(WideSeries series) =>
        series.Columns is [var first, _, .., var last]
            ? $"{series.Columns.Count} times, {first.Time} to {last.Time}"
            : Text.List(series.Times);

    private string RemarkOnCut() =>
        others.Length > MostOthersShown ? $"without {Text.Count(others.Length - MostOthersShown, "more pattern")}" : "";

    /// <summary>A name for the time column that says what is known of it, and that the file does not use.</summary>
    private string TimeName()
    {
        string[] times = [.. needed.SelectMany(series => series.Times)];
        bool areYears = times.All(time => WaveTime.IsPlainNumber(time) && WaveTime.IsDated(time));
        bool areTwoDigitYears = times.All(time => time is [not ('3' or '4'), _]) && times.Any(time => time[0] >= '5');
        string[] names = areYears || areTwoDigitYears ? ["year", "survey_year", "time"] : ["time", "wave", "period"];
        var taken = header.Concat(needed.Select(series => series.Name));
        return Array.Find(names, name => !taken.Any(other => Headers.SameName(other, name))) ?? "t";
    }
}
