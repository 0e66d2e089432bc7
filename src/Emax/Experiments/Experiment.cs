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

/// <summary>A counterfactual: changes of parameters, perhaps swept over amounts, perhaps with blocks of another group.</summary>
public sealed record Experiment(string Name)
{
    /// <summary>Made in order, before any sweep.</summary>
    public IReadOnlyList<Change> Changes { get; init; } = [];

    /// <summary>At most two; every pair of their amounts is tried.</summary>
    public IReadOnlyList<Sweep> Sweeps { get; init; } = [];

    /// <summary>The blocks that each group takes from another.</summary>
    public BlockSwap? Swap { get; init; }

    /// <summary>Whether people start out as in the baseline. In the job-search model, wealth at graduation otherwise moves with the borrowing limit.</summary>
    public bool KeepInitialState { get; init; }

    /// <summary>The groups to which it applies; by default all but a donor.</summary>
    public IReadOnlyList<string> Groups { get; init; } = [];

    /// <summary>Each group at each point of the sweeps. Throws if any of them is invalid, so that no work starts in vain.</summary>
    internal IReadOnlyList<ExperimentCase> Cases(Model model, ParameterSet parameters) => InputException.At($"Experiment '{Name}'", () =>
    {
        if (Sweeps.Count > 2 || Sweeps.Any(sweep => sweep.Amounts.Count == 0))
            throw new InputException("It may sweep one or two parameters, each over one amount or more.");
        var swap = Swap?.In(model);
        string[] groups = [.. Groups.Count > 0 ? Groups.Select(model.GroupNamed).Distinct() : model.Selected.Where(group => group != swap?.Donor)];
        IEnumerable<double[]> points = [[]];
        foreach (var sweep in Sweeps)
            points = [.. points.SelectMany(point => sweep.Amounts.Distinct().Select(amount => (double[])[.. point, amount]))];
        ExperimentCase[] cases = [.. from name in groups from point in points select new ExperimentCase(this with { Swap = swap }, name, point)];
        foreach (var item in cases)
            model.Check(item.At(parameters));
        return cases;
    });
}

/// <summary>An experiment for one group, at one amount of each sweep.</summary>
internal sealed record ExperimentCase(Experiment Experiment, string Group, double[] Amounts)
{
    public Scenario At(ParameterSet parameters)
    {
        double[] values = parameters.CopyValues();
        var changed = new HashSet<int>();
        foreach (var change in Experiment.Changes.Concat(Experiment.Sweeps.Zip(Amounts, (sweep, amount) => new Change(sweep.Pattern, sweep.Kind, amount))))
        {
            foreach (int i in parameters.Matching(change.Pattern))
            {
                values[i] = change.Kind switch { ChangeKind.Set => change.Amount, ChangeKind.Shift => values[i] + change.Amount, _ => values[i] * change.Amount };
                changed.Add(i);
            }
        }
        // Shares that the experiment leaves alone make room for those that it changes, in proportion.
        foreach (int[] set in parameters.ShareSets.Where(set => set.Any(i => values[i] != parameters[i].Value)))
        {
            int[] others = [.. set.Except(changed)];
            double room = 1 - set.Intersect(changed).Sum(i => parameters[i].Domain.Require(parameters.PathAt(i), values[i])), held = others.Sum(i => values[i]);
            foreach (int i in room >= 0 && held > 0 ? others : [])
                values[i] *= room / held;
        }
        return new(parameters.WithValues(values), Group) { Swap = Experiment.Swap, InitialState = Experiment.KeepInitialState ? parameters : null };
    }
}
