using Emax.Native;

namespace Emax.Models.Education;

/// <summary>Everything about the education-and-marriage model that is not a parameter.</summary>
internal sealed record EducationSettings
{
    public static IReadOnlyDictionary<string, double> UsualScales { get; } =
        new Dictionary<string, double>
        {
            ["wage"] = 0.15,
            ["employment"] = 0.06,
            ["childless"] = 0.06,
            ["marital"] = 0.04,
            ["schooling"] = 0.04,
            ["welfare"] = 0.12,
            ["children"] = 0.15,
            ["mating"] = 0.15,
            ["health"] = 0.04,
        };

    /// <summary>The last year of work.</summary>
    public int RetirementAge { get; init; } = 65;

    /// <summary>Moments end at this age, or at the cohort's in 2021 if that is lower.</summary>
    public int LastAge { get; init; } = 61;

    public int Knots { get; init; } = 4;

    public int Draws { get; init; } = 16;

    /// <summary>Of each sex.</summary>
    public int People { get; init; } = 5000;

    public long Seed { get; init; } = 1;

    /// <summary>By kind of moment, the miss that counts as one where the data has no errors. That of wages is relative.</summary>
    public IReadOnlyDictionary<string, double> Scales { get; init; } = UsualScales;

    public int LastAgeOf(double cohort) =>
        (int)Math.Clamp(2021 - cohort, EducationMoments.YoungestEnd, Math.Min(LastAge, RetirementAge));

    public void Check()
    {
        Checks.Within("settings.retirement_age", RetirementAge, EducationMoments.YoungestEnd, 80);
        Checks.Within("settings.last_age", LastAge, EducationMoments.YoungestEnd, 80);
        Checks.Within("solver.knots", Knots, 2, 1e6);
        Checks.That(
            Draws is > 0 and <= 4096 && Draws % 16 == 0,
            "solver.draws",
            $"is {Draws}, but must be a multiple of 16, up to 4096."
        );
        Checks.Within("solver.people", People, 1, 1e8);
        foreach (var (kind, scale) in Scales)
            Domain.Positive.Require($"settings.scales.{kind}", scale);
        MemoryLimit.Require(
            BytesPerSolve,
            EducationYear.CouplesLength(Knots),
            $"A grid of {Knots} experience knots for each spouse",
            "Lower solver.knots.",
            "solver.knots"
        );
        Checks.Within("solver.knots", Knots, 2, 64);
    }

    public double BytesPerSolve => 4.0 * EducationYear.CouplesLength(Knots) * (RetirementAge - Schooling.FirstAge + 3);
}
