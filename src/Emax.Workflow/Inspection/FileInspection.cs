namespace Emax.Workflow;

/// <summary>What a data file holds, and a guess at how a model file would read it.</summary>
public sealed class FileInspection
{
    private FileInspection(FileSurvey survey, DataDraft draft)
    {
        Rows = survey.Rows;
        Columns = [.. survey.Columns.Select(column => new ColumnSummary(column))];
        Notes = survey.Notes;
        LooksWide = draft.LooksWide;
        DataTable = draft.Toml;
    }

    /// <summary>The rows below the header that are not empty.</summary>
    public long Rows { get; }

    /// <summary>In the file's order.</summary>
    public IReadOnlyList<ColumnSummary> Columns { get; }

    /// <summary>Whether it seems to have a row per person, with a column for each time.</summary>
    public bool LooksWide { get; }

    /// <summary>A <c>[data]</c> table to start from, as TOML. Its doubtful guesses are comments.</summary>
    public string DataTable { get; }

    /// <summary>What was assumed in reading.</summary>
    public IReadOnlyList<string> Notes { get; }

    internal static FileInspection Of(string path, IEnumerable<string> overrides, RunOptions run)
    {
        var file = new InspectedFile(path, overrides);
        var survey = FileSurvey.Of(file.Open, run);
        return new(survey, DataDraft.For(file, survey, run));
    }
}
