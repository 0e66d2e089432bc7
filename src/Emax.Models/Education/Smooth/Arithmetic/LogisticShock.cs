using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Emax.Models.Education;

/// <summary>A logistic shock to the advantage of one option over another.</summary>
internal readonly struct LogisticShock(double sd)
{
    private readonly double inverseScale = Math.PI / (Math.Sqrt(3) * sd);

    public double Scale { get; } = sd * Math.Sqrt(3) / Math.PI;

    /// <summary>The expected gain from having the option, and the chance that it is taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ByChildren Gain(ByChildren advantage, out ByChildren chance)
    {
        var odds = OddsOfWorse(advantage);
        var onePlus = Lanes.All(1) + odds;
        var twoPlus = Lanes.All(2) + odds;

        // One division serves both quotients.
        var inverse = Lanes.All(1) / (onePlus * twoPlus);
        chance = OddsOfOption(advantage, odds) * twoPlus * inverse;
        var logOfOnePlus = Lanes.TwiceAtanh(odds * onePlus * inverse);
        return Lanes.MultiplyAdd(Scale, logOfOnePlus, Vector256.MaxNative(ByChildren.Zero, advantage));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ByChildren Chance(ByChildren advantage)
    {
        var odds = OddsOfWorse(advantage);
        return OddsOfOption(advantage, odds) / (Lanes.All(1) + odds);
    }

    /// <summary>The shock that a uniform draw stands for.</summary>
    public double At(double uniform) => Scale * Math.Log(uniform / (1 - uniform));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ByChildren OddsOfOption(ByChildren advantage, ByChildren oddsOfWorse) =>
        Vector256.ConditionalSelect(Vector256.LessThan(advantage, ByChildren.Zero), oddsOfWorse, Lanes.All(1));

    /// <summary>Odds are taken against the better option, so that they cannot overflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ByChildren OddsOfWorse(ByChildren advantage) => Lanes.Exp(Vector256.Abs(advantage) * -inverseScale);
}
