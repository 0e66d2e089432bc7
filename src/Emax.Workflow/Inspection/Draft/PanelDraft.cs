using System.Text.RegularExpressions;
using Emax.Data;

namespace Emax.Workflow;

/// <summary>The keys of <c>[data]</c> that describe a long table.</summary>
internal sealed partial class PanelDraft
{
    /// <summary>Weights that all lie between these may be those of bodies, in kilograms or pounds.</summary>
    private const double LightestBody = 20;

    private const double HeaviestBody = 700;

    /// <summary>No wage in any currency has a higher logarithm.</summary>
    private const double HighestLogWage = 25;

    /// <summary>The least pay in dollars that is likelier to be for each time than for the next shorter one.</summary>
    private static readonly (TimeUnit Per, double Least)[] UsualPay =
    [
        (TimeUnit.Year, 15_000),
        (TimeUnit.Month, 1_500),
        (TimeUnit.Week, 150),
        (TimeUnit.Hour, 0),
    ];

    private readonly RowIndex index;
    private readonly OrderedDictionary<Role, ColumnGuess> guesses = [];

    public PanelDraft(IReadOnlyList<ColumnTally> columns)
    {
        index = new(columns);
        var free = columns.Except([.. index.Person, .. index.Time?.Columns ?? []]).ToList();
        void Guess(Role role, Func<ColumnTally, bool> fits)
        {
            if (role.Among(free.Where(fits)) is not { } guess)
                return;
            guesses[role] = guess;
            free.Remove(guess.Column);
        }

        Guess(Role.Group, Category.FitsColumn);
        Guess(Role.Status, Category.FitsColumn);
        Guess(Role.Wage, column => column.IsNumeric);
        Guess(Role.Hours, column => column.IsNumeric);
        Guess(Role.Wealth, column => column.IsNumeric);
        Guess(Role.Weight, column => column.IsNumeric);
        Guess(Role.Employer, _ => true);
        Guess(Role.Reason, Category.FitsColumn);
        if (guesses.TryGetValue(Role.Reason, out var reason) && !HasUsualReasons(reason.Column))
            guesses[Role.Reason] = reason with { IsSure = false };
        if (guesses.TryGetValue(Role.Weight, out var weight) && MayWeighBodies(weight.Column))
            guesses[Role.Weight] = weight with { IsSure = false };
    }

    /// <param name="lines">Where to write.</param>
    /// <param name="hasNlsLine">Whether a line for all columns covers the NLS's missing codes.</param>
    public void Write(DraftLines lines, bool hasNlsLine)
    {
        index.WriteColumns(lines);
        foreach (var (role, guess) in guesses)
            lines.Add($"columns.{role.Key} = {guess.Quoted}", guess.IsSure);
        if (!guesses.ContainsKey(Role.Status))
            lines.Add("columns.status = \"\"", isSure: false, "no column looks like it");
        index.WriteTime(lines);

        if (guesses.TryGetValue(Role.Group, out var group))
            WriteGroups(lines, group.Column);
        if (guesses.TryGetValue(Role.Status, out var status))
            StatusGuess.Write(lines, status);
        if (guesses.TryGetValue(Role.Reason, out var reason) && !HasUsualReasons(reason.Column))
        {
            string values = Category.Listing(Category.AllIn(reason.Column));
            lines.Add("reason = { layoff = [], quit = [], other = [] }", isSure: false, values);
        }
        if (guesses.TryGetValue(Role.Wage, out var wage))
            WriteWage(lines, wage);
        WriteMissing(lines, hasNlsLine);
    }

    private static bool HasUsualReasons(ColumnTally reason) =>
        Category.AllIn(reason).All(category => category.Meaning.ToLowerInvariant() is "layoff" or "quit" or "other");

    private static bool MayWeighBodies(ColumnTally weight) =>
        weight.Numbers.TypicalPositive() > LightestBody && weight.Numbers.Greatest < HeaviestBody;

    private static void WriteGroups(DraftLines lines, ColumnTally group)
    {
        static string NameOf(Category category) =>
            category.Meaning.Length > 0 ? category.Meaning.ToLowerInvariant() : $"group_{category.Code}";

        var entries = Category.AllIn(group).GroupBy(NameOf, category => category.Code);
        var pairs = entries.Select(entry => $"{TomlWriter.Key(entry.Key)} = {DraftLines.OneOrList([.. entry])}");
        lines.Add($"groups = {{ {string.Join(", ", pairs)} }}", isSure: false, "under the names of the model's groups");
    }

    private void WriteWage(DraftLines lines, ColumnGuess wage)
    {
        var column = wage.Column;
        double typical = column.Numbers.TypicalPositive();
        bool saysLog = LogName().IsMatch(Role.Plain(column.Name)) || LogDescription().IsMatch(column.Description);
        if (saysLog && typical < HighestLogWage)
        {
            lines.Add("wage.log = true", wage.IsSure);
            typical = Math.Exp(typical);
        }
        if (double.IsNaN(typical))
            return;
        var per = UsualPay.First(usual => typical >= usual.Least).Per;
        if (per == TimeUnit.Month && index.Time?.Period == TimeUnit.Quarter)
            per = TimeUnit.Quarter;
        string remark =
            $"a typical wage is {new Cell(typical)}; hour (with columns.hours), week, month, quarter or year";
        lines.Add($"wage.per = \"{Text.Name(per)}\"", isSure: false, remark);
    }

    private void WriteMissing(DraftLines lines, bool hasNlsLine)
    {
        bool IsMissingCode(SuspiciousCode code) =>
            code.Kind != Suspicion.TopCode && !(hasNlsLine && code.Kind == Suspicion.SmallNegative);

        foreach (var (role, guess) in guesses)
        {
            SuspiciousCode[] codes = [.. guess.Column.Codes.Where(IsMissingCode)];
            if (codes.Length == 0)
                continue;

            // A status of 99 may be "not working", and a wealth of -1 a debt.
            bool mayBeReal =
                role == Role.Status || codes.Any(code => code.Kind is Suspicion.SmallNegative or Suspicion.HeapedNines);
            string values = DraftLines.List(codes.SelectMany(code => code.Values));
            string cells = Text.Count(codes.Sum(code => code.Cells), "cell");
            lines.Add($"missing.{TomlWriter.Key(guess.Column.Name)} = {values}", guess.IsSure && !mayBeReal, cells);
        }
    }

    [GeneratedRegex("^(l|ln|log)(wage|earn|inc|pay|salary|hr|hour|real|rwage)|(ln|log)$")]
    private static partial Regex LogName();

    [GeneratedRegex(@"\b(ln|log)\b", RegexOptions.IgnoreCase)]
    private static partial Regex LogDescription();
}
