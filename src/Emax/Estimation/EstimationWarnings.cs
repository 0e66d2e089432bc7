namespace Emax;

/// <summary>What casts doubt on the estimate of one set of groups. Each sentence follows the groups' names.</summary>
internal static class EstimationWarnings
{
    private const int NamesShown = 4;

    /// <summary>A test that rejects at this level gets a warning.</summary>
    private const double RejectionLevel = 0.01;

    /// <summary>
    /// With fewer people per moment, weights from the data's own covariance bias the estimates noticeably.
    /// </summary>
    private const int PeoplePerMomentForDataWeights = 50;

    /// <summary>With fewer people, a covariance clustered by person is itself too noisy for normal intervals.</summary>
    private const int FewestPeople = 200;

    public static IEnumerable<string> OfEnding(SearchResult search)
    {
        string iterations = Text.Count(search.Iterations, "iteration");
        if (search.Ending == Ending.Limit)
        {
            yield return $"the search stopped after {iterations} without converging. "
                + "Raise estimation.max_iterations, or free fewer parameters.";
        }
        if (search.Ending == Ending.Stalled)
        {
            yield return $"the search stalled after {iterations}: it found no way down, although the derivatives show "
                + "that the minimum is much lower. These values are not estimates, and have no intervals. "
                + "Try other starting values, estimation.starts, or another estimation.method.";
        }
        if (search is { Starts: > 1, StartsAtBest: 1 })
            yield return Multistart.LoneBestWarning(search.Starts);
    }

    public static IEnumerable<string> OfSearch(Objective objective, SearchEnd end, SearchResult search)
    {
        foreach (string warning in OfEnding(search))
            yield return warning;
        if (objective.Predictor is { Failures: > 0 } predictor)
        {
            yield return $"the model had no solution at {Text.Count(predictor.Failures, "trial point")}, "
                + $"which the search passed over. For one: {predictor.Failure}";
        }
        if (objective.Criterion.EmptyAt(end.Best.Predicted!) is [_, ..] empty)
        {
            yield return $"at the estimate the model has nobody in {Text.List(empty)}, where the data has. "
                + "The criterion includes a penalty for each.";
        }
    }

    public static IEnumerable<string> OfDiagnosis(Criterion criterion, Diagnosis diagnosis, SearchResult search) =>
        [
            .. OfIdentification(diagnosis.Estimates, search),
            .. OfDerivatives(diagnosis),
            .. OfSampleSize(criterion, search),
            .. OfFit(criterion, search),
        ];

    public static IEnumerable<string> OfIdentification(ParameterEstimate[] estimates, SearchResult search)
    {
        string[] With(Identification status) =>
            [.. estimates.Where(row => row.Status == status).Select(row => row.Path)];

        if (Estimator.Unidentified(estimates) is [_, ..] loose)
        {
            var (subject, remedy) = search.LogLikelihood is null
                ? ("the moments do", $", or add moments ({search.Moments} now, for {search.Dimensions} dimensions)")
                : ("the likelihood does", "");
            yield return $"{subject} not identify {loose.Length} of the {estimates.Length} free parameters, "
                + $"or only weakly: {Text.List(loose, NamesShown)}. Their values are one of many that fit as well. "
                + $"Fix some{remedy}.";
        }
        if (With(Identification.AtBound) is [_, ..] atBound)
            yield return $"at a bound, and so without an interval: {Text.List(atBound, NamesShown)}.";
        if (With(Identification.NearBound) is [_, ..] nearBound)
        {
            yield return "so near a bound that the data cannot rule it out, and so without an interval: "
                + $"{Text.List(nearBound, NamesShown)}.";
        }
    }

    private static IEnumerable<string> OfDerivatives(Diagnosis diagnosis)
    {
        if (diagnosis.WithStepSensitiveErrors() is [_, ..] unsteady)
        {
            yield return "derivatives over two widths disagree, so the standard errors of "
                + $"{Text.List(unsteady, NamesShown)} "
                + "cannot be trusted. Use finer grids, more simulated people, or estimation.bootstrap.";
        }
    }

    private static IEnumerable<string> OfSampleSize(Criterion criterion, SearchResult search)
    {
        if (criterion.Data.Covariance is null)
            yield break;
        // A moments file need not count people, but no moment has more of them than observations.
        double?[] peopleByGroup =
        [
            .. criterion.Rows.GroupBy(row => row.Key.Group, (_, rows) => rows.Max(row => row.People ?? row.N)),
        ];
        if (peopleByGroup.Min() is < FewestPeople and { } fewest)
        {
            yield return $"a group has only about {Text.Number(fewest, "N0")} people. "
                + "With so few, intervals may cover too little, and the overidentification test is unreliable.";
        }

        bool weightsAreFromData =
            criterion is { Weighting: Weighting.Optimal or Weighting.InverseVariance, HasWeightsFromModel: false };
        bool isCounted = peopleByGroup.All(people => people is not null);
        if (weightsAreFromData && isCounted && peopleByGroup.Sum() < PeoplePerMomentForDataWeights * search.Moments)
        {
            yield return "the weights come from the data's own covariance, with fewer than "
                + $"{PeoplePerMomentForDataWeights} "
                + "people per moment. That biases the estimates, and their intervals cover too little "
                + "(Altonji and Segal 1996). Compare with another weighting.";
        }
    }

    private static IEnumerable<string> OfFit(Criterion criterion, SearchResult search)
    {
        if (search.Overidentification is not { PValue: < RejectionLevel } test)
            yield break;
        string advice =
            search.Starts > 1 ? "" : " If that is a surprise, estimation.starts looks for a better minimum.";
        string doubt = criterion.Data.Covariance is null
            ? " Without a covariance the test takes observations as independent, and so rejects a true model too "
                + "often if the same people are seen repeatedly."
            : "";
        yield return $"the data rejects the model at these estimates (overidentification test "
            + $"{Text.Number(test.Statistic, "N1")} on {test.DegreesOfFreedom} degrees of freedom). "
            + $"The intervals cover sampling error only, not the misfit.{advice}{doubt}";
    }
}
