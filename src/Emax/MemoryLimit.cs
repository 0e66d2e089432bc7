namespace Emax;

/// <summary>Refuses work that cannot fit, before anything is allocated.</summary>
internal static class MemoryLimit
{
    /// <summary><paramref name="longestArray"/> counts elements, since .NET limits those too.</summary>
    public static void Require(double bytes, double longestArray, string what, string remedy, string? path = null)
    {
        double available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (bytes <= available && longestArray <= Array.MaxLength)
            return;
        string limit =
            bytes > available
                ? $"this machine has {Gigabytes(available)}"
                : "one of its tables would pass two billion entries";
        throw new InputException($"{what} needs about {Gigabytes(bytes)} of memory, but {limit}. {remedy}")
        {
            Path = path,
        };
    }

    private static string Gigabytes(double bytes) => $"{Text.Number(bytes / 1e9, "N1")} GB";
}
