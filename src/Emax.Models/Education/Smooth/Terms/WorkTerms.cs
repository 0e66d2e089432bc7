using System.Runtime.Intrinsics;

namespace Emax.Models.Education;

/// <summary>A single's utility from consumption and children, and the chance that it includes welfare.</summary>
internal readonly record struct Living(ByChildren Utility, ByChildren OnWelfare);

/// <summary>What one year offers the people of one sex, level, ability and experience.</summary>
internal sealed class WorkTerms
{
    private readonly LifeTerms life;
    private readonly Sex sex;
    private readonly int age;

    /// <summary>By hours and wage shock.</summary>
    private readonly Living[][] livings;

    public WorkTerms(LifeTerms life, Sex sex, int age, Earner earner, double experience)
    {
        this.life = life;
        this.sex = sex;
        this.age = age;

        var labor = life.Society[sex].Labor;
        Wages = Array.ConvertAll(life.WageShocks, shock =>
            labor.Wage(earner.Level, earner.Ability, experience, shock.Point)
        );
        Offers = Array.ConvertAll(States.Healths, health =>
            Transition.OfRows(
                Array.ConvertAll(States.Hours, lastYear =>
                    labor.MostOnOffer(lastYear, earner.Level, experience, health)
                )
            )
        );
        livings = Array.ConvertAll(States.Hours, LivingsAt);
    }

    /// <summary>For a full-time year, by wage shock.</summary>
    public double[] Wages { get; }

    /// <summary>By health, from last year's hours to the most that are on offer.</summary>
    public Transition[] Offers { get; }

    /// <summary>By wage shock; at home there is one.</summary>
    public Living[] Livings(Activity hours) => livings[(int)hours];

    private Living[] LivingsAt(Activity hours) =>
        Array.ConvertAll(hours.IsWork() ? Wages : [0], wage => LivingOn(wage * hours.WorkShare(), hours));

    /// <summary>A mother learns whether she gets child support, and then chooses welfare.</summary>
    private Living LivingOn(double earnings, Activity hours)
    {
        var society = life.Society;
        var budget = life.BudgetAt(age);
        var net = budget.NetOfSingle(earnings);
        var childless = Lanes.All(budget.SingleLiving(sex, net, hours)[0]);
        if (sex == Sex.Man)
            return new(childless, OnWelfare: ByChildren.Zero);

        var regime = society.WelfareAt(age);
        var benefit = Lanes.Of(children => regime.Benefit(children, earnings));
        var ofWelfare = Lanes.All(society.WelfareUtilityAt(age));
        Living With(double support)
        {
            var income = net + Lanes.All(support);
            var without = budget.SingleLiving(sex, income, hours);
            var advantage = budget.SingleLiving(sex, income + benefit, hours) + ofWelfare - without;
            return new(without + life.Welfare.Gain(advantage, out var chance), chance);
        }

        var (unsupported, supported) = (With(0), With(society.SupportAmount));
        var supportChance = Lanes.All(society.SupportChance);
        var utility = Vector256.Lerp(unsupported.Utility, supported.Utility, supportChance);
        var onWelfare = Vector256.Lerp(unsupported.OnWelfare, supported.OnWelfare, supportChance);
        return new(utility.WithElement(0, childless[0]), onWelfare.WithElement(0, 0));
    }
}
