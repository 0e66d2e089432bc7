namespace Emax;

/// <summary>An experiment for one group, at one amount of each sweep.</summary>
internal sealed record ExperimentCase(Experiment Experiment, string Group, double[] Amounts)
{
    /// <summary>The values of the goal's instruments; none before they are searched.</summary>
    public double[] Levers { get; init; } = [];

    /// <summary>How far the balance has moved its instrument.</summary>
    public double? Adjustment { get; init; }

    private IEnumerable<Change> Changes =>
        [
            .. Experiment.Changes,
            .. Experiment.Sweeps.Zip(Amounts, (sweep, amount) => new Change(sweep.Pattern, sweep.Kind, amount)),
            .. Levers.Select((value, i) => new Change(Experiment.Goal!.Over[i].Pattern, ChangeKind.Set, value)),
            .. Financing,
        ];

    private Change[] Financing =>
        Adjustment is { } amount ? [new(Experiment.Balance!.Adjust, ChangeKind.Shift, amount)] : [];

    /// <summary>The amounts of one point of a sweep are one array, which its groups share.</summary>
    private object? Design => Experiment.IsDesigned ? (Experiment, Amounts) : null;

    /// <summary>
    /// The sets that are quickest to run together: a group's plain cases, and the groups of one design.
    /// </summary>
    public static ExperimentCase[][] ByBaseline(IEnumerable<ExperimentCase> cases) =>
        [.. cases.GroupBy(item => item.Design ?? item.Group, (_, same) => same.ToArray())];

    /// <summary>The least sets that can be run apart: each plain case, and the groups of one design.</summary>
    public static ExperimentCase[][] Apart(IEnumerable<ExperimentCase> cases) =>
        [.. cases.GroupBy(item => item.Design ?? item, (_, same) => same.ToArray())];

    public Effect EffectOn(OutcomeKey outcome, double? before, double? after) =>
        new(Experiment.Name, Group, Amounts, outcome, before, after, after - before, null);

    public Scenario At(ParameterSet baseline)
    {
        double[] values = baseline.CopyValues();
        var changed = new HashSet<int>();
        foreach (var change in Changes)
        {
            foreach (int i in baseline.Matching(change.Pattern))
            {
                values[i] = Apply(change, values[i]);
                changed.Add(i);
            }
        }
        foreach (int[] set in baseline.ShareSets.Where(set => set.Any(i => values[i] != baseline.ValueAt(i))))
            MakeRoom(baseline, values, [.. set.Intersect(changed)], [.. set.Except(changed)]);

        return new(baseline.WithValues(values), Group)
        {
            Swap = Experiment.Swap,
            InitialState = Experiment.KeepInitialState ? baseline : null,
        };
    }

    private static double Apply(Change change, double value) =>
        change.Kind switch
        {
            ChangeKind.Set => change.Amount,
            ChangeKind.Shift => value + change.Amount,
            _ => value * change.Amount,
        };

    /// <summary>Shares that the experiment leaves alone make room for those that it changes, in proportion.</summary>
    private static void MakeRoom(ParameterSet baseline, double[] values, int[] changed, int[] others)
    {
        foreach (int i in changed)
            baseline[i].Domain.Require(baseline.PathAt(i), values[i]);
        double room = 1 - changed.Sum(i => values[i]);
        double held = others.Sum(i => values[i]);
        if (room < 0 || held == 0)
            return;
        foreach (int i in others)
            values[i] *= room / held;
    }
}
