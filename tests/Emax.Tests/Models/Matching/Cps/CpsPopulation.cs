using Emax.Models.Matching;
using MathNet.Numerics.LinearAlgebra;

namespace Emax.Tests.Matching;

/// <summary>A group as a monthly survey would find it, and the parameters that are behind that.</summary>
/// <param name="Name">As in the bundled file, such as <c>black_female_skilled</c>.</param>
/// <param name="Truth">The parameters.</param>
/// <param name="Monthly">The chances of moving between E, U and N, for each age but the last.</param>
/// <param name="Wages">The mean wage at each age, in 1999 dollars.</param>
internal sealed record CpsPopulation(string Name, Workforce Truth, Matrix<double>[] Monthly, double[] Wages)
{
    public const int FirstAge = 25;

    public int LastAge => FirstAge + Truth.Last;

    /// <summary>
    /// Solves parameters that differ with <paramref name="variant"/>, which is from 0 to 1. Give a short life no
    /// pension, whose gain from experience would leave the last wage all but flat in the return.
    /// </summary>
    public static CpsPopulation Solved(string name, int ages, double variant, int pensionYears = 16)
    {
        Profile ProfileOf(Workforce group) =>
            new MatchingSolution(name, new() { PensionYears = pensionYears }, group).Profile;
        double[] ByAge(int count, double first, double last) =>
            [.. Enumerable.Range(0, count).Select(t => first + (last - first) * t / count)];

        var exits = ByAge(ages - 1, 0.07 + 0.06 * variant, 0.12);
        var chosen = new Workforce(
            FirstAge,
            Productivity: 14 - 3 * variant,
            Returns: ByAge(ages, 0.03 - 0.01 * variant, 0.015),
            Efficiency: ByAge(ages - 1, 0.6 - 0.05 * variant, 0.55),
            Effort: ByAge(ages - 1, 0.7 + 0.1 * variant, 0.6),
            Flows: [.. exits.Select(en => new Flows(Eu: 0.05 + 0.02 * variant, en, Un: 0.15, Nu: 0.08))],
            InitialShares: [0.8, 0.1, 0.1]
        );

        // A survey pools the months of the first age, so the shares must not move in them.
        var truth = chosen with { InitialShares = Stationary(AnnualMoves(ProfileOf(chosen), 0)) };
        var profile = ProfileOf(truth);
        var monthly = Enumerable.Range(0, ages - 1).Select(t => TwelfthRoot(AnnualMoves(profile, t)));
        return new(name, truth, [.. monthly], profile.Wages);
    }

    public static Matrix<double> Moves(ExitRates rates) =>
        Matrix<double>.Build.DenseOfRowArrays(
            [1 - rates.Eu - rates.En, rates.Eu, rates.En],
            [rates.Ue, 1 - rates.Ue - rates.Un, rates.Un],
            [rates.Ne, rates.Nu, 1 - rates.Ne - rates.Nu]
        );

    public static double[] Stationary(Matrix<double> moves) => [.. moves.Power(4096).Row(0)];

    /// <summary>Those who are younger or older than the model's ages move as the nearest age does.</summary>
    public Matrix<double> MovesAt(int age) => Monthly[Math.Clamp(age - FirstAge, 0, Monthly.Length - 1)];

    public double WageAt(int age) => Wages[Math.Clamp(age - FirstAge, 0, Wages.Length - 1)];

    private static Matrix<double> AnnualMoves(Profile profile, int t)
    {
        var given = profile.Flows[t];
        return Moves(new(given.Eu, given.En, profile.FindingU[t], given.Un, profile.FindingN[t], given.Nu));
    }

    /// <summary>By the binomial series of (I + D) to the power 1/12.</summary>
    private static Matrix<double> TwelfthRoot(Matrix<double> annual)
    {
        var term = Matrix<double>.Build.DenseIdentity(LaborStatuses.Count);
        var difference = annual - term;
        var root = term;
        for (int k = 1; term.FrobeniusNorm() > 1e-17; k++)
        {
            term = term * difference * ((1.0 / 12 - k + 1) / k);
            root += term;
        }
        Assert.That(root.Enumerate(), Is.All.Positive, "No monthly chances give these annual ones.");
        return root;
    }
}
