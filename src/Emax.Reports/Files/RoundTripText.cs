using System.Globalization;

namespace Emax.Reports;

/// <summary>
/// A number as the format "R" writes it: the shortest text that reads back the same. Large tables spend most of their
/// time on this, so numbers that need no exponent are done here in exact integer arithmetic, several times as fast.
/// </summary>
internal static class RoundTripText
{
    /// <summary>More characters than any double needs.</summary>
    public const int MostCharacters = 32;

    // "R" gives an exponent to numbers outside these sizes.
    private const double LeastPlainSize = 1e-4;
    private const double PlainSizeLimit = 1e15;
    private const int MostDecimals = 20;

    // A positive double is significand / 2^(ExponentOfWholeNumbers - its stored exponent).
    private const int FractionBits = 52;
    private const int ExponentOfWholeNumbers = 1075;
    private const ulong HiddenBit = 1UL << FractionBits;

    private const double Log10Of2 = 0.30102999566398120;

    private static readonly ulong[] PowersOfFive = MakePowersOfFive();

    /// <summary>The text lies in <paramref name="buffer"/>, which must hold <see cref="MostCharacters"/>.</summary>
    public static ReadOnlySpan<char> Of(double number, Span<char> buffer)
    {
        if (TryShorten(Math.Abs(number), out var shortest))
            return Spell(shortest, double.IsNegative(number), buffer);
        _ = number.TryFormat(buffer, out int length, "R", CultureInfo.InvariantCulture);
        return buffer[..length];
    }

    private static bool TryShorten(double size, out FixedPoint shortest)
    {
        shortest = default;
        if (size is not (0 or (>= LeastPlainSize and < PlainSizeLimit)))
            return false;
        long whole = (long)size;
        if (whole != size)
            return TryShortenFraction(size, out shortest);
        shortest = new((ulong)whole, Decimals: 0);
        return true;
    }

    /// <summary>
    /// Takes so many decimals that doubles lie between 1 and 10 units of the last one apart. The nearest unit then
    /// reads back as the same double, and at most one multiple of ten does, which is shorter (Giulietti's Schubfach).
    /// False if two units are equally near.
    /// </summary>
    private static bool TryShortenFraction(double size, out FixedPoint shortest)
    {
        ulong bits = BitConverter.DoubleToUInt64Bits(size);
        ulong significand = (bits % HiddenBit) + HiddenBit;
        int binaryPlaces = ExponentOfWholeNumbers - (int)(bits >> FractionBits);
        int decimals = (int)(binaryPlaces * Log10Of2) + 1;

        // size × 10^decimals = significand × spacing / unit = units + remainder / unit.
        ulong spacing = PowersOfFive[decimals];
        int unitBits = binaryPlaces - decimals;
        ulong unit = 1UL << unitBits;
        ulong high = Math.BigMul(significand, spacing, out ulong low);
        ulong units = (high << (64 - unitBits)) | (low >> unitBits);
        ulong remainder = low & (unit - 1);

        // The spacing is odd, so no multiple of ten lies exactly halfway between two doubles.
        ulong tens = units / 10;
        ulong toTenBelow = (units - 10 * tens) * unit + remainder;
        ulong toTenAbove = 10 * unit - toTenBelow;
        if (2 * toTenBelow < spacing || 2 * toTenAbove < spacing)
        {
            ulong nearestTens = toTenBelow < toTenAbove ? tens : tens + 1;
            shortest = WithoutTrailingZeros(nearestTens, decimals - 1);
            return true;
        }
        shortest = new(2 * remainder < unit ? units : units + 1, decimals);
        return 2 * remainder != unit;
    }

    private static FixedPoint WithoutTrailingZeros(ulong digits, int decimals)
    {
        while (digits % 10 == 0)
        {
            digits /= 10;
            decimals--;
        }
        return new(digits, decimals);
    }

    /// <summary>From the last digit backwards.</summary>
    private static Span<char> Spell(FixedPoint number, bool isNegative, Span<char> buffer)
    {
        ulong digits = number.Digits;
        int start = buffer.Length;
        for (int place = 0; digits > 0 || place <= number.Decimals; place++)
        {
            if (place == number.Decimals && place > 0)
                buffer[--start] = '.';
            ulong higher = digits / 10;
            buffer[--start] = (char)('0' + (digits - 10 * higher));
            digits = higher;
        }
        if (isNegative)
            buffer[--start] = '-';
        return buffer[start..];
    }

    private static ulong[] MakePowersOfFive()
    {
        var powers = new ulong[MostDecimals + 1];
        powers[0] = 1;
        for (int power = 1; power < powers.Length; power++)
            powers[power] = 5 * powers[power - 1];
        return powers;
    }

    /// <summary>Digits / 10^Decimals.</summary>
    private readonly record struct FixedPoint(ulong Digits, int Decimals);
}
