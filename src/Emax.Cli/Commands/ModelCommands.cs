using System.CommandLine;
using Emax.Workflow;

namespace Emax.Cli;

/// <summary>The commands that work on a model file and write results. Each is one call of the library.</summary>
internal static class ModelCommands
{
    private static readonly Option<int> PanelPeople = new("--people")
    {
        Description = "The people in each group",
        HelpName = "N",
        DefaultValueFactory = _ => Commands.DefaultPanelPeople,
    };

    private static readonly Option<string> From = new("--from")
    {
        Description = "The group that takes the other's blocks",
        HelpName = "G",
        Required = true,
    };

    private static readonly Option<string> To = new("--to")
    {
        Description = "The group that gives them",
        HelpName = "H",
        Required = true,
    };

    private static readonly Option<int> Samples = new("--samples")
    {
        Description = "The samples to draw",
        HelpName = "N",
        DefaultValueFactory = _ => Commands.DefaultSamples,
    };

    private static readonly Option[] OfEstimation = [Options.Group, Options.Free, Options.Seed, Options.Resume];

    public static Command Run(Invocation call) =>
        Define(
                "run",
                "Does all that the model file asks for: fit, estimation, experiments and the report",
                [Options.Data, .. OfEstimation]
            )
            .Does(parsed =>
            {
                using var printer = new Printer(call);
                printer.Summarise(Options.RequestOf(parsed, call.Arguments), Commands.Run);
            });

    public static Command Solve(Invocation call) =>
        Define(
                "solve",
                "Finds the policy rules and the model's moments; with data, also the fit",
                [Options.Data, Options.Group]
            )
            .Calls(call, (request, _) => Commands.Solve(request));

    public static Command Simulate(Invocation call)
    {
        Results Work(Request request, ParseResult parsed)
        {
            int people = parsed.GetValue(PanelPeople);
            var results = Commands.Simulate(request, people);
            string groups = Text.List(results.Model.Selected);
            using var printer = new Printer(call);
            printer.Line(
                $"Simulated {Text.Number(people, "N0")} people in each of {groups}, with seed {results.Seed}."
            );
            return results;
        }
        return Define("simulate", "Simulates a panel of careers", [PanelPeople, Options.Seed, Options.Group])
            .Calls(call, Work);
    }

    public static Command Moments(Invocation call) =>
        Define("moments", "Makes data moments from a panel, with a covariance clustered by person", [Options.Data])
            .Calls(call, (request, _) => Commands.Moments(request));

    public static Command Estimate(Invocation call) =>
        Define(
                "estimate",
                "Estimates the free parameters, with standard errors and identification",
                [Options.Data, .. OfEstimation]
            )
            .Calls(call, (request, _) => Commands.Estimate(request));

    public static Command Experiment(Invocation call) =>
        Define("experiment", "Runs the model file's counterfactuals and sweeps", [Options.Group])
            .Calls(call, (request, _) => Commands.Experiment(request));

    public static Command Decompose(Invocation call)
    {
        static Results Work(Request request, ParseResult parsed) =>
            Commands.Decompose(request, parsed.GetRequiredValue(From), parsed.GetRequiredValue(To));
        return Define("decompose", "Finds what accounts for the gaps between two groups", [From, To]).Calls(call, Work);
    }

    public static Command MonteCarlo(Invocation call)
    {
        static Results Work(Request request, ParseResult parsed) =>
            Commands.MonteCarlo(
                request,
                parsed.GetValue(Samples),
                parsed.GetValue(Options.SamplePeople),
                parsed.GetValue(Options.WithEffects)
            );
        return Define(
                "montecarlo",
                "Draws samples at the file's parameters, estimates each, and reports bias, RMSE and coverage",
                [Samples, Options.SamplePeople, Options.WithEffects, .. OfEstimation]
            )
            .Calls(call, Work);
    }

    /// <summary>A command that takes a model file, its own options, and the folder and format of its results.</summary>
    private static Command Define(string name, string description, Option[] ownOptions)
    {
        var command = new Command(name, description) { Options.Model };
        foreach (var option in ownOptions)
            command.Add(option);
        command.Add(Options.Out);
        command.Add(Options.Format);
        return command;
    }

    private static Command Calls(this Command command, Invocation call, Func<Request, ParseResult, Results> work) =>
        command.Does(parsed =>
        {
            using var printer = new Printer(call);
            var request = printer.Follow(Options.RequestOf(parsed, call.Arguments));
            using var warmUp = new WarmUp(request.Run);
            printer.Conclude(work(request, parsed));
        });
}
