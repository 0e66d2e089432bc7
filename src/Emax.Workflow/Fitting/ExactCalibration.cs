using Emax.Data;
using Emax.Reports;

namespace Emax.Workflow;

/// <summary>Fitting by solving for the parameters that give the data exactly. The groups are the data's.</summary>
internal sealed class ExactCalibration : IFitting
{
    /// <summary>Calibrates the data's groups, and goes on with them in place of the file's.</summary>
    public Estimate Fit(Session session, Targets data)
    {
        if (session.Request.HasOwnFree)
            throw new InputException($"The {session.Model.Name} model is calibrated exactly, and takes no --free.");

        var original = session.File;
        bool ownData = session.Request.Data is null;
        var calibration = original.Calibrate(session.Model, data, session.Estimation.Groups, session.Run);
        session.Adopt(original.Calibrated(calibration, ownData, out int tasksDropped));
        Report(session, calibration, tasksDropped);

        // Moving a file rewrites the paths in it, so a second reading is moved and the adopted one stays as it is.
        var folder = session.Output.Folder;
        var moved = original.Calibrated(calibration, ownData, out _).MoveTo(folder.Location, session.Request.Data);
        folder.Write(FittingStep.ModelFileName, TomlWriter.Document(moved));
        return calibration with { Parameters = session.Model.Parameters };
    }

    public Estimate? FitBeforeRun(Session session, Targets data) =>
        session.File.CalibratesTo(session.Request.Data) ? Fit(session, data) : null;

    /// <summary>One data file serves calibrations of any of its groups.</summary>
    public IEnumerable<string> UnusedDataWarnings(Model model, Targets data) => [];

    /// <summary>A name that is no group's belongs to a group that was not calibrated.</summary>
    public bool ShowsPublished(Model model, string group) => model.Selected.Contains(group);

    public void RequireEstimator(Model model, BatchKind kind) =>
        throw new InputException($"The {model.Name} model is calibrated exactly, and has no {Text.Name(kind)}.");

    private static void Report(Session session, Estimate calibration, int tasksDropped)
    {
        session.Report.Note(calibration.Notes);
        if (tasksDropped > 0)
        {
            string note =
                $"{tasksDropped} of the file's experiments and decompositions are about other groups, "
                + "and are left out.";
            session.Report.Note([note]);
        }
        session.Write(ResultFiles.Of(calibration).First());
        foreach (var section in session.Model.Describe(session.Model.Parameters, session.Run).Sections)
            session.Report.ShowOnly(section);
    }
}
