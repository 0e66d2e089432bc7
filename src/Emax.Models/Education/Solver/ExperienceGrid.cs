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
        double[] experiences = Experiences;
        return from years in Schooling.AllYears
            from background in States.Backgrounds
            from ability in States.Abilities
            from knot in experiences.Index()
            select (new Person(sex, years, background, ability, knot.Item, Health.Good), knot.Index);
    }

    /// <summary>Those of <see cref="People"/> whose state a spouse can have.</summary>
    public IEnumerable<(Person Who, int Knot)> Spouses(Sex sex) =>
        People(sex).Where(person => person.Who == person.Who.AsSpouse);
}
