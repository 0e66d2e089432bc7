using System.CommandLine;
using Emax.Workflow;

namespace Emax.Cli;

/// <summary>The arguments of <c>batch plan</c> as the library takes them. A plan stores them as typed.</summary>
internal sealed record PlannedBatch(Request Request, BatchJob Job)
{
    public static Argument<string> Kind { get; } =
        new("KIND") { Description = "bootstrap, multistart, montecarlo or experiment" };

    public static Option<int?> Tasks { get; } =
        new("--tasks") { Description = "The replicates, starts or samples", HelpName = "N" };

    public static PlannedBatch Of(ParseResult parsed, string[] typedArguments)
    {
        var request = Options.RequestOf(parsed, typedArguments);
        var job = new BatchJob(Text.Choice<BatchKind>(parsed.GetRequiredValue(Kind), "kind of batch"))
        {
            Tasks = parsed.GetValue(Tasks),
            People = parsed.GetValue(Options.SamplePeople),
            WithEffects = parsed.GetValue(Options.WithEffects),
        };
        return new(request, job);
    }

    /// <summary>Parses a plan's arguments again, and moves this process to where they were typed.</summary>
    public static PlannedBatch Reopen(Invocation call, BatchFolder folder)
    {
        var plan = folder.Plan;
        if (!Directory.Exists(plan.WorkingFolder))
        {
            throw new InputException(
                $"The batch was planned in {plan.WorkingFolder}, from which its files are found, "
                    + "but there is no such folder here."
            );
        }
        Environment.CurrentDirectory = plan.WorkingFolder;
        var planned = Of(CommandLine.Parse(call with { Arguments = plan.Arguments }), plan.Arguments);

        // The machine that planned may have had more memory, so this command's --threads wins.
        int threads = CommandLine.Parse(call).GetValue(Options.Threads) ?? planned.Request.Run.Threads;
        var request = planned.Request with
        {
            OutputFolder = folder.Location,
            Run = new() { Threads = threads },
        };
        return planned with { Request = request };
    }

    public static void Gather(Invocation call, BatchFolder folder)
    {
        var (request, job) = Reopen(call, folder);
        using var printer = new Printer(call);
        printer.Conclude(Commands.GatherBatch(printer.Follow(request), job));
    }

    /// <summary>It solves nothing, so it takes one thread, and a login node's other processors do not count.</summary>
    public static void Verify(Invocation call, BatchFolder folder)
    {
        var (request, job) = Reopen(call, folder);
        using var printer = new Printer(call);
        Batch.Verify(printer.Follow(request with { Run = new() { Threads = 1 } }), job);
    }
}
