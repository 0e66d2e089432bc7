using Emax.Data;
using Emax.Models;

namespace Emax.Workflow;

/// <summary>The checkpoint in a command's output folder. It is removed once the results are written.</summary>
internal sealed class RunCheckpoint(ResultWriter output, ReportDraft report, Engine engine, bool resume) : IDisposable
{
    public const string FileName = "checkpoint.log";

    private CheckpointFile? file;

    private string Location => output.Folder.PathOf(FileName);

    /// <param name="fingerprint">Of all that the stored steps depend on.</param>
    /// <param name="ifOtherRelease">What else to say if another release began the run.</param>
    public CheckpointFile Open(Fingerprint fingerprint, string? ifOtherRelease = null)
    {
        bool exists = File.Exists(Location);
        if (exists && !resume)
        {
            throw new InputException(
                $"{Location} holds the progress of a run that did not finish. "
                    + "Add --resume to go on with it, or delete it to start again."
            );
        }

        file = new(Location, fingerprint) { Arithmetic = engine.Arithmetic };
        EarlyExit.Add(this, DeleteIfEmptyAtExit);
        if (exists)
            report.Note([ResumingNote(file, ifOtherRelease)]);
        else if (resume)
            report.Note([$"There is no {Location} to resume from, so the run starts at the beginning."]);
        if (file.MixedArithmeticNote is { } note)
            report.Note([note]);
        return file;
    }

    public void Delete()
    {
        if (file is null)
            return;
        file.Dispose();
        File.Delete(Location);
        file = null;
    }

    public void Dispose()
    {
        // A run that failed before its first step leaves nothing to resume.
        if (file?.Count == 0)
            Delete();
        file?.Dispose();
        EarlyExit.Remove(this);
    }

    /// <summary>The file stays open, since the abandoned work may yet write to it.</summary>
    private void DeleteIfEmptyAtExit()
    {
        if (file?.Count == 0)
            File.Delete(Location);
    }

    private static string ResumingNote(CheckpointFile stopped, string? ifOtherRelease)
    {
        if (stopped.OtherReleases is not [_, ..] releases)
            return $"Resuming with {Text.Count(stopped.Count, "finished step")}.";
        string note = $"Resuming a run that Emax {Text.List(releases)} began.";
        return ifOtherRelease is null ? note : $"{note} {ifOtherRelease}";
    }
}
