using System.Reflection;

namespace Emax;

/// <summary>Versions of Emax, as stored files name them.</summary>
internal static class Release
{
    /// <summary>The release whose checkpoints and batches do not name it.</summary>
    public const string First = "0.1.0";

    public static string Current { get; } =
        typeof(Release)
            .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
            .InformationalVersion.Split('+')[0];
}
