namespace Emax.Models.Education;

/// <summary>The answers, beyond age and sex, without which a person-year cannot count towards a moment.</summary>
[Flags]
internal enum Answers
{
    None = 0,
    Level = 1,
    Marital = 2,
    Hours = 4,
    Children = 8,
    Health = 16,

    // These are asked only of some: of workers, of unmarried mothers, and of the married.
    Wage = 32,
    Welfare = 64,
    SpouseLevel = 128,
}

/// <summary>
/// A person in one year, after its choices, whether simulated or read from a panel. A panel may lack any of the
/// <see cref="Answers"/>.
/// </summary>
internal readonly record struct LifeYear
{
    public const int UnknownChildren = -1;

    public required int Age { get; init; }

    public required Sex Sex { get; init; }

    public required Level Level { get; init; }

    public required Marital Marital { get; init; }

    /// <summary>A student counts as at home.</summary>
    public required Activity Hours { get; init; }

    /// <summary>For a full-time year; NaN if unknown, or without work.</summary>
    public required double Wage { get; init; }

    /// <summary>Those who still live with the parent.</summary>
    public required int Children { get; init; }

    public required Health Health { get; init; }

    public required bool? OnWelfare { get; init; }

    /// <summary>Unknown for the unmarried.</summary>
    public required Level SpouseLevel { get; init; }

    public required double Weight { get; init; }

    /// <summary>In simulated lives only.</summary>
    public bool InSchool { get; init; }

    /// <summary>In simulated lives only.</summary>
    public bool Pregnant { get; init; }

    /// <summary>In simulated marriages only: by how much the less willing spouse prefers the marriage.</summary>
    public double Slack { get; init; }

    public bool Works => Hours.IsWork();

    public bool IsMarried => Marital == Marital.Married;

    public bool KnowsLevel => Level != Level.Unknown;

    public bool KnowsMarital => Marital != Marital.Unknown;

    public bool KnowsHours => Hours != Activity.Unknown;

    public bool KnowsChildren => Children != UnknownChildren;

    public bool KnowsHealth => Health != Health.Unknown;

    public bool KnowsSpouseLevel => SpouseLevel != Level.Unknown;

    public Answers Given =>
        If(KnowsLevel, Answers.Level)
        | If(KnowsMarital, Answers.Marital)
        | If(KnowsHours, Answers.Hours)
        | If(KnowsChildren, Answers.Children)
        | If(KnowsHealth, Answers.Health)
        | If(!double.IsNaN(Wage), Answers.Wage)
        | If(OnWelfare is not null, Answers.Welfare)
        | If(KnowsSpouseLevel, Answers.SpouseLevel);

    /// <summary>The same year with all other answers unknown.</summary>
    public LifeYear WithOnly(Answers kept) =>
        this with
        {
            Level = kept.HasFlag(Answers.Level) ? Level : Level.Unknown,
            Marital = kept.HasFlag(Answers.Marital) ? Marital : Marital.Unknown,
            Hours = kept.HasFlag(Answers.Hours) ? Hours : Activity.Unknown,
            Children = kept.HasFlag(Answers.Children) ? Children : UnknownChildren,
            Health = kept.HasFlag(Answers.Health) ? Health : Health.Unknown,
            Wage = kept.HasFlag(Answers.Wage) ? Wage : double.NaN,
            OnWelfare = kept.HasFlag(Answers.Welfare) ? OnWelfare : null,
            SpouseLevel = kept.HasFlag(Answers.SpouseLevel) ? SpouseLevel : Level.Unknown,
        };

    private static Answers If(bool isKnown, Answers answer) => isKnown ? answer : Answers.None;
}
