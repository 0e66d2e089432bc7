using Emax.Models.Matching;

namespace Emax.Tests.Matching;

/// <summary>
/// An extract without sampling error: one person for each group, age and move, whose weights are its chances. Each of
/// the three weights is right for its own purpose only.
/// </summary>
internal static class CpsCensus
{
    /// <summary>By last month's status, a wage over the mean, and the weight under which they average to one.</summary>
    private static readonly (double Ratio, double Weight)[] Earners = [(0.8, 3000), (1.3, 2000), (1, 700)];

    public static IEnumerable<CpsRecord> Of(IEnumerable<CpsPopulation> populations)
    {
        var people =
            from population in populations
            from age in Enumerable.Range(CpsPopulation.FirstAge, population.Wages.Length)
            from before in Enum.GetValues<LaborStatus>()
            from after in Enum.GetValues<LaborStatus>()
            select (population, age, before, after);
        return people.SelectMany((one, number) => RecordsOf(number, one.population, one.age, one.before, one.after));
    }

    private static CpsRecord[] RecordsOf(
        int person,
        CpsPopulation group,
        int age,
        LaborStatus before,
        LaborStatus after
    )
    {
        var moves = group.MovesAt(age);
        double people = 1e6 * CpsPopulation.Stationary(moves)[(int)before];
        double movers = people * moves[(int)before, (int)after];
        var (ratio, wageWeight) = Earners[(int)before];

        // Pay in another month than an outgoing one must not count, whatever its weight.
        var third = new CpsRecord(person, Month: person % 40, MonthInSample: 3, group.Name, age, before, people / 3)
        {
            LinkWeight = movers,
            Wage = before == LaborStatus.Employed ? 99 : null,
            WageWeight = 500,
        };
        var fourth = new CpsRecord(person, third.Month + 1, MonthInSample: 4, group.Name, age, after, movers)
        {
            Wage = after == LaborStatus.Employed ? ratio * group.WageAt(age) : null,
            WageWeight = wageWeight,
        };
        var fifth = new CpsRecord(person, fourth.Month + 9, MonthInSample: 5, group.Name, age + 1, before, people);
        return [third, fourth, fifth];
    }
}
