using System.Text.RegularExpressions;

namespace Emax.Data;

/// <summary>
/// The part of a wide column's name that says when it was observed. Only its form matters here: the calendar reads it
/// later, as it would a long file's.
/// </summary>
internal static partial class WaveTime
{
    private const string Gap = "[-_./ ]";
    private const string Year = "[0-9]{4}";
    private const string Small = "[0-9]{1,2}";

    private const string MonthName =
        "(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?"
        + "|nov(ember)?|dec(ember)?)";

    /// <summary>2010q1, 2010_m01, 79q1, 2010-01 or 2010-01-15.</summary>
    private const string YearFirst =
        $"{Year}{Gap}?[qmwh]{Small}|[0-9]{{2}}[qm]{Small}|{Year}({Gap}{Small}){{1,2}}|{Year}{Gap}?{MonthName}";

    /// <summary>feb2010, 15feb2010, q1_2010 or 2/15/2010.</summary>
    private const string YearLast =
        $"({Small}{Gap}?)?{MonthName}{Gap}?([0-9]{{2}}){{1,2}}|q[1-4]{Gap}{Year}|{Small}/{Small}/{Year}";

    private const int FirstPlausibleYear = 1900;
    private const int LastPlausibleYear = 2100;

    /// <summary>So <c>wage_*</c> takes <c>wage_79</c> and leaves <c>wage_imputed_79</c>.</summary>
    public static bool IsTime(string text) => WholeTime().IsMatch(text);

    public static bool IsPlainNumber(string time) => !time.AsSpan().ContainsAnyExceptInRange('0', '9');

    /// <summary>Whether it names a year or a part of one, and so is no mere count.</summary>
    public static bool IsDated(string time) =>
        !IsPlainNumber(time)
        || (int.TryParse(time, out int year) && year is >= FirstPlausibleYear and <= LastPlausibleYear);

    /// <summary>What two spellings of one time, such as 2010M01 and 2010m1, have in common.</summary>
    public static string KeyOf(string time) => LeadingZeros().Replace(time, "").ToLowerInvariant();

    /// <summary>The likeliest time in a name: the last that is dated, or else the last number.</summary>
    public static Match? Within(string name)
    {
        var candidates = TimeInName().Matches(name);
        return candidates.LastOrDefault(match => IsDated(match.Value)) ?? candidates.LastOrDefault();
    }

    [GeneratedRegex($@"^({YearFirst}|{YearLast}|[0-9]+)\z", RegexOptions.IgnoreCase)]
    private static partial Regex WholeTime();

    /// <summary>A month's name counts only after a gap, since <c>mar1990</c> may well be "married in 1990".</summary>
    [GeneratedRegex($"({YearFirst})(?![0-9])|(?<={Gap})({YearLast})(?![0-9])|[0-9]+", RegexOptions.IgnoreCase)]
    private static partial Regex TimeInName();

    [GeneratedRegex("(?<![0-9])0+(?=[0-9])")]
    private static partial Regex LeadingZeros();
}
