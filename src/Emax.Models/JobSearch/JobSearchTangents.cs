namespace Emax.Models.JobSearch;

/// <summary>A group's moments beside some parameters. Each type is followed only along those that touch it.</summary>
internal static class JobSearchTangents
{
    public static Tangents? At(
        JobSearchModel model,
        Scenario centre,
        IReadOnlyList<ParameterSet> nearby,
        SolveOptions options
    )
    {
        if (model.Roughness is not null || model.Solver.Engine.Kernel is not { } kernel)
            return null;
        Scenario[] scenarios = [centre, .. nearby.Select(parameters => centre with { Parameters = parameters })];
        var types = Array.ConvertAll(scenarios, model.TypesOf);
        if (types.Any(mix => mix.Length != types[0].Length))
            return null;
        WorkerType[][] alongMoves = [.. types[0].Select((_, type) => Array.ConvertAll(types, mix => mix[type]))];
        if (!alongMoves.Any(NearbyTypes.PayForTangents))
            return null;

        var run = options.Run;
        var near = new NearbyTypes(model.Solver, kernel, model.Solver.KnownFrom(options.Near));
        var byType = run.Map(alongMoves.Length, type => near.Tally(alongMoves[type], run.Inner));
        var moments = run.Map(scenarios.Length, i =>
            model.MomentsOf(scenarios[i], [.. byType.Select(tallied => tallied[i])])
        );
        return new(moments[0], moments[1..]);
    }
}
