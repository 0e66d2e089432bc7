namespace Emax.Workflow;

/// <summary>
/// What one of the <see cref="Commands"/> found and wrote. What it does not compute is null or empty. Where a run
/// reports both a paper's parameters and its own estimate, these are the results at the estimate.
/// </summary>
public sealed record Results
{
    internal Results(Model model) => Model = model;

    /// <summary>The model as it was run: with the data's timing, and after a calibration its groups.</summary>
    public Model Model { get; }

    /// <summary>The parameters at which the results hold: the estimate's, or else the model's own.</summary>
    public ParameterSet Parameters => Estimate?.Parameters ?? Model.Parameters;

    /// <summary>The estimate, or the exact calibration.</summary>
    public Estimate? Estimate { get; internal init; }

    /// <summary>The model's moments; from <see cref="Commands.Moments"/>, the data's.</summary>
    public MomentSet? Moments { get; internal init; }

    /// <summary>The model's moments beside the data's.</summary>
    public Fit? Fit { get; internal init; }

    /// <summary>The effects of the model file's experiments.</summary>
    public Effects? Effects { get; internal init; }

    /// <summary>What accounts for the gaps between groups.</summary>
    public IReadOnlyList<Decomposition> Decompositions { get; internal init; } = [];

    /// <summary>The estimator's bias, RMSE and coverage.</summary>
    public MonteCarlo? MonteCarlo { get; internal init; }

    /// <summary>The sentences at the top of the report.</summary>
    public IReadOnlyList<string> Findings { get; internal init; } = [];

    /// <summary>What was done to the data, and what the parameters are.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>Every reason to doubt the results. Read them.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The output folder.</summary>
    public string Folder { get; internal init; } = "";

    /// <summary>The files that were written, by their paths within <see cref="Folder"/>.</summary>
    public IReadOnlyList<string> Files { get; internal init; } = [];

    /// <summary>The path of <c>report.html</c>, if it was written.</summary>
    internal string? ReportPath { get; init; }

    internal string Title { get; init; } = "";

    /// <summary>The model, its solver and what its parameters are, in words.</summary>
    internal string Subtitle { get; init; } = "";

    internal long Seed { get; init; }
}
