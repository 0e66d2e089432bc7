namespace Emax;

/// <summary>An experiment for one group, at one amount of each sweep.</summary>
internal sealed record ExperimentCase(Experiment Experiment, string Group, double[] Amounts)
{
    private IEnumerable<Change> Changes =>
        [
            .. Experiment.Changes,
            .. Experiment.Sweeps.Zip(Amounts, (sweep, amount) => new Change(sweep.Pattern, sweep.Kind, amount)),
        ];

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
