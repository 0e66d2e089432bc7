using System.CommandLine;
using Emax.Reports;
using Emax.Workflow;

namespace Emax.Cli;

/// <summary><c>emax batch</c> and its subcommands.</summary>
internal static class BatchCommand
{
    public static Argument<string> Folder { get; } = new("DIR") { Description = "The --out of the plan" };

    public static Command Create(Invocation call)
    {
        var plan = new Command("plan", "Checks the job, and plans its tasks into --out")
        {
            PlannedBatch.Kind,
            Options.Model,
            PlannedBatch.Tasks,
            Options.SamplePeople,
            Options.WithEffects,
            Options.Data,
            Options.Group,
            Options.Free,
            Options.Seed,
            Options.Out,
            Options.Format,
        };
        var status = new Command("status", "Shows how far the tasks are") { Folder };
        var gather = new Command("gather", "Writes the results, if every task is done") { Folder };
        return new("batch", "Splits a long job over a Slurm cluster or local processes, and gathers it")
        {
            plan.Does(parsed => Plan(call, parsed)),
            SubmitCommand.Create(call),
            status.Does(parsed => Status(call, Open(parsed))),
            gather.Does(parsed => PlannedBatch.Gather(call, Open(parsed))),
            WorkCommand.Create(call),
        };
    }

    public static BatchFolder Open(ParseResult parsed) => BatchFolder.Open(parsed.GetRequiredValue(Folder));

    public static void Say(this Invocation call, string line) => call.Out.WriteLine(Terminal.Printable(line));

    private static void Plan(Invocation call, ParseResult parsed)
    {
        var (request, job) = PlannedBatch.Of(parsed, call.Arguments);
        using var printer = new Printer(call);
        int tasks = Commands.PlanBatch(printer.Follow(request), job);
        printer.Line($"Planned {Text.Count(tasks, "task")}. Next: emax batch submit {request.OutputFolder}");
    }

    private static void Status(Invocation call, BatchFolder folder)
    {
        var states = folder.States();
        int done = states[TaskState.Done].Count();
        call.Say($"{Text.Name(folder.Plan.Kind)}: {done} of {Text.Count(folder.Plan.Tasks, "task")} done");
        foreach (string line in folder.Shortfall(states))
            call.Say(line);
        foreach (string job in Slurm.Active(folder))
            call.Say($"Slurm job {job} is queued or running");
    }
}
