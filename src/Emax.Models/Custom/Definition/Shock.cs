namespace Emax.Models.Custom;

/// <summary>One of the <c>[shocks]</c>. Its draws are numbered from 0.</summary>
/// <param name="name">As the file spells it.</param>
/// <param name="value">Its value, given the number of its draw.</param>
/// <param name="formulas">Those on which its chances rest.</param>
internal abstract class Shock(string name, Expression value, ModelFormula[] formulas)
{
    /// <summary>Chances that a formula computes may pass their limits by this much.</summary>
    private const double Rounding = 1e-12;

    public string Name => name;

    public Expression Value => value;

    public int Count => value.Arguments.Count;

    public IReadOnlyList<ModelFormula> Formulas => formulas;

    /// <summary>The chance of each draw.</summary>
    public abstract void Chances(Situation situation, Span<double> chances);

    /// <summary>Whether a draw can happen under some parameters. The situation has none.</summary>
    public abstract bool IsPossible(Situation situation, int draw);

    protected static double ChanceOf(ModelFormula formula, Situation situation)
    {
        double chance = situation.Of(formula);
        return chance is >= -Rounding and <= 1 + Rounding
            ? Math.Clamp(chance, 0, 1)
            : throw situation.Fault(formula, $"gives {Text.Number(chance, "G10")}", "A chance must be from 0 to 1.");
    }
}

/// <summary>Something that happens or does not. The draw is its value.</summary>
internal sealed class EventShock(string name, Expression value, ModelFormula chance) : Shock(name, value, [chance])
{
    public override void Chances(Situation situation, Span<double> chances)
    {
        chances[1] = ChanceOf(chance, situation);
        chances[0] = 1 - chances[1];
    }

    public override bool IsPossible(Situation situation, int draw) =>
        chance.Expression.KnownAt(situation.Values) != 1 - draw;
}

/// <summary>Values with a chance each.</summary>
internal sealed class ListedShock(string name, Expression value, ModelFormula[] listed, TomlNode list)
    : Shock(name, value, listed)
{
    /// <summary>Thirds written to six digits sum this close to one, and are rescaled.</summary>
    private const double SumTolerance = 2e-6;

    public override void Chances(Situation situation, Span<double> chances)
    {
        double sum = 0;
        for (int draw = 0; draw < Count; draw++)
        {
            chances[draw] = ChanceOf(Formulas[draw], situation);
            sum += chances[draw];
        }
        if (Math.Abs(sum - 1) > SumTolerance)
        {
            throw list.Error(
                $"{list.Path} is {TomlWriter.Inline(list)}, but {situation.Describe(Inputs.State)}"
                    + $"they sum to {Text.Number(sum, "G10")}. Chances must sum to 1."
            );
        }
        for (int draw = 0; draw < Count; draw++)
            chances[draw] /= sum;
    }

    /// <summary>If all chances are zero, all draws stay, so that their sum is checked.</summary>
    public override bool IsPossible(Situation situation, int draw)
    {
        bool IsZero(ModelFormula chance) => chance.Expression.KnownAt(situation.Values) == 0;
        return !IsZero(Formulas[draw]) || Formulas.All(IsZero);
    }
}

/// <summary>A lognormal amount, on the cells of a state.</summary>
internal sealed class LognormalShock(
    string name,
    Expression value,
    WageGrid cells,
    ModelFormula logMean,
    ModelFormula logSd
) : Shock(name, value, [logMean, logSd])
{
    public static readonly Domain LogMeans = new(-500, 500);
    public static readonly Domain LogSds = new(1e-9, 1e3);

    public override void Chances(Situation situation, Span<double> chances) =>
        cells.OfferProbabilities(situation.Within(logMean, LogMeans), situation.Within(logSd, LogSds)).CopyTo(chances);

    public override bool IsPossible(Situation situation, int draw) => true;
}
