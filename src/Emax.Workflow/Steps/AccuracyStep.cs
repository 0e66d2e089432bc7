using Emax.Reports;

namespace Emax.Workflow;

/// <summary>Solves again at the estimate on finer grids, and warns if a finding moves.</summary>
internal static class AccuracyStep
{
    public static void Run(Session session, Stage stage, Targets data)
    {
        if (!session.Estimation.Accuracy || session.Model is not IHasFinerGrids gridded)
            return;
        try
        {
            var finer = gridded.OnFinerGrids();
            (finer as INeedsMemoryPerThread)?.RequireMemory(session.Run.Threads);
            Compare(session, stage, finer.ComparedWith(data).Selecting(session.Model.Selected), data);
        }
        catch (Exception error) when (error is InputException or SolveException)
        {
            session.Report.Warn([$"The findings could not be checked on finer grids. {error.Message}"]);
        }
    }

    private static void Compare(Session session, Stage stage, Model finer, Targets data)
    {
        var again = stage.Again(session.File, finer, stage.Parameters, session.Run);
        var fit = Fit.Of(finer.Moments(stage.Parameters, finer.Selected, session.Run, []), data);
        var section = new AccuracySection(
            stage.KeyFigures(session.Model),
            again.KeyFigures(finer),
            (stage.Fit!, fit),
            finer.Vocabulary
        );
        session.Report.Show([section.Build()]);
        session.Report.Warn(section.Warnings());
    }
}
