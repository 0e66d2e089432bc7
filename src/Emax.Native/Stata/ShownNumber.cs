using System.Globalization;

namespace Emax.Native;

/// <summary>Numbers as they are shown, so that a float of 0.7 passes the test "at least 0.7".</summary>
internal static class ShownNumber
{
    /// <summary>Below this, a whole float is its own shortest decimal.</summary>
    private const float LargestExactWhole = 1 << 24;

    private const int LongestText = 32;

    /// <summary>The shortest decimal that gives the float.</summary>
    public static double Of(float value)
    {
        bool isExact = float.IsInteger(value) && Math.Abs(value) < LargestExactWhole;
        return isExact ? value : Respelled(value, format: "");
    }

    /// <summary>A whole number is kept as it is, since a half's shortest decimal can be far from it.</summary>
    public static double Of(Half value) => Half.IsInteger(value) ? (double)value : Respelled(value, format: "");

    /// <summary>Rounded to the 15 digits that survive any passage through a double.</summary>
    public static double ToSureDigits(double value) => double.IsInteger(value) ? value : Respelled(value, "G15");

    private static double Respelled<T>(T value, string format)
        where T : ISpanFormattable
    {
        Span<char> text = stackalloc char[LongestText];
        value.TryFormat(text, out int length, format, CultureInfo.InvariantCulture);
        return double.Parse(text[..length], CultureInfo.InvariantCulture);
    }
}
