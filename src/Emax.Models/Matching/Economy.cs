namespace Emax.Models.Matching;

/// <summary>What someone hired from outside the labor force bargains against.</summary>
internal enum Threat
{
    /// <summary>Staying out of the labor force, so that the two origins have different wages.</summary>
    Origin,

    /// <summary>Unemployment, so that all hires have one wage.</summary>
    Unemployment,
}

/// <summary>What happens where the chances of leaving unemployment or nonparticipation would sum past one.</summary>
internal enum Overflow
{
    /// <summary>The chance of a job is capped at one, and that of switching state at what it leaves.</summary>
    HireFirst,

    /// <summary>Nothing, as in the paper. Some masses can then be negative.</summary>
    Allow,
}

/// <summary>What a life-cycle mean is taken over.</summary>
internal enum Averaging
{
    Experience,
    Age,
}

/// <summary>What all groups share. Rates are annual.</summary>
internal sealed record Economy
{
    /// <summary>β, for a year.</summary>
    public double DiscountFactor { get; init; } = 0.9615;

    /// <summary>α, the elasticity of matches in the number of job seekers.</summary>
    public double MatchingElasticity { get; init; } = 0.5;

    /// <summary>φ, the worker's share of a match's surplus.</summary>
    public double BargainingPower { get; init; } = 0.5;

    /// <summary>γ: income per unit of human capital.</summary>
    public double ReplacementUnemployed { get; init; } = 0.2;

    public double ReplacementNonparticipant { get; init; } = 0.25;

    public double ReplacementRetired { get; init; } = 0.3;

    /// <summary>κ, in the unit of wages.</summary>
    public double VacancyCost { get; init; } = 10;

    public int PensionYears { get; init; } = 16;

    public Threat Threat { get; init; }

    public Overflow Overflow { get; init; }

    public Averaging Weighting { get; init; }

    /// <summary>The settings that are parameters, so that experiments can change them.</summary>
    public static IReadOnlyList<Parameter> Templates { get; } = TemplatesAt(new());

    /// <summary>The value at retirement of a pension on one unit of human capital.</summary>
    public double Pension => ReplacementRetired * (1 - Math.Pow(DiscountFactor, PensionYears)) / (1 - DiscountFactor);

    /// <summary>The path of a setting among the model's parameters.</summary>
    public static string PathOf(string setting) => $"settings.{setting}";

    /// <summary><paramref name="value"/> gives each of <see cref="Templates"/> by name.</summary>
    public Economy With(Func<string, double> value) =>
        this with
        {
            DiscountFactor = value("discount_factor"),
            MatchingElasticity = value("matching_elasticity"),
            BargainingPower = value("bargaining_power"),
            ReplacementUnemployed = value("replacement_unemployed"),
            ReplacementNonparticipant = value("replacement_nonparticipant"),
            ReplacementRetired = value("replacement_retired"),
            VacancyCost = value("vacancy_cost"),
        };

    private static Parameter[] TemplatesAt(Economy usual)
    {
        static Parameter Of(string name, double value, Domain domain) =>
            new(name, value) { Domain = domain, Calibrated = true };

        var inside = new Domain(0, 1, LowerOpen: true, UpperOpen: true);
        var replacement = new Domain(0, 1, UpperOpen: true);
        return
        [
            Of("discount_factor", usual.DiscountFactor, inside),
            Of("matching_elasticity", usual.MatchingElasticity, inside),
            Of("bargaining_power", usual.BargainingPower, inside),
            Of("replacement_unemployed", usual.ReplacementUnemployed, replacement),
            Of("replacement_nonparticipant", usual.ReplacementNonparticipant, replacement),
            Of("replacement_retired", usual.ReplacementRetired, Domain.Probability),
            Of("vacancy_cost", usual.VacancyCost, Domain.Positive),
        ];
    }
}
