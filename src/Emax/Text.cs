using System.Globalization;

namespace Emax;

/// <summary>Wording shared by messages. Numbers read the same in every culture.</summary>
internal static class Text
{
    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Exact(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    public static string Number(double value, string format = "G6") =>
        value.ToString(format, CultureInfo.InvariantCulture);

    public static string Percent(double share) => Number(100 * share, Math.Abs(share) < 0.1 ? "0.#" : "0") + "%";

    /// <summary>"a, b and c", cut after <paramref name="most"/> items.</summary>
    public static string List<T>(IEnumerable<T> items, int most = 8)
    {
        var names = items.Select(item => $"{item}").ToList();
        if (names.Count > most)
            return $"{string.Join(", ", names.Take(most))} and {names.Count - most} more";
        return names.Count < 2 ? string.Concat(names) : $"{string.Join(", ", names.SkipLast(1))} and {names[^1]}";
    }

    public static string Count(long count, string noun) => $"{Number(count, "N0")} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>A sentence that offers the known name nearest to a wrong one, or lists them if none is near.</summary>
    public static string Suggest(string wrong, IEnumerable<string> known)
    {
        const int LongestCompared = 200;
        const int MostListed = 14;
        var names = known.Distinct().ToList();
        if (names.Count == 0)
            return "There are none.";
        string typed = wrong[..Math.Min(wrong.Length, LongestCompared)].ToLowerInvariant();
        int Distance(string name) => EditDistance(typed, name.ToLowerInvariant());
        string nearest = names.MinBy(Distance)!;
        bool isNear = Distance(nearest) <= Math.Max(2, nearest.Length / 2);
        return isNear ? $"Did you mean '{nearest}'?" : $"Known: {List(names, MostListed)}.";
    }

    /// <summary>
    /// Whether a spreadsheet would run the text. In CSV such text is written after an apostrophe, which our reader
    /// takes off.
    /// </summary>
    public static bool LooksLikeFormula(ReadOnlySpan<char> text) =>
        text.TrimStart('\'').TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];

    /// <summary>The known name that was meant, whatever its letter case.</summary>
    public static string OneOf(string name, IEnumerable<string> known, string kind) =>
        known.FirstOrDefault(candidate => candidate.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"There is no {kind} '{name}'. {Suggest(name, known)}");

    /// <summary>How files and messages spell a choice: <c>NelderMead</c> is <c>nelder-mead</c>.</summary>
    public static string Name(Enum choice)
    {
        static string Hyphenated(char letter, int at) => at > 0 && char.IsUpper(letter) ? $"-{letter}" : $"{letter}";
        return string.Concat(choice.ToString().Select(Hyphenated)).ToLowerInvariant();
    }

    public static T Choice<T>(string name, string kind)
        where T : struct, Enum
    {
        var choices = Enum.GetValues<T>().ToDictionary(choice => Name(choice));
        string hyphenated = name.Trim().Replace('_', '-').Replace(' ', '-');
        return choices[OneOf(hyphenated, choices.Keys, kind)];
    }

    /// <summary>
    /// The fewest letters to insert, delete or replace (Levenshtein 1966), a row of the table at a time.
    /// </summary>
    private static int EditDistance(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (char letter in from)
        {
            int[] before = [.. row];
            row[0] = before[0] + 1;
            for (int j = 1; j <= to.Length; j++)
            {
                int byReplacing = before[j - 1] + (letter == to[j - 1] ? 0 : 1);
                int byInsertingOrDeleting = Math.Min(before[j], row[j - 1]) + 1;
                row[j] = Math.Min(byReplacing, byInsertingOrDeleting);
            }
        }
        return row[^1];
    }
}
