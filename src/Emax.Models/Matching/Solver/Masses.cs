namespace Emax.Models.Matching;

/// <summary>
/// The shares of a group at one age and level of experience: employed by origin, unemployed, and out of the labor
/// force.
/// </summary>
internal record struct Masses(double FromU, double FromN, double U, double N)
{
    public readonly double Employed => FromU + FromN;

    public readonly double All => Employed + U + N;

    /// <summary>The largest difference in any of the four shares.</summary>
    public readonly double DistanceTo(Masses other)
    {
        double employed = Math.Max(Math.Abs(FromU - other.FromU), Math.Abs(FromN - other.FromN));
        double jobless = Math.Max(Math.Abs(U - other.U), Math.Abs(N - other.N));
        return Math.Max(employed, jobless);
    }
}
