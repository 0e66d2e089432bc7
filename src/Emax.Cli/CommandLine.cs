using System.CommandLine;
using System.CommandLine.Help;
using Emax.Reports;

namespace Emax.Cli;

/// <summary>One call of the command: its arguments and its streams.</summary>
internal sealed record Invocation(
    string[] Arguments,
    TextWriter Out,
    TextWriter Error,
    bool OutIsTerminal,
    bool ErrorIsTerminal,
    CancellationToken Cancellation
);

/// <summary>The <c>emax</c> command. Exit status is 0 on success, 2 for bad input and 1 otherwise.</summary>
internal static class CommandLine
{
    public const int Failure = 1;
    private const int BadInput = 2;

    private const string Stopped =
        "Stopped before the end. An estimation goes on from its checkpoint if you run it again with --resume, "
        + "and a batch if you submit it again.";

    public static ParseResult Parse(Invocation call)
    {
        var root = new Command(
            "emax",
            "Solves, simulates, estimates and runs policy experiments on structural models of the labor market."
        )
        {
            new HelpOption(),
            new VersionOption(),
            Options.Set,
            Options.Threads,
            Options.Backend,
            ModelCommands.Run(call),
            ToolCommands.Init(call),
            ToolCommands.Inspect(call),
            ModelCommands.Solve(call),
            ModelCommands.Simulate(call),
            ModelCommands.Moments(call),
            ModelCommands.Estimate(call),
            ModelCommands.Experiment(call),
            ModelCommands.Decompose(call),
            ModelCommands.MonteCarlo(call),
            BatchCommand.Create(call),
            ToolCommands.Report(call),
            ToolCommands.Bench(call),
            ToolCommands.Info(call),
        };
        string[] arguments = call.Arguments.Length == 0 ? ["--help"] : call.Arguments;
        return root.Parse(arguments, new() { ResponseFileTokenReplacer = null });
    }

    public static int Run(Invocation call)
    {
        var parsed = Parse(call);
        var configuration = new InvocationConfiguration
        {
            Output = call.Out,
            Error = call.Error,
            EnableDefaultExceptionHandler = false,
        };
        try
        {
            if (parsed.Errors.Count > 0)
                throw new InputException(UsageError.MessageOf(parsed));
            return parsed.Invoke(configuration);
        }
        catch (Exception error)
        {
            var cause = error is AggregateException ? error.GetBaseException() : error;
            call.Error.WriteLine(Terminal.Printable($"error: {MessageOf(cause)}"));
            return cause is InputException ? BadInput : Failure;
        }
    }

    /// <summary>For work that was abandoned, and so could not say it.</summary>
    public static void SayStopped(Invocation call)
    {
        new ProgressLog(call.Error, call.ErrorIsTerminal).Clear();
        call.Error.WriteLine($"error: {Stopped}");
    }

    /// <summary>Gives a command its work.</summary>
    public static Command Does(this Command command, Action<ParseResult> work)
    {
        command.SetAction(work);
        return command;
    }

    private static string MessageOf(Exception cause) =>
        cause switch
        {
            OperationCanceledException => Stopped,
            InputException or SolveException or IOException or UnauthorizedAccessException => cause.Message,
            OutOfMemoryException => "There is not enough memory. Use a smaller grid or sample, or fewer --threads.",
            _ => $"Emax failed, through a fault of its own. Please report this:\n{cause}",
        };
}
