namespace Emax.Models.Education;

/// <summary>What a random number is for. The values are keys, so a new purpose goes last.</summary>
internal enum Purpose
{
    Background,
    Ability,
    Health,
    Taste,
    PartTimeOffer,

    /// <summary>After a year of work, it decides whether the job is kept.</summary>
    FullTimeOffer,
    Wage,
    ChildSupport,
    School,
    Pregnancy,
    Match,
    Meeting,
    PartnerLevel,
    Hours,
    Welfare,
}

/// <summary>Random numbers by purpose.</summary>
internal readonly struct Luck(KeyedRandom random)
{
    public double Uniform(Purpose purpose) => random.Uniform((int)purpose);

    public double Normal(Purpose purpose) => random.Normal((int)purpose);

    public bool Happens(Purpose purpose, double chance) => Uniform(purpose) < chance;
}

/// <summary>
/// One year's random numbers of a life. They are keyed by age and purpose, so no parameter or choice moves them.
/// </summary>
internal readonly record struct LifeDraws(Luck Own, Luck Partners, Luck Shared)
{
    // Negative, so that they are no purpose's key.
    private const int OwnKey = -1;
    private const int PartnersKey = -2;

    public static Luck AtBirth(KeyedRandom person) => new(person.For(0));

    public static LifeDraws AtAge(KeyedRandom person, int age)
    {
        var year = person.For(age);
        return new(Own: new(year.For(OwnKey)), Partners: new(year.For(PartnersKey)), Shared: new(year));
    }
}
