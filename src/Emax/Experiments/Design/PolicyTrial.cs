namespace Emax;

/// <summary>The instruments of a reform.</summary>
/// <param name="Levers">The values of the goal's.</param>
/// <param name="Adjustment">How far the balance's is moved.</param>
internal record PolicyPoint(double[] Levers, double Adjustment);

/// <summary>A policy that was tried. Its figures are NaN if the model has no solution there.</summary>
/// <param name="Levers">The values of the goal's instruments.</param>
/// <param name="Adjustment">How far the balance's instrument was moved.</param>
/// <param name="Objective">The goal's outcome, with the sign that makes more better.</param>
/// <param name="Imbalance">The budget less its target.</param>
internal sealed record PolicyTrial(double[] Levers, double Adjustment, double Objective, double Imbalance)
    : PolicyPoint(Levers, Adjustment)
{
    public bool IsSolved => double.IsFinite(Objective) && double.IsFinite(Imbalance);
}

/// <summary>A policy with the solution of each of the reform's groups.</summary>
internal sealed record SolvedPolicy(PolicyPoint Point, Solution[] Groups) : IDisposable
{
    public void Dispose() => Array.ForEach(Groups, solution => solution.Dispose());
}
