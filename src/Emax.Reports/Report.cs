namespace Emax.Reports;

/// <summary>An immutable report of any model's results. Each <c>With</c> adds a section.</summary>
public sealed class Report
{
    private readonly Model model;

    /// <summary>An empty report on <paramref name="model"/>.</summary>
    public Report(Model model, string title)
        : this(
            model,
            new Document(
                title,
                string.Join("; ", new[] { $"The {model.Name} model", model.Vocabulary.Label }.OfType<string>()),
                [],
                [],
                []
            )
        ) { }

    private Report(Model model, Document content) => (this.model, Content) = (model, content);

    internal Document Content { get; }

    /// <summary>Adds the fit to data, with the model's paths from <paramref name="moments"/>.</summary>
    public Report With(MomentSet moments, Targets data) => With(Fit.Of(moments, data), moments, Basis.Only);

    /// <summary>Adds estimates and their diagnostics.</summary>
    public Report With(Estimate estimate) => With([EstimateSection.Of(estimate)], estimate.Warnings);

    /// <summary>Adds a decomposition.</summary>
    public Report With(Decomposition decomposition) => With(decomposition, Basis.Only);

    /// <summary>Adds the effects of experiments.</summary>
    public Report With(Effects effects) => With(effects, Basis.Only);

    /// <summary>Writes <c>report.html</c>, with <c>tables/</c> and <c>figures/</c> beside it.</summary>
    public void Save(string folder)
    {
        using var output = new OutputFolder(folder);
        Content.Render(output, new());
        output.Commit();
    }

    internal Report With(Fit fit, MomentSet moments, Basis basis) =>
        With([FitSection.Of(fit, moments, model.Vocabulary, model as IHasMomentScales, basis)], fit.Warnings);

    internal Report With(Decomposition decomposition, Basis basis, bool brief = false, string? doubt = null)
    {
        var section = DecompositionSection.Of(decomposition, model.Vocabulary, basis);
        section = doubt is null ? section : section with { Findings = [], Paragraphs = [doubt] };
        string[] warnings = [.. decomposition.Warnings, .. new[] { doubt }.OfType<string>()];
        if (!brief)
            return With([section], warnings);

        // Brief ones share a section.
        var shared =
            Content.Sections is [.., var last] && last.Title == $"More decompositions{basis.Phrase}"
                ? last
                : new($"More decompositions{basis.Phrase}");
        return new Report(
            model,
            Content with
            {
                Sections = [.. Content.Sections.Where(other => !ReferenceEquals(other, shared))],
            }
        ).With(
            [
                shared with
                {
                    Paragraphs = [.. shared.Paragraphs, .. section.Paragraphs],
                    Tables = [.. shared.Tables, section.Tables[0] with { IsDetail = true }],
                },
            ],
            warnings
        );
    }

    internal Report With(Effects effects, Basis basis) =>
        With([ExperimentSection.Of(effects, model.Vocabulary, basis)], effects.Warnings);

    internal Report With(IEnumerable<Section> sections, IEnumerable<string> warnings) =>
        new(
            model,
            Content with
            {
                Sections = [.. Content.Sections, .. sections],
                Warnings = [.. Content.Warnings.Union(warnings)],
            }
        );
}

/// <summary>The parameters at which results are computed, where a report has more than one set.</summary>
/// <param name="Name">As the <c>parameters</c> column of a result file has it.</param>
/// <param name="Phrase">What follows a title or a sentence.</param>
/// <param name="Suffix">What follows a file's name.</param>
internal sealed record Basis(string Name, string Phrase, string Suffix)
{
    public static Basis Only { get; } = new("given", "", "");

    public static Basis Given { get; } = new("given", " at the given parameters", "");

    public static Basis Published { get; } = new("given", " at the published parameters", "");

    public static Basis Estimated { get; } = new("estimated", " at our estimates", "_estimated");
}
