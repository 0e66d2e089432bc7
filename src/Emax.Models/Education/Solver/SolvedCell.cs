using Emax.Native;
using static Emax.Models.Education.LifeCourse;

namespace Emax.Models.Education;

/// <summary>
/// One cell's expected values, solved backwards from retirement. Dispose of it so that the next solve can reuse its
/// memory, which is slow to touch afresh.
/// </summary>
internal sealed class SolvedCell : ISolvedCell
{
    /// <summary>Values must stay well within the -1e9 that marks an infeasible option in the kernel.</summary>
    private const double LargestValue = 1e8;

    /// <summary>Choices at an age look at the next age's values, so the first age needs none of its own.</summary>
    private const int FirstSolvedAge = FirstAge + 1;

    private readonly BufferPool<float> pool;
    private readonly ValueTables?[] tablesByAge;

    /// <summary>It keeps the tables that choices up to <paramref name="lastAge"/> need.</summary>
    public SolvedCell(
        Society society,
        EducationSettings settings,
        int lastAge,
        Engine engine,
        BufferPool<float> pool,
        int threads
    )
    {
        Society = society;
        LastAge = lastAge;
        this.pool = pool;
        tablesByAge = new ValueTables?[settings.RetirementAge + 2];

        Rent(settings.RetirementAge + 1, settings.Knots).Retire(society);

        // No age's rules depend on any values, so they are tabulated beforehand, in parallel.
        var run = new RunOptions { Threads = threads };
        var years = run.Map(settings.RetirementAge - FirstAge, i => Prepare(FirstSolvedAge + i, settings));
        for (int age = settings.RetirementAge; age >= FirstSolvedAge; age--)
        {
            SolveYear(years[age - FirstSolvedAge], Rent(age, settings.Knots), engine.Kernel, threads);
            if (age > lastAge)
                Release(age + 1);
            else
                DropLevelsOutOfReach(age + 1);
        }
        DropLevelsOutOfReach(FirstSolvedAge);

        // Anything that is not finite at a later age reaches the first.
        RequireModerate(this[FirstSolvedAge].Singles);
        RequireModerate(this[FirstSolvedAge].Couples);
    }

    public Society Society { get; }

    public int LastAge { get; }

    public ValueTables this[int age] => tablesByAge[age] ?? throw new ArgumentOutOfRangeException(nameof(age));

    public ILifeSimulator Simulator() => new LifeSimulator(this);

    public void Dispose()
    {
        foreach (var tables in tablesByAge.OfType<ValueTables>())
            Release(tables.Age);
    }

    private static void RequireModerate(float[] values)
    {
        if (!AreModerate(values))
        {
            throw new SolveException(
                "Expected values are too large or not numbers. Look for an extreme wage or taste parameter."
            );
        }
    }

    private static bool AreModerate(float[] values)
    {
        foreach (float value in values)
        {
            if (!(Math.Abs(value) < LargestValue))
                return false;
        }
        return true;
    }

    private PreparedYear Prepare(int age, EducationSettings settings)
    {
        var grid = new ExperienceGrid(age, settings.Knots);
        var draws = new YearDraws(Society, grid, settings.Draws, settings.Seed);
        return new(draws, new KernelYear(Society, draws, grid).Tabulate());
    }

    private void SolveYear(PreparedYear year, ValueTables now, Kernel? kernel, int threads)
    {
        var next = this[now.Age + 1];
        if (kernel is null)
        {
            new ManagedYear(Society, year.Draws, now, next).Solve();
            return;
        }
        var rules = KernelYear.Less(year.Rules, now.CentreOn(next, Society.Discount));
        rules.Solve(kernel, threads, (next.Singles, next.Couples), (now.Singles, now.Couples));
    }

    private ValueTables Rent(int age, int knots)
    {
        var tables = ValueTables.Rent(age, knots, pool);
        tablesByAge[age] = tables;
        return tables;
    }

    /// <summary>
    /// From here on only the simulated people of a year younger read these tables, and they cannot have finished much
    /// school.
    /// </summary>
    private void DropLevelsOutOfReach(int age)
    {
        var highest = Schooling.HighestAt(age - 1);
        if (highest == Level.Postgraduate)
            return;
        var whole = this[age];
        tablesByAge[age] = whole.UpTo(highest, pool);
        pool.Return(whole.Couples);
    }

    private void Release(int age)
    {
        pool.Return(this[age].Singles);
        pool.Return(this[age].Couples);
        tablesByAge[age] = null;
    }

    private sealed record PreparedYear(YearDraws Draws, EducationYear Rules);
}
