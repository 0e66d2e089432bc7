namespace Emax.Cli;

/// <summary>Runs work on a thread of its own, so that the program can end even if the work heeds no token.</summary>
internal static class StoppableWork
{
    /// <summary>How long cancelled work has to end by itself.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(0.5);

    /// <summary>
    /// False if the work was abandoned. It then still runs, and the program must end, after
    /// <see cref="EarlyExit.CleanUp"/>.
    /// </summary>
    public static bool TryFinish(Action work, CancellationToken stop)
    {
        var task = Task.Factory.StartNew(
            work,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        var ended = ((IAsyncResult)task).AsyncWaitHandle;
        WaitHandle.WaitAny([ended, stop.WaitHandle]);
        if (!ended.WaitOne(Grace))
            return false;
        task.GetAwaiter().GetResult();
        return true;
    }
}
