using System.Text.RegularExpressions;

namespace Emax.Data;

/// <summary>Columns whose names differ only in a time.</summary>
/// <param name="Name">What is left of their names without it.</param>
/// <param name="Pattern">As <c>[data.wide]</c> would give them.</param>
/// <param name="Columns">In the file's order.</param>
internal sealed record WideSeries(string Name, string Pattern, IReadOnlyList<WideColumn> Columns)
{
    public IEnumerable<string> Times => Columns.Select(column => column.Time);
}

/// <summary>What a header suggests of a file's shape. It only ever gives advice.</summary>
internal static partial class WideGuess
{
    /// <summary>The person's id in every extract of the NLSY79 and the NLSY97.</summary>
    public const string NlsPerson = "R0000100";

    /// <summary>NLS Investigator's names say nothing of times, so only the form can be shown.</summary>
    public static readonly string[] NlsExample =
    [
        "status = { 1985 = \"R_______\", 1986 = \"R_______\" }",
        "wealth = { 1985 = \"R_______\", 1986 = \"R_______\" }",
    ];

    private static readonly char[] Gaps = ['_', '-', '.', ' '];

    /// <summary>Whether most names are NLS Investigator's reference numbers.</summary>
    public static bool IsNlsExtract(IReadOnlyList<string> header) =>
        2 * header.Count(name => ReferenceNumber().IsMatch(name)) > header.Count;

    /// <summary>Whether a name is one that the time column of a long file usually has.</summary>
    public static bool NamesTime(string name) => TimeName().IsMatch(name);

    /// <summary>Every pattern that some names fit, even just one.</summary>
    public static WideSeries[] SeriesIn(IReadOnlyList<string> header)
    {
        var members = new OrderedDictionary<string, List<WideColumn>>(StringComparer.OrdinalIgnoreCase);
        foreach (var (position, written) in header.Index())
        {
            string name = written.Trim();
            bool canHaveTime = !name.Contains('*', StringComparison.Ordinal) && !ReferenceNumber().IsMatch(name);
            if (!canHaveTime || WaveTime.Within(name) is not { } time)
                continue;
            string pattern = $"{name[..time.Index]}*{name[(time.Index + time.Length)..]}";
            members.TryAdd(pattern, []);
            members[pattern].Add(new(time.Value, position));
        }
        return [.. members.Select(entry => new WideSeries(NameOf(entry.Key), entry.Key, entry.Value))];
    }

    /// <summary>
    /// The series that would make a panel, under names that do not clash: the likeliest one, and those that share a
    /// time with it. There are none if no two names fit a pattern.
    /// </summary>
    public static WideSeries[] PanelIn(IReadOnlyList<string> header)
    {
        var all = SeriesIn(header);
        var sharing = all.SelectMany(series => series.Times).CountBy(WaveTime.KeyOf).ToDictionary();
        (bool IsDated, int Support) Merit(WideSeries series) =>
            (series.Times.All(WaveTime.IsDated), series.Times.Sum(time => sharing[WaveTime.KeyOf(time)]));

        if (all.Where(series => series.Columns.Count > 1).MaxBy(Merit) is not { } likeliest)
            return [];
        var times = likeliest.Times.Select(WaveTime.KeyOf).ToHashSet();
        var panel = all.Where(series => times.Overlaps(series.Times.Select(WaveTime.KeyOf)));
        return [.. WithOwnNames(panel, header)];
    }

    /// <summary>The line of <c>[data.wide]</c> that reshapes a series.</summary>
    public static string LineOf(WideSeries series) =>
        $"{TomlWriter.Key(series.Name)} = {TomlWriter.Quoted(series.Pattern)}";

    private static string NameOf(string pattern)
    {
        var parts = pattern.Split('*').Select(part => part.Trim(Gaps)).Where(part => part.Length > 0);
        return string.Join('_', parts.DefaultIfEmpty("value")).Replace(' ', '_');
    }

    private static IEnumerable<WideSeries> WithOwnNames(IEnumerable<WideSeries> panel, IReadOnlyList<string> header)
    {
        var names = header.Select(name => name.Trim().Replace(' ', '_')).Append(WideSection.TimesKey);
        var taken = names.ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (var series in panel)
        {
            string name = series.Name;
            while (!taken.Add(name))
                name += "_long";
            yield return series with
            {
                Name = name,
            };
        }
    }

    [GeneratedRegex(@"^[A-Z][0-9]{7}\z", RegexOptions.IgnoreCase)]
    private static partial Regex ReferenceNumber();

    [GeneratedRegex(
        @"^((survey|svy|int|interview|ref|cal|s)[_ ]?)?"
            + @"(year|yr|quarter|qtr|month|week|wave|round|date|time|period|t|ym|yq|yyyymm|yyyyq)\z",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TimeName();
}
