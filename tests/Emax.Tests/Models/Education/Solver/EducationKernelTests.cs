using Emax.Models.Education;
using Emax.Native;
using static Emax.Tests.Education.Cells;

namespace Emax.Tests.Education;

/// <summary>The kernel against its twin.</summary>
public class EducationKernelTests
{
    private const double MostDifferingShare = 0.001;

    [TestCase(2, 16, "settings.joint_taxation=1")]
    [TestCase(2, 32, "settings.joint_taxation=0")]
    public void The_kernels_tables_are_those_of_the_double_precision_twin(int knots, int draws, string taxation)
    {
        string[] grid = [.. Small, $"solver.knots={knots}", $"solver.draws={draws}"];
        var model = Load("working", [.. grid, taxation, "preferences.welfare_utility_post1996=-30"]);
        SolvedCell Solve(Kernel kernel, int threads) =>
            new(model.SocietyOf(), model.Settings, lastAge: 42, new(kernel), new(), threads);
        int[] ages = [.. Enumerable.Range(18, 25)];

        using var twin = Solve(kernel: null, threads: 2);
        Assert.That(Kernel.InstructionSets, Is.Not.Empty);
        foreach (string isa in Kernel.InstructionSets)
        {
            using var oneThread = Solve(Kernel.Load(isa), threads: 1);
            using var twoThreads = Solve(Kernel.Load(isa), threads: 2);
            double singles = ages.Average(age => Differing(oneThread[age], twin[age], SinglesWithinReach));
            double couples = ages.Average(age => Differing(oneThread[age], twin[age], tables => tables.Couples));
            Assert.That(new[] { singles, couples }, Is.All.LessThanOrEqualTo(MostDifferingShare), isa);
            Assert.That(ages.All(age => AreIdentical(oneThread[age], twoThreads[age])), isa);
        }
    }

    [Test]
    public void On_the_default_knots_single_years_agree_with_the_twin_too([Values(25, 36)] int age)
    {
        var model = Load("working", "settings.retirement_age=42");
        using var cell = (SolvedCell)model.SolveCell(new(model.Parameters, White), threads: 2);
        var twin = ValueTables.Rent(age, knots: 4, new());
        var draws = new YearDraws(cell.Society, twin.Grid, count: 16, seed: 1);

        new ManagedYear(cell.Society, draws, twin, cell[age + 1]).Solve();

        double singles = Differing(cell[age], twin, SinglesWithinReach);
        double couples = Differing(cell[age], twin, tables => tables.Couples);
        Assert.That(new[] { singles, couples }, Is.All.LessThanOrEqualTo(MostDifferingShare));
    }

    [Test]
    public void Dropping_levels_keeps_the_values_of_the_others()
    {
        var whole = ValueTables.Rent(age: 20, knots: 2, new());
        for (int at = 0; at < whole.Couples.Length; at++)
            whole.Couples[at] = at;

        var kept = whole.UpTo(Level.SomeCollege, new());

        double[] ValuesIn(ValueTables tables) =>
            [
                .. from wife in tables.Grid.Spouses(Sex.Woman)
                from husband in tables.Grid.Spouses(Sex.Man)
                where wife.Who.Level <= Level.SomeCollege && husband.Who.Level <= Level.SomeCollege
                select tables.OfCouple(wife.Who, husband.Who, Activity.Home, Activity.FullTime, 3, new(1, 1, 1)).His,
            ];
        Assert.That(ValuesIn(kept), Is.EqualTo(ValuesIn(whole)));
        Assert.That(kept.Couples, Has.Length.EqualTo(whole.Couples.Length * 9 / 25));
    }

    /// <summary>The twin also solves those with more years of school than their age allows.</summary>
    private static float[] SinglesWithinReach(ValueTables tables)
    {
        int sexes = States.Sexes.Length;
        int perYear = tables.Singles.Length / sexes / Schooling.AllYears.Length;
        bool IsWithinReach(int at) => at / perYear % Schooling.AllYears.Length <= tables.Age - LifeCourse.FirstAge;
        return [.. tables.Singles.Where((_, at) => IsWithinReach(at))];
    }

    private static bool AreIdentical(ValueTables one, ValueTables other) =>
        one.Couples.AsSpan().SequenceEqual(other.Couples) && one.Singles.AsSpan().SequenceEqual(other.Singles);

    /// <summary>
    /// The share of entries that differ by over 1e-4 of their size, as they may where a near-tie flips a marriage.
    /// </summary>
    private static double Differing(ValueTables kernel, ValueTables twin, Func<ValueTables, float[]> part)
    {
        bool Agree(float kernelEntry, float twinEntry)
        {
            double difference = kernelEntry + kernel.Offset - twinEntry - twin.Offset;
            return Math.Abs(difference) <= 1e-4 * Math.Abs(twinEntry + twin.Offset);
        }

        return part(kernel).Zip(part(twin), Agree).Average(agree => agree ? 0 : 1);
    }
}
