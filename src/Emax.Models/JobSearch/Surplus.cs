namespace Emax.Models.JobSearch;

/// <summary>
/// The expected present value at graduation of a person's taxes, less transfers and the grant, until retirement.
/// Nothing is computed until it is asked for.
/// </summary>
/// <param name="types">The solved types of a group.</param>
/// <param name="interestRate">
/// The public budget's: the rate in <c>[settings]</c>. A type's own return would make a dollar of its taxes worth less
/// than a dollar of another's.
/// </param>
/// <param name="typesOf">Gives a reform's types.</param>
/// <param name="run">How to work.</param>
internal sealed class Surplus(
    SolvedType[] types,
    double interestRate,
    Func<Scenario, WorkerType[]> typesOf,
    RunOptions run
)
{
    public const string Name = "surplus";

    private readonly Lazy<Bases[]> basesByType = new(() => run.Map(types.Length, i => BasesOf(types[i], interestRate)));

    public static OutcomeKey KeyOf(string type) => new(Name, JobSearchOutcomes.WholeCareer, type);

    public IEnumerable<Outcome> Outcomes(bool byType)
    {
        WorkerType[] own = Array.ConvertAll(types, solved => solved.Type);
        yield return new(KeyOf(OutcomeKey.AllTypes), OfGroup(own));
        if (!byType)
            yield break;
        foreach (var (type, bases) in own.Zip(basesByType.Value))
            yield return new(KeyOf(type.Label), bases.SurplusUnder(type));
    }

    /// <summary>At a reform's tax, transfers and grant, with earnings, unemployment and shares as they are.</summary>
    public double WithoutResponse(Scenario reform) => OfGroup(typesOf(reform));

    /// <summary>Income arrives in every quarter of a period, and that of the first quarter is not discounted.</summary>
    private static Bases BasesOf(SolvedType solved, double interestRate)
    {
        var tally = solved.WholeLife.Value;
        double discount = 1 / (1 + interestRate);
        double earnings = 0;
        double unemployment = 0;
        foreach (var (p, period) in solved.Life.Periods.Index())
        {
            double quarters = Math.Pow(discount, period.First - 1) * LifeCycle.GeometricSum(discount, period.Length);
            earnings += quarters * tally.Earnings(p);
            unemployment += quarters * tally[p, Total.Unemployed];
        }
        return new(earnings, unemployment);
    }

    /// <summary>With each type under the tax, transfers and grant of its counterpart.</summary>
    private double OfGroup(WorkerType[] counterparts) =>
        types.Select((solved, i) => solved.Type.Share * basesByType.Value[i].SurplusUnder(counterparts[i])).Sum();

    /// <summary>The present values of gross earnings, and of quarters out of work.</summary>
    private readonly record struct Bases(double Earnings, double Unemployment)
    {
        public double SurplusUnder(WorkerType type)
        {
            double taxes = type.Circumstances.TaxRate * Earnings;
            double transfers = type.Circumstances.Taste.Transfers * Unemployment;
            return taxes - transfers - type.Endowment.Grant;
        }
    }
}
