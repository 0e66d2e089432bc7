namespace Emax.Models.Education;

/// <summary>Makes threads wait their turn where the memory holds fewer solves than there are threads.</summary>
internal sealed class MemoryGate
{
    private const double UsableShare = 0.8;

    private readonly object gate = new();
    private int running;

    /// <summary>One piece of work may always run, however large.</summary>
    public T Run<T>(double bytes, Func<T> work)
    {
        double usableBytes = UsableShare * MemoryLimit.AvailableBytes;
        int places = (int)Math.Clamp(usableBytes / bytes, 1, int.MaxValue);
        Enter(places);
        try
        {
            return work();
        }
        finally
        {
            Leave();
        }
    }

    private void Enter(int places)
    {
        lock (gate)
        {
            while (running >= places)
                Monitor.Wait(gate);
            running++;
        }
    }

    private void Leave()
    {
        lock (gate)
        {
            running--;
            Monitor.Pulse(gate);
        }
    }
}
