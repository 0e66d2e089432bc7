using Emax.Native;

namespace Emax.Models.Education;

/// <summary>How people choose, and so how moments are made.</summary>
internal enum ChoiceRule
{
    /// <summary>All of a year's shocks are seen at once. Moments count the choices of simulated people.</summary>
    Sharp,

    /// <summary>
    /// Each choice in turn has a logistic shock. Moments are expected values, and smooth in the parameters.
    /// </summary>
    Smooth,
}

/// <summary>Everything about the education-and-marriage model that is not a parameter.</summary>
internal sealed record EducationSettings
{
    public const int FewestKnots = 2;

    private const int LastSurveyYear = 2021;

    /// <summary>The last age at which even the youngest cohort is seen.</summary>
    private const int YoungestLastAge = 41;
    private const int OldestAge = 80;

    /// <summary>The kernel takes the draws this many at a time.</summary>
    private const int DrawsPerVector = 16;
    private const int MostDraws = 4096;
    private const int MostKnots = 64;

    /// <summary>Beyond this a polynomial through the knots magnifies the kinks of the tax law.</summary>
    private const int MostSmoothKnots = 8;
    private const int MostWageNodes = 20;

    public ChoiceRule Choices { get; init; }

    /// <summary>The last year of work.</summary>
    public int RetirementAge { get; init; } = 65;

    /// <summary>Moments end at this age, or at the cohort's in 2021 if that is lower.</summary>
    public int LastAge { get; init; } = 61;

    /// <summary>Of experience.</summary>
    public int Knots { get; init; } = 4;

    /// <summary>The points over which each age's expectations are taken.</summary>
    public int Draws { get; init; } = 16;

    /// <summary>The points of the quadrature for a wage shock, under smooth choices.</summary>
    public int WageNodes { get; init; } = 2;

    /// <summary>Of each sex.</summary>
    public int People { get; init; } = 5000;

    public long Seed { get; init; } = 1;

    /// <summary>
    /// By the name of a <see cref="MomentKind"/>, the miss that counts as one where the data has no errors.
    /// </summary>
    public IReadOnlyDictionary<string, double> Scales { get; init; } =
        MomentKind.All.ToDictionary(kind => kind.Name, kind => kind.UsualScale);

    /// <summary>
    /// Under sharp choices: a table of couples for each age, and room for the singles' tables and the retired.
    /// </summary>
    public double BytesPerSolve =>
        (double)sizeof(float) * EducationYear.CouplesLength(Knots) * (RetirementAge - LifeCourse.FirstAge + 3);

    public int LastAgeOf(double cohort) =>
        (int)Math.Clamp(LastSurveyYear - cohort, YoungestLastAge, Math.Min(LastAge, RetirementAge));

    public void Check()
    {
        Checks.Within("settings.retirement_age", RetirementAge, YoungestLastAge, OldestAge);
        Checks.Within("settings.last_age", LastAge, YoungestLastAge, OldestAge);
        Checks.Within("solver.wage_nodes", WageNodes, 2, MostWageNodes);
        // The bound is loose at first, so that a grid too large for the memory is refused for that reason.
        Checks.Within("solver.knots", Knots, FewestKnots, 1e6);
        Checks.That(
            Draws is > 0 and <= MostDraws && Draws % DrawsPerVector == 0,
            "solver.draws",
            $"is {Draws}, but must be a multiple of {DrawsPerVector}, up to {MostDraws}."
        );
        Checks.Within("solver.people", People, 1, 1e8);
        foreach (var (kind, scale) in Scales)
            Domain.Positive.Require($"settings.scales.{kind}", scale);
        if (Choices == ChoiceRule.Sharp)
            RequireMemory();
        Checks.Within("solver.knots", Knots, FewestKnots, Choices == ChoiceRule.Sharp ? MostKnots : MostSmoothKnots);
    }

    private void RequireMemory() =>
        MemoryLimit.Require(
            BytesPerSolve,
            EducationYear.CouplesLength(Knots),
            $"A grid of {Knots} experience knots for each spouse",
            "Lower solver.knots.",
            "solver.knots"
        );
}
