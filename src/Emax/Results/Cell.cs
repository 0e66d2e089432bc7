namespace Emax;

/// <summary>
/// Text, a number with the format in which people see it, or nothing. Files always get the number in full.
/// </summary>
internal readonly record struct Cell(double? Number, string? Format = null, string? Words = null)
{
    private const string FourDigits = "G4";

    /// <summary>As text, with nothing rounded.</summary>
    public string InFull => Number is { } number ? Text.Exact(number) : Words ?? "";

    public static implicit operator Cell(string? words) => new(Number: null, Words: words);

    public static implicit operator Cell(double? number) => new(number);

    public static implicit operator Cell(int number) => new(number, "0");

    /// <summary>As people see it: rounded, with a short exponent if any, and never as "-0.0".</summary>
    public override string ToString()
    {
        if (Number is not { } number)
            return Words ?? "";
        string shown = Text.Number(number, Format ?? FourDigits);
        bool hasExponent = shown.Contains('E', StringComparison.Ordinal);
        if (hasExponent)
        {
            bool readsBetterInFull = Math.Abs(number) is >= 1000 and < 1e12;
            return Text.Number(number, readsBetterInFull ? "N0" : "0.###e0");
        }
        bool isNegativeZero = shown.StartsWith('-') && !shown.AsSpan().ContainsAnyInRange('1', '9');
        return isNegativeZero ? shown[1..] : shown;
    }
}
