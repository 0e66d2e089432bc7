using System.Text.RegularExpressions;

namespace Emax.Data;

/// <summary>Numbers identifiers from 0 in the order in which they are met.</summary>
internal sealed partial class Identifiers
{
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> numbers = SpanLookup.Create<int>();
    private int last = -1;

    public List<string> Names { get; } = [];

    /// <summary>
    /// One spelling for all that write the same whole number: 7, 007, 7.0 and 7e+00. It works on the digits, since long
    /// identifiers do not fit a double. Any other text stays as it is, so 1.1 and 1.10 are two.
    /// </summary>
    public static ReadOnlySpan<char> ByValue(ReadOnlySpan<char> name)
    {
        int end = name.IndexOfAnyExceptInRange('0', '9');
        if (end == 0 || name.IsEmpty)
            return name;
        bool hasZeroFraction = end > 0 && name[end] is '.' or ',' && !name[(end + 1)..].ContainsAnyExcept('0');
        if (end > 0 && !hasZeroFraction)
            return name.Contains('+') ? WithoutExponent(name.ToString()) : name;

        var digits = end < 0 ? name : name[..end];
        return digits[0] != '0' ? digits : WithoutLeadingZeros(digits);
    }

    /// <summary>
    /// Whether it looks as a spreadsheet shows a long number, 1.23457E+11, of which the rest is lost.
    /// </summary>
    public static bool IsRounded(ReadOnlySpan<char> name) => name.Contains('+') && Rounded().IsMatch(name);

    public int Of(ReadOnlySpan<char> name)
    {
        // A person's rows mostly follow each other.
        bool isSameAsLast = last >= 0 && name.SequenceEqual(Names[last]);
        if (!isSameAsLast)
            last = numbers.TryGetValue(name, out int known) ? known : Add(name.ToString());
        return last;
    }

    private static ReadOnlySpan<char> WithoutLeadingZeros(ReadOnlySpan<char> digits) =>
        digits.TrimStart('0') is { IsEmpty: false } rest ? rest : "0";

    /// <summary>R writes 100000 as 1e+05.</summary>
    private static string WithoutExponent(string name)
    {
        var match = WithExponent().Match(name);
        if (!match.Success)
            return name;
        string fraction = match.Groups["fraction"].Value.TrimEnd('0');
        int exponent = int.Parse(match.Groups["exponent"].ValueSpan, provider: null);
        return fraction.Length > exponent ? name : match.Groups["first"].Value + fraction.PadRight(exponent, '0');
    }

    [GeneratedRegex(@"^(?<first>[1-9])([.,](?<fraction>[0-9]+))?[eE]\+(?<exponent>[0-9]{1,2})$")]
    private static partial Regex WithExponent();

    [GeneratedRegex(@"^[1-9][.,][0-9]{4,5}E\+1[1-4]$")]
    private static partial Regex Rounded();

    private int Add(string name)
    {
        int number = Names.Count;
        Names.Add(name);
        numbers.Dictionary[name] = number;
        return number;
    }
}

/// <summary>A dictionary in which a cell can be looked up without making a string of it.</summary>
internal static class SpanLookup
{
    public static Dictionary<string, T>.AlternateLookup<ReadOnlySpan<char>> Create<T>() =>
        new Dictionary<string, T>().GetAlternateLookup<ReadOnlySpan<char>>();
}
