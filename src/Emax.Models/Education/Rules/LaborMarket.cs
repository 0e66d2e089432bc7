namespace Emax.Models.Education;

/// <summary>One sex's wages (Table H.2) and job offers (Table H.3).</summary>
internal sealed class LaborMarket
{
    /// <summary>Standard deviations between neighbouring types of ability, from the authors' public code.</summary>
    private const double SdsBetweenAbilities = 1.15;

    private readonly WageEquation[] wageByLevel;
    private readonly OfferEquation partTimeOffer;
    private readonly OfferEquation fullTimeOffer;
    private readonly OfferEquation keepJob;
    private readonly double wageAbility;
    private readonly double wageSd;

    public LaborMarket(ParameterReader labor, ParameterReader own)
    {
        wageByLevel = Array.ConvertAll(States.Levels, level => new WageEquation(labor, level));
        partTimeOffer = new(labor.Under("offer_part"));
        fullTimeOffer = new(labor.Under("offer_full"));
        keepJob = new(labor.Under("keep_job"));
        AbilityStep = SdsBetweenAbilities * own.Sd("sd_ability", 0.5);
        wageAbility = own.Number("wage_ability", 0.2);
        wageSd = own.Sd("sd_wage", 0.6, new(-40, 1));
    }

    /// <summary>The ability (μ) of the high type. The low type's is its negative.</summary>
    public double AbilityStep { get; }

    public bool AbilityEarns => wageAbility != 0;

    /// <summary>For a year of full-time work, at a standard normal shock.</summary>
    public double Wage(Level level, Ability ability, double experience, double shock)
    {
        double schoolAndExperience = wageByLevel[(int)level].LogWage(experience);
        return Math.Exp(schoolAndExperience + wageAbility * AbilityStep * ability.Steps() + wageSd * shock);
    }

    /// <summary>The chance of an offer of these hours after a year without work.</summary>
    public double OfferChance(Activity hours, Level level, double experience, Health health)
    {
        var equation = hours == Activity.PartTime ? partTimeOffer : fullTimeOffer;
        return equation.Chance(level, experience, health);
    }

    /// <summary>The chance that last year's hours stay available. Nothing else is offered to a worker.</summary>
    public double KeepChance(Level level, double experience, Health health) =>
        keepJob.Chance(level, experience, health);

    /// <summary>By hours, the chance that they are the most on offer. Both offers count as the full-time one.</summary>
    public double[] MostOnOffer(Activity lastYear, Level level, double experience, Health health)
    {
        if (lastYear.IsWork())
        {
            double kept = KeepChance(level, experience, health);
            return lastYear == Activity.PartTime ? [1 - kept, kept, 0] : [1 - kept, 0, kept];
        }
        double fullTime = OfferChance(Activity.FullTime, level, experience, health);
        double partTime = (1 - fullTime) * OfferChance(Activity.PartTime, level, experience, health);
        return [1 - partTime - fullTime, partTime, fullTime];
    }

    private sealed class WageEquation(ParameterReader labor, Level level)
    {
        private readonly double constant = labor.Number($"wage_constant.{level.Name()}", 0.5);
        private readonly double linear = labor.Number($"wage_experience.{level.Name()}", 0.03);
        private readonly double squared = labor.Number($"wage_experience_sq.{level.Name()}", 0.001);

        public double LogWage(double experience) => constant + (linear + squared * experience) * experience;
    }

    private sealed class OfferEquation(ParameterReader equation)
    {
        private readonly double constant = equation.Number("constant", 2);
        private readonly double perYear = equation.Number("experience", 0.2);
        private readonly double perLevel = equation.Number("education", 0.5);
        private readonly double poorHealth = equation.Number("health", 2);

        public double Chance(Level level, double experience, Health health) =>
            Chances.Logit(constant + perYear * experience + perLevel * (int)level + poorHealth * (int)health);
    }
}
