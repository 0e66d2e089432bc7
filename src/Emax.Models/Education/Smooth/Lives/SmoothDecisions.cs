namespace Emax.Models.Education;

/// <summary>
/// What simulated people do with a year once it is settled whether they are married. It draws every shock, where the
/// solver integrates them.
/// </summary>
internal sealed class SmoothDecisions(SmoothCell cell, ValueReader values)
{
    private readonly LifeTerms life = cell.Life;
    private readonly Society society = cell.Society;

    public Choice OfSingle(SmoothAdult adult, int age, Luck luck)
    {
        var plans = Array.ConvertAll(adult.OpenHours, hours => PlanAlone(adult, age, hours));
        if (adult.Kind.Stage == Stage.Young && GoesToSchool(adult, age, plans, luck))
            return new(double.NaN, Activity.School);

        var hours = adult.OpenHours[Pick(ValuesAt(adult.Wage, adult, age, plans), luck)];
        double support = society.DrawChildSupport(luck.Uniform(Purpose.ChildSupport));
        double ofWelfare = WelfareAdvantage(adult, age, adult.Wage, hours, support);
        bool onWelfare = ofWelfare + life.Welfare.At(luck.Uniform(Purpose.Welfare)) > 0;
        return new(double.NaN, hours, plans[hours.IsWork() ? 1 : 0].Conceives(luck), onWelfare);
    }

    public BySex<Choice> OfCouple(SmoothAdult wife, SmoothAdult husband, int age, Luck luck)
    {
        (Activity Hers, Activity His)[] options =
        [
            .. from hers in wife.OpenHours from his in husband.OpenHours select (hers, his),
        ];
        var plans = Array.ConvertAll(options, hours => PlanTogether(wife, husband, age, hours));
        double Living((Activity Hers, Activity His) hours) =>
            society.CoupleLiving(society.TaxAt(age), wife.Children, wife.Wage, husband.Wage, hours.Hers, hours.His).Sum
            / 2;

        int chosen = Pick([.. options.Zip(plans, (hours, plan) => Living(hours) + plan.Value)], luck);
        bool pregnant = plans[chosen].Conceives(luck);
        return new(
            new Choice(double.NaN, options[chosen].Hers, pregnant),
            new Choice(double.NaN, options[chosen].His, pregnant)
        );
    }

    /// <summary>The expected gain from an option with a logistic shock.</summary>
    private static double Gain(double advantage, LogisticShock shock) =>
        Math.Max(advantage, 0) + shock.Scale * Math.Log(1 + Math.Exp(-Math.Abs(advantage) / shock.Scale));

    private int Pick(double[] optionValues, Luck luck)
    {
        double[] chances = Chances.MultinomialLogit(Array.ConvertAll(optionValues, value => value / life.Hours.Scale));
        return Chances.Pick(chances, luck.Uniform(Purpose.Hours));
    }

    private bool GoesToSchool(SmoothAdult adult, int age, Plan[] plans, Luck luck)
    {
        var kind = adult.Kind;
        double ValueAtShock(double shock)
        {
            double wage = society[adult.Sex].Labor.Wage(kind.Level, kind.Ability, adult.Experience, shock);
            double[] options = ValuesAt(wage, adult, age, plans);
            return options[0] + options.Skip(1).Sum(work => Gain(work - options[0], life.Hours));
        }

        double outOfSchool = life.WageShocks.Sum(shock => shock.Weight * ValueAtShock(shock.Point));
        double utility = life.SchoolUtility(adult.Sex, kind, age);
        double atSchool = utility + values.AheadAlone(adult, age, Activity.School, pregnant: false);
        return atSchool + life.School.At(luck.Uniform(Purpose.School)) > outOfSchool;
    }

    /// <summary>The values of a single's open hours, before child support and the shock to welfare are known.</summary>
    private double[] ValuesAt(double wage, SmoothAdult adult, int age, Plan[] plans)
    {
        double Living(Activity hours, double support) =>
            society.SingleLiving(society.TaxAt(age), null, adult.Sex, adult.Children, wage, hours, support)
            + Gain(WelfareAdvantage(adult, age, wage, hours, support), life.Welfare);
        double Expected(Activity hours) =>
            adult.Children == 0
                ? Living(hours, 0)
                : double.Lerp(Living(hours, 0), Living(hours, society.SupportAmount), society.SupportChance);
        return [.. adult.OpenHours.Zip(plans, (hours, plan) => Expected(hours) + plan.Value)];
    }

    /// <summary>Minus infinity for all but mothers.</summary>
    private double WelfareAdvantage(SmoothAdult adult, int age, double wage, Activity hours, double support)
    {
        if (adult.Children == 0)
            return double.NegativeInfinity;
        double Living(double untaxed) =>
            society.SingleLiving(society.TaxAt(age), null, adult.Sex, adult.Children, wage, hours, untaxed);
        double benefit = society.WelfareAt(age).Benefit(adult.Children, wage * hours.WorkShare());
        return Living(support + benefit) - Living(support) + society.WelfareUtilityAt(age);
    }

    private Plan PlanAlone(SmoothAdult adult, int age, Activity hours) =>
        PlanOf(adult, age, pregnant =>
            LeisureOf(adult, hours, pregnant)
            + (pregnant ? society.Pregnancy.IfUnmarried : 0)
            + values.AheadAlone(adult, age, hours, pregnant)
        );

    private Plan PlanTogether(SmoothAdult wife, SmoothAdult husband, int age, (Activity Hers, Activity His) hours) =>
        PlanOf(wife, age, pregnant =>
            (LeisureOf(wife, hours.Hers, pregnant) + LeisureOf(husband, hours.His, pregnant: false)) / 2
            + values.AheadTogether(wife, husband, age, hours, pregnant).Sum / 2
        );

    private Plan PlanOf(SmoothAdult adult, int age, Func<bool, double> valueIfPregnant)
    {
        double without = valueIfPregnant(false);
        var shock = new LogisticShock(society.Pregnancy.ShockSd(adult.Children));
        if (adult.Sex == Sex.Man || !LifeCourse.CanConceive(age, adult.Children))
            return new(without, double.NegativeInfinity, shock);

        double own = society.Pregnancy.Of(adult.Children, age, pregnantLastYear: false, shock: 0);
        double advantage = valueIfPregnant(true) + own - without;
        return new(without + Gain(advantage, shock), advantage, shock);
    }

    private double LeisureOf(SmoothAdult adult, Activity hours, bool pregnant) =>
        society[adult.Sex]
            .Leisure.Utility(adult.Level, adult.Health, society.Tastes.At(adult.Sex, adult.Taste), pregnant, hours);

    /// <summary>
    /// The value of some hours apart from consumption and children, with the choice of a pregnancy to come.
    /// </summary>
    private readonly record struct Plan(double Value, double PregnancyAdvantage, LogisticShock Shock)
    {
        public bool Conceives(Luck luck) => PregnancyAdvantage + Shock.At(luck.Uniform(Purpose.Pregnancy)) > 0;
    }
}
