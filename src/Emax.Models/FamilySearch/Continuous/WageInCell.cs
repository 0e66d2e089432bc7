namespace Emax.Models.FamilySearch;

/// <summary>A simulated spouse's job. Job 0 is nonemployment, and the others are wage cells.</summary>
/// <param name="Job">The cell.</param>
/// <param name="Offset">How far above its middle the wage lies, from -0.5 to 0.5. On the grid it is always 0.</param>
internal readonly record struct WageInCell(int Job, double Offset = 0)
{
    public static WageInCell None => new(0);

    /// <summary>A wage outside the grid is given the middle of the nearest cell.</summary>
    public static WageInCell Of(WageGrid wages, double wage)
    {
        int job = FamilySettings.JobOf(wages, wage);
        double offset = wages.PositionOf(wage) - (job - 0.5);
        return new(job, Math.Abs(offset) <= 0.5 ? offset : 0);
    }

    public double WageOn(WageGrid wages) => Job == 0 ? 0 : wages.At(Job - 0.5 + Offset);

    public bool PaysMoreThan(WageInCell other) => Job + Offset > other.Job + other.Offset;
}
