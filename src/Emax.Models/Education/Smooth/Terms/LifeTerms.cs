using MathNet.Numerics.LinearAlgebra;

namespace Emax.Models.Education;

/// <summary>
/// What one cell's years have in common under smooth choices: states, shocks, and moves of health and taste.
/// </summary>
internal sealed class LifeTerms
{
    private readonly Dictionary<int, Budget> budgetsByTaxYear = [];

    public LifeTerms(Society society, EducationSettings settings)
    {
        Society = society;
        Couples = Couples.Of(society, settings.Knots);
        WageShocks = NormalQuadrature(settings.WageNodes);

        Match = new(society.Match.ShockSd);
        School = new(society.SchoolShockSd);
        Hours = new(society.Smoothing!.HoursSd);
        Welfare = new(society.Smoothing.WelfareSd);

        Health = Transition.Of(States.Healths.Length, (from, to) => society.Health.Chance((Health)from, (Health)to));
        Taste = TasteMove(birth: false);
        TasteAfterBirth = TasteMove(birth: true);
    }

    public Society Society { get; }

    public Couples Couples { get; }

    public (double Point, double Weight)[] WageShocks { get; }

    public LogisticShock Match { get; }

    public LogisticShock School { get; }

    public LogisticShock Hours { get; }

    public LogisticShock Welfare { get; }

    public Transition Health { get; }

    public Transition Taste { get; }

    public Transition TasteAfterBirth { get; }

    /// <summary>Before its shock.</summary>
    public double SchoolUtility(Sex sex, SingleKind kind, int age) =>
        Society[sex].School(kind.SchoolYears, kind.Background, kind.Ability)
        + Society.Smoothing!.SchoolUtility(kind.SchoolYears, age);

    public Budget BudgetAt(int age)
    {
        var tax = Society.TaxAt(age);
        if (!budgetsByTaxYear.TryGetValue(tax.Year, out var budget))
            budgetsByTaxYear[tax.Year] = budget = new(Society, tax);
        return budget;
    }

    /// <summary>Gauss-Hermite points for a standard normal, by the method of Golub and Welsch (1969).</summary>
    private static (double Point, double Weight)[] NormalQuadrature(int points)
    {
        double Recurrence(int row, int column) => Math.Abs(row - column) == 1 ? Math.Sqrt(Math.Max(row, column)) : 0;
        var eigen = Matrix<double>.Build.Dense(points, points, Recurrence).Evd(Symmetricity.Symmetric);
        (double, double) Node(int i) => (eigen.EigenValues[i].Real, Math.Pow(eigen.EigenVectors[0, i], 2));
        return [.. Enumerable.Range(0, points).Select(Node)];
    }

    private Transition TasteMove(bool birth) =>
        Transition.OfRows([.. TasteGrid.AllNodes.Select(node => Society.Tastes.NextChances(node, birth))]);
}
