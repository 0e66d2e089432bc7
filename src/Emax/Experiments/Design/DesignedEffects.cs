namespace Emax;

/// <summary>Runs one experiment that balances or searches, at one point of its sweeps, over all its groups.</summary>
internal sealed class DesignedEffects(Model model, ExperimentCase[] cases, RunOptions run, bool byType)
{
    private readonly Experiment experiment = cases[0].Experiment;

    private string Name =>
        cases[0].Amounts is { Length: > 0 } amounts
            ? $"Experiment '{experiment.Name}' at {string.Join(", ", amounts.Select(amount => Text.Number(amount)))}"
            : $"Experiment '{experiment.Name}'";

    public Effects At(ParameterSet parameters, ParameterCovariance? covariance)
    {
        using var reform = InputException.At(Name, () => ReformAt(parameters, near: null, run));
        var finder = new PolicyFinder(reform, run);
        var optimum = InputException.At(Name, finder.Find);

        using var policy = reform.Solve(optimum.Best.Trial, run);
        var compared = Compare(reform, policy);
        var ofBaselines = reform.Baselines.SelectMany(baseline => baseline.Solution.Warnings);
        var effects = compared with
        {
            Warnings =
            [
                .. finder.Warnings.Select(warning => $"{Name}: {warning}"),
                .. ofBaselines,
                .. compared.Warnings,
            ],
            Designs = [DesignOf(reform, optimum)],
        };
        return covariance is not null && optimum.Best.IsBalanced
            ? WithErrors(effects, reform, optimum, covariance)
            : effects;
    }

    private Reform ReformAt(ParameterSet parameters, Reform? near, RunOptions threads)
    {
        Baseline BaselineOf(ExperimentCase item, int group)
        {
            var options = threads.ForOutcomes with { Near = near?.Baselines[group].Solution };
            return new(model, new(parameters, item.Group), options, byType);
        }
        return new(model, cases, [.. cases.Select(BaselineOf)]);
    }

    private Effects Compare(Reform reform, SolvedPolicy policy)
    {
        var budget = reform.Budget ?? CostSplit.UsualBudget;
        var rows = new List<Effect>();
        var warnings = new List<string>();
        foreach (var (group, baseline) in reform.Baselines.Index())
        {
            var item = reform.CaseAt(group, policy.Point);
            var own = baseline.Compare(item, policy.Groups[group]);
            rows.AddRange(own.Rows);
            rows.AddRange(CostSplit.Of(budget, item, baseline, own.Rows));
            rows.AddRange(InstrumentRows(item, baseline.Parameters));
            warnings.AddRange(own.Warnings);
        }

        rows.AddRange([.. PopulationRows.Totals(rows, reform, budget), .. PopulationRows.Gaps(rows, model.Vocabulary)]);
        if (reform.Budget is not null)
        {
            var whole = rows.Last(row => row.Outcome == budget && row.Subject != Subject.Gap);
            var key = budget with { Name = budget.Name + PolicyDesign.Imbalance };
            rows.Add(
                cases[0].EffectOn(key, 0, reform.ImbalanceOf(whole.Value)) with
                {
                    Group = whole.Group,
                    Subject = whole.Subject,
                }
            );
        }
        return new(rows, warnings);
    }

    private IEnumerable<Effect> InstrumentRows(ExperimentCase item, ParameterSet baseline)
    {
        var chosen = item.At(baseline).Parameters;
        var paths = experiment.InstrumentPatterns.SelectMany(pattern => PathsOf(pattern, baseline, item.Group));
        return paths.Select(path => item.EffectOn(new(path, 0), baseline[path], chosen[path]));
    }

    private IEnumerable<string> PathsOf(string pattern, ParameterSet parameters, string group)
    {
        bool Matters(string path) =>
            model.Affects(path, group) || (experiment.Swap is { } swap && model.Affects(path, swap.Donor));
        return parameters.Matching(pattern).Select(parameters.PathAt).Where(Matters);
    }

    private PolicyDesign DesignOf(Reform reform, Optimum optimum)
    {
        var ofBalance = optimum.Best.IsBalanced ? Standing.Balancing : Standing.NotBalancing;
        FoundInstrument Found(string pattern, int i)
        {
            var paths = cases.SelectMany(item => PathsOf(pattern, reform.Baselines[0].Parameters, item.Group));
            return i < optimum.Standings.Length
                ? new(pattern, optimum.Standings[i], [.. paths.Distinct()], optimum.Curves[i])
                : new(pattern, ofBalance, [.. paths.Distinct()], []);
        }
        return new(
            experiment.Name,
            cases[0].Amounts,
            reform.Objective,
            reform.Budget,
            [.. experiment.InstrumentPatterns.Select(Found)]
        );
    }

    private Rebalancing? TryRebalancing(Reform reform, Optimum optimum, Func<Reform, SolvedPolicy, double[]> effectsOf)
    {
        try
        {
            return new(reform, optimum, effectsOf, run);
        }
        catch (Exception error) when (error is InputException or SolveException)
        {
            return null;
        }
    }

    private Effects WithErrors(Effects effects, Reform reform, Optimum optimum, ParameterCovariance covariance)
    {
        double[] ChangesOf(Reform at, SolvedPolicy policy) =>
            [.. Compare(at, policy).Rows.Select(GroupEffects.ChangeOf)];
        using var rebalancing = TryRebalancing(reform, optimum, ChangesOf);
        if (rebalancing is null)
        {
            string warning = $"{Name}: It has no intervals, since policies close to it have no solution.";
            return effects with { Warnings = [.. effects.Warnings, warning] };
        }

        double[] ChangesAt(ParameterSet parameters, string path)
        {
            using var moved = ReformAt(parameters, reform, run.Inner);
            return rebalancing.EffectsAt(moved, run.Inner);
        }

        var groups = cases.Select(item => item.Group);
        var errors = new DeltaMethod(model, reform.Baselines[0].Parameters, covariance, run).ErrorsOf(
            experiment.Swap is { } swap ? groups.Append(swap.Donor) : groups,
            [.. effects.Rows.Select(GroupEffects.ChangeOf)],
            ChangesAt,
            $"Intervals of '{experiment.Name}'"
        );

        var held = effects
            .Designs[0]
            .Instruments.Where(found => found.Standing is not (Standing.Interior or Standing.Balancing));
        var heldPaths = held.SelectMany(found => found.Paths).ToHashSet();
        Effect WithError(Effect row, int i) => heldPaths.Contains(row.Outcome.Name) ? row : row with { Se = errors[i] };
        string? NameIfMain(int i) =>
            effects.Rows[i].Outcome == reform.Budget
                ? null
                : GroupEffects.NameIfMain(effects.Rows[i], model.Vocabulary);
        string[] caveats = covariance.Caveat is { } caveat ? [caveat] : [];
        return effects with
        {
            Rows = [.. effects.Rows.Select(WithError)],
            Warnings = [.. effects.Warnings, .. errors.Warnings(NameIfMain), .. caveats],
        };
    }
}
