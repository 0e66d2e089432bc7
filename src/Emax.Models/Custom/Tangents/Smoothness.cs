using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>Says where the solver's derivative tells how a life's moments change.</summary>
internal static class Smoothness
{
    /// <summary>A number that is off the middle by this share of its change has jumped.</summary>
    private const double LargestBend = 0.1;
    private const double Rounding = 1e-12;

    /// <summary>The changes of a smaller utility would be lost below the range of single precision.</summary>
    private const double LeastUtility = 1e-24;

    /// <summary>
    /// Without wealth or taste shocks, choices change only in jumps, of which a derivative sees nothing. So do savings
    /// under linear utility.
    /// </summary>
    public static bool HoldsAt(Life life)
    {
        if (life.Model.Wealth is not { } wealth)
            return life.Tastes.TasteShock > LeastUtility || !life.Space.HasChoice;
        var (leastWeight, mostIncome) = (double.PositiveInfinity, 0.0);
        foreach (var state in life.Stages.Select(stage => stage.States).Distinct().SelectMany(states => states))
        {
            leastWeight = Math.Min(leastWeight, state.consumption_weight);
            mostIncome = Math.Max(mostIncome, state.income);
        }
        var utility = life.Tastes.Utility;
        return utility.RiskAversion > 0 && leastWeight * utility.Marginal(wealth.Most + mostIncome) > LeastUtility;
    }

    /// <summary>
    /// Whether the solver treats a neighbour as it does the centre, and no formula jumps between them.
    /// </summary>
    public static bool HoldsBetween(Life centre, Life nearby) =>
        CaseOf(centre) == CaseOf(nearby)
        && centre.Stages.Zip(nearby.Stages).All(pair => HaveSameCases(pair.First, pair.Second))
        && (centre.Type.AgreesIn(centre.Model.Uses.InSwitches, nearby.Type) || IsStraight(centre, nearby));

    private static (bool HasTastes, bool IsLinear, double Shift, bool HasBequest, int PointsWithoutBequest) CaseOf(
        Life life
    )
    {
        var tastes = life.Tastes;
        bool isLinear = life.Model.Wealth is not null && tastes.Utility.RiskAversion == 0;
        int without = life.Stages[^1].Next.CountUpTo(tastes.LeastBequest);
        return (tastes.TasteShock > 0, isLinear, tastes.Utility.Shift, tastes.Bequest > 0, without);
    }

    /// <summary>A limit that passes a wealth point changes little, unless it is the first or the last.</summary>
    private static bool HaveSameCases(Stage centre, Stage nearby)
    {
        int points = centre.Now.Count;
        bool IsSameCase(emax_custom_state first, emax_custom_state second) =>
            first.first_choice > 0 == second.first_choice > 0
            && first.first_point < points == second.first_point < points
            && first.discount > 0 == second.discount > 0
            && first.consumption_weight > 0 == second.consumption_weight > 0;

        // Natural limits heed the worst draw that has any chance.
        bool hasLimits = (centre.LeastWealth ?? nearby.LeastWealth) is not null;
        return AllPairs(centre.States, nearby.States, IsSameCase)
            && AllPairs(centre.Choices.Utilities, nearby.Choices.Utilities, (a, b) => IsOpen(a) == IsOpen(b))
            && (!hasLimits || AllPairs(centre.Choices.Chances, nearby.Choices.Chances, (a, b) => a > 0 == b > 0));
    }

    private static bool IsOpen(double utility) => utility > ICustomSteps.Hopeless;

    private static bool AllPairs<T>(T[] first, T[] second, Func<T, T, bool> holds)
    {
        for (int at = 0; first != second && at < first.Length; at++)
        {
            if (!holds(first[at], second[at]))
                return false;
        }
        return true;
    }

    /// <summary>Halfway to the neighbour, a number that jumps has made all of its change or none.</summary>
    private static bool IsStraight(Life centre, Life nearby)
    {
        double[] values = [.. centre.Type.Values.Zip(nearby.Type.Values, (from, to) => from + (to - from) / 2)];
        var halfway = new Life(centre.Model, centre.Space, centre.Type with { Values = values }, like: centre);
        static bool IsInLine((double From, double Middle, double To) own) =>
            Math.Abs(own.Middle - (own.From + own.To) / 2)
            <= LargestBend * Math.Abs(own.To - own.From) + Rounding * Math.Abs(own.From);
        return NumbersOf(centre).Zip(NumbersOf(halfway), NumbersOf(nearby)).All(IsInLine);
    }

    private static List<double> NumbersOf(Life life)
    {
        var tastes = life.Tastes;
        List<double> numbers = [tastes.Utility.RiskAversion, tastes.Utility.MoneyUnit, tastes.TasteShock];
        numbers.AddRange(tastes.GrossInterest, tastes.Bequest, tastes.BequestShift);
        foreach (var stage in life.Stages)
        {
            numbers.AddRange(stage.Now.Lowest, stage.Next.Lowest);
            numbers.AddRange(stage.Choices.Chances);
            numbers.AddRange(stage.Choices.Utilities);
            foreach (var state in stage.States)
                numbers.AddRange(state.income, state.utility, state.consumption_weight, state.discount);
        }
        return numbers;
    }
}
