namespace Emax;

/// <summary>A checkpoint that may hold a search by another release, whose steps cannot be replayed.</summary>
internal interface IKeepsOlderSearch
{
    /// <summary>Where this release takes the search up; null if no other release had a part in it.</summary>
    Resumption? Resume(Model model, Targets data, EstimationOptions options, RunOptions run);
}

/// <summary>The point from which another release's search goes on, and what the user is to be told of it.</summary>
internal sealed record Resumption(ParameterSet Start, string Note)
{
    /// <summary>Estimates, from the best point of any other release's search that the run's checkpoint holds.</summary>
    public static Estimate Estimate(Model model, Targets data, EstimationOptions options, RunOptions run)
    {
        if ((run.Checkpoint as IKeepsOlderSearch)?.Resume(model, data, options, run) is not { } resumed)
            return Estimator.Estimate(model, data, options, run, options.Diagnostics);
        var estimate = Estimator.Estimate(model, data, options, run, options.Diagnostics, resumed.Start);
        return estimate with { Notes = [.. estimate.Notes, resumed.Note] };
    }
}
