namespace Emax;

/// <summary>One designed experiment over all its groups, as a function of its instruments.</summary>
internal sealed class Reform : IDisposable
{
    private readonly ExperimentCase[] cases;
    private readonly double target;

    /// <param name="model">Solves it.</param>
    /// <param name="cases">One for each group.</param>
    /// <param name="baselines">In the same order. It disposes of them.</param>
    public Reform(Model model, ExperimentCase[] cases, Baseline[] baselines)
    {
        this.cases = cases;
        Baselines = baselines;
        Weights = DesignRules.Weights(Experiment, model, [.. cases.Select(item => item.Group)]);
        if (Experiment.Goal is { } goal)
            Objective = KeyOf(goal.Outcome, goal.Period);
        if (Experiment.Balance is not { } balance)
            return;

        var budget = KeyOf(balance.Outcome, balance.Period);
        Budget = budget;
        target = balance.At
            ?? Sum(group => ValueOf(budget, baselines[group].Solution, baselines[group])) + (balance.By ?? 0);
        if (double.IsNaN(target))
            throw new InputException($"Nobody falls under {budget.Name} in the baseline, so it cannot be balanced.");
    }

    public Experiment Experiment => cases[0].Experiment;

    public Baseline[] Baselines { get; }

    public double[] Weights { get; }

    public OutcomeKey? Objective { get; }

    public OutcomeKey? Budget { get; }

    /// <summary>The size of the balance's instrument, by which its steps are measured.</summary>
    public double AdjustmentUnit => Adjusted().Max(parameter => parameter.Unit);

    public ExperimentCase CaseAt(int group, PolicyPoint point) =>
        cases[group] with
        {
            Levers = point.Levers,
            Adjustment = Budget is null ? null : point.Adjustment,
        };

    /// <summary>The parameters before anything is searched or adjusted.</summary>
    public ParameterSet Unadjusted => cases[0].At(Baselines[0].Parameters).Parameters;

    /// <summary>How far the balance's instrument can move within its range.</summary>
    public (double Least, double Most) RoomToAdjust()
    {
        var adjusted = Adjusted();
        double least = adjusted.Max(parameter => parameter.Domain.Lower - parameter.Value);
        double most = adjusted.Min(parameter => parameter.Domain.Upper - parameter.Value);
        return (least, most);
    }

    /// <summary>Throws where the model has no solution.</summary>
    /// <param name="point">The policy.</param>
    /// <param name="run">For each solve.</param>
    /// <param name="near">The same policy at nearby parameters, whose unchanged parts may be reused.</param>
    public SolvedPolicy Solve(PolicyPoint point, RunOptions run, SolvedPolicy? near = null)
    {
        Solution Of(Baseline baseline, int group) =>
            baseline.Solve(CaseAt(group, point), run.ForOutcomes with { Near = near?.Groups[group] });
        return new(point, [.. Baselines.Select(Of)]);
    }

    public PolicyTrial Judge(SolvedPolicy policy)
    {
        double Total(OutcomeKey? key) =>
            key is { } own ? Sum(group => ValueOf(own, policy.Groups[group], Baselines[group])) : 0;
        int sign = Experiment.Goal?.Sign ?? 1;
        return new(policy.Point.Levers, policy.Point.Adjustment, sign * Total(Objective), Total(Budget) - target);
    }

    /// <summary>A policy without a solution is passed over, but one that cannot be compared is a mistake.</summary>
    public PolicyTrial Try(PolicyPoint point, RunOptions run)
    {
        SolvedPolicy policy;
        try
        {
            policy = Solve(point, run);
        }
        catch (Exception error) when (error is InputException or SolveException)
        {
            return new(point.Levers, point.Adjustment, double.NaN, double.NaN);
        }
        using (policy)
            return Judge(policy);
    }

    /// <summary>A level of the budget, less its target.</summary>
    public double? ImbalanceOf(double? budget) => budget - target;

    public void Dispose() => Array.ForEach(Baselines, baseline => baseline.Dispose());

    private static double ValueOf(OutcomeKey key, Solution policy, Baseline baseline)
    {
        var outcome = baseline.OutcomesOf(policy).FirstOrDefault(found => found.Key == key);
        return baseline.IsComparable(outcome)
            ? outcome.Value ?? double.NaN
            : throw new InputException($"It changes tastes, across which {key.Name} cannot be compared.");
    }

    private double Sum(Func<int, double> ofGroup) => Weights.Select((weight, group) => weight * ofGroup(group)).Sum();

    private Parameter[] Adjusted()
    {
        var parameters = Unadjusted;
        return Array.ConvertAll(parameters.Matching(Experiment.Balance!.Adjust), i => parameters[i]);
    }

    /// <summary>Without a period, an outcome is that of the whole life, or of the only period that it has.</summary>
    private OutcomeKey KeyOf(string given, int? period)
    {
        OutcomeKey[] keys = [.. Baselines[0].OutcomesOf(Baselines[0].Solution).Select(outcome => outcome.Key)];
        string name = Text.OneOf(given, [.. keys.Select(key => key.Name).Distinct()], "outcome");
        int[] periods = [.. keys.Where(key => key.Name == name).Select(key => key.Period)];
        int chosen = period ?? (periods.Length == 1 ? periods[0] : 0);
        return periods.Contains(chosen)
            ? new(name, chosen)
            : throw new InputException(
                $"{name} has the periods {periods.Min()} to {periods.Max()}. Say which is meant, with period."
            );
    }
}
