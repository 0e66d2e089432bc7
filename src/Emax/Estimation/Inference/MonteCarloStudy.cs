namespace Emax;

/// <summary>
/// Draws samples from a model, estimates each, and sums up. A sample's result is stored in checkpoints and batches as
/// numbers: whether the search converged, a <see cref="Draw"/> for every parameter, the test's p-value for every group,
/// and a draw for every effect. Results of version 0.1 end after the parameters. One that was added to the model
/// since has a draw only if it is free, which it cannot have been in that version.
/// </summary>
internal sealed class MonteCarloStudy
{
    private const double TestLevel = 0.05;

    private readonly Model model;
    private readonly int people;
    private readonly EstimationOptions options;
    private readonly string[] groups;
    private readonly ExperimentCase[][] caseSets;

    /// <summary>The parameters that have a draw in a sample's result.</summary>
    private readonly Parameter[] drawn;

    public MonteCarloStudy(Model model, int people, EstimationOptions options, IReadOnlyList<Experiment> experiments)
    {
        new Domain(2, 1e8).Require("The number of people", people);
        options.Check();
        this.model = model;
        this.people = people;
        this.options = options;
        groups = [.. options.Groups.Count > 0 ? options.Groups.Select(model.GroupNamed) : model.Selected];
        int[] free = new FreeParameters(model, model.Parameters, options, groups).Indices;
        drawn = [.. model.Parameters.Where((parameter, i) => !parameter.AddedLater || free.Contains(i))];

        Effects.RequireDistinctNames(experiments);
        var cases = experiments.SelectMany(experiment => experiment.Cases(model, model.Parameters));
        caseSets = ExperimentCase.ByBaseline(cases);
    }

    public bool HasEffects => caseSets.Length > 0;

    private int TestsAt => 1 + Draw.Length * drawn.Length;

    private int EffectsAt => TestsAt + groups.Length;

    public Replicates Replicates(int samples)
    {
        new Domain(2, 1e6).Require("The number of samples", samples);
        return new("Monte Carlo", samples, RunSample);
    }

    public MonteCarlo Gather(double[][] replicates)
    {
        double[][] solved = [.. replicates.Where(result => result.Length > 0)];
        var parameters = drawn.Select((truth, i) => SumUp(truth.Path, truth.Value, solved, 1 + Draw.Length * i));
        var effects = new List<(Effect, MonteCarloRow)>();
        foreach (var (i, truth) in MainEffects(model.Parameters, null, new()).Index())
        {
            if (
                truth.Change is { } change
                && SumUp(truth.Experiment, change, solved, EffectsAt + Draw.Length * i) is { } row
            )
                effects.Add((truth, row));
        }
        return new([.. parameters.OfType<MonteCarloRow>()], solved.Length, [.. Warnings(solved, replicates.Length)])
        {
            Tests = [.. groups.Select((group, i) => SumUpTests(group, solved, TestsAt + i))],
            Effects = effects,
        };
    }

    private static MonteCarloRow? SumUp(string name, double truth, double[][] results, int position)
    {
        Draw[] draws = [.. results.Select(result => Draw.Read(result, position)).Where(draw => draw.Value is not null)];
        if (draws.Length == 0)
            return null;
        double[] errors = Array.ConvertAll(draws, draw => draw.Value!.Value - truth);
        double rmse = Math.Sqrt(errors.Average(error => error * error));
        Draw[] intervals = Array.FindAll(draws, draw => draw.Lower is not null);
        double? coverage = intervals.Average(draw => draw.Lower <= truth && truth <= draw.Upper ? 1 : (double?)0);
        return new(name, truth, errors.Average(), rmse, intervals.Length, intervals.Average(draw => draw.Se), coverage);
    }

    private static MonteCarloTest SumUpTests(string group, double[][] results, int position)
    {
        double[] pValues = [.. results.Select(result => NumberAt(result, position)).OfType<double>()];
        return new(group, pValues.Average(p => p < TestLevel ? 1 : (double?)0), pValues.Length);
    }

    private static IEnumerable<string> Warnings(double[][] solved, int planned)
    {
        if (solved.Length < planned)
            yield return $"{planned - solved.Length} of {planned} samples had no solution, and are left out.";
        if (solved.Count(result => result[0] == 0) is > 0 and int stopped)
            yield return $"In {stopped} of {planned} samples the search stopped without converging; they "
                + "are counted where it stopped.";
    }

    private static double? NumberAt(double[] result, int position) =>
        position < result.Length && !double.IsNaN(result[position]) ? result[position] : null;

    private double[] RunSample(int index, RunOptions run)
    {
        var random = new KeyedRandom((ulong)options.Seed).For("sample").For(index);
        var data = Targets.Join([
            .. groups.Select(group => model.Sample(new(model.Parameters, group), people, (long)random.Bits)),
        ]);
        // Intervals allow for the solver's simulation noise, so the study must vary it too.
        var estimate = Estimator.Estimate(model.Reseeded((long)random.For("solver").Bits), data, options, run);

        var draws = estimate.Free.ToDictionary(
            row => row.Path,
            row => new Draw(row.Value, row.Se, row.Lower, row.Upper)
        );
        double PValue(string group) =>
            estimate.Searches.FirstOrDefault(search => search.Groups.Contains(group))?.Overidentification?.PValue
            ?? double.NaN;
        var effects = MainEffects(estimate.Parameters, estimate.Covariance, run)
            .Select(effect => new Draw(effect.Change, effect.Se, effect.Lower, effect.Upper));
        return
        [
            estimate.Searches.All(search => search.Converged) ? 1 : 0,
            .. drawn.SelectMany(parameter => draws.GetValueOrDefault(parameter.Path).Numbers),
            .. groups.Select(PValue),
            .. effects.SelectMany(draw => draw.Numbers),
        ];
    }

    private IEnumerable<Effect> MainEffects(ParameterSet parameters, ParameterCovariance? covariance, RunOptions run)
    {
        var words = model.Vocabulary;
        return caseSets
            .SelectMany(cases => Effects.Of(model, cases, parameters, covariance, run, byType: false).Rows)
            .Where(effect => GroupEffects.IsMain(effect, words));
    }

    /// <summary>One sample's estimate of something. What is missing is stored as NaN.</summary>
    private readonly record struct Draw(double? Value, double? Se, double? Lower, double? Upper)
    {
        public const int Length = 4;

        public IEnumerable<double> Numbers => new[] { Value, Se, Lower, Upper }.Select(number => number ?? double.NaN);

        public static Draw Read(double[] result, int at) =>
            new(NumberAt(result, at), NumberAt(result, at + 1), NumberAt(result, at + 2), NumberAt(result, at + 3));
    }
}
