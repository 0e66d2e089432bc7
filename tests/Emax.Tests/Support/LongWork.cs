namespace Emax.Tests;

/// <summary>Work that no test waits for the end of.</summary>
internal static class LongWork
{
    public const string Careers = "--set solver.moments=simulated --set solver.careers=100000000";

    /// <summary>Writes <c>sweep.toml</c>, whose experiment has <paramref name="side"/> squared points.</summary>
    public static string WriteSweep(Scratch scratch, int side)
    {
        string amounts = string.Join(", ", Enumerable.Range(1, side).Select(step => $"{step}e-6"));
        string experiment = $$"""

            [[experiments]]
            name = "Grid"
            sweep = [
              { shift = "*.layoff_rate", values = [{{amounts}}] },
              { shift = "*.offer_rate_employed", values = [{{amounts}}] },
            ]
            """;
        string model = File.ReadAllText(Path.Combine(Needs.Repository, "examples/models/one-type.toml"));
        return scratch.Write("sweep.toml", model + experiment);
    }
}
