using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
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
internal static partial class CommandLine
{
    public const int Failure = 1,
        BadInput = 2;

    public static ParseResult Parse(Invocation call)
    {
        var root = new Command(
            "emax",
            "Solves, simulates, estimates and runs policy experiments on structural models of the labor market."
        )
        {
            new System.CommandLine.Help.HelpOption(),
            new VersionOption(),
            Options.Set,
            Options.Threads,
            Options.Backend,
            RunCommand.Create(call),
            InitCommand.Create(call),
            SolveCommand.Create(call),
            SimulateCommand.Create(call),
            MomentsCommand.Create(call),
            EstimateCommand.Create(call),
            ExperimentCommand.Create(call),
            DecomposeCommand.Create(call),
            MonteCarloCommand.Create(call),
            BatchCommand.Create(call),
            ReportCommand.Create(call),
            BenchCommand.Create(call),
            InfoCommand.Create(call),
        };
        return root.Parse(
            call.Arguments.Length == 0 ? ["--help"] : call.Arguments,
            new() { ResponseFileTokenReplacer = null }
        );
    }

    public static int Run(Invocation call)
    {
        var parsed = Parse(call);
        try
        {
            if (parsed.Errors.Count > 0)
                throw new InputException(Complaint(parsed));
            return parsed.Invoke(
                new()
                {
                    Output = call.Out,
                    Error = call.Error,
                    EnableDefaultExceptionHandler = false,
                }
            );
        }
        catch (Exception error)
        {
            var cause = error is AggregateException ? error.GetBaseException() : error;
            call.Error.WriteLine(
                Terminal.Printable(
                    "error: "
                        + cause switch
                        {
                            OperationCanceledException =>
                                "Stopped before the end. An estimation goes on from its checkpoint if you run it again with --resume, and a batch if you submit it again.",
                            InputException or SolveException or IOException or UnauthorizedAccessException =>
                                cause.Message,
                            OutOfMemoryException =>
                                "There is not enough memory. Use a smaller grid or sample, or fewer --threads.",
                            _ => $"Emax failed, through a fault of its own. Please report this:\n{cause}",
                        }
                )
            );
            return cause is InputException ? BadInput : Failure;
        }
    }

    /// <summary>Gives a command its work.</summary>
    public static Command Does(this Command command, Action<ParseResult> work)
    {
        command.SetAction(work);
        return command;
    }

    /// <summary>Gives a command its work on a model file, and writes the results when that is done.</summary>
    public static Command Does(this Command command, Invocation call, Action<Session> work) =>
        command.Does(parsed =>
        {
            using var session = new Session(call, parsed);
            work(session);
            session.Finish();
        });

    private static string Complaint(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        if (
            parsed.UnmatchedTokens.Count > 0
            && parsed.UnmatchedTokens[0] == parsed.Tokens[0].Value
            && parsed.CommandResult.Parent is not null
        )
            return $"The command comes first, as in: emax {command.Name} MODEL --out DIR.";
        string[] known =
        [
            .. command.Subcommands.Select(sub => sub.Name),
            .. command.Options.Select(option => option.Name),
            Options.Set.Name,
            Options.Threads.Name,
            Options.Backend.Name,
        ];
        string? stray = parsed
            .Tokens.Select(token => token.Value)
            .FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal) && !known.Contains(word));
        return
            (
                (command.Subcommands.Count > 0 ? null : stray)
                ?? (parsed.UnmatchedTokens.Count > 0 ? parsed.UnmatchedTokens[0] : null)
            )
                is { } unknown
            ? $"'{unknown}' is not understood. {Text.Suggest(unknown, known)}"
            : $"{TypeName().Replace(parsed.Errors[0].Message, "a whole number, without separators")} See '{string.Join(' ', NamesDownTo(parsed.CommandResult))} --help'.";
    }

    private static IEnumerable<string> NamesDownTo(CommandResult result) =>
        (result.Parent is CommandResult parent ? NamesDownTo(parent) : []).Append(result.Command.Name);

    [GeneratedRegex(@"expected type '[^']*Int[^']*'")]
    private static partial Regex TypeName();
}
