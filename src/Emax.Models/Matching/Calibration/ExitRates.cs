using MathNet.Numerics.LinearAlgebra;

namespace Emax.Models.Matching;

/// <summary>The chances of all six moves between E, U and N at one age, as data have them.</summary>
internal readonly record struct ExitRates(double Eu, double En, double Ue, double Un, double Ne, double Nu)
{
    public const int MonthsPerYear = 12;

    /// <summary>Those that the model takes as given.</summary>
    public Flows Exogenous => new(Eu, En, Un, Nu);

    /// <summary>From values in the order of <see cref="Profile.Rates"/>.</summary>
    public static ExitRates From(double[] rates) => new(rates[0], rates[1], rates[2], rates[3], rates[4], rates[5]);

    public IEnumerable<(string Name, double Rate)> ByName() => Profile.Rates.Zip([Eu, En, Ue, Un, Ne, Nu]);

    public void Check()
    {
        foreach (var (name, rate) in ByName())
            Domain.Probability.Require(name, rate);
        CheckExits("pi_eu and pi_en", Eu + En);
        CheckExits("pi_ue and pi_un", Ue + Un);
        CheckExits("pi_ne and pi_nu", Ne + Nu);
    }

    /// <summary>
    /// Checks the rates. Monthly ones are made annual by raising their transition matrix to the 12th power.
    /// </summary>
    public ExitRates Annual(bool monthly)
    {
        Check();
        if (!monthly)
            return this;
        double[] fromE = [1 - Eu - En, Eu, En];
        double[] fromU = [Ue, 1 - Ue - Un, Un];
        double[] fromN = [Ne, Nu, 1 - Ne - Nu];
        var year = Matrix<double>.Build.DenseOfRowArrays(fromE, fromU, fromN).Power(MonthsPerYear);
        return new(Eu: year[0, 1], En: year[0, 2], Ue: year[1, 0], Un: year[1, 2], Ne: year[2, 0], Nu: year[2, 1]);
    }

    private static void CheckExits(string names, double sum)
    {
        if (sum > 1 + Flows.RoundingSlack)
            throw new InputException($"{names} sum to {Text.Number(sum)}, but a state's exits must sum to at most 1.");
    }
}
