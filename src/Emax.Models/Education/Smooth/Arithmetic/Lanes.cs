global using ByChildren = System.Runtime.Intrinsics.Vector256<double>;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Emax.Models.Education;

/// <summary>
/// Arithmetic on four numbers at once, one for each number of children. The library's own exponential and logarithm
/// handle every special case, and are not inlined; these are good to 1e-10.
/// </summary>
internal static class Lanes
{
    private const double Ln2 = 0.6931471805599453;
    private const int FractionBits = 52;
    private const long ExponentBias = 1023;

    /// <summary>Adding it to a small number rounds that to a whole one, which then stands in the lowest bits.</summary>
    private const double Rounder = 1.5 * (1L << FractionBits);

    /// <summary>Below this an exponential would lose digits, and slow the processor down.</summary>
    private const double LeastExponent = -300;

    public static ByChildren All(double value) => Vector256.Create(value);

    public static ByChildren Of(Func<int, double> lane) => Vector256.Create(lane(0), lane(1), lane(2), lane(3));

    /// <summary>The sum of the lanes, as a mass of people without children.</summary>
    public static ByChildren Childless(ByChildren mass) => Vector256.CreateScalar(Vector256.Sum(mass));

    /// <summary>Each lane has the value of the next. The last, where no birth is possible, keeps its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ByChildren ValueAfterBirth(ByChildren values) =>
        Vector256.Shuffle(values, Vector256.Create(1L, 2, 3, 3));

    /// <summary>Each lane's mass goes to the next. An index beyond the lanes gives zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ByChildren MassAfterBirth(ByChildren mass) => Vector256.Shuffle(mass, Vector256.Create(4L, 0, 1, 2));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ByChildren MultiplyAdd(ByChildren left, ByChildren right, ByChildren addend) =>
        Vector256.MultiplyAddEstimate(left, right, addend);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ByChildren MultiplyAdd(double left, ByChildren right, ByChildren addend) =>
        Vector256.MultiplyAddEstimate(All(left), right, addend);

    /// <summary>For exponents up to 700.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ByChildren Exp(ByChildren exponent)
    {
        var x = Vector256.MaxNative(All(LeastExponent), exponent);
        var rounded = MultiplyAdd(1 / Ln2, x, All(Rounder + ExponentBias));
        var r = MultiplyAdd(-Ln2, rounded - All(Rounder + ExponentBias), x);
        var powerOfTwo = (rounded.AsInt64() << FractionBits).AsDouble();

        // Taylor's series, as two chains that the processor can follow side by side.
        var r2 = r * r;
        var even = Polynomial(r2, 1, 1 / 2.0, 1 / 24.0, 1 / 720.0, 1 / 40320.0);
        var odd = Polynomial(r2, 1, 1 / 6.0, 1 / 120.0, 1 / 5040.0, 1 / 362880.0);
        return powerOfTwo * MultiplyAdd(r, odd, even);
    }

    /// <summary>For positive normal numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ByChildren Log(ByChildren x)
    {
        const long RootOfHalf = 0x3FE6A09E667F3BCD;
        const long One = ExponentBias << FractionBits;
        const long Fraction = (1L << FractionBits) - 1;

        var shifted = x.AsInt64() + Vector256.Create(One - RootOfHalf);
        var biased = ((shifted >>> FractionBits) | All(Rounder).AsInt64()).AsDouble();
        var mantissa = ((shifted & Vector256.Create(Fraction)) + Vector256.Create(RootOfHalf)).AsDouble();

        var s = (mantissa - All(1)) / (mantissa + All(1));
        var s2 = s * s;
        var tail = Polynomial(s2, 2 / 3.0, 2 / 5.0, 2 / 7.0, 2 / 9.0, 2 / 11.0);
        return MultiplyAdd(Ln2, biased - All(Rounder + ExponentBias), s * MultiplyAdd(s2, tail, All(2)));
    }

    /// <summary>Twice the inverse hyperbolic tangent, which is ln((1 + s) / (1 - s)), for s up to a third.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ByChildren TwiceAtanh(ByChildren s)
    {
        var s2 = s * s;
        var s4 = s2 * s2;
        var even = Polynomial(s4, 2, 2 / 5.0, 2 / 9.0, 2 / 13.0, 2 / 17.0);
        var odd = Polynomial(s4, 2 / 3.0, 2 / 7.0, 2 / 11.0, 2 / 15.0, 2 / 19.0);
        return s * MultiplyAdd(s2, odd, even);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ByChildren Polynomial(ByChildren x, double c0, double c1, double c2, double c3, double c4)
    {
        var sum = MultiplyAdd(c4, x, All(c3));
        sum = MultiplyAdd(sum, x, All(c2));
        sum = MultiplyAdd(sum, x, All(c1));
        return MultiplyAdd(sum, x, All(c0));
    }
}
