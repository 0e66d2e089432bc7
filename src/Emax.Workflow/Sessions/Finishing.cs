using Emax.Reports;

namespace Emax.Workflow;

/// <summary>The end of every command: its report and its record are stored, and all files move into place.</summary>
internal static class Finishing
{
    private const int MostGroupsNamed = 3;
    private const int MostLeftoversNamed = 5;

    /// <summary>What a paper might take from a folder in the belief that it is the last run's.</summary>
    private static readonly string[] QuotableFiles =
    [
        StoredReport.PageName,
        "tables.tex",
        "estimates.csv",
        "fit.csv",
        "held_back.csv",
        "robustness.csv",
        "experiments.csv",
        "decomposition.csv",
        "factor_intervals.csv",
        "moment_intervals.csv",
        "montecarlo.csv",
        "montecarlo_effects.csv",
    ];

    /// <summary>Returns <paramref name="results"/> with the findings, notes, warnings and files filled in.</summary>
    public static Results Finish(this Session session, Results results, bool renderReport = false)
    {
        session.Report.Close();
        string[] labels = ParameterLabels(session);
        var record = RunRecord.Of(session, [.. session.Report.Notes, .. labels]);
        var document = StampedReport(session, labels) with { Provenance = record.Provenance() };

        var folder = session.Output.Folder;
        folder.Write(Document.FileName, document.ToJson());
        if (renderReport)
            document.Render(folder, session.Run);
        record = record with { Outputs = [.. folder.Names] };
        folder.Write(RunRecord.FileName, record.ToJson());
        session.Run.Cancellation.ThrowIfCancellationRequested();
        folder.Commit();

        List<string> warnings = [.. document.Warnings];
        if (LeftoversWarning(folder) is { } leftovers)
        {
            warnings.Add(leftovers);
            session.Request.OnWarning?.Invoke(leftovers);
        }
        session.Checkpoint.Delete();

        var ranked = document.Sections.OrderBy(section => section.FindingRank);
        return results with
        {
            Findings = [.. ranked.SelectMany(section => section.Findings)],
            Notes = record.Notes,
            Warnings = warnings,
            Folder = folder.Location,
            Files = [.. folder.Names],
            ReportPath = renderReport ? folder.PathOf(StoredReport.PageName) : null,
            Title = document.Title,
            Subtitle = document.Subtitle,
            Seed = session.Seed,
        };
    }

    /// <summary>What the selected groups' parameters are, such as "All groups: the authors' estimates".</summary>
    private static string[] ParameterLabels(Session session)
    {
        var selected = session.Model.Selected;
        var labelled = session.File.Labels.Where(label => selected.Contains(label.Key));
        var sentences = new List<string>();
        foreach (var groups in labelled.GroupBy(label => label.Value, label => label.Key))
        {
            bool coversAll = selected.Count > 1 && groups.Count() == selected.Count;
            string whose = coversAll ? "All groups" : Text.List(groups, MostGroupsNamed);
            sentences.Add($"{whose}: {groups.Key}");
        }
        return [.. sentences];
    }

    private static Document StampedReport(Session session, string[] labels)
    {
        var vocabulary = session.Model.Vocabulary;
        string? solver = vocabulary.Tag is null ? null : vocabulary.Label;
        return session.Report.Content.Stamped(solver, labels);
    }

    private static string? LeftoversWarning(OutputFolder folder)
    {
        string[] leftovers = [.. folder.Leftovers(QuotableFiles)];
        if (leftovers.Length == 0)
            return null;
        return $"{folder.Location} also holds {Text.List(leftovers, MostLeftoversNamed)} from an earlier run. "
            + "Use a new --out to keep runs apart.";
    }
}
