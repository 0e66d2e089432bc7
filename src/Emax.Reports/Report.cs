namespace Emax.Reports;

/// <summary>An immutable report of any model's results. Each <c>With</c> adds a section.</summary>
public sealed class Report
{
    private readonly Model model;

    /// <summary>An empty report on <paramref name="model"/>.</summary>
    public Report(Model model, string title)
        : this(model, new Document(title, SubtitleOf(model), Sections: [], Warnings: [], Provenance: [])) { }

    private Report(Model model, Document content)
    {
        this.model = model;
        Content = content;
    }

    internal Document Content { get; }

    /// <summary>Adds the fit to data, with the model's paths from <paramref name="moments"/>.</summary>
    public Report With(MomentSet moments, Targets data) => With(Fit.Of(moments, data), moments, Basis.Only);

    /// <summary>Adds estimates and their diagnostics.</summary>
    public Report With(Estimate estimate)
    {
        var report = With([EstimateSection.Of(estimate, model)], estimate.Warnings);
        return estimate.HeldBack.Count == 0
            ? report
            : report.With([HeldBackSection.Of(estimate, model.Vocabulary)], []);
    }

    /// <summary>Adds a decomposition.</summary>
    public Report With(Decomposition decomposition) => With(decomposition, Evidence.None, Basis.Only);

    /// <summary>Adds the effects of experiments.</summary>
    public Report With(Effects effects) => With(effects, Evidence.None, Basis.Only);

    /// <summary>Writes <c>report.html</c>, with <c>tables/</c> and <c>figures/</c> beside it.</summary>
    public void Save(string folder)
    {
        using var output = new OutputFolder(folder);
        Content.Render(output, new RunOptions());
        output.Commit();
    }

    internal Report With(Fit fit, MomentSet moments, Basis basis)
    {
        var section = FitSection.Of(fit, moments, model.Vocabulary, model as IHasMomentScales, basis);
        return With([section], fit.Warnings);
    }

    /// <summary>
    /// A <paramref name="brief"/> decomposition shows only its table of shares. A <paramref name="doubt"/> is a warning
    /// that takes the place of its findings.
    /// </summary>
    internal Report With(
        Decomposition decomposition,
        Evidence evidence,
        Basis basis,
        bool brief = false,
        string? doubt = null
    )
    {
        var section = DecompositionSection.Of(decomposition, model.Vocabulary, evidence, basis);
        List<string> warnings = [.. decomposition.Warnings];
        if (doubt is not null)
        {
            section = section with { Findings = [], Paragraphs = [doubt] };
            warnings.Add(doubt);
        }
        return brief ? WithBrief(section, basis, warnings) : With([section], warnings);
    }

    internal Report With(Effects effects, Evidence evidence, Basis basis)
    {
        var shown = DesignSection.WithoutRounding(effects);
        var section = ExperimentSection.Of(shown, model.Vocabulary, evidence, basis);
        return With([section, .. DesignSection.Of(shown, model.Vocabulary, basis)], effects.Warnings);
    }

    internal Report With(IEnumerable<Section> sections, IEnumerable<string> warnings)
    {
        var moments = new MomentWords(model);
        Section Worded(Section section) => section with { Paragraphs = [.. section.Paragraphs.Select(moments.In)] };
        var extended = Content with
        {
            Sections = [.. Content.Sections, .. sections.Select(Worded)],
            Warnings = [.. Content.Warnings.Union(warnings.Select(moments.In))],
        };
        return new Report(model, extended);
    }

    /// <summary>A message with the keys of its moments put into words.</summary>
    internal string InWords(string message) => new MomentWords(model).In(message);

    /// <summary>Of the warnings that many solutions raise alike, only the gravest stays.</summary>
    internal Report WithoutRecurringWarnings()
    {
        var gravityOf = model.Vocabulary.GravityOfRecurring;
        string? gravest = Content.Warnings.MaxBy(gravityOf);
        var kept = Content.Warnings.Where(warning => gravityOf(warning) is null || warning == gravest);
        return new Report(model, Content with { Warnings = [.. kept] });
    }

    private static string SubtitleOf(Model model)
    {
        string subtitle = $"The {model.Name} model";
        return model.Vocabulary.Label is { } label ? $"{subtitle}; {label}" : subtitle;
    }

    /// <summary>Brief decompositions that follow one another share a section.</summary>
    private Report WithBrief(Section decomposition, Basis basis, List<string> warnings)
    {
        var shared = new Section($"More decompositions{basis.Phrase}");
        var earlier = Content;
        if (Content.Sections is [.., var last] && last.Title == shared.Title)
        {
            shared = last;
            earlier = Content with { Sections = [.. Content.Sections.SkipLast(1)] };
        }

        var shares = decomposition.Tables[0] with { IsDetail = true };
        var extended = shared with
        {
            Paragraphs = [.. shared.Paragraphs, .. decomposition.Paragraphs],
            Tables = [.. shared.Tables, shares],
        };
        return new Report(model, earlier).With([extended], warnings);
    }
}
