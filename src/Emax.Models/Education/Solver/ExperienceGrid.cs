namespace Emax.Models.Education;

/// <summary>Knots of experience, evenly spaced from none to the most that anyone of an age can have.</summary>
internal readonly record struct ExperienceGrid(int Age, int Knots)
{
    private readonly double step = Math.Max(Age - LifeCourse.FirstAge, 1) / (Knots - 1.0);

    public double[] Experiences => [.. Enumerable.Range(0, Knots).Select(At)];

    public double At(int knot) => knot * step;

    /// <summary>The knot below, and the weight of the one above it.</summary>
    public (int Knot, double UpperWeight) Locate(double experience)
    {
        double position = experience / step;
        int knot = Math.Min((int)position, Knots - 2);
        return (knot, Math.Min(1, position - knot));
    }

    /// <summary>Everyone of one sex at each knot, in good health.</summary>
    public IEnumerable<(Person Who, int Knot)> People(Sex sex)
    {
        foreach (int years in Schooling.AllYears)
        foreach (var background in States.Backgrounds)
        foreach (var ability in States.Abilities)
        {
            for (int knot = 0; knot < Knots; knot++)
                yield return (new(sex, years, background, ability, At(knot), Health.Good), knot);
        }
    }

    /// <summary>Those of <see cref="People"/> whose state a spouse can have.</summary>
    public IEnumerable<(Person Who, int Knot)> Spouses(Sex sex)
    {
        foreach (var level in States.Levels)
        foreach (var ability in States.Abilities)
        {
            int years = Schooling.StandardYears(level);
            for (int knot = 0; knot < Knots; knot++)
                yield return (new(sex, years, Background.MarriedParents, ability, At(knot), Health.Good), knot);
        }
    }
}
