using Emax.Data;

namespace Emax.Workflow;

/// <summary>Calibrates and decomposes again, for people drawn with replacement from a panel.</summary>
internal sealed class CalibrationBootstrap
{
    /// <summary>
    /// Opens a replicate's stored numbers. Then come a 1 or a 0 for each group, as it has a solution or not, every
    /// parameter, and the contributions of each decomposition.
    /// </summary>
    private const int Format = 1;

    private const int MostGroupsNamed = 4;

    private readonly ModelFile file;
    private readonly Model model;
    private readonly string[] groups;
    private readonly DrawnDecomposition[] decompositions;
    private readonly Func<KeyedRandom, Targets> resample;

    /// <param name="file">As calibrated to the data.</param>
    /// <param name="groups">Those of its groups that are calibrated again.</param>
    /// <param name="pairs">Those of them whose gaps are decomposed again.</param>
    /// <param name="data">From a panel.</param>
    public CalibrationBootstrap(
        ModelFile file,
        IEnumerable<string> groups,
        IEnumerable<(string From, string To)> pairs,
        Targets data
    )
    {
        this.file = file;
        model = file.Model;
        this.groups = [.. groups];
        decompositions = [.. pairs.Select(pair => new DrawnDecomposition(model, pair.From, pair.To))];
        resample = data.ResamplePeople
            ?? throw new InputException(
                $"The {model.Name} model is calibrated exactly, and its bootstrap draws people, so it needs a panel. "
                    + "With other data, set estimation.bootstrap = 0."
            );
    }

    /// <summary>What tells its checkpoint from that of another command on the same files.</summary>
    public object[] Subject => [groups, Array.ConvertAll(decompositions, drawn => new[] { drawn.From, drawn.To })];

    /// <summary>The people of a replicate depend on the seed and its number, and not on the groups.</summary>
    public Replicates Replicates(EstimationOptions options)
    {
        var random = new KeyedRandom((ulong)options.Seed).For("bootstrap");
        return new("Bootstrap", options.Bootstrap, (index, run) => Replicate(resample(random.For(index)), run));
    }

    public ParameterDraws Gather(double[][] replicates) => new(Array.ConvertAll(replicates, DrawOf), decompositions);

    public IEnumerable<string> Warnings(ParameterDraws draws)
    {
        if (Bootstrap.TooFewWarning(draws.Count) is { } tooFew)
            yield return tooFew;

        var unsolved =
            from name in groups
            let count = draws.Count - draws.Of(name).Length
            where count > 0
            orderby count descending
            select $"{count} for {name}";
        if (unsolved.Any())
        {
            yield return $"Some of the {draws.Count} bootstrap replicates had no calibration: "
                + $"{Text.List(unsolved, MostGroupsNamed)}. They are left out, so those groups' intervals may be too "
                + "narrow, or missing. More data, or smoother profiles, would help.";
        }
    }

    private double[] Replicate(Targets sample, RunOptions run)
    {
        var calibrations = run.Map(groups.Length, index => CalibrationOf(groups[index], sample, run.Inner));
        double[] values = model.Parameters.CopyValues();
        foreach (var parameter in calibrations.OfType<ParameterSet>().SelectMany(parameters => parameters))
            values[model.Parameters.IndexOf(parameter.Path)] = parameter.Value;
        var drawn = model.Parameters.WithValues(values);
        var areSolved = calibrations.Select(parameters => parameters is null ? 0.0 : 1.0);
        var contributions = decompositions.SelectMany(decomposition => decomposition.ContributionsAt(drawn, run));
        return [Format, .. areSolved, .. drawn.ToStored(), .. contributions];
    }

    /// <summary>Null if the sample has no solution, or lacks the people for some of the parameters.</summary>
    private ParameterSet? CalibrationOf(string group, Targets sample, RunOptions run)
    {
        try
        {
            var found = file.Calibrate(model, sample, [group], run).Parameters;
            var wanted = model.Parameters.Select(parameter => parameter.Path).Where(path => model.Affects(path, group));
            return wanted.All(found.Has) ? found : null;
        }
        catch (Exception error) when (error is InputException or SolveException)
        {
            return null;
        }
    }

    private ParameterDraws.Draw DrawOf(double[] stored)
    {
        // Some mixture of two groups had no solution.
        if (stored.Length == 0)
            return new(model.Parameters, Unsolved: groups.ToHashSet(), Contributions: []);

        int length = 1 + groups.Length + model.Parameters.Count + decompositions.Sum(drawn => drawn.Length);
        if (stored[0] != Format || stored.Length != length)
            throw new InputException("A stored replicate is of another version of Emax. Run the bootstrap afresh.");

        int position = 1;
        ArraySegment<double> Next(int count)
        {
            position += count;
            return new(stored, position - count, count);
        }

        var areSolved = Next(groups.Length);
        var parameters = model.Parameters.WithStored(Next(model.Parameters.Count));
        var contributions = Array.ConvertAll(decompositions, drawn => Next(drawn.Length));
        return new(parameters, groups.Where((_, index) => areSolved[index] == 0).ToHashSet(), contributions);
    }
}
