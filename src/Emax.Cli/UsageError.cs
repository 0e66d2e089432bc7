using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;

namespace Emax.Cli;

/// <summary>Says what is wrong with arguments that the parser has refused, in a user's words.</summary>
internal static partial class UsageError
{
    public static string MessageOf(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        string? unmatched = parsed.UnmatchedTokens.Count > 0 ? parsed.UnmatchedTokens[0] : null;
        bool namesCommand = parsed.CommandResult.Parent is not null;
        if (namesCommand && unmatched == parsed.Tokens[0].Value)
            return $"The command comes first, as in: emax {command.Name} MODEL --out DIR.";

        string[] known = KnownWords(command);
        string? unknown = UnknownOption(parsed, known) ?? unmatched;
        if (unknown is not null)
            return $"'{unknown}' is not understood. {Text.Suggest(unknown, known)}";

        string message = IntegerTypeName().Replace(parsed.Errors[0].Message, "a whole number, without separators");
        return $"{message} See '{FullName(parsed.CommandResult)} --help'.";
    }

    private static string[] KnownWords(Command command) =>
        [
            .. command.Subcommands.Select(subcommand => subcommand.Name),
            .. command.Options.Select(option => option.Name),
            Options.Set.Name,
            Options.Threads.Name,
            Options.Backend.Name,
        ];

    /// <summary>While a subcommand is still wanted, it is not known which options are right.</summary>
    private static string? UnknownOption(ParseResult parsed, string[] known)
    {
        if (parsed.CommandResult.Command.Subcommands.Count > 0)
            return null;
        var words = parsed.Tokens.Select(token => token.Value);
        return words.FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal) && !known.Contains(word));
    }

    private static string FullName(CommandResult result) =>
        result.Parent is CommandResult parent ? $"{FullName(parent)} {result.Command.Name}" : result.Command.Name;

    [GeneratedRegex(@"expected type '[^']*Int[^']*'")]
    private static partial Regex IntegerTypeName();
}
