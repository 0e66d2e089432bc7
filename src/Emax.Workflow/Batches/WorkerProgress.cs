using Emax.Data;

namespace Emax.Workflow;

/// <summary>How far a worker has come since it started. Another thread may ask while it works.</summary>
internal sealed class WorkerProgress
{
    private volatile CheckpointFile? checkpoint;
    private volatile bool hasFinishedTask;

    /// <summary>Null before the first.</summary>
    public int? TaskInHand { get; private set; }

    /// <summary>Whether a worker that started again would have less to do.</summary>
    public bool HasAdvanced => hasFinishedTask || checkpoint is { HasGrown: true };

    public void Begin(int task, CheckpointFile itsCheckpoint)
    {
        TaskInHand = task;
        checkpoint = itsCheckpoint;
    }

    public void Finish() => hasFinishedTask = true;
}
