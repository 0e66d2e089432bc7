namespace Emax.Data;

/// <summary>The key <c>solver.moments</c>, of models that can either compute their moments or simulate them.</summary>
internal static class MomentMethod
{
    private enum Method
    {
        Exact,
        Simulated,
    }

    /// <summary>
    /// The number of simulations, or null if moments are exact. Giving the number under <paramref name="key"/> is
    /// enough to ask for simulation.
    /// </summary>
    public static int? Simulations(TomlNode solver, string key, int usual)
    {
        var implied = solver[key] is null ? Method.Exact : Method.Simulated;
        var method = solver["moments"]?.Choice<Method>() ?? implied;
        if (method == Method.Exact)
            return null;
        return solver[key]?.Whole ?? usual;
    }
}
