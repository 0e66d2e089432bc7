using Emax.Data;

namespace Emax.Workflow;

/// <summary>A session's model file, with the groups of a calibration to some data in place of its own.</summary>
internal sealed class CalibratedFile
{
    private readonly ModelFile original;
    private readonly Targets data;

    /// <summary>The path of data that the command gives in place of the file's own.</summary>
    private readonly string? otherData;

    public CalibratedFile(Session session, Targets data)
    {
        if (session.Request.HasOwnFree)
            throw new InputException($"The {session.Model.Name} model is calibrated exactly, and takes no --free.");
        this.data = data;
        original = session.File;
        otherData = session.Request.Data;
        Calibration = original.Calibrate(session.Model, data, session.Estimation.Groups, session.Run);
        File = original.Calibrated(Calibration, ownData: otherData is null, out int tasksDropped);
        TasksDropped = tasksDropped;
    }

    public Estimate Calibration { get; }

    public ModelFile File { get; }

    /// <summary>The experiments and decompositions that are about other groups.</summary>
    public int TasksDropped { get; }

    public CalibrationBootstrap Bootstrap() => new(File, File.Model.Groups, File.Decompositions, data);

    /// <summary>Moving a file rewrites the paths in it, so it is a second reading that is moved.</summary>
    public string TextIn(string folder) =>
        TomlWriter.Document(
            original.Calibrated(Calibration, ownData: otherData is null, out _).MoveTo(folder, otherData)
        );
}
