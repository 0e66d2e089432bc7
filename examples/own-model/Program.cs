// A model of your own: people find and lose jobs at constant rates, and everyone starts out of work.
using Emax;
using Emax.Data;
using Emax.Reports;
using Emax.Workflow;
using OwnModel;

var start = new ParameterSet(
    new Parameter("finding", 0.5) { Domain = Domain.Probability },
    new Parameter("layoff", 0.1) { Domain = Domain.Probability }
);
var model = Model.FromFunction(start, ["all"], (at, group) => Enumerable
        .Range(1, 4)
        .Select(year =>
        {
            double steady = at["layoff"] / (at["layoff"] + at["finding"]);
            return new Moment(
                new(group, "unemployment", year, "rate"),
                steady + (1 - steady) * Math.Pow(1 - at["layoff"] - at["finding"], year)
            );
        }));

double[] seen = [0.70, 0.51, 0.37, 0.29];
var data = new Targets(
    new MomentSet(seen.Select((rate, i) => new Moment(new("all", "unemployment", i + 1, "rate"), rate) { Se = 0.01 }))
);
var estimate = Estimator.Estimate(model, data);
foreach (var row in estimate.Free)
    Console.WriteLine($"{row.Path} = {row.Value:F3} ({row.Se:F3})");
new Report(model, "Two rates").With(estimate).Save("own-report");

// The bundled models are in the package too, with their kernel.
var rendon = ModelFile.Load("rendon-2007", backend: Emax.Models.Backend.Native).Model;
Console.WriteLine($"wealth gap: {Decomposition.Of(rendon, "black", "white")["wealth", 40].Size:F0}");

// A model with its own file keys and panel moments. Simulate a panel at the file's parameters,
var turnover = new Request(Path.Combine(AppContext.BaseDirectory, "turnover.toml")) { Kinds = [new TurnoverKind()] };
Commands.Simulate(turnover with { OutputFolder = "turnover-sample" }, people: 5000);

// make its moments,
var withPanel = turnover with { Data = "turnover-sample/panel.csv" };
Commands.Moments(withPanel with { OutputFolder = "turnover-moments" });

// and find the parameters again from other starting values, with the file's experiment and a report.
string[] otherStart = ["*.finding=0.6", "*.layoff=0.3", "*.wage=15"];
var results = Commands.Run(withPanel with { Overrides = otherStart, OutputFolder = "turnover-results" });
foreach (var row in results.Estimate!.Free)
    Console.WriteLine($"{row.Path}: {row.Value:F3} ({row.Se:F3})");
foreach (string warning in results.Warnings)
    Console.Error.WriteLine(warning);
