namespace Emax.Models.Matching;

/// <summary>
/// The annual flows that nobody chooses, between employment (E), unemployment (U) and nonparticipation (N).
/// Each is named by where it starts and where it ends.
/// </summary>
internal readonly record struct Flows(double Eu, double En, double Un, double Nu)
{
    /// <summary>How far rounding may take the sum of a state's exits past one.</summary>
    public const double RoundingSlack = 1e-9;

    /// <summary>The chance of keeping a job.</summary>
    public double Stay => 1 - Eu - En;
}
