namespace Emax;

/// <summary>The estimation of one set of linked groups: the search, any second step, and the diagnosis.</summary>
internal sealed class GroupEstimation(
    Model model,
    ParameterSpace space,
    string[] groups,
    Targets data,
    EstimationOptions options,
    RunOptions run
) : IDisposable
{
    private readonly string name = Text.List(groups);

    private readonly List<Solution> atStart =
    [
        .. groups.Select(group => model.Solve(new(space.At(space.Start), group), run.ForSolve)),
    ];

    private MomentSet MomentsAtStart => field ??= new(atStart.SelectMany(solution => solution.Moments));

    public Estimate Run(bool diagnose)
    {
        bool hasTwoSteps = TwoStepWeights.Apply(options, data, MatchedTargets.Of(data, MomentsAtStart));
        var objective = ObjectiveFor(hasTwoSteps ? TwoStepWeights.ForFirstStep(options) : options);
        var search = new LocalSearch(objective, options, $"Estimating {name}");
        var ends = Multistart.Search(search, AtStart(objective));
        var end = Restarts.Confirm(search, ends.MinBy(each => each.Best.Criterion)!);

        // Independent starts are compared by their criteria, which must therefore have the same weights.
        if (hasTwoSteps && options.OnlyStart is null)
            (objective, end) = SecondStep(search, end);

        var result = Describe(objective, end, ends);
        var parameters = space.At(end.Best.Point);
        string[] warnings = [.. Named(EstimationWarnings.OfSearch(objective, end, result))];
        var estimate = new Estimate(
            parameters,
            new ParameterJudge(space, end.Best.Point).Unjudged(end.Ending),
            [result]
        )
        {
            Warnings = warnings,
        };
        return diagnose ? Diagnose(estimate, objective, end) : estimate;
    }

    public void Dispose() => atStart.ForEach(solution => solution.Dispose());

    private Objective ObjectiveFor(EstimationOptions weighting, string tag = "")
    {
        var criterion = new CriterionBuilder(data, MomentsAtStart, weighting, model as IHasMomentScales).Build();
        return new(new(model, space, groups, atStart, criterion, run) { Tag = tag }, criterion);
    }

    private Trial AtStart(Objective objective)
    {
        var trial = objective.At(space.Start);
        return trial.Predicted is not null
            ? trial
            : throw new SolveException(
                $"The criterion of {name} is not finite at the starting values. {objective.Predictor.Failure}"
            );
    }

    private (Objective Objective, SearchEnd End) SecondStep(LocalSearch first, SearchEnd firstEnd)
    {
        var objective = TwoStepWeights.SecondStep(first.Objective, firstEnd.Best, options) is { } criterion
            ? new Objective(first.Objective.Predictor, criterion)
            : ObjectiveFor(options, tag: " by the data's weights");
        var search = first.Named("second step") with { Objective = objective };
        var end = Restarts.Confirm(search, search.From(objective.At(firstEnd.Best.Point)));
        return (objective, end with { Iterations = firstEnd.Iterations + end.Iterations });
    }

    private SearchResult Describe(Objective objective, SearchEnd end, List<SearchEnd> ends)
    {
        bool converged = end.Ending == Ending.Converged;
        double atFirst = AtStart(objective).Criterion;
        return new(groups, objective.Criterion.Weighting, atFirst, end.Best.Criterion, end.Iterations, converged)
        {
            Stalled = end.Ending == Ending.Stalled,
            Moments = objective.Criterion.IndependentCount,
            Dimensions = space.Dimensions,
            Starts = ends.Count,
            StartsAtBest = Multistart.CountAtBest([.. ends.Select(each => each.Best.Criterion)], options),
        };
    }

    private Estimate Diagnose(Estimate estimate, Objective objective, SearchEnd end)
    {
        var ofModel = new List<string>();
        var fitted = model.Moments(estimate.Parameters, groups, run, ofModel);
        estimate = estimate with { Notes = objective.Criterion.Notes, Warnings = [.. estimate.Warnings, .. ofModel] };
        if (end.Ending == Ending.Stalled)
            return estimate with
            {
                Covariance = ParameterCovariance.Unknown([.. estimate.Free.Select(row => row.Path)]),
            };

        var diagnosis = new Diagnosis(objective, end.Best, options, fitted);
        var heldBack = diagnosis.HeldBack(fitted);
        var result = estimate.Searches[0] with
        {
            OutOfSample = heldBack.Test,
            Rank = diagnosis.Rank,
            Overidentification = diagnosis.Overidentification(),
            WeakDirections = [.. diagnosis.WeakDirections()],
        };
        var judged = estimate with
        {
            Free = diagnosis.Estimates,
            Covariance = diagnosis.Covariance,
            Searches = [result],
        };
        return judged.AsFarAs(end.Ending, options) with
        {
            HeldBack = heldBack.Predictions,
            Sensitivities = [.. diagnosis.Sensitivities()],
            Profiles = options.Profiles ? [.. diagnosis.Profiles()] : [],
            Notes = [.. estimate.Notes, .. diagnosis.Notes],
            Warnings =
            [
                .. estimate.Warnings,
                .. diagnosis.Warnings,
                .. Named(EstimationWarnings.OfDiagnosis(objective.Criterion, diagnosis, result)),
            ],
        };
    }

    private IEnumerable<string> Named(IEnumerable<string> warnings) => warnings.Select(warning => $"{name}: {warning}");
}
