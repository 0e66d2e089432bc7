namespace Emax;

/// <summary>A model whose threads each need much memory. As it is made, it checks only that one thread fits.</summary>
internal interface INeedsMemoryPerThread
{
    void RequireMemory(int threads);
}

/// <summary>Refuses work that cannot fit, before anything is allocated.</summary>
internal static class MemoryLimit
{
    /// <summary>Under <c>ulimit -v</c>, .NET reserves this share of the address space for all its objects.</summary>
    private const double HeapShareOfAddressSpace = 0.5;

    private static readonly double AddressSpace = ReadAddressSpaceLimit();

    public static double AvailableBytes => Math.Min(MachineBytes, HeapShareOfAddressSpace * AddressSpace);

    /// <summary>It heeds the cap of a container or a Slurm job.</summary>
    private static double MachineBytes => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary><paramref name="longestArray"/> counts elements, since .NET limits those too.</summary>
    public static void Require(double bytes, double longestArray, string what, string remedy, string? path = null)
    {
        double available = AvailableBytes;
        if (bytes <= available && longestArray <= Array.MaxLength)
            return;
        string limit = bytes > available ? InWords(available) : "one of its tables would pass two billion entries";
        throw new InputException($"{what} needs about {Gigabytes(bytes)} of memory, but {limit}. {remedy}")
        {
            Path = path,
        };
    }

    /// <summary>The check of a grid of wealth and wages. Fewer threads are a remedy if there are several.</summary>
    public static void RequireForGrid(double bytes, double longestArray, string grid, int threads, string path)
    {
        const string Coarser = "solver.wealth_points or solver.wage_points";
        if (threads == 1)
            Require(bytes, longestArray, grid, $"Lower {Coarser}.", path);
        else
            Require(bytes, longestArray, $"{grid}, on {threads} threads,", $"Lower --threads, {Coarser}.", path);
    }

    private static string InWords(double available) =>
        available < MachineBytes
            ? $"the limit of {Gigabytes(AddressSpace)} on the address space (ulimit -v) leaves {Gigabytes(available)}"
            : $"this machine has {Gigabytes(available)}";

    private static string Gigabytes(double bytes) => $"{Text.Number(bytes / 1e9, "N1")} GB";

    /// <summary>Infinite where there is none, or the system does not tell.</summary>
    private static double ReadAddressSpaceLimit()
    {
        const string Limits = "/proc/self/limits";
        string[] lines = File.Exists(Limits) ? File.ReadAllLines(Limits) : [];
        foreach (string line in lines)
        {
            string[] words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            if (words is ["Max", "address", "space", var soft, ..] && ulong.TryParse(soft, out ulong bytes))
                return bytes;
        }
        return double.PositiveInfinity;
    }
}
