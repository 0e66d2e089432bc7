using System.Numerics;

namespace Emax.Models.Education;

/// <summary>
/// One age's rules as expected values see them: a taste is a node of its grid, and a shock is one of the year's draws.
/// <paramref name="shift"/> is taken off every option, each of which has either leisure or school.
/// </summary>
internal sealed class YearPayoffs(Society society, YearDraws draws, ValueTables next, int age, double shift)
{
    public Society Society => society;

    public YearDraws Draws => draws;

    public int Age => age;

    public TaxYear Tax { get; } = society.TaxAt(age);

    public double Wage(Person who, int draw) =>
        society[who.Sex].Labor.Wage(who.Level, who.Ability, who.Experience, draws.WageShocks(who.Sex)[draw]);

    public double Leisure(Person who, int taste, bool pregnant, Activity hours) =>
        society[who.Sex].Leisure.Utility(who.Level, who.Health, society.Tastes.At(who.Sex, taste), pregnant, hours)
        - shift;

    /// <summary>Before its shock.</summary>
    public double School(Person who) => society[who.Sex].School(who.SchoolYears, who.Background, who.Ability) - shift;

    public double Pregnancy(int children, int draw) =>
        society.Pregnancy.Of(children, age, pregnantLastYear: false, draws.Pregnancy[draw]);

    /// <summary>By hours, the chance that they are the most on offer.</summary>
    public double[] OfferChances(Person who, Activity lastYear) =>
        society[who.Sex].Labor.MostOnOffer(lastYear, who.Level, who.Experience, who.Health);

    /// <summary>The discounted expected value of next year.</summary>
    public double FutureAlone(Person who, Activity activity, int taste, int children, bool pregnant)
    {
        int nextChildren = LifeCourse.ChildrenAfter(children, pregnant);
        return society.Discount * next.OfSingle(who, activity, nextChildren, NextTastes(taste, pregnant));
    }

    /// <summary>The discounted expected values of next year.</summary>
    public CoupleValue FutureTogether(Couple couple, Activity herHours, Activity hisHours, bool pregnant)
    {
        int nextChildren = LifeCourse.ChildrenAfter(couple.Children, pregnant);
        var tastes = NextTastes(couple.Taste, pregnant);
        var ahead = next.OfCouple(couple.Wife, couple.Husband, herHours, hisHours, nextChildren, tastes);
        return new(society.Discount * ahead.Hers, society.Discount * ahead.His);
    }

    private Vector3 NextTastes(int taste, bool pregnant) => society.Tastes.NextWeightsFromNode(taste, pregnant);
}
