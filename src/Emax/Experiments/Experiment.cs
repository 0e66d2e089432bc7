namespace Emax;

/// <summary>What is done to a parameter.</summary>
public enum ChangeKind
{
    /// <summary>It becomes the amount.</summary>
    Set,

    /// <summary>The amount is added.</summary>
    Shift,

    /// <summary>It is multiplied by the amount.</summary>
    Scale,
}

/// <summary>A change of every parameter that matches <paramref name="Pattern"/>.</summary>
/// <param name="Pattern">A path, in which <c>*</c> stands for any part.</param>
/// <param name="Kind">What is done.</param>
/// <param name="Amount">By how much.</param>
public sealed record Change(string Pattern, ChangeKind Kind, double Amount);

/// <summary>A change tried at each of several amounts.</summary>
public sealed record Sweep(string Pattern, ChangeKind Kind, IReadOnlyList<double> Amounts);

/// <summary>
/// A counterfactual: changes of parameters, perhaps swept over amounts, perhaps with blocks of another group.
/// </summary>
public sealed record Experiment(string Name)
{
    /// <summary>Made in order, before any sweep.</summary>
    public IReadOnlyList<Change> Changes { get; init; } = [];

    /// <summary>At most two; every pair of their amounts is tried.</summary>
    public IReadOnlyList<Sweep> Sweeps { get; init; } = [];

    /// <summary>The blocks that each group takes from another.</summary>
    public BlockSwap? Swap { get; init; }

    /// <summary>
    /// Whether people start out as in the baseline. In the job-search model, wealth at graduation otherwise moves with
    /// the borrowing limit.
    /// </summary>
    public bool KeepInitialState { get; init; }

    /// <summary>The groups to which it applies; by default all but a donor.</summary>
    public IReadOnlyList<string> Groups { get; init; } = [];

    /// <summary>How it is paid for, by one budget for all its groups.</summary>
    public Balance? Balance { get; init; }

    /// <summary>What is sought, under the balance if there is one.</summary>
    public Goal? Goal { get; init; }

    /// <summary>The groups' shares of the population, for the balance and the goal; by default equal.</summary>
    public IReadOnlyDictionary<string, double>? Weights { get; init; }

    /// <summary>Whether it has instruments to be found, and so treats its groups together.</summary>
    internal bool IsDesigned => Balance is not null || Goal is not null;

    /// <summary>The goal's, and then the balance's.</summary>
    internal IEnumerable<string> InstrumentPatterns =>
        (Goal?.Over ?? []).Select(instrument => instrument.Pattern).Concat(Balance is null ? [] : [Balance.Adjust]);

    /// <summary>
    /// Each group at each point of the sweeps. Throws if any of them is invalid, so that no work starts in vain.
    /// </summary>
    internal IReadOnlyList<ExperimentCase> Cases(Model model, ParameterSet parameters, RunOptions? run = null) =>
        InputException.At($"Experiment '{Name}'", () => CheckedCases(model, parameters, run ?? new()));

    private ExperimentCase[] CheckedCases(Model model, ParameterSet parameters, RunOptions run)
    {
        const int MostSweeps = 2;
        if (Sweeps.Count > MostSweeps || Sweeps.Any(sweep => sweep.Amounts.Count == 0))
            throw new InputException("It may sweep one or two parameters, each over one amount or more.");
        var respelled = this with { Swap = Swap?.In(model) };
        string[] groups = [.. respelled.GroupsIn(model)];
        DesignRules.Check(respelled, model, parameters, groups);
        double[][] points = SweepPoints();
        ExperimentCase[] cases =
        [
            .. from name in groups from amounts in points select new ExperimentCase(respelled, name, amounts),
        ];
        foreach (var item in run.Counting(cases, cases.Length, $"Checking '{Name}'"))
            model.Check(item.At(parameters));
        return cases;
    }

    private IEnumerable<string> GroupsIn(Model model) =>
        Groups.Count > 0
            ? Groups.Select(model.GroupNamed).Distinct()
            : model.Selected.Where(group => group != Swap?.Donor);

    /// <summary>Every way to take one amount from each sweep. Without sweeps there is one way: to take none.</summary>
    private double[][] SweepPoints()
    {
        double[][] points =
        [
            [],
        ];
        foreach (var sweep in Sweeps)
            points =
            [
                .. from point in points from amount in sweep.Amounts.Distinct() select (double[])[.. point, amount],
            ];
        return points;
    }
}
