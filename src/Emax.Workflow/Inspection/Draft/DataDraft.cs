using Emax.Data;

namespace Emax.Workflow;

/// <summary>A <c>[data]</c> table to start from.</summary>
/// <param name="LooksWide">Whether it has a <c>[data.wide]</c>.</param>
/// <param name="Toml">Valid as it stands, and with any of its comments put in force.</param>
internal sealed record DataDraft(bool LooksWide, string Toml)
{
    /// <summary>One column with -1 may be a scale or a debt. So many with these codes are a survey's habit.</summary>
    private const int FewestNlsColumns = 2;

    /// <summary>A valid skip and a missed interview, which are the commonest in the NLS.</summary>
    private static readonly string[] TellingNlsCodes = ["-4", "-5"];

    public static DataDraft For(InspectedFile file, FileSurvey survey, RunOptions run)
    {
        var lines = new DraftLines();
        lines.Add("[data]");
        lines.Add(
            $"file = {TomlWriter.Quoted(file.Source.Name)}",
            isSure: true,
            "as seen from the model file's folder"
        );
        foreach (var (key, value) in file.Settings.Entries)
            lines.Add($"{key} = {TomlWriter.Inline(value)}");

        var wide = WideDraft.For(survey);
        var longColumns = wide?.LongColumns(file, run) ?? [.. survey.Columns];
        bool isNlsExtract = WideGuess.IsNlsExtract(survey.Header);
        bool hasNlsLine = isNlsExtract || survey.Columns.Count(HasTellingNlsCode) >= FewestNlsColumns;
        new PanelDraft(longColumns).Write(lines, hasNlsLine);
        if (hasNlsLine)
            lines.Add("missing.\"*\" = \"nls\"", isSure: isNlsExtract, "-1 to -5, in every column");
        wide?.Write(lines);
        return new(wide is not null, lines.ToString());
    }

    private static bool HasTellingNlsCode(ColumnTally column) =>
        column.Codes.Any(code => code.Values.Intersect(TellingNlsCodes).Any());
}
