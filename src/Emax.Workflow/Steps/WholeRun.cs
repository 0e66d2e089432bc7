using Emax.Reports;

namespace Emax.Workflow;

/// <summary>All that a model file asks for: a <see cref="Stage"/> at its parameters, an estimate, or both.</summary>
internal static class WholeRun
{
    public static Results Run(Session session)
    {
        var data = session.HasData ? session.ReadData() : null;
        var calibration = data is null ? null : session.Fitting.FitBeforeRun(session, data);

        var robustness = new RobustnessStep(session);
        bool estimates = session.File.AsksForSearch || session.Request.HasOwnFree;
        if (estimates && data is null && !session.Request.HasOwnFree && session.File.Covariance is not null)
            session.Report.Note([
                "There is no data, so nothing is estimated again. The results are at the file's estimates.",
            ]);
        else if (estimates)
            return WithEstimation(session, data ?? session.ReadData(), robustness);

        session.Output.Folder.Reserve("moments.csv");
        var stage = AtGivenParameters(session, data, unlessPublished: Basis.Only);
        robustness.Run(stage, data, calibration);
        return Conclude(session, [stage], calibration);
    }

    private static Results WithEstimation(Session session, Targets data, RobustnessStep robustness)
    {
        // Whatever would stop the estimation is found before the first stage takes its time.
        _ = SearchPlan.Of(session.Model, session.Model.Parameters, data, session.Estimation);
        session.Output.Folder.Reserve(FittingStep.Files);
        var resumable = MomentEstimation.Resumable(session);

        // Starting values are no result, unless a paper published them.
        var stages = new List<Stage>();
        if (session.File.Paper is not null)
            stages.Add(AtGivenParameters(session, data, unlessPublished: Basis.Given));

        var estimate = MomentEstimation.Search(session, data, resumable);
        bool isOnlyStage = stages.Count == 0;
        var basis = isOnlyStage ? Basis.Only with { Name = Basis.Estimated.Name } : Basis.Estimated;
        stages.Add(Stage.At(session, basis, estimate.Parameters, data, isFirst: isOnlyStage));
        robustness.Run(stages[^1], data, estimate);
        AccuracyStep.Run(session, stages[^1], data);
        return Conclude(session, stages, estimate);
    }

    private static Stage AtGivenParameters(Session session, Targets? data, Basis unlessPublished)
    {
        var basis = session.File.IsAsPublished ? Basis.Published : unlessPublished;
        return Stage.At(session, basis, session.Model.Parameters, data, isFirst: true);
    }

    /// <summary>Writes the tables that hold every stage, and returns the results of the last.</summary>
    private static Results Conclude(Session session, List<Stage> stages, Estimate? estimate)
    {
        var last = stages[^1];
        bool hasExperiments = session.File.Experiments.Count > 0;
        SolveStep.WritePolicyRules(session, last.Parameters);
        if (last.Fit is not null)
            session.Write(ResultFiles.Fit(stages.Select(stage => (stage.Basis, stage.Fit!))));
        if (last.Decompositions.Length > 0)
            session.Write(ResultFiles.Decompositions(stages.SelectMany(DecompositionsWithBasis)));
        if (hasExperiments)
            session.Write(ResultFiles.Experiments(stages.Select(stage => (stage.Basis, stage.Effects))));

        return new(session.Model)
        {
            Estimate = estimate,
            Moments = last.Moments,
            Fit = last.Fit,
            Decompositions = last.Decompositions,
            Effects = hasExperiments ? last.Effects : null,
        };
    }

    private static IEnumerable<(Basis, Decomposition)> DecompositionsWithBasis(Stage stage) =>
        stage.Decompositions.Select(decomposition => (stage.Basis, decomposition));
}
