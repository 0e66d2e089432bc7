// Written against Emax 0.1.0, with which it printed output.txt. It is never edited to suit a later release.
using Emax;
using Emax.Data;
using Emax.Models;
using Emax.Models.JobSearch;
using Emax.Reports;

var run = new RunOptions { Threads = 1, OnProgress = _ => { }, Cancellation = CancellationToken.None };

// A model of one's own, with a checkpoint of one's own. The estimates are the data's means.
var line = new Line();
Moment Seen(string group, double value) => new(new(group, "y", 1, "mean"), value) { Se = 0.1 };
var means = new Targets(new MomentSet(Seen("g", 2), Seen("h", 5)));
var options = new EstimationOptions
{
    Free = ["*.level"],
    Bounds = new Dictionary<string, Domain> { ["*.level"] = new(0, 10) },
    Method = SearchMethod.LevenbergMarquardt,
    Weighting = Weighting.InverseVariance,
    Errors = StandardErrors.Sandwich,
};
var levels = Estimator.Estimate(line, means, options, run with { Checkpoint = new Memory() });
foreach (var (path, _, value, status, se, _, _) in levels.Free)
    Console.WriteLine($"{path} = {value:F2} ({se:F2}), {status}");
var gap = Decomposition.Of(line, "g", "h", levels.Parameters, levels.Covariance, run)["y.mean", 1];
Console.WriteLine($"gap {gap.Size:F2} ({gap.Se:F2}), level's share {gap["level"].Share:F2}");
var sweep = new Experiment("Double") { Groups = ["g"], Sweeps = [new("g.level", ChangeKind.Scale, [2, 3])] };
foreach (var effect in Effects.Of(line, [sweep], levels.Parameters, levels.Covariance, run).Rows)
    Console.WriteLine($"effect {effect.Change:F2} from {effect.Lower:F2} to {effect.Upper:F2}");

var square = Model.FromFunction(new(new Parameter("x", 1) { Domain = Domain.Positive }), ["g"],
    (at, group) => [new Moment(new(group, "y", 1, "mean"), at["x"] * at["x"])]);
using (var checkpoint = new CheckpointFile("own.log", "square"))
{
    var root = Estimator.Estimate(square, new(new MomentSet(Seen("g", 9))), run: run with { Checkpoint = checkpoint });
    Console.WriteLine($"root {root["x"].Value:F2}, checkpointed {checkpoint.Count > 0}");
}

// A bundled model, from a file and from values.
var file = ModelFile.Load("model.toml", ["solver.wealth_max=100000"], Backend.Automatic);
var data = MomentsFile.Read("data/moments.csv");
var estimate = Estimator.Estimate(file.Model, data, file.Estimation, run);
Console.WriteLine($"converged {estimate.Searches.All(search => search.Converged)}, free {estimate.Free.Count}");
Console.WriteLine($"log wage {estimate["black.labor.1.log_wage_mean"].Value:F0}");
var moments = file.Model.Moments(estimate.Parameters, run);
Console.WriteLine($"better fit {Fit.Of(moments, data).ChiSquare("black") < Fit.Of(file.Model.Moments(), data).ChiSquare("black")}");
var gaps = Decomposition.Of(file.Model, "black", "white", estimate.Parameters, estimate.Covariance, run);
var effects = Effects.Of(file.Model, file.Experiments, estimate.Parameters, estimate.Covariance, run);
new Report(file.Model, "A paper").With(moments, data).With(estimate).With(gaps).With(effects).Save("report");
Console.WriteLine($"report {File.Exists("report/report.html")}");

var values = file.Model.Parameters.Select(parameter => KeyValuePair.Create(parameter.Path, parameter.Value));
var model = new JobSearchModel(values, new JobSearchSettings { Years = 1, WealthPoints = 21, WagePoints = 9 });
var swapped = new Scenario(model.Parameters, "black") { Swap = new BlockSwap("white", ["labor"]) };
Console.WriteLine($"rows {model.Simulate(swapped, 10, 1, run).Sum(frame => frame["person"].Values.Count)}");
var study = MonteCarlo.Run(model, 2, 200, new() { Groups = ["black"], Free = ["*.log_wage_mean"] }, run);
Console.WriteLine($"samples {study.Samples} of {study.Rows[0].Path}");
try
{
    model.Parameters.With("*.layoff_rate", 2);
}
catch (InputException)
{
    Console.WriteLine("refused");
}

internal sealed class Line : Model
{
    public override string Name => "line";

    public override ParameterSet Parameters { get; } = new(new Parameter("g.level", 1), new Parameter("h.level", 1));

    public override IReadOnlyList<string> Groups => ["g", "h"];

    public override IReadOnlyList<string> Blocks => ["level"];

    public override Solution Solve(Scenario scenario, SolveOptions options) => new(new MomentSet(
        new Moment(new(scenario.Group, "y", 1, "mean"), scenario.Parameters[$"{scenario.SourceOf("level")}.level"])));
}

internal sealed class Memory : ICheckpoint
{
    private readonly System.Collections.Concurrent.ConcurrentDictionary<string, double[]> steps = new();

    public double[]? Find(string key) => steps.GetValueOrDefault(key);

    public void Store(string key, double[] values) => steps[key] = values;
}
