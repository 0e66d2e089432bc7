using Emax.Reports;

namespace Emax.Workflow;

/// <summary>Fitting by solving for the parameters that give the data exactly. The groups are the data's.</summary>
internal sealed class ExactCalibration : IFitting
{
    /// <summary>Calibrations to the same data differ by less than this between releases and processors.</summary>
    private const double Rounding = 1e-6;

    /// <summary>Calibrates the data's groups, and goes on with them in place of the file's.</summary>
    public Estimate Fit(Session session, Targets data)
    {
        var calibrated = new CalibratedFile(session, data);
        bool hasBootstrap = session.Estimation.Bootstrap > 0;
        return Keep(session, calibrated, hasBootstrap ? RunAll(calibrated.Bootstrap(), session) : null);
    }

    public Estimate? FitBeforeRun(Session session, Targets data)
    {
        if (session.File.CalibratesTo(session.Request.Data))
            return Fit(session, data);
        if (session.Estimation.Bootstrap > 0)
            Resample(session, [.. session.Model.Groups], session.File.Decompositions, data);
        if (session.Draws is { } draws)
            session.Write(DrawnIntervals.OfMoments(session.Model, draws, session.Run));
        return null;
    }

    public void Resample(Session session, string from, string to)
    {
        if (session.Estimation.Bootstrap == 0)
            return;
        string[] groups = [.. new[] { from, to }.Select(session.Model.GroupNamed).Distinct()];
        Resample(session, groups, [(from, to)], session.ReadData());
    }

    /// <summary>One data file serves calibrations of any of its groups.</summary>
    public IEnumerable<string> UnusedDataWarnings(Model model, Targets data) => [];

    /// <summary>A name that is no group's belongs to a group that was not calibrated.</summary>
    public bool ShowsPublished(Model model, string group) => model.Selected.Contains(group);

    public void RequireEstimator(Model model, BatchKind kind)
    {
        if (kind != BatchKind.Bootstrap)
            throw new InputException($"The {model.Name} model is calibrated exactly, and has no {Text.Name(kind)}.");
    }

    /// <summary>Goes on with a calibration, and reports and writes it, with the intervals of any replicates.</summary>
    public static Estimate Keep(Session session, CalibratedFile calibrated, double[][]? replicates)
    {
        session.Adopt(calibrated.File);
        var model = session.Model;
        var calibration = calibrated.Calibration with { Parameters = model.Parameters };
        session.Report.Note([.. calibration.Notes, .. DroppedTasksNote(calibrated.TasksDropped)]);
        if (replicates is null)
        {
            session.Report.Note(["There are no standard errors. With a panel, estimation.bootstrap gives them."]);
            foreach (var section in session.Describe(model.Parameters).Sections)
                session.Report.ShowOnly(section);
        }
        else
        {
            var draws = AdoptDraws(session, calibrated.Bootstrap(), replicates);
            calibration = DrawnIntervals.Of(calibration, model, draws);
            session.Write(DrawnIntervals.OfMoments(model, draws, session.Run));
        }

        session.Write(ResultFiles.Of(calibration).First());
        var folder = session.Output.Folder;
        folder.Write(FittingStep.ModelFileName, calibrated.TextIn(folder.Location));
        return calibration;
    }

    /// <summary>The bootstrap of groups that have their parameters already.</summary>
    private static void Resample(
        Session session,
        string[] groups,
        IEnumerable<(string From, string To)> pairs,
        Targets data
    )
    {
        var bootstrap = new CalibrationBootstrap(session.File, groups, pairs, data);
        if (ParameterUnlikeData(session, groups, data) is { } path)
        {
            session.Report.Warn([
                $"There are no intervals, since {path} is not what the data gives under these settings. "
                    + "'emax estimate' calibrates again.",
            ]);
            return;
        }
        AdoptDraws(session, bootstrap, RunAll(bootstrap, session));
    }

    /// <summary>Replicates say nothing of a parameter that was changed after the calibration.</summary>
    private static string? ParameterUnlikeData(Session session, string[] groups, Targets data)
    {
        var own = session.Model.Parameters;
        bool IsOwn(Parameter found) =>
            own.Has(found.Path)
            && Math.Abs(own[found.Path] - found.Value) <= Rounding * Math.Max(1, Math.Abs(found.Value));
        var calibration = session.File.Calibrate(session.Model, data, groups, session.Run);
        return calibration.Parameters.FirstOrDefault(found => !IsOwn(found))?.Path;
    }

    private static double[][] RunAll(CalibrationBootstrap bootstrap, Session session)
    {
        var checkpoint = session.Checkpoint.Open(session.FingerprintOf(bootstrap.Subject));
        return bootstrap.Replicates(session.Estimation).RunAll(session.Run with { Checkpoint = checkpoint });
    }

    private static ParameterDraws AdoptDraws(Session session, CalibrationBootstrap bootstrap, double[][] replicates)
    {
        var draws = bootstrap.Gather(replicates);
        session.Draws = draws;
        session.Report.Note([$"Standard errors and intervals are from {draws.Count} bootstrap replicates of people."]);
        session.Report.Warn(bootstrap.Warnings(draws));
        return draws;
    }

    private static string[] DroppedTasksNote(int dropped) =>
        dropped > 0
            ? [$"{dropped} of the file's experiments and decompositions are about other groups, and are left out."]
            : [];
}
