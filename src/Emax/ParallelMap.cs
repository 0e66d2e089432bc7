using System.Runtime.ExceptionServices;

namespace Emax;

/// <summary>
/// Independent pieces of work, handed out to threads in order. After a failure no more are begun, and the first by
/// number is raised, so the outcome is that of a plain loop.
/// </summary>
internal sealed class ParallelMap<T>(RunOptions run, int count, Func<int, T> work, string? task)
{
    private readonly T[] results = new T[count];
    private readonly Exception?[] errors = new Exception?[count];
    private int begun;
    private int done;
    private volatile bool failed;

    public T[] Run()
    {
        int workers = Math.Min(run.Threads, count);
        if (workers > 1)
            Parallel.For(0, workers, _ => Work());
        else
            Work();
        if (Array.Find(errors, error => error is not null) is { } first)
            ExceptionDispatchInfo.Throw(first);
        return results;
    }

    private void Work()
    {
        while (!failed)
        {
            int index = Interlocked.Increment(ref begun) - 1;
            if (index >= count)
                return;
            Try(index);
            if (task is not null && !failed)
                run.OnProgress?.Invoke(new(task, Interlocked.Increment(ref done), count));
        }
    }

    private void Try(int index)
    {
        try
        {
            run.Cancellation.ThrowIfCancellationRequested();
            results[index] = work(index);
        }
        catch (Exception error)
        {
            errors[index] = error;
            failed = true;
        }
    }
}
