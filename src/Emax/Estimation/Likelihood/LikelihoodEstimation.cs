using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>The estimation of one set of linked groups by maximum likelihood: the search, and the errors.</summary>
internal sealed class LikelihoodEstimation
{
    /// <summary>With fewer independent scores for each parameter, their outer product is itself too noisy.</summary>
    private const int FewestScoresPerParameter = 30;

    private readonly Model model;
    private readonly string[] groups;
    private readonly EstimationOptions options;
    private readonly ObservedHistories[] histories;
    private readonly LikelihoodSurface surface;
    private readonly int scoreCount;
    private readonly string name;

    public LikelihoodEstimation(
        Model model,
        ParameterSpace space,
        string[] groups,
        Targets data,
        EstimationOptions options,
        RunOptions run
    )
    {
        (this.model, this.groups, this.options) = (model, groups, options);
        name = Text.List(groups);
        histories = [.. groups.Select(group => HistoriesOf(group, data))];
        var scored = options.Scores == ScoreUnit.Row ? Array.ConvertAll(histories, group => group.ByRow()) : histories;
        scoreCount = scored.Sum(group => group.People.Count(person => person.Moves.Any()));
        surface = new((IHasLikelihood)model, space, scored, options.Unobserved, run);
        if (options.Scores == ScoreUnit.Row && surface.IsMixture)
            throw new InputException(
                "estimation.scores cannot be \"row\" in a model with types, which tie a person's rows together."
            );
    }

    private ParameterSpace Space => surface.Space;

    public static void RequireLikelihood(Model model)
    {
        if (model is not IHasLikelihood)
            throw new InputException($"The {model.Name} model has no likelihood. Estimate it by its moments.");
    }

    public Estimate Run(bool diagnose)
    {
        double atStart = surface.Strictly(Space.Start);
        var starts = Starts();
        string TaskOf(int start) =>
            starts.Length > 1 ? $"Estimating {name}, start {start + 1} of {starts.Length}" : $"Estimating {name}";
        LikelihoodEnd[] ends =
        [
            .. starts.Select((start, i) => new LikelihoodSearch(surface, options, TaskOf(i)).From(start)),
        ];
        var end = ends.MaxBy(each => each.LogLikelihood)!;

        var result = new SearchResult(
            groups,
            Weighting.Identity,
            -2 * atStart,
            -2 * end.LogLikelihood,
            end.Iterations,
            end.Ending == Ending.Converged
        )
        {
            LogLikelihood = end.LogLikelihood,
            Stalled = end.Ending == Ending.Stalled,
            Moments = histories.Sum(group => group.People.Sum(person => person.Moves.Count())),
            Dimensions = Space.Dimensions,
            Starts = ends.Length,
            StartsAtBest = Multistart.CountAtBest([.. ends.Select(each => -2 * each.LogLikelihood)], options),
        };
        var judge = new ParameterJudge(Space, end.Point);
        var estimate = new Estimate(Space.At(end.Point), judge.Unjudged(end.Ending), [result])
        {
            Warnings = [.. Named(EstimationWarnings.OfEnding(result))],
        };
        return diagnose ? Diagnose(estimate, judge, end) : estimate;
    }

    private static ObservedHistories HistoriesOf(string group, Targets data)
    {
        var own = data.Histories.FirstOrDefault(histories => histories.Group == group)
            ?? throw new InputException("The likelihood needs a panel, and the data is a file of moments.");
        return own.People.Any(person => person.Moves.Any())
            ? own
            : throw new InputException(
                $"{own.Source} shows nobody of the group {group} in two consecutive periods with every state."
            );
    }

    /// <summary>The given parameters, and the best of the screened points.</summary>
    private double[][] Starts()
    {
        double[][] screened = [.. Multistart.PointsToScreen(Space, options)];
        double[] heights = surface.Run.Map(
            screened.Length,
            i => surface.At(screened[i], surface.Run.Inner),
            $"Estimating {name}, screening"
        );
        var best = screened
            .Zip(heights)
            .Where(point => double.IsFinite(point.Second))
            .OrderByDescending(point => point.Second)
            .Select(point => point.First);
        if (options.OnlyStart is not > 0)
            return [Space.Start, .. best.Take(options.Starts - 1)];
        return best.Any()
            ? [best.First()]
            : throw new SolveException("The model has no solution at any screened point.");
    }

    private Estimate Diagnose(Estimate estimate, ParameterJudge judge, LikelihoodEnd end)
    {
        if (end.Ending == Ending.Stalled)
            return estimate with
            {
                Covariance = ParameterCovariance.Unknown([.. estimate.Free.Select(row => row.Path)]),
            };

        // A root of the information stands for the weighted derivatives of a criterion of moments.
        var scores = surface.ScoresAt(end.Point);
        var svd = DenseAlgebra.Best.Decompose(scores.Information);
        var root = svd.Right.Transpose().MapIndexed((r, _, entry) => Math.Sqrt(svd.Values[r]) * entry);
        var linear = new LinearInference(root, Matrix<double>.Build.DenseIdentity(Space.Dimensions), judge.Moving);
        var ofCoordinates = LinearInference.Sandwich(linear.InverseCurvature, scores.Variance);

        var (free, covariance) = judge.Judge(
            linear,
            ofCoordinates,
            options.Errors != StandardErrors.None,
            nearBounds: []
        );
        var result = estimate.Searches[0] with
        {
            Rank = linear.Rank,
            WeakDirections = [.. judge.WeakDirections(linear, free, ofCoordinates)],
        };
        var ofModel = new List<string>();
        model.Moments(estimate.Parameters, groups, surface.Run, ofModel);
        return (estimate with { Free = free, Covariance = covariance, Searches = [result] }).AsFarAs(
            end.Ending,
            options
        ) with
        {
            Notes = [.. Notes()],
            Warnings =
            [
                .. estimate.Warnings,
                .. ofModel,
                .. Named([
                    .. EstimationWarnings.OfIdentification(free, result),
                    .. FewScores(),
                    .. SelectedFirstRows(estimate.Parameters),
                ]),
            ],
        };
    }

    private IEnumerable<string> Notes()
    {
        string unit = options.Scores == ScoreUnit.Row ? "row" : "person";
        yield return $"The likelihood is conditional on each person's first row, and errors come from the scores, by {unit}.";

        var people = histories.SelectMany(group => group.People).ToList();
        var (partial, gaps) = (people.Sum(person => person.PartialRows), people.Sum(person => person.Gaps.Count()));
        string treatment =
            options.Unobserved == Unobserved.Modelled ? "sums over all ways across" : "starts afresh after";
        if (partial + gaps > 0)
            yield return $"{name}: the likelihood leaves out {Text.Count(partial, "row")} without a state, and {treatment} {Text.Count(gaps, "gap")}.";
    }

    /// <summary>The problem of initial conditions (Heckman 1981).</summary>
    private string[] SelectedFirstRows(ParameterSet parameters)
    {
        const double NotableSelection = 0.02;
        if (
            options.Unobserved == Unobserved.Modelled
            || !surface.IsMixture
            || surface.Selection(parameters) < NotableSelection
        )
            return [];
        return
        [
            "in this model, first rows, or those after gaps, tell the types apart, but the likelihood gives everyone the types' "
                + "shares in the group, which biases the estimates. If the model holds from its first period, set "
                + "estimation.unobserved_periods = \"modelled\".",
        ];
    }

    private string[] FewScores() =>
        scoreCount < FewestScoresPerParameter * Space.Dimensions && options.Errors != StandardErrors.None
            ?
            [
                $"the errors rest on only {Text.Count(scoreCount, "score")} for {Text.Count(Space.Dimensions, "parameter")}, and are rough.",
            ]
            : [];

    private IEnumerable<string> Named(IEnumerable<string> warnings) => warnings.Select(warning => $"{name}: {warning}");
}
