using Emax.Reports;

namespace Emax.Workflow;

/// <summary>A command's report as it grows. The request's listeners hear of each part as it is added.</summary>
internal sealed class ReportDraft(Request request, Model model, string title)
{
    private readonly List<string> notes = [];
    private readonly HashSet<string> said = [];
    private readonly Func<string, double?> gravityOfRecurring = model.Vocabulary.GravityOfRecurring;
    private Report report = new(model, title);

    public Document Content => report.Content;

    public IReadOnlyList<string> Notes => notes;

    /// <summary>Goes on in the words of another model, and keeps what is reported so far.</summary>
    public void Describe(Model other, string otherTitle) =>
        report = new Report(other, otherTitle).With(Content.Sections, Content.Warnings);

    /// <summary>Adds to the report, and shows the sections that were added.</summary>
    public void Show(Func<Report, Report> add)
    {
        int before = Content.Sections.Count;
        report = add(report);
        foreach (var section in Content.Sections.Skip(before))
            ShowOnly(section);
        SayOnce(Content.Warnings.Where(warning => gravityOfRecurring(warning) is null), request.OnWarning);
    }

    /// <summary>Gives the one recurring warning that stays, now that no graver can come.</summary>
    public void Close()
    {
        report = report.WithoutRecurringWarnings();
        SayOnce(Content.Warnings, request.OnWarning);
    }

    public void Show(IEnumerable<Section> sections) => Show(draft => draft.With(sections, []));

    /// <summary>Shows a section, and does not add it to the report.</summary>
    public void ShowOnly(Section section) => request.OnSection?.Invoke(section);

    public void Warn(IEnumerable<string> warnings) => Show(draft => draft.With([], warnings));

    public string InWords(string message) => report.InWords(message);

    public void Note(IReadOnlyList<string> messages)
    {
        string[] inWords = [.. messages.Select(InWords)];
        string[] fresh = [.. inWords.Except(notes)];
        notes.AddRange(fresh);
        SayOnce(inWords, request.OnNote);
    }

    private void SayOnce(IEnumerable<string> messages, Action<string>? listener)
    {
        foreach (string message in messages)
        {
            if (said.Add(message))
                listener?.Invoke(message);
        }
    }
}
