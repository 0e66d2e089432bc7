namespace Emax.Models.Education;

/// <summary>What a person brings to a year's choices, apart from tastes and children.</summary>
internal record struct Person(
    Sex Sex,
    int SchoolYears,
    Background Background,
    Ability Ability,
    double Experience,
    Health Health
)
{
    public readonly Level Level => Schooling.LevelAfter(SchoolYears);

    /// <summary>Exact years of school and family background act only up to the first marriage.</summary>
    public readonly Person AsSpouse =>
        this with
        {
            SchoolYears = Schooling.StandardYears(Level),
            Background = Background.MarriedParents,
        };

    public readonly Person In(Health health) => this with { Health = health };

    /// <summary>Adds a year's school or experience.</summary>
    public void Spend(Activity activity)
    {
        if (activity == Activity.School)
            SchoolYears++;
        Experience += activity.WorkShare();
    }
}

/// <summary>What something is worth to a wife and to her husband.</summary>
internal readonly record struct CoupleValue(double Hers, double His)
{
    public double Sum => Hers + His;

    public double To(Sex sex) => sex == Sex.Woman ? Hers : His;

    /// <summary>Whether neither would walk away, given what each could have apart.</summary>
    public bool Satisfies(CoupleValue thresholds) => Hers >= thresholds.Hers && His >= thresholds.His;
}
