namespace Emax;

/// <summary>Finds a reform's instruments, and says what is amiss with them.</summary>
internal sealed class PolicyFinder(Reform reform, RunOptions run)
{
    private readonly Experiment experiment = reform.Experiment;

    public List<string> Warnings { get; } = [];

    public Optimum Find()
    {
        if (experiment.Weights is null && reform.Weights.Length > 1)
            Warnings.Add("Its groups count equally, since it has no weights. Give their shares of the population.");
        var optimum = experiment.Goal is { } goal
            ? Search(goal)
            : new(Balance([], near: null, isRough: false, run), [], []);
        var end = optimum.Best;
        if (!end.Trial.IsSolved)
        {
            // The model's own complaint names the cause best.
            reform.Solve(end.Trial, run).Dispose();
            throw new InputException("The outcome that it balances or seeks has no value under the reform.");
        }
        if (!end.IsBalanced)
            Warnings.Add(NoBalance(end));
        return optimum;
    }

    private static string? Remark(Instrument instrument, Standing standing, double value, string outcome)
    {
        string best = $"The best {instrument.Pattern}, {Text.Number(value, "G4")},";
        const string Held = "It is held there in the intervals.";
        return standing switch
        {
            Standing.AtBound => $"{best} is at a bound of its range, so a wider one may do better. {Held}",
            Standing.AtEdge => $"{best} is at the edge of what can be solved and paid for. {Held}",
            Standing.Flat => $"The objective, {outcome}, is flat in {instrument.Pattern}: any value is as good.",
            _ => null,
        };
    }

    private Optimum Search(Goal goal)
    {
        var parameters = reform.Unadjusted;
        double StartOf(Instrument instrument)
        {
            double given = parameters.ValueAt(parameters.Matching(instrument.Pattern)[0]);
            return Math.Clamp(given, instrument.Lower, instrument.Upper);
        }

        var search = new GoalSearch(goal, Balance, run) { Task = $"Policies tried for '{experiment.Name}'" };
        var optimum = search.From([.. goal.Over.Select(StartOf)]);
        if (optimum.Best.IsBalanced && !search.HasConverged)
            Warnings.Add("The search was still finding better policies when it stopped. Narrow its ranges.");
        if (optimum.Best.IsBalanced && optimum.Curves.Any(curve => curve.Length == 1))
            Warnings.Add("Along an instrument, no other value that was tried could be solved and paid for.");
        var remarks = goal.Over.Select(
            (instrument, i) => Remark(instrument, optimum.Standings[i], optimum.Best.Trial.Levers[i], goal.Outcome)
        );
        Warnings.AddRange(remarks.OfType<string>());
        return optimum;
    }

    private Balanced Balance(double[] levers, Balanced? near, bool isRough, RunOptions threads)
    {
        PolicyTrial At(double adjustment) => reform.Try(new(levers, adjustment), threads);
        if (experiment.Balance is not null)
            return new BudgetSearch(At, reform.RoomToAdjust(), reform.AdjustmentUnit) { IsRough = isRough }.From(near);
        var only = At(0);
        return new(only, only.IsSolved);
    }

    private string NoBalance(Balanced end)
    {
        var (balance, trial) = (experiment.Balance!, end.Trial);
        var parameters = reform.Unadjusted;
        double value = parameters.ValueAt(parameters.Matching(balance.Adjust)[0]) + trial.Adjustment;
        string ofGoal = experiment.Goal is null ? "" : " for any policy that was tried, so nothing was searched";
        string why = end.Jumps ? "It jumps across its target" : "It comes nearest";
        string side = trial.Imbalance < 0 ? "below" : "above";
        return $"No value of {balance.Adjust} balances {balance.Outcome}{ofGoal}. {why} at {Text.Number(value, "G4")}, "
            + $"where it is {Text.Number(Math.Abs(trial.Imbalance), "G4")} {side} its target. "
            + "The effects are those of that unbalanced policy, and have no intervals.";
    }
}
